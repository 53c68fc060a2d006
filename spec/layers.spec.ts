import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, it } from 'vitest';

/** What each folder may import, beside whatever those may. */
const DIRECT = {
  errors: [],
  links: ['errors'],
  metadata: ['errors'],
  resource: ['links'],
  formats: ['resource'],
  values: ['metadata'],
  models: ['values'],
  plan: ['models', 'links'],
  builder: ['plan', 'resource'],
  schema: ['metadata', 'resource'],
  hydrator: ['plan', 'schema'],
  compiler: ['builder', 'formats'],
  serializer: ['compiler', 'hydrator'],
  describe: ['serializer'],
  http: ['serializer', 'describe'],
  store: ['serializer'],
  testing: ['store'],
  api: ['http', 'store'],
  client: ['serializer', 'store'],
  integrations: ['api'],
  cli: ['integrations', 'client'],
};

/** Single files that a lower folder may import. */
const INTERFACES = {
  resource: ['metadata/registry.js'],
  plan: ['formats/writer.js'],
  builder: ['formats/writer.js'],
  hydrator: ['formats/writer.js'],
};

const reach = (layer) => [layer, ...DIRECT[layer].flatMap(reach)];

const imports = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => file.endsWith('.ts') && file.includes('/'))
  .flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/(?:from|^import|import\() ?'([^']+)'/gm)].map(([, name]) => ({
      file,
      layer: file.split('/')[0],
      name: name.startsWith('.') ? relative('.', join(dirname(file), name)).replaceAll(sep, '/') : name,
      local: name.startsWith('.'),
    })),
  );

it('finds the imports of every layer', () => {
  expect([...new Set(imports.map(({ layer }) => layer))].sort()).toStrictEqual(Object.keys(DIRECT).sort());
});

it('imports only downwards', () => {
  const upwards = imports.filter(({ layer, name, local }) => {
    return local && !reach(layer).includes(name.split('/')[0]) && !INTERFACES[layer]?.includes(name);
  });
  expect(upwards.map(({ file, name }) => `${file} imports ${name}`)).toStrictEqual([]);
});

it('keeps Node modules and optional peers in the command line and the integrations', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const foreign = imports.filter(({ layer, name, local }) => {
    return !local && !['cli', 'integrations'].includes(layer) && !(name in dependencies);
  });
  expect(foreign.map(({ file, name }) => `${file} imports ${name}`)).toStrictEqual([]);
});
