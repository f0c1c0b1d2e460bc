import { episodeSuite, marked, quoted, several, showWithStatus } from "./program.mjs";

const TEXTS = [
  "",
  "a",
  "abc",
  "the quick brown fox",
  "a  b   c ",
  " lead",
  "unbreakablelongword x",
  "12",
  "007",
  "1.70",
  "-3",
  " 4",
  "1,234",
  "555123456",
];

/** FMT with random specifications. */
export function formats({ between, maybe, oneOf, pick }, count) {
  const mask = () =>
    pick([
      "#5",
      "#10",
      "###-####",
      "(###) ###-####",
      "%6",
      "*8",
      "#2/#2",
      "##\\##",
      "#3 #3",
      "(#8)",
      "%3-%2",
      "#0",
      "x#4y",
    ]);
  const specification = () => {
    const width = maybe(`${between(0, 14)}${maybe(pick(["*", "'0'", ".", '"-"', "_"]))}`, 0.75);
    const number = maybe(
      `${pick(["", "0", "1", "2", "2", "4", "22", "26", "04"])}${maybe("$")}${maybe(",")}${maybe(pick("BCDEMN"))}${maybe("Z", 0.2)}`,
      0.55,
    );
    // QM wraps a U format.
    return `${width}${pick("LLRRRTC")}${number}${maybe(mask(), width ? 0.15 : 0.7)}`;
  };
  // QM overflows 32 bits, rounds a half in binary, and shows -0.00 for a negative amount too small to show.
  const value = () =>
    oneOf(
      () => quoted(pick(TEXTS)),
      () => pick([0, 7, -700, 1234, -1234567, 12.37, -1234.771, 0.7, 999.999, 100000]),
    );
  const body = () =>
    oneOf(
      ...several(9, () => () => showWithStatus(`FMT(${value()}, ${quoted(specification())})`)),
      () =>
        showWithStatus(
          `${pick(["FMT", "FMTS"])}(${marked(pick(["1]22", "a^b]3|4"]))}, ${quoted(specification())})`,
        ),
      () =>
        showWithStatus(
          `FMT(${value()}, ${quoted(pick(["", "10", "#5", "D2/", "MD2", "10X", "R2 ", "l#4", "5r", "%5", "2", "$", "MR2"]))})`,
        ),
    );
  return episodeSuite("FORMATS", several(count, body));
}
