// The parts of a routine that can be translated: the whole of it, in pieces if it is long, and each loop alone.
import type { Routine } from "../../bytecode/object-code";
import { nextOffset, Op, targetAt } from "../../bytecode/opcodes";

/** In words of code. V8 will not optimise a very long function. */
const SHORTEST_REGION = 400;
const LONGEST_REGION = 1200;

export interface Region {
  start: number;
  end: number;
}

export interface Plan {
  /** These cover the routine. */
  regions: Region[];
  /**
   * V8 throws away an optimised function on reaching code in it that has not yet run. A hot loop is therefore
   * translated without what surrounds it, until that proves hot too.
   */
  loops: Region[];
  statements: Set<number>;
  hasGosubs: boolean;
  /** Every offset that is jumped to. */
  targets: Set<number>;
  /** 1 at each of those that is reached other than by a forward jump inside one region. */
  isEntry: Uint8Array;
  /** For each offset, how many loops it is inside. */
  loopDepth: Int32Array;
}

interface Jump {
  from: number;
  to: number;
  isGosub: boolean;
}

function jumpsIn(code: number[]): Jump[] {
  const jumps: Jump[] = [];
  for (let from = 0; from < code.length; from = nextOffset(code, from)) {
    const to = targetAt(code, from);
    if (to !== undefined) jumps.push({ from, to, isGosub: code[from] === Op.GOSUB });
  }
  return jumps;
}

/** A region ends at a statement that is inside as few loops as possible. */
function cutRegions(length: number, statements: number[], loopDepth: Int32Array): Region[] {
  const regions: Region[] = [];
  let start = 0;
  for (let index = 0; length - start > LONGEST_REGION && index < statements.length;) {
    while (index < statements.length && statements[index]! < start + SHORTEST_REGION) index++;
    let best = statements[index];
    if (best === undefined) break;
    for (let next = index; (statements[next] ?? Infinity) <= start + LONGEST_REGION; next++) {
      if (loopDepth[statements[next]! - 1]! <= loopDepth[best - 1]!) best = statements[next]!;
    }
    regions.push({ start, end: best });
    start = best;
  }
  return [...regions, { start, end: length }];
}

export function planRegions({ code, lines, tries }: Routine): Plan {
  const jumps = jumpsIn(code);
  const isEntry = new Uint8Array(code.length);
  const isGosub = new Uint8Array(code.length);
  const loopDepth = new Int32Array(code.length + 1);
  const loopEnds = new Map<number, number>();
  for (const { catches } of tries) for (const { offset } of catches) isEntry[offset] = 1;
  for (const jump of jumps) {
    const { from, to } = jump;
    if (jump.isGosub) isGosub[from] = isEntry[to] = isEntry[nextOffset(code, from)] = 1;
    else if (to <= from) {
      loopDepth[to]!++;
      loopDepth[from + 1]!--;
      loopEnds.set(to, nextOffset(code, from));
    }
  }
  for (let at = 1; at < code.length; at++) loopDepth[at]! += loopDepth[at - 1]!;

  const statements = lines.filter((_, index) => index % 2 === 0);
  const regions = cutRegions(code.length, statements, loopDepth);
  const regionAt = new Uint32Array(code.length);
  regions.forEach(({ start, end }, index) => {
    isEntry[start] = 1;
    regionAt.fill(index, start, end);
  });
  for (const { from, to } of jumps) if (to <= from || regionAt[to] !== regionAt[from]) isEntry[to] = 1;

  const targets = new Set(jumps.map(({ to }) => to));
  for (let at = isEntry.indexOf(1); at >= 0; at = isEntry.indexOf(1, at + 1)) targets.add(at);
  // A loop that makes GOSUBs needs their code with it.
  const loops = Array.from(loopEnds, ([start, end]) => ({ start, end })).filter(
    ({ start, end }) => end - start <= LONGEST_REGION && !isGosub.subarray(start, end).includes(1),
  );
  const hasGosubs = isGosub.includes(1);
  return { regions, loops, hasGosubs, statements: new Set(statements), targets, isEntry, loopDepth };
}
