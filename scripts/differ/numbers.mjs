import { several } from "./program.mjs";

/** Hot loops whose variables are mostly numbers, and now and then text that looks like one. */
export function numbers({ between, oneOf, pick }, count) {
  const variable = () => pick(["A", "B", "C", "D", "SHARED", "M(1 + MOD(I, 3))"]);
  const operand = () =>
    oneOf(
      variable,
      variable,
      () => "I",
      () => between(1, 40),
      () => pick(["0.25", "1.5", "'007'", "'2.50'", "''"]),
    );
  const test = () => `${operand()} ${pick(["=", "#", "<", ">", "<=", ">="])} ${operand()}`;
  // Quarters are exact in binary, and small values keep clear of the reference's 32-bit overflow.
  const value = (depth = 2) =>
    depth === 0
      ? operand()
      : oneOf(
          () => `(${value(depth - 1)} ${pick(["+", "-"])} ${value(depth - 1)})`,
          () => `${value(depth - 1)} * ${between(2, 9)}`,
          () => `INT(ABS(${value(depth - 1)}) / ${pick([2, 4, 8, 0.5])})`,
          () => `(IF ${test()} THEN ${value(depth - 1)} ELSE ${operand()})`,
          () => `((${test()}) ${pick(["AND", "OR", "+"])} NOT(${operand()}))`,
          () => `LEN(ABS(${operand()}) : 1)`,
        );
  const assignment = () =>
    oneOf(
      ...several(4, () => () => `${variable()} = MOD(ABS(${value()}), 997) - 300`),
      () => `${variable()} ${pick(["+=", "-="])} ${pick([1, 2, 0.25])}`,
      () => `${variable()} = ${operand()}`,
      () => `${variable()} = (${test()})`,
      () => `CALL NUDGE(${variable()}, I)`,
    );
  const statement = () =>
    oneOf(
      assignment,
      assignment,
      () => `IF ${test()} THEN ${assignment()} ELSE ${assignment()}`,
      () =>
        `IF MOD(I, ${between(2, 190)}) = 0 THEN ${variable()} ${pick(["= '05'", "= ''", "= '1.50'", ":= ''", '= OCONV(I * 25, "MD2")'])}`,
      () => `IF ${test()} THEN ${pick(["GOSUB SHUFFLE", "GOSUB SHUFFLE", "CONTINUE"])}`,
      () =>
        `FOR J = ${pick(["1 TO 3", "2 TO 0 STEP -0.5", "1 TO MOD(I, 4)", "'1' TO '2'"])}\n${assignment()}\nNEXT J\nD = J`,
    );
  const loops = several(count, () => several(between(3, 7), statement).join("\n"));
  const episode = (body, index) => `A = 1; B = 2; C = 3; D = 4; J = 0; SHARED = 5; MAT M = 6
FOR I = 1 TO 600
IF MOD(I, 40) = 0 THEN CRT '#${index + 1} ${index + 1} ' : I : ': ' : A : ' ' : B : ' ' : C : ' ' : D : ' ' : SHARED : ' ' : M(1) : ' ' : M(2)
${body}
NEXT I`;
  const main = `COMMON /NUMBERS/ SHARED\nDIM M(3)\n${loops.map(episode).join("\n")}\nSTOP\nSHUFFLE: T = A; A = B; B = C; C = T\nRETURN`;
  const nudge = `SUBROUTINE NUDGE(N, I)\nCOMMON /NUMBERS/ SHARED\nN += 1; SHARED -= 1\nIF MOD(I, 50) = 0 THEN N = N : ''\nRETURN`;
  return { programs: { NUDGE: nudge, NUMBERS: main }, describe: (step) => loops[step - 1] };
}
