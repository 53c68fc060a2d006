import { buildSync } from 'esbuild';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { readArguments, USAGE } from './arguments.js';
import { programPath } from './jobs/program.js';
import { findNode } from './nodes.js';
import { drawChart, publish } from './publish.js';
import { report, type Result } from './report.js';

/** The programs run on plain Node against dist/, as an application would. */
function compilePrograms(): void {
  buildSync({
    entryPoints: readdirSync('bench/programs').map((file) => `bench/programs/${file}`),
    outdir: '.tmp/bench/programs',
    ...{ bundle: true, packages: 'external', platform: 'node', format: 'esm', target: 'es2022', tsconfigRaw: {} },
  });
}

async function main(): Promise<void> {
  const options = readArguments();
  if (options.help) return console.log(USAGE);
  const nodes = options.nodes.split(',').map(findNode);
  if (!options['no-build']) execFileSync(process.execPath, ['build.js', '--no-types'], { stdio: 'inherit' });
  compilePrograms();

  const results: Result[] = [];
  for (const [index, execPath] of nodes.entries()) {
    const runner = fork(programPath('runner'), process.argv.slice(2), {
      execPath,
      execArgv: options.profile ? ['--cpu-prof', '--cpu-prof-dir=.tmp/bench'] : [],
      env: { ...process.env, BENCH_LATER_NODE: index > 0 ? 'yes' : '' },
    });
    runner.on('message', (result: Result) => results.push(result));
    const [code] = await once(runner, 'close');
    if (code !== 0) throw new Error(`The benchmark failed on ${execPath}.`);
  }

  writeFileSync('.tmp/bench/figures.md', `${report(results)}\n`);
  console.log(`\n${report(results)}`);
  if (options.chart) drawChart(options.chart, results);
  if (options.publish) await publish(results);
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
