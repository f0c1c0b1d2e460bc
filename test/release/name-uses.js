/** Programs that use a name of their own, written @@, in each way that a keyword or function might take it. */
const USES = {
  variable: "@@ = 2|@@ += 1|X = 1 + @@|IF @@ THEN CRT @@ : X|FOR I = 1 TO @@|NEXT I",
  counter: "FOR @@ = 1 TO 2|NEXT @@",
  format: "GOSUB L.1|CRT 1 @@|X = 1 @@|STOP|L.1: @@ = 'R2'|RETURN",
  operand: "GOSUB L.1|PRINT @@|SLEEP @@|RELEASE @@|CLEARSELECT @@|DATA @@|STOP @@|L.1: @@ = 0|RETURN",
  target: "INPUT @@|READNEXT @@ ELSE NULL|OPEN 'F' TO @@ ELSE NULL|READ @@ FROM @@, @@ ELSE NULL|SELECT @@",
  last: "COMMON @@, F|WRITE 1 ON F, 1 @@|EXECUTE 'A' @@|OPEN 'F' @@ TO F ELSE NULL|HEADING @@",
  list: "@@ = 1|EXECUTE 'A' PASSLIST @@|EXECUTE 'A' RTNLIST @@|@@<1> = 2|@@[1,1] = 3|CALL S(@@)",
  result: "FUNCTION F.1(@@)|RETURN @@",
  matrix: "DIM @@(2)|@@(1) = 1|CRT @@(1) : @@ (2)|MAT @@ = 0|CALL S(MAT @@)",
  lateMatrix: "GOSUB L.1|CRT @@(1)|@@(1) = 2|STOP|L.1: DIM @@(2)|RETURN",
  matrixArgument: "SUBROUTINE S(MAT @@)|DIM @@(2)|CRT @@(1)",
  label: "GOSUB @@|ON 1 GOTO @@, @@|GO @@|@@:|RETURN",
  equate: "EQU @@ TO 'R2'|CRT @@|CRT 1 @@",
  define: "$DEFINE @@ 'R2'|CRT @@|CRT 1 @@",
  deffun: "DEFFUN @@(A)|X = @@(1)",
  local: "DEFFUN @@(A) LOCAL|CRT @@(1)|STOP|LOCAL FUNCTION @@(A)|RETURN A|END",
  call: "CALL @@|CALL @@(1)",
  member: "COMMON O|O->@@ = 1|X = O->@@(1)",
};

/** Those that a released keyword would lose by becoming one that ends an expression. */
const AFTER_EXPRESSION = ["format", "last"];

/** Gives a function that finds the uses in which a name compiles to anything but what an ordinary name does. */
function useChecker(compileSource) {
  const codeOf = (use, name) => {
    const { object } = compileSource(`${USES[use].replaceAll("@@", () => name).replaceAll("|", "\n")}\nEND`);
    return object && JSON.stringify(object);
  };
  const ordinary = Object.fromEntries(Object.keys(USES).map((use) => [use, codeOf(use, "Q.Q")]));
  return (name, uses = Object.keys(USES)) =>
    uses.filter((use) => codeOf(use, name) !== ordinary[use].replaceAll('"Q.Q"', () => `"${name}"`));
}

module.exports = { AFTER_EXPRESSION, useChecker };
