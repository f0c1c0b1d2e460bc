const RUN_LENGTH = 256;

/** The first position whose key is not less than this one, or with `after`, is greater. */
function search(count: number, keyAt: (position: number) => string, key: string, after: boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    const found = keyAt(middle);
    if (found < key || (after && found === key)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A set of keys in order, kept as short runs so that adding one moves few. */
export class SortedKeys {
  /** None is empty. */
  private runs: string[][] = [];
  private size = 0;

  addAll(keys: string[]): void {
    if (keys.length < RUN_LENGTH || keys.length * 4 < this.size) return keys.forEach((key) => this.add(key));
    const all = keys.concat(...this.runs).sort();
    const different = all.filter((key, i) => i === 0 || key !== all[i - 1]);
    this.size = different.length;
    this.runs = [];
    for (let at = 0; at < different.length; at += RUN_LENGTH)
      this.runs.push(different.slice(at, at + RUN_LENGTH));
  }

  delete(key: string): void {
    const [number, at] = this.place(key, false);
    const run = this.runs[number];
    if (run?.[at] !== key) return;
    this.size--;
    if (run.length === 1) this.runs.splice(number, 1);
    else run.splice(at, 1);
  }

  /** Visits the keys from one on, or from an end, for as long as `visit` gives true. */
  walk(from: string | undefined, after: boolean, descending: boolean, visit: (key: string) => boolean): void {
    const { runs } = this;
    let [number, at] =
      from === undefined ? [descending ? runs.length : 0, 0] : this.place(from, after !== descending);
    if (descending) {
      for (; number >= 0; at = runs[--number]?.length ?? 0)
        while (at > 0) if (!visit(runs[number]![--at]!)) return;
    } else {
      for (; number < runs.length; number++, at = 0) {
        const run = runs[number]!;
        while (at < run.length) if (!visit(run[at++]!)) return;
      }
    }
  }

  private add(key: string): void {
    const { runs } = this;
    let [number, at] = this.place(key, false);
    if (runs[number]?.[at] === key) return;
    if (runs.length === 0) runs.push([]);
    if (number === runs.length) at = runs[--number]!.length;
    const run = runs[number]!;
    run.splice(at, 0, key);
    this.size++;
    if (run.length === 2 * RUN_LENGTH) runs.splice(number + 1, 0, run.splice(RUN_LENGTH));
  }

  /** Past the last key, this is the start of a run that is not there. */
  private place(key: string, after: boolean): [run: number, position: number] {
    const { runs } = this;
    const number = search(runs.length, (i) => runs[i]![runs[i]!.length - 1]!, key, after);
    const run = runs[number];
    return [number, run ? search(run.length, (i) => run[i]!, key, after) : 0];
  }
}
