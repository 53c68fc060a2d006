import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { browserBundle } from '../../bench/browser-bundle.js';

const outside = mkdtempSync(join(tmpdir(), 'represent-hal-'));
afterAll(() => rmSync(outside, { recursive: true }));
mkdirSync('.tmp', { recursive: true });

const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();

/** Uses both of the dependencies that are loaded on demand. */
const PROGRAM = `
  class Lamp { watts = 40; }
  hal.define(Lamp, { properties: { twice: { getter: hal.expr('object.watts * 2') } } });
  console.log(hal.parseHal(new hal.HalSerializer().serialize(new Lamp(), { format: 'xml' })).state.twice);`;

describe.each([
  ['mjs', (name, entry) => `import * as ${name} from '${entry}';`],
  ['cjs', (name, entry) => `const ${name} = require('${entry}');`],
])('the build, from a .%s file', (extension, load) => {
  function run(source, ...flags) {
    writeFileSync(`.tmp/build.${extension}`, `${load('hal', 'represent-hal')}\n${source}`);
    return node(...flags, `.tmp/build.${extension}`);
  }

  it('loads the XML parser and the expression parser only when they are used', () => {
    const loaded = `console.log(/node_modules.(fast-xml-parser|expr-eval)/.test(Object.keys(m.createRequire(process.argv[1]).cache)));`;
    expect(run(`${load('m', 'node:module')}${loaded}${PROGRAM}${loaded}`)).toBe('false\n80\ntrue');
  });

  it('has one copy of each class for all entry points', () => {
    const source = `${load('http', 'represent-hal/http')}${load('store', 'represent-hal/store')}
      ${load('client', 'represent-hal/client')}
      const errors = [http.HttpError, store.StoreError].map((type) => type.prototype instanceof hal.RepresentError);
      try { new client.HalClient('https://a.example', { retry: 'x' }); } catch (error) {
        console.log(errors.join(), error instanceof hal.DefinitionError);
      }`;
    expect(run(source)).toBe('true,true true');
  });

  it('keeps the names of what it exports', () => {
    const renamed = `Object.entries(hal).filter(([name, value]) => typeof value === 'function' && value.name !== name)`;
    expect(run(`console.log(${renamed}.map(([name]) => name));`)).toBe('[]');
  });

  it('maps a stack trace to the source', () => {
    const source = `try { hal.expandTemplate('{'); } catch (error) { console.log(error.stack); }`;
    expect(run(source, '--enable-source-maps')).toContain('src/links/uri-template.ts:');
  });

  it.each(['node', 'browser'])('can be bundled whole for the platform %s', (platform) => {
    const outfile = join(outside, `${platform}.cjs`);
    const stdin = { contents: load('hal', 'represent-hal') + PROGRAM, resolveDir: '.' };
    buildSync({ stdin, outfile, platform, bundle: true, format: 'cjs', tsconfigRaw: {} });
    expect(node(outfile)).toBe('80');
  });
});

it('leaves the core one chunk to import', () => {
  expect(new Set(readFileSync('dist/esm/index.js', 'utf8').match(/'\.[^']+'/g))).toStrictEqual(
    new Set(["'./chunks/core.js'"]),
  );
});

// A guard against growth that nobody notices. It is set some 5% above the size that docs/performance.md gives.
it('keeps the browser bundle under 144 kB gzipped', () => {
  expect(browserBundle().gzipped).toBeLessThan(144_000);
});
