import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, it } from 'vitest';

/** What each folder may import, beside whatever those may. */
const DIRECT = {
  data: [],
  errors: ['data'],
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
  resource: ['metadata/registry.js', 'metadata/prototypes.js'],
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
  expect([...new Set(imports.map(({ layer }) => layer))].sort()).toStrictEqual(
    Object.keys(DIRECT)
      .filter((layer) => layer !== 'data')
      .sort(),
  );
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

it('has no files that import each other in a circle, not even for types', () => {
  const next = new Map();
  for (const { file, name, local } of imports) {
    if (local) next.set(file, [...(next.get(file) ?? []), name.replace(/\.js$/, '.ts')]);
  }
  const leadsBack = (file) => {
    const reached = new Set(next.get(file));
    for (const one of reached) for (const other of next.get(one) ?? []) reached.add(other);
    return reached.has(file);
  };
  expect([...next.keys()].filter(leadsBack)).toStrictEqual([]);
});

it('has at most 20 files directly in a folder', () => {
  const folders = readdirSync('src', { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.parentPath);
  const crowded = [...new Set(folders)].filter((folder) => folders.filter((one) => one === folder).length > 20);
  expect(crowded).toStrictEqual([]);
});
