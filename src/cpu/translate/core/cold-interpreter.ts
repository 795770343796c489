// Runs the code that is not translated, one instruction at a time, and keeps its profile. Its handlers are written by
// the same functions as regions are. It returns on reaching a region, the deadline, or work for the host.
import { ADDRESS_MASK, TRAP_MAP } from '../../layout.js';
import { ES, IP } from '../../registers.js';
import { PREFIX_CYCLES } from '../../timing.js';
import { Exit, isEntryFor, loadEntry, registerSlot, State } from '../protocol.js';
import {
  branch,
  branchIf,
  type Code,
  END,
  get,
  I32,
  I64,
  Label,
  openBlock,
  openLoop,
  set,
  when,
} from '../wasm/code.js';
import { add, and, isZero, less, load16, load8, mul, shl, shr, store16, store8, sub } from '../wasm/i32.js';
import type { FunctionDefinition } from '../wasm/module.js';
import { type Continuations, loadCodeSegment } from './handler-emitter.js';
import { handlers } from './handlers.js';
import { CODE_BASE, counter, COUNTER, HERE, LAST_OFFSET, LOCAL_COUNT, OFFSET, OVERRIDE } from './locals.js';
import { countBlock, noteProcedure, prefixCount } from './profiling.js';

/** So close to the deadline, a region would only be entered to come out again. */
const NEAR_DEADLINE_CYCLES = 400;

function interpret(functionIndex: Continuations['functionIndex']): Code {
  const [nextInstruction, nextBlock, called, unusual, prefixed, done] = Array.from({ length: 6 }, () => new Label());
  const to = { nextInstruction, nextBlock, called, unusual, functionIndex };
  const leave = (reason: Exit): Code => [store8(State.exit, reason), branch(done)];
  const here = add(get(CODE_BASE), get(OFFSET));
  const locate = set(HERE, and(here, ADDRESS_MASK));
  const hasEntry = isEntryFor(loadEntry(get(HERE)), shl(get(CODE_BASE), 12));
  const segmentPrefix = [
    branchIf(get(OVERRIDE), unusual),
    set(OVERRIDE, add(shr(and(load8(0, get(HERE)), 0x18), 2), 2 * ES)),
    set(OFFSET, add(get(OFFSET), 1)),
    set(HERE, add(get(HERE), 1)),
    counter.spendVariable(PREFIX_CYCLES),
    branch(prefixed),
  ];
  const fetch = [
    set(OVERRIDE, 0),
    when(counter.lacks(0), leave(Exit.Deadline)),
    branchIf(less(get(LAST_OFFSET), get(OFFSET)), unusual),
    set(HERE, here),
    branchIf(load8(TRAP_MAP, get(HERE)), unusual),
  ];
  const arrive = [
    locate,
    when(hasEntry, branchIf(counter.lacks(NEAR_DEADLINE_CYCLES), nextInstruction), leave(Exit.Miss)),
    countBlock(leave(Exit.Hot)),
  ];
  return [
    loadCodeSegment(),
    set(OFFSET, load16(registerSlot(IP))),
    openBlock(done),
    [locate, when(isZero(hasEntry), countBlock(leave(Exit.Hot))), openBlock(unusual), fetch],
    // One loop, with one back edge for instructions, since V8 puts a test on each.
    [openLoop(prefixed), openBlock(nextInstruction), openBlock(nextBlock), openBlock(called)],
    handlers(segmentPrefix, to),
    [END, locate, noteProcedure(to)],
    [END, arrive],
    [END, fetch, branch(prefixed), END],
    [END, set(OFFSET, sub(get(OFFSET), prefixCount)), counter.refund(mul(prefixCount, PREFIX_CYCLES))],
    store8(State.exit, Exit.Unusual),
    END,
    store16(registerSlot(IP), get(OFFSET)),
    get(COUNTER),
  ];
}

export const COLD_INTERPRETER = 'interpret';

/** Takes and returns the counter. */
export function coldInterpreter(functionIndex: Continuations['functionIndex']): FunctionDefinition {
  return {
    name: COLD_INTERPRETER,
    signature: { parameters: [I64], results: [I64] },
    locals: [[LOCAL_COUNT - 1, I32]],
    body: interpret(functionIndex),
  };
}
