import { SCRATCH, SCRATCH_SIZE } from "../characters/code-units";
import { FM_CODE } from "../marks";

/** The most text that is scanned at a time. */
export const CHUNK = SCRATCH_SIZE;

/** The offset of each field mark, as a character: a string is a quarter the size of an array, and quicker to make. */
function findMarks(part: string): string {
  SCRATCH.load(part);
  const { units } = SCRATCH;
  let count = 0;
  // With no branch to mispredict, this takes half as long as an indexOf for each mark. Offsets overwrite what is read.
  for (let at = 0; at < part.length; at++) {
    const isMark = ((units[at]! ^ FM_CODE) - 1) >>> 31;
    units[count] = at;
    count += isMark;
  }
  return SCRATCH.text(count);
}

/** The starts of some fields that follow one another. */
class Run {
  constructor(
    /** The index of the first. */
    readonly first: number,
    /** Where, in the whole text, a field would start if its mark had the offset 0. */
    public base: number,
    /** Of the mark before each field, in the part. */
    public offsets: string,
    readonly part: string,
  ) {}
}

/** Where the fields of some text start, as far as it has been scanned. */
export class FieldStarts {
  count = 1;
  scanned = 0;
  private readonly runs = [new Run(0, 0, "\0", "")];
  lastUsed = this.runs[0]!;

  at(index: number): number {
    let run = this.lastUsed;
    if (index < run.first || index >= run.first + run.offsets.length)
      run = this.lastUsed = this.runs[this.runOf(index)]!;
    return run.base + run.offsets.charCodeAt(index - run.first);
  }

  /** Takes in the next part of the text. */
  scan(part: string): void {
    const offsets = findMarks(part);
    if (offsets !== "") this.runs.push(new Run(this.count, this.scanned + 1, offsets, part));
    this.count += offsets.length;
    this.scanned += part.length;
  }

  /** For when the field before an index has changed. No run is left with both its marks. */
  shift(from: number, by: number): void {
    this.scanned += by;
    if (from >= this.count) return;
    const { runs } = this;
    let place = this.runOf(from);
    const run = runs[place]!;
    if (from > run.first) {
      runs.splice(++place, 0, new Run(from, run.base, run.offsets.slice(from - run.first), run.part));
      run.offsets = run.offsets.slice(0, from - run.first);
    }
    for (; place < runs.length; place++) runs[place]!.base += by;
  }

  private runOf(index: number): number {
    const { runs } = this;
    let low = 0;
    for (let high = runs.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (runs[middle]!.first <= index) low = middle;
      else high = middle;
    }
    return low;
  }
}
