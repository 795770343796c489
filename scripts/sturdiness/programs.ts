// Random .COM programs. Plain noise soon halts, so most also call services, touch ports and loop.
import type { Random } from './random.js';
import { PATHS } from './sandbox.js';

const ORIGIN = 0x100;
const SERVICES = [0x10, 0x10, 0x11, 0x13, 0x14, 0x15, 0x16, 0x17, 0x1a, 0x25, 0x26, 0x29, 0x2e, 0x2f, 0x33, 0x33];
const PORTS = [0x00, 0x08, 0x20, 0x40, 0x60, 0x80, 0xa0, 0x378, 0x3d0, 0x3d8, 0x3f8];
const PATH_FUNCTIONS = [0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x41, 0x43, 0x4b, 0x4e, 0x56, 0x5a, 0x5b, 0x60, 0x6c];
const [AX, CX, DX, BX, SI, DI] = [0, 1, 2, 3, 6, 7];

const word = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];
const move = (register: number, value: number): number[] => [0xb8 + register, ...word(value)];

/** It ends by falling into whatever follows it. */
export function randomProgram(random: Random, origin = ORIGIN): Uint8Array {
  if (random.oneIn(4)) return Uint8Array.from(random.bytes(1 + random.below(1000)));
  const data: number[] = [];
  const addresses = [0, 1, 2].map(() => {
    const text = random.oneIn(4) ? `${random.pick(PATHS)}\\${random.pick(PATHS)}` : random.pick(PATHS);
    const address = origin + 3 + data.length;
    data.push(...Buffer.from(random.oneIn(5) ? '\0DATA    TXT'.padEnd(37, '\0') : `${text}\0`));
    return address;
  });
  const code = Array.from({ length: 1 + random.below(30) }, () => piece(random, addresses)).flat();
  return Uint8Array.from([0xe9, ...word(data.length), ...data, ...code, 0xcd, 0x20]);
}

function piece(random: Random, addresses: number[]): number[] {
  const call = (vector: number, service: number): number[] => [
    ...move(AX, (service << 8) | (random.oneIn(4) ? random.below(256) : random.below(4))),
    ...move(BX, random.word()),
    ...move(CX, random.word()),
    ...[DX, SI, DI].flatMap((register) => move(register, random.oneIn(4) ? random.word() : random.pick(addresses))),
    ...[0xcd, vector],
  ];
  const kind = random.below(10);
  if (kind < 2) return call(0x21, random.pick(PATH_FUNCTIONS));
  if (kind < 5) return call(0x21, 1 + random.below(0x6c));
  if (kind < 7) return call(random.pick(SERVICES), random.below(random.pick([1, 0x20])));
  if (kind < 9)
    return [...move(DX, random.pick(PORTS) + random.below(8)), ...move(AX, random.word()), 0xec + random.below(4)];
  // Often enough to be translated: PUSH CX, noise, POP CX, LOOP.
  const body = [0x51, ...random.bytes(1 + random.below(6)), 0x90, 0x90, 0x59];
  return [...move(CX, 4000), ...body, 0xe2, 0xfe - body.length];
}
