const MAX_SUGGESTIONS = 3;

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(previous[j]! + 1, row[j - 1]! + 1, swapped ? older[j - 2]! + 1 : replace, replace);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}

/** The names that a mistyped word is nearest to, in any case. None if nothing is near. */
export function suggest(word: string, names: Iterable<string>): string[] {
  const wanted = word.toUpperCase();
  let limit = wanted.length <= 4 ? 1 : 2;
  let nearest: string[] = [];
  for (const name of names) {
    if (name === word || Math.abs(name.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, name.toUpperCase());
    if (distance > limit || distance >= wanted.length) continue;
    if (distance < limit) nearest = [];
    limit = distance;
    nearest.push(name);
  }
  return [...new Set(nearest)].sort().slice(0, MAX_SUGGESTIONS);
}

/** A line to add to a message, with its line feed before it, or a null string. It is meant for a terminal. */
export function didYouMean(word: string, names: Iterable<string>): string {
  const nearest = suggest(word, names);
  return nearest.length === 0 ? "" : `\nDid you mean ${nearest.join(" or ")}?`;
}
