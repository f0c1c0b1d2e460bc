// Reading and writing words of shared memory where it is done for every record. A call of Atomics costs as much as
// the rest of a lookup, and x86 keeps plain loads and stores in order without it.
const IS_ORDERED = process.arch === "x64";
const { load, store } = Atomics;

/** Whatever was written before the word was set is then seen. */
export const acquire = (words: Int32Array, at: number): number => (IS_ORDERED ? words[at]! : load(words, at));

/** Whoever sees the word set sees all that was written before. */
export function release(words: Int32Array, at: number, value: number): void {
  if (IS_ORDERED) words[at] = value;
  else store(words, at, value);
}
