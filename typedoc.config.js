import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions;

/** The API reference: a module for each entry point, from the doc comments. */
export default {
  entryPoints: Object.values(paths).flat(),
  out: '.tmp/reference',
  readme: 'none',
  excludeInternal: true,
  excludeProtected: true,
  disableSources: true,
  skipErrorChecking: true,
  validation: { notExported: false },
};
