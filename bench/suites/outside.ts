import { cpSync, readdirSync } from 'node:fs';
import { bestOf, printRow, timeCommand, type Timing, XT86 } from '../measure.js';
import { secondsIfRight, timeDosbox } from '../peers.js';
import type { Suite } from '../suite.js';

export const suite: Suite = {
  summary: 'a DOS program of your own, such as a compiler, whole process, in seconds; the ratio is to DOSBox',
  run({ folder, runs, outside }) {
    if (outside === undefined) {
      console.log('nothing to time: give --folder and --command');
      return true;
    }
    cpSync(outside.folder, folder, { recursive: true });
    const [name, ...words] = outside.command.trim().split(/\s+/);
    const program = readdirSync(folder).find(
      (file) => file.replace(/\.(com|exe|bat)$/i, '.').toLowerCase() === `${name.toLowerCase()}.`,
    );
    if (program === undefined) throw new Error(`${outside.folder} has no program called ${name}`);
    const onDosbox = (): Timing => timeDosbox([outside.command], folder);
    const expected = onDosbox().stdout.trim();
    const [ours, dosbox] = bestOf(runs, [
      () => secondsIfRight(timeCommand([...XT86, 'run', '--raw', program, '--', ...words], folder), expected),
      () => secondsIfRight(onDosbox(), expected),
    ]);
    // Failing alike is quick, too.
    console.log(`both print: ${JSON.stringify(expected.slice(-200))}`);
    printRow('program', 'xt86', 'dosbox', 'ratio');
    printRow(name, ours, dosbox, dosbox / ours);
    return ours < dosbox;
  },
};
