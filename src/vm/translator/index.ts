// Turns the hot parts of a routine's bytecode into JavaScript functions.
import { nextOffset, Op } from "../../bytecode/opcodes";
import type { Frame } from "../frame";
import type { LinkedRoutine, Step } from "../linked";
import type { VirtualMachine } from "../virtual-machine";
import { NOT_NUMERIC, numericVariables } from "./numeric-variables";
import { RegionTranslator } from "./region-translator";
import { type Plan, planRegions, type Region } from "./regions";

/** After this many, a region counts as busy. */
const WARM_VISITS = 8;

/**
 * How many visits a region must have before it is translated. Translated code is quick once V8 has optimised it;
 * until then, a lot of it is slower than the interpreter, which stays in the processor's caches. So the more
 * of its code a session keeps busy, the hotter a region must be.
 */
const visitsToEarn = (words: number, warmWords: number): number =>
  2 * WARM_VISITS + words * Math.min(Math.max(warmWords - 2000, 0) >> 1, 2500);

/**
 * A long region that is full of statements such as READ and PRINT spends its time in those, and takes V8 as long to
 * optimise as hundreds of small functions do. It must have this many more visits for each statement beyond a few.
 */
const VISITS_PER_STATEMENT = 20_000;
const FEW_STATEMENTS = 3;
const LONG_REGION = 200;

function handicapOf({ start, end }: Region, code: number[]): number {
  if (end - start < LONG_REGION) return 0;
  let statements = 0;
  for (let at = start; at < end; at = nextOffset(code, at)) if (code[at] === Op.STATEMENT) statements++;
  return Math.max(statements - FEW_STATEMENTS, 0) * VISITS_PER_STATEMENT;
}

/** Once this many words of one routine are busy, translating its internal subroutines no longer makes them quicker. */
const SPRAWLING = 8000;

/** How often a region's variables may fail to be numbers before it stops counting on that. */
const MAX_SURPRISES = 20;

class Candidate {
  visits = 0;
  isEarned = false;
  /** Copes with any values. */
  general: Step | undefined = undefined;
  /** For entering a loop: counts on the variables that held numbers when it was made. */
  numeric: Step | undefined = undefined;
  surprises = 0;
  readonly words: number;
  readonly handicap: number;

  constructor(
    readonly region: Region,
    code: number[],
  ) {
    this.handicap = handicapOf(region, code);
    this.words = region.end - region.start;
  }
}

export class Translation {
  private warmWords = 0;
  private readonly plan: Plan;
  /** At each entry, the region that is entered there: a loop of its own until something larger has been earned. */
  private readonly candidates: (Candidate | undefined)[];

  constructor(
    private readonly vm: VirtualMachine,
    private readonly linked: LinkedRoutine,
    private readonly eager: boolean,
  ) {
    const { regions, loops, isEntry } = (this.plan = planRegions(linked.routine));
    this.candidates = new Array<Candidate | undefined>(linked.routine.code.length).fill(undefined);
    for (const region of regions) {
      const candidate = new Candidate(region, linked.routine.code);
      for (let at = region.start; at >= 0 && at < region.end; at = isEntry.indexOf(1, at + 1))
        this.candidates[at] = candidate;
    }
    for (const loop of loops) this.candidates[loop.start] = new Candidate(loop, linked.routine.code);
  }

  /** Counts a visit to an offset. True if translated code should go on from there. */
  visit(offset: number): boolean {
    const candidate = this.candidates[offset];
    if (candidate === undefined) return false;
    if (candidate.isEarned) return true;
    if (++candidate.visits === WARM_VISITS) this.countAsBusy(candidate.words);
    if (
      !this.eager &&
      candidate.visits < candidate.handicap + visitsToEarn(candidate.words, this.vm.warmWords)
    )
      return false;
    candidate.isEarned = true;
    for (let at = candidate.region.start; at < candidate.region.end; at++) {
      const other = this.candidates[at];
      if (other && (!other.isEarned || other.words < candidate.words)) this.candidates[at] = candidate;
    }
    return true;
  }

  run(frame: Frame, offset: number): number {
    const candidate = this.candidates[offset]!;
    const { region } = candidate;
    if (this.plan.loopDepth[offset]! > 0 && candidate.surprises < MAX_SURPRISES) {
      candidate.numeric ??= this.translate(region, numericVariables(frame));
      const next = candidate.numeric(frame, offset);
      // It stops between its own entries on storing text where it had a number.
      const stoppedShort = next >= region.start && next < region.end && !this.plan.isEntry[next];
      if (stoppedShort || next === NOT_NUMERIC) candidate.surprises++;
      if (next !== NOT_NUMERIC) return next;
    }
    candidate.general ??= this.translate(region, new Set());
    if (candidate.words === this.linked.routine.code.length) this.linked.whole = candidate.general;
    return candidate.general(frame, offset);
  }

  private countAsBusy(words: number): void {
    this.vm.warmWords += words;
    this.warmWords += words;
    if (this.warmWords > SPRAWLING && !this.eager) this.linked.countsGosubs = false;
  }

  private translate(region: Region, numeric: Set<number>): Step {
    for (;;) {
      const translator = new RegionTranslator(this.vm, this.linked, this.plan, region, numeric);
      const escaped = translator.translate();
      if (escaped.length === 0) return translator.compile();
      for (const index of escaped) numeric.delete(index);
    }
  }
}
