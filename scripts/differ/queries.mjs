import { several } from "./program.mjs";

/** Sorted queries over a file with an association, I-types, correlatives and indices. */
export function queries({ between, oneOf, pick }, count) {
  const list = (length, choices) => several(length, () => pick(choices)).join("]");
  const records = several(14, (index) => {
    const lines = between(1, 3);
    const fields = [
      pick(["Ann", "ann", "Bob", "Bo", "Cy D", ""]),
      pick([5, 10, 100, -5, 250, 1999]),
      pick([19000, 19001, 19365, 18000]),
      list(lines, ["A", "B", "C", "AB"]),
      list(lines, [1, 2, 10, 0, 3]),
      list(lines, [150, 1000, 99]),
      pick(["C1", "C2", "C3", "", "C9"]),
      // The reference finds a missing value only in a record that also has a null one.
      `]${list(between(0, lines - 1), ["Y", "N"])}`.replace(/]$/, ""),
    ];
    return [`K${10 + index}`, fields.join("~")];
  });
  const dictionary = {
    NAME: "D~1~~Name~8L~S",
    AMT: "D~2~MD2~Amt~8R~S",
    DT: "D~3~D2/~Dt~8R~S",
    PART: "D~4~~Part~4L~M~LINE",
    QTY: "D~5~~Qty~5R~M~LINE",
    PRICE: "D~6~MD2~Price~7R~M~LINE",
    CUST: "D~7~~Cust~4L~S",
    SENT: "D~8~~Sent~4L~M~LINE",
    LINE: "PH~PART QTY PRICE SENT EXT",
    EXT: "I~QTY * PRICE~MD2~Ext~8R~M~LINE",
    WORTH: "I~SUM(EXT)~MD2~Worth~8R~S",
    TOWN: 'I~TRANS(CUSTOMERS, CUST, 1, "X")~~Town~6L~S',
    BIG: 'I~IF AMT > 50 THEN "Y" ELSE "N"~~Big~3L~S',
    COSTS: "A~0~Costs~~~~MD2~A;5*6~R~8",
    TAXED: 'A~0~Taxed~~~~MD2~A;S(6)*"1.175"~R~8',
    THIRD: "A~0~Third~~~~~F;2;C3;/~R~6",
    CODE: "A~0~Code~~~~~A;4:5~L~6",
    PLACE: "S~7~Place~~~~~TCUSTOMERS;C;;1~L~6",
  };
  const literals = {
    NAME: ["Ann", "Bo", "B"],
    AMT: ["0.05", "1", "2.50", "-0.05"],
    DT: ["01/07/20", "1/1/20"],
    PART: ["A", "B", "AB"],
    QTY: ["1", "2", "0", "10"],
    PRICE: ["1.50", "10"],
    CUST: ["C1", "C2"],
    EXT: ["3", "10"],
    WORTH: ["3", "10"],
    TOWN: ["Ely", "Rye"],
    CODE: ["A1", "B10"],
    PLACE: ["Ely", "C9"],
  };
  const column = () => pick(Object.keys(dictionary).filter((name) => name !== "LINE"));
  const amount = () => pick(["AMT", "QTY", "EXT", "WORTH", "COSTS", "TAXED", "THIRD"]);
  const line = () => pick(["PART", "QTY", "PRICE", "EXT"]);
  const single = () => pick(["NAME", "AMT", "DT", "CUST", "TOWN", "BIG", "PLACE"]);
  const test = (name = pick(Object.keys(literals))) =>
    `${name} ${pick(["=", "#", "<", ">", "<=", ">="])} "${pick(literals[name])}"`;
  const selection = () =>
    `WITH ${pick(["", "", "NO "])}${test()}${pick(["", ` ${pick(["AND", "OR", "WITH"])} ${test()}`])}`;
  const sentence = () =>
    oneOf(
      () => `${selection()} ${column()}`,
      () => `${pick(["BY", "BY.DSND"])} ${single()} ${column()} ${column()}`,
      () => `WHEN ${test(line())} PART TOTAL ${amount()}`,
      () => `WHEN SENT ${pick(['= ""', '# "Y"'])} PART TOTAL QTY`,
      () =>
        `${pick(["BY.EXP", "BY.EXP.DSND"])} ${line()} ${line()} ${single()} TOTAL ${pick(["QTY", "EXT", "AMT"])}`,
      (name = single()) =>
        `BY ${name} BREAK.ON ${name} ${pick(["TOTAL", "MIN", "ENUM"])} ${amount()} ${pick(["", "DET.SUP"])}`,
    );
  const sentences = several(count, () => `SORT ORDERS ${sentence()} HDR.SUP COL.SUP`);
  const write =
    (file) =>
    ([id, text]) =>
      `WRITE CONVERT('~]', @FM : @VM, '${text}') ON ${file}, '${id}'`;
  // The reference's indices mislay null keys and repeat records, so only single values that are never null have one.
  const main = `EXECUTE 'CREATE.FILE CUSTOMERS' CAPTURING OUT
EXECUTE 'CREATE.FILE ORDERS' CAPTURING OUT
OPEN 'CUSTOMERS' TO F ELSE STOP
${[
  ["C1", "Ely"],
  ["C2", "Rye"],
  ["C3", ""],
]
  .map(write("F"))
  .join("\n")}
OPEN 'ORDERS' TO F ELSE STOP
OPEN 'DICT', 'ORDERS' TO D ELSE STOP
${[...records.map(write("F")), ...Object.entries(dictionary).map(write("D"))].join("\n")}
CLOSE F
EXECUTE 'COMPILE.DICT ORDERS' CAPTURING OUT
EXECUTE 'MAKE.INDEX ORDERS AMT DT' CAPTURING OUT
${sentences.map((text, index) => `N = ${index + 1}; SENTENCE = '${text}'; GOSUB SHOW`).join("\n")}
STOP
SHOW: EXECUTE SENTENCE CAPTURING OUT
FOR I = 1 TO DCOUNT(OUT, @FM); CRT '#' : N : ' ' : N : ' ' : OUT<I>; NEXT I
RETURN`;
  return { programs: { QUERIES: main }, describe: (step) => sentences[step - 1] };
}
