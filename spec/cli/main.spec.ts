import { build } from 'esbuild';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const ORDER = '{"n":[1],"_links":{"self":{"href":"/o/7"}},"_embedded":{"item":[{"_links":{"self":{"href":"/i/1"}}}]}}';

let folder: string;

// Inside the package, so that the command finds its manifest and dependencies. Bundled once, it starts quickly.
beforeAll(async () => {
  mkdirSync('.tmp', { recursive: true });
  folder = mkdtempSync(resolve('.tmp/cli-'));
  const outfile = join(folder, 'main.js');
  await build({
    entryPoints: ['src/cli/main.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  writeFileSync(join(folder, 'order.json'), ORDER);
  writeFileSync(join(folder, 'bad.json'), '{"_links":{"self":{}}}');
});

afterAll(() => rmSync(folder, { recursive: true }));

function cli(args: string, input: string | Buffer = '', heap = 256) {
  const command = [`--max-old-space-size=${heap}`, 'main.js', ...args.split(' ').filter(Boolean)];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, input, encoding: 'utf8' });
  return { status, stdout, stderr };
}

const success = (stdout: unknown) => ({ status: 0, stdout, stderr: '' });

describe('represent-hal', () => {
  it('converts a file to typed XML, and that back from standard input', () => {
    const xml = cli('convert order.json --to xml --typed --pretty');
    expect(xml).toStrictEqual(success(expect.stringMatching(/^<\?xml.*\n<resource [^]*<\/resource>\n$/)));
    expect(cli('convert --to json', xml.stdout)).toStrictEqual(success(`${ORDER}\n`));
  });

  it('reads a legacy encoding when it is named', () => {
    const input = Buffer.from('{"a":"\xeb"}', 'latin1');
    expect(cli('convert - --to=json --charset latin1', input)).toStrictEqual(success('{"a":"ë"}\n'));
  });

  it('lists links with their place, and escapes control characters', () => {
    expect(cli('links order.json')).toStrictEqual(success('self\t/o/7\nself\t/i/1\titem[0]\n'));
    expect(cli('links', '{"_links":{"a":"\\u001b\\n"}}')).toStrictEqual(success('a\t\\u001b\\u000a\n'));
  });

  it('lists an embed once, under its own key', () => {
    const embed = (id) => ({ _links: { self: { href: `/${id}` } } });
    const input = JSON.stringify({ _embedded: { item: embed(1), ITEM: [null, [embed(2)]] } });
    expect(cli('links', input)).toStrictEqual(success('self\t/1\titem[0]\nself\t/2\tITEM[0]\n'));
    expect(cli('links', JSON.stringify([embed(3)]))).toStrictEqual(success('self\t/3\titems[0]\n'));
  });

  it('validates every file, and exits with 1 if any fails', () => {
    const lines = [
      'bad.json: MUST missing_href: _links.self must have an href.',
      'absent.json: There is no such file.',
      'order.json: valid',
    ];
    expect(cli('validate bad.json absent.json order.json')).toStrictEqual({
      status: 1,
      stdout: `${lines.join('\n')}\n`,
      stderr: '',
    });
  });

  it('lists a SHOULD without failing', () => {
    const stdout = '<stdin>: SHOULD missing_self: The root should have a self link.\n<stdin>: valid\n';
    expect(cli('validate', '{}')).toStrictEqual(success(stdout));
  });

  it('escapes DEL and C1 controls in the way of each format, and keeps the value', () => {
    const json = String.raw`{"k\u0085":"x\u009b2J\u007f\u001b","_links":{"self":{"href":"/\u009d"}}}`;
    expect(cli('convert --to json', json)).toStrictEqual(success(`${json}\n`));
    const plain = json.replace('\\u001b', '');
    const { stdout: xml } = cli('convert --to xml', plain);
    expect(xml).toMatch(/^[ -~\n]*$/);
    expect(cli('convert --to json', xml)).toStrictEqual(success(`${plain}\n`));
  });

  it.each(['links a\u009b\nb', 'validate a\u001b\nb', 'a\u007f\nb', 'links --a\u001b', 'convert --to a\n\u0007'])(
    'prints no control character from the arguments %j',
    (args) => {
      const { stdout, stderr } = cli(args);
      expect(stdout + stderr).toMatch(/^[ -~]*\\u00[ -~]*\n(?:(?:Usage|See)[ -~]*\n)?$/);
    },
  );

  it('lists as many findings as it is asked for, and counts the rest', () => {
    const lines = [
      '<stdin>: MUST invalid_resource: _embedded.item[2] must be a resource object, but is a number.',
      '<stdin>: SHOULD more_findings: Findings past the first 1 are not listed (limits.issues): 3 more.',
    ];
    expect(cli('validate --findings 1', '{"_embedded":{"item":[{},{},7]}}')).toStrictEqual({
      status: 1,
      stdout: `${lines.join('\n')}\n`,
      stderr: '',
    });
  });

  it.each([
    ['JSON', () => `{"_embedded":{"item":[${'{},'.repeat(999_999)}{}]}}`, 999_901],
    ['XML', () => `<resource>${'<resource rel="item"/>'.repeat(200_000)}</resource>`, 199_901],
  ])('validates %s with a finding for every few bytes under a 256 MB heap', (_, make, more) => {
    writeFileSync(join(folder, 'dense'), make());
    const { status, stdout } = cli('validate dense');
    expect({ status, end: stdout.split('\n').slice(100) }).toStrictEqual({
      status: 0,
      end: [expect.stringMatching(`^dense: SHOULD more_findings: .* ${more} more`), 'dense: valid', ''],
    });
  });

  it('says so when a document does not fit the heap, and goes on to the next file', () => {
    expect(cli('validate - order.json', `[${'{},'.repeat(2e6)}{}]`, 32)).toStrictEqual({
      status: 1,
      stdout: expect.stringMatching(/^<stdin>: The document needs more memory .*\norder.json: valid\n$/),
      stderr: '',
    });
  });

  it('has --help and --version, also after a command', () => {
    const version = success(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
    expect([cli('--version'), cli('links --version')]).toStrictEqual([version, version]);
    expect(cli('--help')).toStrictEqual(success(expect.stringMatching(/convert[^]*validate[^]*links[^]*get/)));
    expect(cli('convert -h')).toStrictEqual(success(expect.stringContaining('--typed  ')));
  });

  it.each([
    '',
    'shuffle',
    'convert',
    'convert --to yaml',
    'links --loud',
    'links a b',
    'links --charset klingon',
    'validate --findings 0',
  ])('exits with 2 on the usage %j', (args) => {
    expect(cli(args)).toStrictEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^represent-hal: .+\n.+\n$/),
    });
  });

  it.each<[string, string, () => string]>([
    ['links absent.json', 'absent.json: There is no such file.', () => ''],
    ['links .', '.: It is a directory', () => ''],
    ['links', '<stdin>: The document is empty', () => ''],
    ['convert --to xml', 'trailing comma', () => '[1,]'],
    ['convert --to xml', 'bell', () => '{"bell":"\\u0007"}'],
    ['links', 'larger than the limit', () => ' '.repeat(2 ** 26 + 1)],
    ['links', '256 levels', () => '['.repeat(30e6) + ']'.repeat(30e6)],
    ['links', '256 levels', () => '<a>'.repeat(8e6) + '</a>'.repeat(8e6)],
    ['links', 'DOCTYPE', () => `<!DOCTYPE a [<!ENTITY b "c">]><a>${'<b>&b;</b>'.repeat(6e6)}</a>`],
  ])('exits with 1 and one line, under a 256 MB heap, for %s: %s', (args, cause, input) => {
    const result = cli(args, input());
    expect(result).toStrictEqual({ status: 1, stdout: '', stderr: expect.stringMatching(/^represent-hal: .+\n$/) });
    expect(result.stderr).toContain(cause);
  });

  it('ends quietly when the pipe is closed', async () => {
    const child = spawn(process.execPath, ['main.js', 'links'], { cwd: folder });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    child.stdin.end(JSON.stringify({ _links: { item: Array(200_000).fill({ href: '/items/1' }) } }));
    const [status] = await once(child, 'close');
    expect({ status, stderr }).toStrictEqual({ status: 0, stderr: '' });
  });
});
