import { episodeSuite, quoted, several } from "./program.mjs";

const RECORD = "NUT]BOLT]CAM~10]25]37~7~1.5]2.75~~X~1|2]3|4|5~-12~19000~C1]C2";

/** A and F correlatives, each worked out for one record. */
export function correlatives({ between, maybe, oneOf, pick }, count) {
  const numeric = () => `${pick([2, 3, 3, 4, 5, 7, 8])}${maybe("R", 0.15)}`;
  const textual = () => `${pick([0, 1, 2, 3, 5, 6, 7])}${maybe("R", 0.15)}`;
  // Halves and quarters are exact in binary, where QM can round 4.35 * 100 down.
  const constant = () => `"${pick(["1", "2", "10", "1.25", "0.5", "-3", "100"])}"`;
  const amount = (depth) =>
    depth === 0
      ? oneOf(numeric, numeric, constant, () => "N(QTY)")
      : oneOf(
          ...several(3, () => () => `${amount(depth - 1)}${pick("+-*")}${amount(0)}`),
          () => `(${amount(depth - 1)})${pick("+*")}(${amount(depth - 1)})`,
          () => `${amount(0)}/${pick(['"2"', '"0.5"', "3", "3R", '"-5"'])}`,
          () => `S(${amount(depth - 1)})`,
          () => `R(${amount(0)},"4")`,
        );
  const text = (depth) =>
    depth === 0
      ? oneOf(textual, textual, () => pick(['"-"', "'x y'", '""', "N(PART)"]))
      : oneOf(
          // In QM an R can outlast the arithmetic on its operand.
          ...several(
            3,
            () => () =>
              `${text(depth - 1)}:${oneOf(
                () => text(0),
                () => amount(1).replace(/(?<=\d)R/g, ""),
              )}`,
          ),
          () => `${textual().replace("R", "")}["${between(0, 3)}","${between(0, 4)}"]`,
          () => `${pick(["9(D2/)", "2(MD2)", "1(MCL)", "1(T2)", "10(G1C1)", "(2*3)(MR1)"])}`,
          () =>
            `(IF ${amount(0)} ${pick(["=", "#", "<", ">", "<=", ">="])} ${amount(0)} THEN ${text(0)} ELSE ${amount(1)})`,
        );
  const stack = (depth) =>
    depth === 0
      ? oneOf(numeric, numeric, constant, () => `C${between(1, 30)}`)
      : oneOf(
          ...several(3, () => () => `${stack(depth - 1)};${stack(0)};${pick("+-*")}`),
          () => `${stack(0)};${pick(["C2", "3R", '"0.5"'])};${pick("/R")}`,
          () => `${stack(depth - 1)};${pick(["S", "P;+", "C4;_;-"])}`,
        );
  const ending = () => pick(["", "", `;${textual()};:`, `;C9;${pick("=#<>")}`, ";(MD2)", ";C1;C2;[]"]);
  const correlative = () =>
    oneOf(
      () => `A;${amount(between(1, 2))}`,
      () => `A;${text(between(1, 2))}`,
      () => `F;${stack(between(1, 3))}${ending()}`,
    );
  const codes = several(count, correlative);
  const item = (name, location, code) =>
    `WRITE CONVERT('~', @FM, ${quoted(`A~${location}~~~~~~${code}~L~10`)}) TO D, '${name}'`;
  const prelude = `EXECUTE 'CREATE.FILE SUMS' CAPTURING R
OPEN 'SUMS' TO F ELSE STOP
OPEN 'DICT', 'SUMS' TO D ELSE STOP
WRITE CONVERT('~]|', @FM : @VM : @SM, '${RECORD}') TO F, 'K1'
${item("PART", 1, "")}
${item("QTY", 2, "")}`;
  const body = (code) => `${item("ITEM", 0, code)}
EXECUTE 'SELECT SUMS SAVING ITEM' CAPTURING R
READLIST R ELSE R = ''
GOSUB SHOW`;
  return {
    ...episodeSuite("CORRELATIVES", codes.map(body), { prelude }),
    describe: (step) => codes[step - 1],
  };
}
