import { RepresentError } from '../errors/errors.js';
import type { ReadOptions } from '../formats/read-document.js';
import { validateHal } from '../formats/validate-hal.js';
import { isRefused } from '../resource/findings.js';
import { handedName, mayFillHeap, runApart } from './apart.js';
import { UsageError, type Command, type Invocation } from './command.js';
import { CHARSET_HELP, CHARSET_OPTION, nameOf, readOptions } from './input.js';
import { printable } from './printable.js';

interface Verdict {
  output: string;
  failed: boolean;
}

export const validate: Command = {
  usage: '[FILE...] [--findings N]',
  summary: 'List where documents depart from the HAL draft',
  help: [
    '  --findings N    How many findings are listed for each file. Default: 100',
    CHARSET_HELP,
    '',
    'Exits with 1 if a file cannot be read, breaks a MUST or repeats a key. Any other SHOULD is only listed.',
  ].join('\n'),
  options: { findings: { type: 'string' }, ...CHARSET_OPTION },

  async run(invocation) {
    const options = { ...readOptions(invocation), limits: { issues: mostFindings(invocation) } };
    let anyFailed = false;
    for (const file of invocation.operands.length > 0 ? invocation.operands : ['-']) {
      const { output, failed } = await verdictOn(file, invocation, options);
      invocation.print(output);
      anyFailed ||= failed;
    }
    return anyFailed ? 1 : 0;
  },
};

function mostFindings({ options: { findings } }: Invocation): number | undefined {
  if (findings === undefined) return undefined;
  if (/^[1-9]\d*$/.test(String(findings))) return Number(findings);
  throw new UsageError(`--findings must be a whole number, 1 or more, and '${findings}' is not.`);
}

async function verdictOn(file: string, invocation: Invocation, options: ReadOptions): Promise<Verdict> {
  const name = handedName ?? nameOf(file);
  const verdict = (lines: string[], failed: boolean): Verdict => ({
    output: lines.map((line) => printable(`${name}: ${line}`)).join('\n'),
    failed,
  });
  try {
    const bytes = await invocation.read(file);
    if (mayFillHeap(bytes)) {
      const flags = Object.entries(invocation.options).map(([option, value]) => `--${option}=${value}`);
      return runApart(['validate', ...flags], name, bytes);
    }
    const findings = validateHal(bytes, options);
    const lines = findings.map(({ level, code, message }) => `${level} ${code}: ${message}`);
    return findings.some(isRefused) ? verdict(lines, true) : verdict([...lines, 'valid'], false);
  } catch (error) {
    if (!(error instanceof RepresentError)) throw error;
    return verdict([error.message], true);
  }
}
