import type { Cpu } from '../cpu.js';
import { Decoder } from '../decode/decoder.js';
import { Instruction } from '../decode/instruction.js';
import type { Engine } from '../engine.js';
import { linearAddress } from '../memory.js';
import { CS, IP } from '../registers.js';
import { acceptInterrupt, beginInstruction, stepOnce, type Stepper, Vector } from '../stepping.js';
import { HARDWARE_INTERRUPT_CYCLES, INTERNAL_INTERRUPT_CYCLES } from '../timing.js';
import { Executor } from './executor.js';

/** The reference engine: decodes and executes one instruction at a time, and takes interrupts between them. */
export class Interpreter implements Engine, Stepper {
  /** The instruction that was executed last. */
  readonly instruction = new Instruction();
  readonly executor: Executor;
  private readonly decoder: Decoder;

  constructor(private readonly cpu: Cpu) {
    this.decoder = new Decoder(cpu.memory.bytes);
    this.executor = new Executor(cpu);
  }

  run(): void {
    const { cpu } = this;
    while (cpu.cycles < cpu.deadline && this.advance());
  }

  step(): void {
    stepOnce(this.cpu, this);
  }

  /** Enters an interrupt or executes an instruction. Returns false if the processor stays halted. */
  advance(): boolean {
    const { cpu } = this;
    if (cpu.interruptIsWaiting() && this.takeInterrupt()) return true;
    if (cpu.halted) return false;
    if (cpu.suspendedRepeat === 0) this.executeNext();
    else this.resumeRepeat(this.instruction);
    return true;
  }

  /** For callers who know that no interrupt is due, and the processor neither halted nor inside a repeat. */
  executeNext(): void {
    const { cpu, instruction } = this;
    const { words } = cpu;
    const address = linearAddress(words[CS], words[IP]);
    if (cpu.traps.get(address)?.() === false) return;
    this.execute(this.decode(instruction));
  }

  decode(into: Instruction): Instruction {
    const { words } = this.cpu;
    return this.decoder.decode(words[CS], words[IP], into);
  }

  execute(instruction: Instruction): void {
    beginInstruction(this.cpu, instruction);
    this.cpu.cycles += instruction.cycles;
    this.executor.execute(instruction);
  }

  resumeRepeat(into: Instruction): void {
    this.executor.strings.resume(into);
  }

  takeInterrupt(): boolean {
    const { cpu } = this;
    const source = acceptInterrupt(cpu);
    if (source === 'request') this.enter(cpu.bus.acknowledgeInterrupt(), HARDWARE_INTERRUPT_CYCLES);
    else if (source !== undefined) this.enter(Vector[source], INTERNAL_INTERRUPT_CYCLES);
    return source !== undefined;
  }

  private enter(vector: number, cycles: number): void {
    const { cpu, executor } = this;
    if (cpu.suspendedRepeat !== 0) executor.strings.abandon();
    cpu.cycles += cycles;
    executor.operands.interrupt(vector);
  }
}
