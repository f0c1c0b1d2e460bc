// Makes random QMBasic programs that always end.
const { seeded } = require("../support/random");

const VARIABLES = ["A", "B", "C", "D"];
const CONSTANTS = [
  "0",
  "1",
  "2",
  "3",
  "7",
  "-1",
  "2.5",
  "0.1",
  "100000",
  "10000000000",
  "''",
  "'2'",
  "'07'",
  "'ab'",
  "' 3'",
  "@VM",
  "@FM",
  "(1:@VM:2)",
  "('30':@VM:'')",
];
const OPERATORS = ["+", "-", "*", "/", ":", "EQ", "NE", "LT", "GT", "LE", "GE", "AND", "OR", "//"];

function randomProgram(seed, statementCount, passes) {
  const { below, between, chance, pick } = seeded(seed);
  const many = (count, make) => Array.from({ length: count }, make);
  const small = () => (chance(0.7) ? `${between(1, 3)}` : `(MOD(LEN(${pick(VARIABLES)}), 5) - 1)`);
  const variable = () => (chance(0.2) ? `M(${small()})` : pick(VARIABLES));
  const positions = () => `<${many(between(1, 3), small).join(",")}>`;

  function expression(depth = 2) {
    if (depth === 0) return chance(0.5) ? variable() : pick(CONSTANTS);
    const inner = () => expression(below(depth));
    return pick([
      () => `(${inner()} ${pick(OPERATORS)} ${inner()})`,
      () => `(${inner()} ${pick(OPERATORS)} ${inner()})`,
      () => `(IF ${inner()} THEN ${inner()} ELSE ${inner()})`,
      () => `(${variable()}${positions()})`,
      () => `${variable()}[${small()},${small()}]`,
      () => `${pick(["LEN", "NOT", "INT", "ABS", "TWICE", "-"])}(${inner()})`,
      () => `INT(${inner()} / ${inner()})`,
      () => `SUM(${inner()} * ${inner()})`,
      () => `DCOUNT(${variable()}<${small()}>, @VM)`,
    ])();
  }

  const block = (depth) => many(between(1, 3), () => statement(depth - 1)).join("\n");

  function statement(depth) {
    const simple = [
      () => `${variable()} = ${expression()}`,
      () => `${variable()} = ${between(0, 9)}`,
      () => `${variable()} ${pick(["+=", "-=", ":="])} ${expression(1)}`,
      () => `${variable()}${positions()} = ${expression(1)}`,
      () => `${variable()}<${pick(["", `${small()},`])}-1> = ${expression(1)}`,
      () => `${variable()}[${small()},${small()}] = ${expression(1)}`,
      () => `DEL ${variable()}${positions()}`,
      () => `CRT ${expression(3)}`,
      () =>
        pick([
          "GOSUB SHORTEN",
          `ON ${small()} GOSUB SHORTEN, SHOW`,
          `GOSUB SWAP(${variable()}, ${variable()})`,
        ]),
    ];
    const compound = [
      () => `IF ${expression()} THEN\n${block(depth)}\nEND ELSE\n${block(depth)}\nEND`,
      () =>
        `FOR I${depth} = 1 TO ${between(0, 3)}\n${block(depth)}\nIF ${expression(1)} THEN ${pick(["EXIT", "CONTINUE"])}\nGOSUB SHORTEN\nNEXT`,
      () => `LOCATE ${expression(1)} IN ${variable()}<1> SETTING P THEN\n${block(depth)}\nEND ELSE CRT P`,
      () => `TRY\n${block(depth)}\nCATCH SYS.PROGRAM.DATATYPE\nCRT @EXCEPTION.DATA\nEND`,
    ];
    return pick(depth > 0 && chance(0.4) ? compound : simple)();
  }

  const guarded = () =>
    `TRY\n${statement(3)}\nGOSUB SHORTEN\nCATCH SYS.PROGRAM\nCRT @EXCEPTION.DATA:@EXCEPTION.ORIGIN<2>\nEND`;
  return `DEFFUN TWICE(X) LOCAL
DIM M(3) ; MAT M = 1 ; A = 1 ; B = 2 ; C = '3' ; D = ''
FOR PASS = 1 TO ${passes}
${many(statementCount, guarded).join("\n")}
GOSUB SHOW
NEXT PASS
STOP
SHORTEN: ${[...VARIABLES, "M(1)", "M(2)", "M(3)"].map((name) => `IF LEN(${name}) > 20 THEN ${name} = 4`).join("\n")}
RETURN
SHOW: CRT A:'|':B:'|':C:'|':D:'|':M(1):'|':M(2):'|':M(3)
RETURN
LOCAL FUNCTION TWICE(X)
RETURN X:X
END
LOCAL SUBROUTINE SWAP(X, Y)
PRIVATE T
T = X ; X = Y ; Y = T
RETURN
END
END
`;
}

module.exports = { randomProgram };
