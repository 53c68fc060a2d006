import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions;

/** Specs and examples import the package by its public names, which lead to the source. */
export const alias = Object.entries<string[]>(paths).map(([name, [file]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(file, import.meta.url)),
}));

/** These start a process or the TypeScript compiler for each case, which is too slow for `npm test`. */
const PROGRAMS = ['spec/cli/main.spec.ts', 'spec/start.spec.ts', 'spec/types/types.spec.ts'];

/** These leave nothing global changed, so one worker runs many of them and loads the source only once. */
const TOGETHER = [
  'spec/{api,builder,client,describe,formats,http,links,models,plan,resource,schema,serializer,store,values}/**/*.spec.ts',
  'spec/hydrator/!(fields).spec.ts',
  'spec/integrations/{drizzle,typeorm}/*.spec.ts',
];

export default defineConfig({
  resolve: { alias },
  esbuild: { target: 'es2022' },
  test: {
    projects: [
      { extends: true, test: { name: 'together', include: TOGETHER, isolate: false } },
      {
        extends: true,
        test: {
          name: 'apart',
          include: ['spec/**/*.spec.ts'],
          exclude: ['spec/{browser,package,stacks,databases}/**', ...PROGRAMS, ...TOGETHER],
        },
      },
      { extends: true, test: { name: 'programs', include: PROGRAMS } },
      // The specs of writing once more, with every plan compiled at its first use.
      {
        extends: true,
        test: {
          name: 'compiled',
          include: [
            'spec/{builder,plan,serializer,values}/**/*.spec.ts',
            'spec/formats/json/*.spec.ts',
            'spec/models/secret.spec.ts',
          ],
          setupFiles: ['spec/compiler/compile-at-once.ts'],
          isolate: false,
        },
      },
    ],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
