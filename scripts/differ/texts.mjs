import { episodeSuite, marked, quoted, several, show } from "./program.mjs";

/** String and dynamic array functions, at the edges: null strings, and positions of zero or past the end. */
export function texts({ between, oneOf, pick }, count) {
  const text = () =>
    quoted(
      pick(["", "a", "abc", "aaa", "a,b,,c,", ",a", "  a  b ", "abab ab", "12", "007", "1.50", "-3", " "]),
    );
  const list = () =>
    marked(pick(["", "a", "^", "a^b^", "1]2^3", "]]x", "1|2]3^^4", "5]]7", "b^a]a|a", "0^]0"]));
  const numbers = () => marked(pick(["", "4", "1]2^3", "1|2]3^^4", "5]]7", "1.5]2", "]"]));
  const part = () => quoted(pick(["", "a", ",", "ab", "aa", " ", "b"]));
  const at = () => between(-1, 4);
  const position = () => several(between(1, 3), () => between(0, 3)).join(",");
  const changed = (start, statement) => `R = ${start}; ${statement}; GOSUB SHOW`;
  const body = () =>
    oneOf(
      () => show(`FIELD(${text()}, ${part()}, ${at()}, ${at()}) : '/' : COL1() : '/' : COL2()`),
      () => show(`FIELDSTORE(${text()}, ',', ${at()}, ${between(-2, 3)}, ${text()})`),
      () => show(`${pick(["COUNT", "DCOUNT"])}(${text()}, ${part()})`),
      () => show(`INDEX(${text()}, ${part()}, ${at()})`),
      () => show(`CHANGE(${text()}, ${part()}, ${part()}, ${at()}, ${at()})`),
      () => show(`CONVERT(${part()}, ${part()}, ${text()})`),
      () => show(`TRIM(${text()}, ${part()}, '${pick("ABCDEFLRT")}')`),
      () =>
        show(
          `${pick(["TRIM", "TRIMS", "TRIMB", "TRIMF", "CROP", "LOWER", "RAISE", "LENS", "NUMS", "NOTS", "UPCASE", "MAXIMUM", "MINIMUM"])}(${oneOf(list, text)})`,
        ),
      () => show(`${pick(["SUM", "SUMMATION", "MAXIMUM", "MINIMUM", "NEGS"])}(${numbers()})`),
      () => show(`(${text()})[${at()}, ${at()}]`),
      () =>
        show(
          `${pick(["CATS", "EQS", "LTS", "ANDS", "ORS"])}(${list()}, ${oneOf(list, () => `REUSE(${list()})`)})`,
        ),
      () => show(`${numbers()} ${pick("+-*")} ${oneOf(numbers, () => `REUSE(${numbers()})`)}`),
      () => show(`${pick(["SUBSTRINGS", "EXTRACT"])}(${list()}, ${at()}, ${at()})`),
      () => show(`COMPARE(${text()}, ${text()}, '${pick("LR")}')`),
      () => changed(text(), `R[${at()}, ${at()}] = ${part()}`),
      () => changed(list(), `R<${position()}> = ${list()}`),
      () => changed(list(), `R<${pick(["-1", "1,-1", "2,-1", "2,1,-1", "-1,-1", "-1,2"])}> = ${part()}`),
      () => changed(list(), `INS ${part()} BEFORE R<${position()}>`),
      () => changed(list(), `DEL R<${position()}>`),
      () => show(`(${list()})<${position()}>`),
      () =>
        `L = ${list()}; V = 0; S = 0\n${pick(["FIND 'a'", "FIND 0", "FIND ''", "FINDSTR 'a'"])} IN L, ${between(1, 3)} SETTING R, V, S ELSE R = 'no'\n${show("R : V : S")}`,
    );
  return episodeSuite("TEXTS", several(count, body));
}
