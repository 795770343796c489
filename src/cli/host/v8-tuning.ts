// Fits V8's own compilers to the size of a build. A small build is over before they have paid for their start, so it
// goes without them. A large one is over before the optimizer has caught up, and without inlining it gets there sooner.
import type { SourceHost } from '../../toolchain/source/host.js';
import { letSignalsIn } from './signals.js';

/** Given by launcher.cts, and absent where the code is not bundled into the command. */
declare const launcher: { withDefaultFlags<Result>(action: () => Result): Result } | undefined;

/** V8 has each of these switches on by default. */
const STAGES = [
  { fromBytes: 0, switchedOff: ['opt', 'sparkplug'] },
  { fromBytes: 6_000, switchedOff: [] },
  { fromBytes: 100_000, switchedOff: ['turbo-inlining'], flag: '--semi-space-growth-factor=16' },
];

let switchedOff: string[] = [];

function setFlag(flag: string): void {
  process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}

function switchOffOnly(names: string[]): void {
  for (const name of switchedOff) setFlag(`--${name}`);
  for (const name of (switchedOff = names)) setFlag(`--no-${name}`);
}

/** V8 refuses bytecode that was saved under other flags, that of Node's own modules too. */
export function withDefaultFlags<Result>(action: () => Result): Result {
  const names = switchedOff;
  switchOffOnly([]);
  try {
    return action();
  } finally {
    switchOffOnly(names);
  }
}

export async function tunedForSize<Result>(
  host: SourceHost,
  build: (host: SourceHost) => Promise<Result>,
): Promise<Result> {
  if (typeof launcher === 'undefined') return build(host);
  launcher.withDefaultFlags = withDefaultFlags;
  let bytes = 0;
  const readFile: SourceHost['readFile'] = (path, limit) => {
    const contents = host.readFile(path, limit);
    bytes += contents?.length ?? 0;
    const stage = STAGES.findLast(({ fromBytes }) => fromBytes <= bytes) ?? STAGES[0];
    if (stage.switchedOff !== switchedOff) {
      switchOffOnly(stage.switchedOff);
      if (stage.flag) setFlag(stage.flag);
    }
    return contents;
  };
  try {
    return await build({ ...host, readFile });
  } finally {
    // A small program is often over as soon, so the compilers stay off for the first slice of its run.
    void letSignalsIn()
      .then(letSignalsIn)
      .then(() => switchOffOnly([]));
  }
}
