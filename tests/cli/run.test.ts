import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, startXt86, xt86 } from '../support/command.js';
import { assembleCom, CAT, SAY_READY } from '../support/dos-program.js';

const folderWithProgram = async (source: string) => folderWith({ 'p.com': await assembleCom(source) });
const statsIn = (folder: string) => JSON.parse(readFileSync(join(folder, 's.json'), 'utf8'));

it('assembles and runs a source with arguments, and leaves no file', () => {
  const source = 'org 100h\nmov ah, 40h\nmov bx, 1\nmov cl, [80h]\nmov dx, 81h\nint 21h\nmov ah, 4Ch\nint 21h\n';
  const folder = folderWith({ 'P.ASM': source });
  expect(xt86(folder, ['run', 'P.ASM', '--', '--help', '007'])).toEqual({
    status: 11,
    stdout: ' --help 007',
    stderr: '',
  });
  expect(readdirSync(folder)).toEqual(['P.ASM']);
});

it('works as a filter', async () => {
  const input = 'Привет\n'.repeat(30_000);
  const result = xt86(await folderWithProgram(CAT), ['run', '--codepage=866', 'p.com'], input);
  expect(result).toEqual({ status: 0, stdout: input, stderr: '' });
});

it('shows a prompt before it waits', async () => {
  const { child, firstOutput, finished } = startXt86(await folderWithProgram(`${SAY_READY} | ${CAT}`), [
    'run',
    'p.com',
  ]);
  await firstOutput;
  child.stdin.end('late\n');
  expect(await finished).toEqual({ status: 0, stdout: 'ready\nlate\n', stderr: '' });
});

describe('a run that is cut short', () => {
  const ENDLESS = { 'a loop': 'jmp $', 'a read': CAT };

  it('stops at the cycle limit, and writes its figures', async () => {
    const folder = await folderWithProgram('jmp $');
    const { status, stderr } = xt86(folder, ['run', 'p.com', '--max-cycles', '1e7', '--stats', 's.json']);
    expect([status, stderr]).toEqual([124, 'xt86: stopped at the limit of 10000000 cycles\n']);
    expect(statsIn(folder)).toMatchObject({ exitCode: 124, cycles: expect.closeTo(1e7, -2) });
  });

  it.each(Object.entries(ENDLESS))('times out in %s', async (_, source) => {
    const { finished } = startXt86(await folderWithProgram(source), ['run', 'p.com', '--timeout', '0.1']);
    expect(await finished).toMatchObject({ status: 124, stderr: 'xt86: stopped at the time limit of 0.1 s\n' });
  });

  it.each(Object.entries(ENDLESS))('obeys Ctrl-C in %s', async (_, source) => {
    const folder = await folderWithProgram(`${SAY_READY} | ${source}`);
    const { child, firstOutput, finished } = startXt86(folder, ['run', 'p.com', '--stats', 's.json']);
    await firstOutput;
    child.kill('SIGINT');
    expect(await finished).toEqual({ status: 130, stdout: 'ready\n', stderr: 'xt86: interrupted\n' });
    expect(statsIn(folder).exitCode).toBe(130);
  });

  it('times out while nobody reads its output', async () => {
    const { child } = startXt86(await folderWithProgram(`${SAY_READY} | jmp say`), ['run', 'p.com', '--timeout', '1']);
    child.stdout.pause();
    expect(await new Promise((resolve) => child.on('exit', resolve))).toBe(124);
  });

  it('ends when its reader goes away', async () => {
    const { child, firstOutput, finished } = startXt86(await folderWithProgram(`${SAY_READY} | jmp say`), [
      'run',
      'p.com',
    ]);
    await firstOutput;
    child.stdout.destroy();
    expect(await finished).toMatchObject({ status: 141, stderr: 'xt86: standard output was closed\n' });
  });
});

it.each([
  ['run missing.com', /cannot read missing.com: no such file/],
  ['run missing.mod', /cannot read missing.mod: no such file/],
  ['run folder', /it is a folder/],
  ['run empty.com', /empty.com: the file is empty/],
  ['run elf', /an ELF executable/],
  ['run cut.exe', /truncated/],
  ['run text.exe', /not a DOS executable/],
  ['run notes.txt', /unknown kind of file/],
  ['run big.com', /too big/],
  ['run halt.com', /interrupts off/],
  ['run halt.com --max-cycles 1.5', /--max-cycles: expected a whole number/],
  ['run halt.com --timeout -1', /--timeout: expected seconds/],
  ['run halt.com --clock 1990-02-30', /--clock: expected a date/],
  ['run halt.com --stats halt.com', /it is an input/],
  ['run halt.com --stats no/s.json', /cannot write no\/s.json/],
  ['run halt.com --engine', /--engine needs a value/],
  ['run halt.com --raw=yes', /--raw takes no value/],
  ['run halt.com --fast', /unknown argument: fast; see xt86 run --help/],
  ['run', /a file is needed/],
  ['fly', /unknown command "fly"/],
  ['halt.com', /write xt86 run halt.com/],
  ['run halt.com 8', /unknown argument: 8; arguments for the program go after --/],
])('says in one line what is wrong with: %s', (line, message) => {
  const folder = folderWith({
    'empty.com': '',
    elf: '\x7fELF\x02',
    'cut.exe': 'MZ\x10',
    'text.exe': 'hello',
    'notes.txt': 'hello',
    'big.com': new Uint8Array(70_000),
    'halt.com': Uint8Array.of(0xfa, 0xf4),
  });
  mkdirSync(join(folder, 'folder'));
  const { status, stdout, stderr } = xt86(folder, line.split(' '));
  expect([status, stdout]).toEqual([125, '']);
  expect(stderr).toMatch(/^xt86: .*\n$/);
  expect(stderr).toMatch(message);
});

it('help COMMAND lists the options under headings', () => {
  const { status, stdout } = xt86(folderWith({}), ['help', 'run']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Compiling:\n +--language/m);
  expect(stdout).toMatch(/^DOS:\n +--drive/m);
});

it('the bare command shows its help, and a mistyped option the right one', () => {
  const folder = folderWith();
  expect(xt86(folder, [])).toMatchObject({ status: 125, stdout: '', stderr: expect.stringContaining('Commands:') });
  expect(xt86(folder, ['run', 'a.com', '--max-cycle', '5']).stderr).toContain('did you mean --max-cycles?');
  expect(xt86(folder, ['run', '-']).stderr).toContain('"-" does not stand for standard input');
});
