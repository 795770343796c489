import { Op } from '../../decode/instruction.js';
import { type Block, endsBlock, lastStep, type Step } from '../plan.js';
import { BlockEmitter } from './block-emitter.js';
import { emitEscape } from './escape.js';
import type { Frame } from './frame.js';
import { emitInstruction } from './instruction.js';
import type { Path } from './path.js';
import { emitSkip } from './skip.js';

export function emitBlock(frame: Frame, block: Block, start: Path): BlockEmitter {
  const emitter = new BlockEmitter(frame, block, start);
  function emitStep(step: Step): void {
    const { op } = step.instruction;
    emitter.begin(step);
    if (op === Op.Jcc && block.skipped) return emitSkip(emitter, block.skipped, emitStep);
    if (op === Op.Esc) emitEscape(emitter);
    else emitInstruction(emitter);
    if (!endsBlock(op)) emitter.finish();
  }
  block.steps.forEach(emitStep);
  if (!endsBlock(lastStep(block).instruction.op)) emitter.jump(emitter.nextLocation);
  return emitter;
}
