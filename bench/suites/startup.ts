import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestOf, printRow, timeCommand, XT86 } from '../measure.js';
import { secondsIfRight } from '../peers.js';
import type { Suite } from '../suite.js';

const HELLO = `MODULE hello; FROM InOut IMPORT WriteString, WriteLn; BEGIN WriteString("Hello"); WriteLn END hello.`;
const SQUARES = `MODULE squares; FROM InOut IMPORT WriteInt, WriteLn; VAR i, sum: INTEGER;
BEGIN sum := 0; FOR i := 1 TO 10 DO INC(sum, i * i) END; WriteInt(sum, 0); WriteLn END squares.`;
const OBERON_HELLO = `MODULE hello; IMPORT Out; BEGIN Out.String("Hello"); Out.Ln END hello.`;
const RET = 0xc3;
const PROGRAMS = [
  { name: 'empty.com', contents: Uint8Array.of(RET), expected: '', target: 1.5 },
  { name: 'hello.mod', contents: HELLO, expected: 'Hello', target: 2.5 },
  { name: 'squares.mod', contents: SQUARES, expected: '385' },
  { name: 'hello.pas', contents: `program hello(output); begin writeln('Hello') end.`, expected: 'Hello' },
  { name: 'hello.ob2', contents: OBERON_HELLO, expected: 'Hello' },
  { name: 'hello.a68', contents: 'print(("Hello", newline))', expected: 'Hello' },
];
/** These times are short, and so noisy. */
const RUNS_PER_RUN = 10;

export const suite: Suite = {
  summary: 'start-up, in milliseconds; the ratio is to `node -e 0`',
  run({ folder, runs }) {
    // Loading these would slow every start of Node, and so flatter the ratios.
    delete process.env.NODE_EXTRA_CA_CERTS;
    printRow('program', 'xt86', 'node', 'ratio');
    return PROGRAMS.map(({ name, contents, expected, target = Infinity }) => {
      writeFileSync(join(folder, name), contents);
      const [ours, node] = bestOf(runs * RUNS_PER_RUN, [
        () => secondsIfRight(timeCommand([...XT86, 'run', name], folder), expected),
        () => timeCommand([process.execPath, '-e', '0'], folder).seconds,
      ]);
      printRow(name, 1000 * ours, 1000 * node, ours / node);
      return ours / node <= target;
    }).every(Boolean);
  },
};
