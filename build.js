import { transform } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { rollup } from 'rollup';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const { compilerOptions } = readJson('tsconfig.json');
const { bin } = readJson('package.json');

/** By their path below `src/`, which is also their path below `dist/esm/` and `dist/cjs/`. */
const named = (files) => Object.fromEntries(files.map((file) => [file.replace(/^\.\/src\/|\.ts$/g, ''), file]));
const libraries = named(Object.values(compilerOptions.paths).flat());
const commands = named(Object.values(bin).map((file) => file.replace(/^dist\/esm\/(.*)\.js$/, './src/$1.ts')));

const typescript = {
  name: 'typescript',
  resolveId(name, importer) {
    if (importer === undefined) return resolve(name);
    if (!name.startsWith('.')) return { id: name, external: true };
    const source = resolve(dirname(importer), name.replace(/\.js$/, '.ts'));
    return existsSync(source) ? source : null;
  },
  transform(code, sourcefile) {
    const options = { loader: 'ts', target: 'es2022', sourcefile, sourcemap: true, tsconfigRaw: { compilerOptions } };
    return sourcefile.endsWith('.ts') ? transform(code, options) : null;
  },
};

/** Slow to import, and not needed by every program. Each is named with the one class of it that we use. */
const LAZY = { 'fast-xml-parser': 'XMLParser', 'expr-eval-fork': 'Parser' };

/** A stand-in that loads the package's CommonJS build when it is first used. Bundlers can follow this `require`. */
const standIn = (name) => `function ${LAZY[name]}(...args) { return new (require('${name}').${LAZY[name]})(...args); }`;

/** CommonJS holds the stand-ins itself. ESM cannot load on demand, so `imports` in package.json picks a file for it. */
const lazyDependencies = (format) => ({
  name: 'lazy-dependencies',
  resolveId(name) {
    if (!Object.hasOwn(LAZY, name)) return null;
    return format === 'cjs' ? `\0${name}` : { id: `#lazy/${name}`, external: true };
  },
  load: (id) => (id.startsWith('\0') ? `export ${standIn(id.slice(1))}` : null),
  generateBundle() {
    for (const [name, member] of format === 'cjs' ? [] : Object.entries(LAZY)) {
      const emit = (extension, source) =>
        this.emitFile({ type: 'asset', fileName: `lazy/${name}.${extension}`, source });
      emit('cjs', `exports.${member} = ${standIn(name)};\n`);
      emit('js', `export { ${member} } from '${name}';\n`);
    }
  },
});

/** All that the main entry imports is one chunk, since Node's start-up pays for each file. */
function coreChunk() {
  let core;
  return (id, { getModuleInfo }) => {
    if (core === undefined) {
      core = new Set(getModuleInfo(resolve('src/index.ts')).importedIds);
      for (const member of core) getModuleInfo(member).importedIds.forEach((imported) => core.add(imported));
    }
    return core.has(id) ? 'core' : undefined;
  };
}

/** Modules that several entries use go in shared chunks, so that each class exists once. */
async function bundle(input, format) {
  const build = await rollup({
    input,
    plugins: [lazyDependencies(format), typescript],
    // Import circles are the business of the layers spec.
    onwarn: (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning),
  });
  await build.write({
    dir: `dist/${format}`,
    format,
    chunkFileNames: 'chunks/[name].js',
    manualChunks: coreChunk(),
    sourcemap: true,
    exports: 'named',
    esModule: true,
    interop: 'auto',
    generatedCode: 'es2015',
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  });
}

function writeTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
  const filter = (path) => (path.endsWith('.d.ts') || statSync(path).isDirectory()) && !path.endsWith('cli');
  cpSync('dist/esm', 'dist/cjs', { recursive: true, filter });
}

rmSync('dist', { recursive: true, force: true });
if (!process.argv.includes('--no-types')) writeTypes();
await bundle({ ...libraries, ...commands }, 'esm');
// Jest and `module: node16` cannot load ESM alone.
await bundle(libraries, 'cjs');
writeFileSync('dist/cjs/package.json', `${JSON.stringify({ type: 'commonjs' })}\n`);
for (const file of Object.values(bin)) chmodSync(file, 0o755);
