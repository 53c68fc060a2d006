import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { alias } from '../../vitest.config.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const timeouts = { testTimeout: 120_000, hookTimeout: 300_000 };

/** The specs of the adapters, with every import of a framework led to the one that this workspace has installed. */
function frameworks(workspace: string): TestProjectInlineConfiguration {
  const manifest = fileURLToPath(new URL(`${workspace}/package.json`, import.meta.url));
  const names = Object.keys(JSON.parse(readFileSync(manifest, 'utf8')).dependencies);
  return {
    root,
    resolve: { alias },
    esbuild: { target: 'es2022' },
    plugins: [
      {
        name: 'workspace',
        enforce: 'pre',
        resolveId(id) {
          return names.some((name) => `${id}/`.startsWith(`${name}/`)) ? this.resolve(id, manifest) : undefined;
        },
      },
    ],
    test: {
      name: workspace,
      include: [
        'spec/integrations/{express,fastify,hono,koa,stale-headers}.spec.ts',
        'spec/integrations/nest/*.spec.ts',
        'spec/stacks/frameworks/*.spec.ts',
      ],
      env: { WORKSPACE: workspace },
      ...timeouts,
    },
  };
}

// These specs need packages of their own and the npm registry, so `npm test` leaves them out.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      frameworks('oldest'),
      frameworks('newest'),
      {
        root,
        test: {
          name: 'package',
          globalSetup: 'spec/stacks/package/pack.ts',
          include: ['spec/stacks/package/*.spec.ts'],
          ...timeouts,
        },
      },
    ],
  },
});
