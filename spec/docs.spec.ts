import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { format } from 'node:util';
import { afterAll, describe, expect, it, vi } from 'vitest';

const markdown = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const pages = markdown.filter((page) => existsSync(page));

mkdirSync('.tmp', { recursive: true });
const folder = resolve(mkdtempSync('.tmp/docs-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each `ts` block is a program, `ts continued` adds to the one before, and a `text` block after it is its output. */
function programsIn(page) {
  const text = readFileSync(page, 'utf8');
  const programs = [];
  for (const match of text.matchAll(/^```ts( continued)?\n(.*?)^```\n(?:\s*^```text\n(.*?)^```)?/gms)) {
    const [, continued, code, output = ''] = match;
    const before = continued
      ? programs.pop()
      : { line: text.slice(0, match.index).split('\n').length, code: '', output: '' };
    programs.push({ line: before.line, code: before.code + code, output: before.output + output });
  }
  return programs;
}

async function outputOf(file) {
  const lines = [];
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => lines.push(format(...values)));
  try {
    await import(file);
  } finally {
    log.mockRestore();
  }
  return lines.join('\n').trimEnd();
}

describe.each(pages)('%s', (page) => {
  it.each(programsIn(page))('runs the example at line $line', async ({ line, code, output }) => {
    const file = join(folder, `${page.replace(/\W/g, '-')}-${line}.ts`);
    writeFileSync(file, code);
    expect(await outputOf(file)).toBe(output.trimEnd());
  });

  it('links only to files that exist', () => {
    const prose = readFileSync(page, 'utf8').replace(/^```.*?^```|`[^`\n]*`/gms, '');
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(page, '..', target));
    expect(targets.filter((target) => !existsSync(target))).toStrictEqual([]);
  });
});

it.each(readdirSync('docs/examples').filter((file) => file.endsWith('.out')))(
  'docs/examples prints %s',
  async (file) => {
    const expected = readFileSync(join('docs/examples', file), 'utf8').trimEnd();
    expect(await outputOf(resolve('docs/examples', file.replace(/out$/, 'ts')))).toBe(expected);
  },
);
