import { episodeSuite, quoted, several } from "./program.mjs";

const DICTIONARY = {
  NAME: "D~1~~Name~8L~S",
  AMT: "D~2~MD2~Amt~8R~S",
  PART: "D~3~~Part~4L~M~LINE",
  QTY: "D~4~~Qty~5R~M~LINE",
  CODE: "D~5~~Code~5R~S",
  LINE: "PH~PART QTY",
  WHO: "A~1~Who~~~~~~L~6",
  SKU: "A~3~Sku~~~~~~L~4",
  UNITS: "A~4~Units~~~~~~R~5",
  TAG: "A~0~Tag~~~~~A;3:4~L~7",
};

/** Selections, totals and saved values, with and without OPTION PICK, on records with null and ragged fields. */
export function reports({ between, maybe, oneOf, pick }, count) {
  const records = several(9, (index) => {
    const lines = between(1, 3);
    const list = (choices) => several(pick([lines, lines, 1]), () => pick(choices)).join("]");
    // QM rounds a half in binary, so no average of the amounts ends in one.
    const fields = [
      pick(["Ann", "ann", "Bob", "Bo", ""]),
      pick([840, 1680, 0, ""]),
      list(["A", "B", "AB"]),
      list([1, 2, 10, 0]),
      pick([7, 70, "", 0, 8]),
    ];
    return [`K${index + 1}`, fields.join("~")];
  });
  const LITERALS = {
    NAME: ["Ann", "Bo", ""],
    AMT: ["0", "8.40", ""],
    CODE: ["7", "07", "0", ""],
    PART: ["A", "B"],
    SKU: ["A", "AB"],
    UNITS: ["1", "10"],
    TAG: ["A1", "B2"],
  };
  const single = () => pick(["NAME", "AMT", "CODE"]);
  const multiple = () => pick(["PART", "QTY", "SKU", "UNITS", "TAG"]);
  const amount = () => pick(["AMT", "QTY", "UNITS", "CODE"]);
  const literal = (name) => `"${pick(LITERALS[name])}"`;
  const test = (name = pick(Object.keys(LITERALS))) =>
    oneOf(
      ...several(
        3,
        () => () =>
          `${pick(["", "", "NO ", "EVERY "])}${name} ${pick(["=", "#", "<", ">="])} ${literal(name)}`,
      ),
      () => `${name} = ${literal(name)} ${literal(name)}`,
      () => `${name} BETWEEN ${literal(name)} ${literal(name)}`,
      () => `${name} ${pick(["LIKE", "UNLIKE"])} ${pick(['"A..."', '"1N"', '"...b"'])}`,
      () => `${maybe("NO ", 0.5)}${name}`,
      () => `NAME = ${pick(['"B]"', '"[n"', '"^o^"', 'NO.CASE "ANN"'])}`,
    );
  const report = (clauses) => `SORT ITEMS ${clauses} HDR.SUP COL.SUP`;
  const sentence = () =>
    oneOf(
      () => report(`WITH ${test()} ${maybe(`${pick(["AND", "OR"])} ${test()}`, 0.5)}`),
      () => report(`${pick(["BY", "BY.DSND"])} ${oneOf(single, multiple)} ${multiple()}`),
      () =>
        report(
          `${pick(["TOTAL", "AVERAGE", "MAX", "MIN", "ENUM", "CUMULATIVE"])} ${amount()}${maybe(" NO.NULLS")}`,
        ),
      (name = single()) =>
        report(
          `BY ${name} ${pick(["BREAK.ON", "BREAK.SUP"])} ${name} ${pick(["TOTAL", "AVERAGE", "ENUM"])} ${amount()} ${maybe("DET.SUP")}`,
        ),
      () => report(`BY.EXP ${pick(["SKU", "UNITS", "TAG"])} SKU WHO TOTAL UNITS`),
      // QM drops a null string that is saved first, and crashes on one if it has sorted.
      () => `SELECT ITEMS K1 K2 K3 SAVING ${pick([`${single()} NO.NULLS`, `MULTIVALUED ${multiple()}`])}`,
      () => `SSELECT ITEMS SAVING MULTIVALUED ${multiple()}${maybe(" NO.NULLS")}`,
    );
  const sentences = several(count, () => [pick(["OPTION PICK", "OPTION ALL OFF"]), sentence()]);
  const write =
    (file) =>
    ([id, text]) =>
      `WRITE CONVERT('~]', @FM : @VM, ${quoted(text)}) TO ${file}, '${id}'`;
  const prelude = `EXECUTE 'CREATE.FILE ITEMS' CAPTURING R
OPEN 'ITEMS' TO F ELSE STOP
OPEN 'DICT', 'ITEMS' TO D ELSE STOP
${[...records.map(write("F")), ...Object.entries(DICTIONARY).map(write("D"))].join("\n")}`;
  const body = ([option, command]) => `EXECUTE '${option}'
EXECUTE ${quoted(command)} CAPTURING R
R = TRIMBS(R)
READLIST SAVED THEN R := ' ' : @SELECTED : ' ' : SAVED
EXECUTE 'OPTION ALL OFF'; GOSUB SHOW`;
  return {
    ...episodeSuite("REPORTS", sentences.map(body), { prelude }),
    describe: (step) => sentences[step - 1].join(": "),
  };
}
