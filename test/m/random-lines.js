// Random lines of M that each write something: expressions, SET $PIECE and $EXTRACT, patterns and local arrays.
const { seeded } = require("../support/random");

function randomLines(seed, count) {
  const { below, between, chance, pick } = seeded(seed);
  const times = (number, make) => Array.from({ length: number }, make);
  const digits = (most) => times(between(1, most), () => (chance(0.3) ? pick([0, 9]) : below(10))).join("");

  const number = () =>
    pick([
      () => `${below(10)}`,
      () => digits(4),
      () => digits(20),
      () => `${digits(5)}.${digits(3)}`,
      () => `${digits(9)}.${digits(12)}`,
      () => `.${digits(19)}`,
      () => `${digits(3)}E${pick(["", "-"])}${below(24)}`,
    ])();
  const text = (most = 8) =>
    `"${times(below(most + 1), () => pick([..."aabAB^^,, -+.E0012", '""'])).join("")}"`;
  const small = () => pick([() => `${between(-1, 6)}`, () => `${between(1, 4)}`, () => `${below(4)}.5`])();
  const optional = (...makers) =>
    makers
      .slice(0, below(makers.length + 1))
      .map((make) => `,${make()}`)
      .join("");
  const delimiter = () => pick(['"^"', '"^"', '","', '"a"', '"aa"', '"^^"', '""', "0"]);

  const repeat = () => pick(["1", "1", "2", ".", ".", "1.", ".1", ".2", "1.3", "2."]);
  const patternAtom = (depth) =>
    repeat() +
    (depth > 0 && chance(0.2)
      ? `(${times(between(1, 3), () => pattern(depth - 1)).join()})`
      : pick(["A", "N", "E", "P", "U", "L", "AN", "C", '"a"', '"^"', '"ab"', '"0"']));
  const pattern = (depth) => times(between(1, 3), () => patternAtom(depth)).join("");

  const calls = (inner) => [
    () => `$P(${inner()},${delimiter()}${optional(small, small)})`,
    () => `$E(${inner()}${optional(small, small)})`,
    () => `$L(${inner()}${optional(delimiter)})`,
    () => `$F(${inner()},${delimiter()}${optional(small)})`,
    () => `$TR(${inner()},${text(3)}${optional(() => text(3))})`,
    () => `$J(${inner()},${below(12)}${optional(() => below(5))})`,
    () => `$FN(${inner()},"${pick(["", ",", "+", "-", "T", "P", ",T+", "P,"])}"${optional(() => below(5))})`,
    () => `$A(${inner()}${optional(small)})`,
    () => `$RE(${inner()})`,
    () => `$ZWRITE(${inner()})`,
    () => `$S(${inner()}:${inner()},1:${inner()})`,
  ];
  // GT.M's # can give back a string that is no number, so its left is made one.
  const OPERATORS = [..."++--**//\\_=<>[]&!", "*1#", "]]", "'=", "'<", "']]"];

  // Values go through variables, because GT.M works out literals as it compiles, by slightly other rules.
  function atom(depth) {
    if (depth === 0 || chance(0.55)) return pick(["a", "b", "c", "s", "t", "a", "b"]);
    const inner = () => expression(depth - 1);
    return pick([
      () => `(${inner()})`,
      () => pick([..."-+'"]) + atom(depth - 1),
      () => `(${inner()}?${pattern(1)})`,
      pick(calls(inner)),
      pick(calls(inner)),
    ])();
  }
  const expression = (depth) => atom(depth) + times(below(3), () => pick(OPERATORS) + atom(depth)).join("");
  const signed = () => `${pick(["", "", "-"])}${number()}`;
  const values = () => `S a=${signed()},b=${signed()},c=${pick([signed, text])()},s=${text(12)},t=${text()}`;

  const key = () =>
    pick([
      () => `${between(-2, 5)}`,
      () => text(1),
      () => pick([".5", "-1.5", '"01"', '"1"', "1E18", '"1.0"', '"-0"']),
    ])();
  const node = (least = 0) =>
    pick(["x", "y"]) + (least > 0 || chance(0.9) ? `(${times(between(1, 3), key).join()})` : "");
  const arrayCommand = () =>
    pick([
      ...times(5, () => () => `S ${node()}=${below(100)}`),
      () => `K ${node()}`,
      () => `ZK ${node()}`,
      () => `M ${node()}=${node()}`,
      () => `W $D(${node()}),$G(${node()},"-")," "`,
      () => `W $O(${node(1)},${pick([1, -1])})," "`,
      () => `W $Q(${node()})," "`,
      () => `W $I(${node()},${below(5)})," "`,
    ])();

  const kinds = [
    () => `${values()} W a${pick([..."+-*/\\#"])}b`,
    () => `${values()} W ${expression(2)}`,
    () => `${values()} W ${expression(2)}`,
    () =>
      `S a=${pick([() => digits(2), () => `-${digits(1)}.${digits(2)}`, () => `1.${digits(3)}`])()},b=${between(-4, 12)} W a**b`,
    () => `${values()} S $P(s,${delimiter()}${optional(small, small)})=t W s`,
    () => `${values()} K:${below(6) === 0 ? 1 : 0} s S $E(s${optional(small, small)})=t W $G(s,"none")`,
    () => `${values()} W s?${pattern(2)},t?${pattern(2)},$E(t,1,2)?${pattern(1)}`,
    () => `${times(between(5, 30), arrayCommand).join(" ")} W ! ZWR:$D(x) x ZWR:$D(y) y`,
  ];
  return times(count, () => pick(kinds)());
}

/** A routine that writes # and then the output of each line, or the mnemonic of its error. */
const routineOf = (lines) =>
  [
    'RANDOM F n=1:1 Q:$T(LINES+n)=""  W !,"#" D TRY($E($T(LINES+n),3,9999))',
    ' W !,"#" Q',
    'TRY(line) N (line) N $ET S $ET="W $P($P($ZS,""-"",3),"","") S $EC=""""" X line Q',
    "LINES ;",
    ...lines.map((line) => ` ;${line}`),
    "",
  ].join("\n");

module.exports = { randomLines, routineOf };
