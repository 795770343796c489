// npm run bench -- [SUITE...]: measures the built command beside its peers.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import yargs from 'yargs';
import type { Suite } from './suite.js';

const suitesFolder = new URL('suites/', import.meta.url);
const known = readdirSync(suitesFolder).map((file) => parse(file).name);

const options = yargs(process.argv.slice(2))
  .usage(`npm run bench -- [SUITE...]\n\nSuites: ${known.join(', ')}, or all. The default is cpu.`)
  .option('only', { type: 'string', description: 'Workloads to run, separated by commas' })
  .option('runs', { type: 'number', default: 3, description: 'Each time is the best of this many' })
  .option('folder', { type: 'string', implies: 'command', description: 'For outside: a folder, which is copied' })
  .option('command', { type: 'string', implies: 'folder', description: 'For outside: the DOS command to run there' })
  .check(({ _ }) => _.every((name) => name === 'all' || known.includes(String(name))) || 'No such suite.')
  .strictOptions()
  .parseSync();

const wants = (name: string): boolean => options.only?.split(',').includes(name) ?? true;
const outside = options.folder && options.command ? { folder: options.folder, command: options.command } : undefined;
for (const name of options._.includes('all') ? known : options._.length > 0 ? options._ : ['cpu']) {
  const { suite } = (await import(new URL(`${name}.ts`, suitesFolder).href)) as { suite: Suite };
  const folder = mkdtempSync(join(tmpdir(), 'xt86-bench-'));
  console.log(`\n${name}: ${suite.summary}`);
  try {
    if (!(await suite.run({ folder, runs: options.runs, wants, outside }))) throw new Error('a target was missed');
  } catch (error) {
    console.error(`${name}: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
