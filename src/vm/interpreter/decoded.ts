// A routine's steps, which grow as it first comes to each statement: most of a long program is seldom run.
import { programError } from "../../errors/errors";
import { Cell } from "../../values/cell";
import type { Frame } from "../frame";
import type { LinkedRoutine } from "../linked";
import type { VirtualMachine } from "../virtual-machine";
import { Decoder } from "./decoder";
import type { Callable, Callee } from "./sites";
import { Step, Target, Word } from "./steps";

/** No instruction needs more for each of its words. What is never written costs no memory. */
const MOST_GROWTH = 12;
const MAX_OFFSET = 2 ** (32 - Word.SHIFT);

export class Decoded {
  /** It never moves, since a routine may be running several times over. No step is at position 0. */
  readonly code: Int32Array;
  /** The position of the step at which to go on from each offset, or 0 if it has none yet. */
  readonly positions: Int32Array;
  readonly callables: Callable[] = [];
  readonly callees: Callee[] = [];
  private length = 1;
  /** The position of the last step, if that only goes on to the next statement. */
  private lastStub = 0;
  private readonly decoder: Decoder;

  constructor(
    private readonly vm: VirtualMachine,
    private readonly linked: LinkedRoutine,
  ) {
    const { length } = linked.routine.code;
    if (length > MAX_OFFSET) throw programError("LOAD_ERROR", "The program is too long to run");
    this.code = new Int32Array(MOST_GROWTH * length);
    this.positions = new Int32Array(length);
    this.decoder = new Decoder(vm, linked, this);
  }

  /** Gives a frame whatever cells the steps have come to need. */
  equip({ cells }: Frame): void {
    const { extraCells, variableCount } = this.decoder.out;
    while (cells.length < variableCount + extraCells.length)
      cells.push(extraCells[cells.length - variableCount] ?? new Cell());
  }

  positionOf(offset: number): number {
    if (this.positions[offset] === 0) {
      const { start } = this.linked.statementAt(offset);
      this.decode(start > offset ? 0 : start);
    }
    return this.positions[offset]!;
  }

  /** Gives the position of the unresolved target in a word of the code, which then holds that. */
  resolve(place: number): number {
    const offset = this.code[place]! - Target.UNRESOLVED;
    if (place !== this.lastStub + 1 || this.positions[offset] !== 0)
      return (this.code[place] = this.positionOf(offset));
    // The next statement takes the place of the jump to it.
    this.length = this.lastStub;
    return this.positionOf(offset);
  }

  private decode(start: number): void {
    const { steps, next } = this.decoder.decode(start, this.length);
    this.lastStub = next === undefined ? 0 : this.length + steps.length;
    if (next !== undefined) steps.push((start << Word.SHIFT) | Step.JUMP, Target.UNRESOLVED + next);
    this.code.set(steps, this.length);
    this.length += steps.length;
    for (let frame: Frame | undefined = this.vm.frame; frame; frame = frame.caller)
      if (frame.linked === this.linked) this.equip(frame);
  }
}
