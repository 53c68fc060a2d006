import { build } from 'esbuild';
import { expect, it } from 'vitest';

it("sends the script that its source gives (to renew it, run 'npm run build:page')", async () => {
  const { outputFiles } = await build({
    entryPoints: ['src/http/page/script/main.ts'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  await expect(`// Made from script/main.ts by \`npm run build:page\`. Do not edit it.
// It is text, so that no bundler, minifier or coverage tool of an application can rewrite it to need its own helpers.
// prettier-ignore
export const SCRIPT: string = ${JSON.stringify(outputFiles[0].text)};
`).toMatchFileSnapshot('../../../src/http/page/bundled-script.ts');
});
