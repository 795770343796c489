// The locals of the cold interpreter. Few are live between instructions, so that all stay in host registers.
import { Counter } from '../protocol.js';

export const COUNTER = 0;
export const counter = new Counter(COUNTER);
/** CS times 16. */
export const CODE_BASE = 1;
/** IP, past a segment prefix. */
export const OFFSET = 2;
/** An instruction that starts above this offset might wrap. */
export const LAST_OFFSET = 3;
/** The linear address that `OFFSET` stands for. */
export const HERE = 4;
/** Twice the number of the register that a segment prefix names, or 0. */
export const OVERRIDE = 5;

export const MODRM = 6;
export const OPERAND_OFFSET = 7;
export const OPERAND_SEGMENT = 8;
export const DISPLACEMENT_SIZE = 9;
export const FIRST_SCRATCH = 10;
export const LOCAL_COUNT = FIRST_SCRATCH + 16;
