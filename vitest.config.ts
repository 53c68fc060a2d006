import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions;

/** Specs and examples import the package by its public names, which lead to the source. */
export const alias = Object.entries<string[]>(paths).map(([name, [file]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(file, import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  esbuild: { target: 'es2022' },
  test: {
    include: ['spec/**/*.spec.ts'],
    exclude: ['spec/browser/**', 'spec/package/**', 'spec/stacks/**', 'spec/databases/**', '**/node_modules/**'],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
