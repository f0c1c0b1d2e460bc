import { episodeSuite, quoted, several, show } from "./program.mjs";

/** MATCHES and MATCHFIELD, on text that is made to fit its pattern, or nearly. */
export function patterns({ between, chance, maybe, oneOf, pick }, count) {
  const CHARACTERS = { A: "abXY", N: "0127", X: "aX1-. " };
  const run = (kind, length) => several(length, () => pick(CHARACTERS[kind])).join("");
  const element = (kind = pick("ANX"), length = between(1, 3)) =>
    oneOf(
      () => [`${length}${kind}`, run(kind, length)],
      () => [`${length}${kind}`, run(kind, length)],
      () => [`0${kind}`, run(kind, between(0, 3))],
      // QM does not backtrack over a range of X, nor over "..." before what may be null.
      (ranged = pick("AN")) => [`${length}-${length + 2}${ranged}`, run(ranged, length + between(0, 2))],
      () => [`~${pick([0, length])}${pick("AN")}`, run("X", length)],
      (after = run("X", 1)) => [`...'${after}'`, run("X", between(0, 3)) + after],
      (text = run("X", between(1, 2))) => [`${maybe("~", 0.15)}'${text}'`, text],
      (text = pick("-./b")) => [text, text],
    );
  const body = () => {
    const elements = several(between(1, 4), () => element());
    const pattern = quoted(elements.map(([written]) => written).join(""));
    let text = elements.map(([, sample]) => sample).join("");
    const at = between(0, text.length);
    if (chance(0.4)) text = text.slice(0, at) + run("X", between(0, 1)) + text.slice(at + between(0, 1));
    const part = (index) => `MATCHFIELD(${quoted(text)}, ${pattern}, ${index + 1})`;
    return oneOf(
      () => show(`${quoted(text)} MATCHES ${pattern}`),
      () => show(`${quoted(text)} MATCHES '2N' : @VM : ${pattern}`),
      () => show(several(elements.length, part).join(" : '/' : ")),
    );
  };
  return episodeSuite("PATTERNS", several(count, body));
}
