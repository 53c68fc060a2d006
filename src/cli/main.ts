#!/usr/bin/env node
import { printable } from './printable.js';
import { run } from './run.js';

// A reader that has seen enough, such as `head`, closes the pipe. That is not a failure, and leaves the exit code alone.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`represent-hal: Cannot write the output: ${printable(error.message)}\n`);
  process.exit(1);
});
process.stderr.on('error', () => {});

void run(process.argv.slice(2)).then((code) => (process.exitCode = code));
