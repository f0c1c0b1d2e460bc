import { commandSuite } from "./commands.mjs";
import { several } from "./program.mjs";

/** Paragraphs with inline prompts, variables, IF, GO, LOOP and DATA. */
export function paragraphs({ between, maybe, oneOf, pick }, count) {
  const word = () => pick(["a", "A", "bc", "7", "12", "007", "-3", "1.50", "x1"]);
  const prompt = () =>
    `<<${pick([`C${between(1, 5)}`, `C${between(2, 5)}:dflt`, `C${between(1, 3)}-${between(2, 5)}`, `C${between(2, 4)}+`, "C#", "@V1", "@V2", "@V2:none", "@SENTENCE", "F(VOC,JOB,1)", "F(VOC,ABSENT,1)"])}>>`;
  const operand = () =>
    oneOf(
      word,
      word,
      () => `"${word()}"`,
      () => '""',
      () => pick(["@V1", "@V2"]),
      () => `"<<@V2>>"`,
    );
  // QM rejects UNLIKE.
  const test = () =>
    oneOf(
      ...several(
        3,
        () => () =>
          `${operand()} ${pick(["=", "#", "<", ">", "<=", ">=", "EQ", "NE", "LT", "GE", "<>", "><", "=>", "=<"])} ${operand()}`,
      ),
      () => `${operand()} ${pick(["LIKE", "MATCHES"])} ${pick(['"1N0N"', "1A", "a...", '"0X"'])}`,
    );
  const job = () => {
    // An IF corrupts the later <<Cn>> prompts of QM, so those come first.
    const first = several(between(0, 2), () =>
      oneOf(
        () => `SAY ${prompt()}${maybe(prompt())}`,
        () => `SET V1 ${prompt()}`,
      ),
    );
    const step = (at) =>
      oneOf(
        () => [`IF ${test()} THEN SAY yes`],
        () => [
          `IF ${test()} THEN GO L${at}${maybe(":")}`,
          "SAY not skipped",
          `L${at}:${maybe(" SAY label")}`,
        ],
        // QM's EVAL knows no decimal point.
        () => [
          `SET V2 ${pick([word(), `${word()}  ${word()}`, "", `EVAL ${between(1, 9)} ${pick("+-*/")} ${pick(["3", "@N"])}`])}`,
          "SAY <<@V2>>",
        ],
        () => [
          "ASK",
          ...several(
            between(0, 2),
            () => `DATA ${pick([word(), "", ` ${word()} `, `"${word()}"`, "<<@V1>>"])}`,
          ),
          ...(maybe("ASK", 0.5) ? ["ASK"] : []),
        ],
        // QM never leaves a second LOOP.
        () =>
          at > 0
            ? []
            : [
                "SET I 0",
                "LOOP",
                "SET I EVAL @I + 1",
                `IF @I > ${between(0, 3)} THEN GO E${at}`,
                "SAY <<@I>>",
                "REPEAT",
                `E${at}:`,
              ],
        () => [`DISPLAY ${pick([word(), `${word()}:`, `"${word()}"`, ` ${word()}  ${word()}`, ""])}`],
        () => [`SAY ${word()}${pick([" _", "_"])}`, word()],
        () => [`* ${word()}`],
        () => [`IF ${test()} THEN STOP`],
      );
    const lines = [
      "PA",
      `SET V1 ${word()}`,
      `SET V2 ${word()}`,
      "SET N 4",
      ...first,
      ...several(between(1, 2), step).flat(),
      "SAY end",
    ];
    return { args: several(between(0, 3), () => pick([word(), word(), '"p q"', "''"])).join(" "), lines };
  };
  return commandSuite("PARAGRAPHS", several(count, job));
}
