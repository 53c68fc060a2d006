import { parseArgs } from 'node:util';
import { UsageError, type Command } from './command.js';
import { convert } from './convert.js';
import { get } from './get.js';
import { readInput } from './input.js';
import { links } from './links.js';
import { printable } from './printable.js';
import { validate } from './validate.js';
import { packageVersion } from './version.js';

const COMMANDS: ReadonlyMap<string, Command> = new Map(Object.entries({ convert, validate, links, get }));

const SHARED_OPTIONS = { help: { type: 'boolean', short: 'h' }, version: { type: 'boolean' } } as const;

/** Runs a command line and gives the exit code: 0, 1 for bad input, 2 for bad usage. */
export async function run([name = '', ...rest]: readonly string[]): Promise<number> {
  const command = COMMANDS.get(name);
  try {
    if (command !== undefined) return (await runCommand(name, command, rest)) ?? 0;
    if (name === '--version') print(packageVersion());
    else if (name === '--help' || name === '-h' || name === 'help') print(overview());
    else {
      const problem = name === '' ? 'A command is needed' : `There is no command '${name}'`;
      throw new UsageError(`${problem}. Known commands: ${[...COMMANDS.keys()].join(', ')}.`);
    }
    return 0;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(`represent-hal: ${printable(message)}\n`);
    if (!(error instanceof UsageError)) return 1;
    process.stderr.write(`${command ? usage(name, command) : "See 'represent-hal --help'."}\n`);
    return 2;
  }
}

async function runCommand(name: string, command: Command, args: string[]): Promise<number | void> {
  let parsed;
  try {
    parsed = parseArgs({ args, options: { ...command.options, ...SHARED_OPTIONS }, allowPositionals: true });
  } catch (error) {
    throw new UsageError(
      (error as Error).message.replace(/\. To specify a positional.*/s, '.').replace(/(?<=[.?])\n/g, ' '),
    );
  }
  if (parsed.values.help) return print(`${usage(name, command)}\n\n${command.summary}\n\n${command.help}`);
  if (parsed.values.version) return print(packageVersion());
  return command.run({ options: parsed.values, operands: parsed.positionals, read: readInput, print });
}

function print(text: string): void {
  if (process.stdout.writable) process.stdout.write(`${text}\n`);
}

function usage(name: string, command: Command): string {
  return `Usage: represent-hal ${name} ${command.usage}`;
}

function overview(): string {
  return [
    'Usage: represent-hal COMMAND [OPTIONS]',
    '',
    'Commands:',
    ...[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`),
    '',
    'Options:',
    "  -h, --help  Show this text, or after a command that command's options",
    '  --version   Show the version',
    '',
    'With no FILE, or with -, standard input is read. Exits with 1 on bad input and with 2 on bad usage.',
  ].join('\n');
}
