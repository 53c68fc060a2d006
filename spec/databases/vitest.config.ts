import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

const apiSpecs = readdirSync(`${root}/spec/api`, { recursive: true })
  .map((file) => `spec/api/${file}`)
  .filter((file) => file.endsWith('.spec.ts') && readFileSync(`${root}/${file}`, 'utf8').includes('ENGINES'));
const typeormSpecs = ['spec/databases/typeorm/*.spec.ts', 'spec/integrations/typeorm/*.spec.ts', ...apiSpecs];

/** @param orm `drizzle`, or the package that `typeorm` stands for. */
const project = (name: string, include: string[], orm: string) => ({
  root,
  resolve: {
    alias: [
      ...alias,
      { find: /^typeorm$/, replacement: fileURLToPath(import.meta.resolve(orm === 'drizzle' ? 'typeorm' : orm)) },
    ],
  },
  esbuild: { target: 'es2022' },
  // West of UTC, a day that is mistaken for a local time slips.
  test: {
    name,
    include: [...include, 'spec/databases/race.spec.ts'],
    env: { HAL_ORM: orm, TZ: 'America/St_Johns' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({
  root,
  test: {
    globalSetup: 'spec/databases/servers.ts',
    maxWorkers: '100%',
    projects: [
      project('TypeORM 1', [...typeormSpecs, 'spec/databases/runners.spec.ts'], 'typeorm'),
      project('TypeORM 0.3', typeormSpecs, 'typeorm03'),
      project('Drizzle', ['spec/databases/drizzle/*.spec.ts', 'spec/integrations/drizzle/*.spec.ts'], 'drizzle'),
      {
        root,
        resolve: { alias },
        test: {
          name: 'Mongoose',
          include: ['spec/databases/mongoose.spec.ts'],
          testTimeout: 60_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
