// Dynamic arrays, matrices and variables.
import { runStatement } from "../../builtins/by-name";
import { builtin, type Builtin, statement } from "../../builtins/declare";
import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import { endOfElement } from "../../values/arrays/elementwise";
import { editableIn, textIn } from "../../values/arrays/variable-text";
import { Cell } from "../../values/cell";
import { FM, isMark, splitOn, VM } from "../../values/marks";
import { matParse } from "../../values/matrices/matrix-text";
import { ignoresCase } from "./casing";
import { statementVariant, type Usual } from "./variant";

const codeOfMark = (text: string, at: number): number =>
  at >= 0 && at < text.length ? 256 - text.charCodeAt(at) : 0;

/** What the two forms of LOCATE share. A zero names no container, and the order N is QM's R. */
function prepareLocate<Result>(
  session: Session,
  usual: Usual<Result>,
  cased: boolean,
  namesContainer: boolean,
): Usual<Result> {
  const order = usual.get<string | undefined>("order");
  if (order && /^[AD]N/i.test(order)) usual.set("order", `${order[0]}R`);
  const positions = usual.get<number[]>("positions");
  if (namesContainer && positions.includes(0))
    usual.set("positions", positions.slice(0, positions.indexOf(0)));
  return cased && ignoresCase(session) ? usual.set("NOCASE.STRINGS", true) : usual;
}

export const arrays: Builtin[] = [
  statementVariant({
    name: "LOCATE",
    params: ["CASING: mode"],
    doc: "As QM's, with the orders AN and DN for numbers. Under the mode UV.LOCATE the positions name what is searched in.",
    examples: [['$MODE UV.LOCATE\nA = "x":@FM:2:@VM:10\nLOCATE 9 IN A<2> BY "AN" SETTING P ELSE CRT P', "2"]],
    run(session, usual, cased) {
      const namesContainer = usual.get<boolean>("UV.LOCATE") || usual.get("start") !== undefined;
      return prepareLocate(session, usual, cased, namesContainer).run();
    },
  }),
  statementVariant({
    name: "LOCATE()",
    syntax: "LOCATE(item, array {, field {, value {, start}}}; setting {; order}) {THEN ...} {ELSE ...}",
    params: ["CASING: mode", "start?: int"],
    doc: "As QM's, with a place to start from.",
    examples: [['A = "a":@FM:"b":@FM:"a"\nLOCATE("a", A, 0, 0, 2; P) THEN CRT P', "3"]],
    run(session, usual, cased, start) {
      prepareLocate(session, usual, cased, true);
      if (start === undefined) return usual.run();
      const operands = ["item", "array", "order", "setting", "NOCASE.STRINGS"].map((name) => [
        name,
        usual.get(name),
      ]);
      const positions = usual.get<number[]>("positions").filter((position) => position !== 0);
      return runStatement(session, "LOCATE", { ...Object.fromEntries(operands), positions, start });
    },
  }),
  statement({
    name: "REMOVE AT",
    syntax: "REMOVE variable FROM array AT position SETTING code",
    params: ["target: variable", "array: source", "position: variable", "code: variable"],
    doc: "As REMOVE, but it starts at a character position that the program keeps, and moves that on. It starts as 0 or 1.",
    examples: [
      [
        'A = "ab":@VM:"c"\nP = 0\nREMOVE X FROM A AT P SETTING C\nREMOVE Y FROM A AT P SETTING D\nCRT X:C:Y:D',
        "ab3c0",
      ],
    ],
    run({ vm }, target, array, position, code) {
      const text = textIn(vm, array);
      const start = Math.min(Math.max(vm.int(vm.load(position)), 1) - 1, text.length);
      const end = endOfElement(text, start);
      position.set(end + 2);
      code.set(codeOfMark(text, end));
      target.set(text.slice(start, end));
    },
  }),
  statement({
    name: "REVREMOVE",
    syntax: "REVREMOVE variable FROM array SETTING code",
    params: ["target: variable", "array: variable", "code: variable"],
    doc: "Takes the element before REMOVE's pointer, and moves the pointer back.",
    examples: [['A = "ab":@VM:"c"\nSETREM LEN(A) + 1 ON A\nREVREMOVE X FROM A SETTING C\nCRT X:C', "c3"]],
    run({ vm }, target, array, code) {
      const held = editableIn(vm, array);
      const text = held.text();
      const end = Math.max(Math.min(held.removeAt - 1, text.length), 0);
      let start = end;
      while (start > 0 && !isMark(text.charCodeAt(start - 1))) start--;
      held.removeAt = start;
      code.set(codeOfMark(text, start - 1));
      target.set(text.slice(start, end));
    },
  }),
  statement({
    name: "MATPARSE",
    syntax: "MATPARSE matrix {, first {, last}} FROM text {USING delimiter} {SETTING count}",
    params: [
      "matrix: matrix",
      "text: text",
      "delimiter?: text",
      "first?: int",
      "last?: int",
      "setting?: variable",
    ],
    doc: "As QM's. With a range, it sets only those elements.",
    examples: [
      [
        'DIM M(4)\nMAT M = "-"\nMATPARSE M, 2, 3 FROM "a":@FM:"b":@FM:"c" SETTING N\nCRT N:M(1):M(2):M(3):M(4)',
        "2-ab-",
      ],
    ],
    run(session, matrix, text, delimiter = FM, first, last = 0, setting) {
      if (first === undefined) {
        session.inmat = matParse(matrix, text, delimiter);
        return setting?.set(text === "" ? 0 : session.inmat || matrix.size);
      }
      const start = Math.max(first, 1);
      const end = last < 1 || last > matrix.size ? matrix.size : last;
      const parts = splitOn(text, delimiter[0] ?? FM).slice(0, Math.max(end - start + 1, 0));
      for (let index = start; index <= end; index++) matrix.put(index, parts[index - start] ?? "");
      session.inmat = parts.length;
      setting?.set(parts.length);
    },
  }),
  statement({
    name: "SWAP",
    syntax: "SWAP first, second",
    params: ["first: variable", "second: variable"],
    doc: "Exchanges the values of two variables.",
    examples: [["A = 1 ; B = 2\nSWAP A, B\nCRT A:B", "21"]],
    run(_, first, second) {
      const held = new Cell(first.peek());
      first.set(second.peek());
      second.set(held.peek());
      held.set(undefined);
    },
  }),
  statement({
    name: "SWAP MAT",
    syntax: "SWAP MAT first, MAT second",
    params: ["first: matrix", "second: matrix"],
    doc: "Exchanges the elements of two matrices of one size.",
    examples: [["DIM A(1), B(1)\nA(1) = 1 ; B(1) = 2\nSWAP MAT A, MAT B\nCRT A(1):B(1)", "21"]],
    run(_, first, second) {
      if (first.size !== second.size)
        throw programError("INVALID_MATRIX_INDEX", "SWAP needs two matrices of one size");
      const held = new Cell();
      for (let index = 1; index <= first.size; index++) {
        held.set(first.peek(index));
        first.put(index, second.peek(index));
        second.put(index, held.peek());
      }
      held.set(undefined);
    },
  }),
  statement({
    name: "COMPARE",
    syntax: "COMPARE first TO second {PRESENT variable} {MISSING variable}",
    params: ["first: text", "second: text", "present?: variable", "missing?: variable"],
    doc: "Parts the items of the first list into those that the second has, and those that it lacks.",
    examples: [['COMPARE "a":@VM:"b" TO "b" PRESENT P MISSING M\nCRT P:M', "ba"]],
    run(_, first, second, present, missing) {
      const mark = (first + second).includes(FM) ? FM : VM;
      const [items, others] = [splitOn(first, mark), new Set(splitOn(second, mark))];
      present?.set(items.filter((item) => others.has(item)).join(mark));
      missing?.set(items.filter((item) => !others.has(item)).join(mark));
    },
  }),
  statementVariant({
    name: "CLEARCOMMON",
    syntax: "CLEARCOMMON {/name/}",
    params: ["block?: text"],
    doc: "Sets the variables of a common block to zero.",
    examples: [["COMMON /C/ A\nA = 5\nCLEARCOMMON /C/\nCRT A", "0"]],
    run: ({ vm }, usual, block) =>
      block === undefined ? usual.run() : vm.clear("common", block.toUpperCase()),
  }),
  builtin({
    name: "++",
    params: ["variable: variable", "amount: int", "afterwards: bool"],
    returns: "number",
    doc: "Steps a variable in an expression.",
    examples: [["N = 1\nCRT (N++) : (++N)", "13"]],
    run({ vm }, variable, amount, afterwards) {
      const before = vm.number(vm.load(variable));
      variable.set(before + amount);
      return afterwards ? before : before + amount;
    },
  }),
  builtin({
    name: "SUBSCRIPT IN",
    params: ["outer: int", "subscript: int", "size: int"],
    returns: "number",
    doc: "Folds one more subscript of a matrix of many dimensions into its column.",
    examples: [["DIM M(2, 3, 4)\nMAT M = 0\nM(2, 1, 4) = 7\nCRT M(2, 1, 4) : M(2, 2, 1)", "70"]],
    run(_, outer, subscript, size) {
      if (subscript >= 1 && subscript <= size) return (outer - 1) * size + subscript;
      throw programError("INVALID_MATRIX_INDEX", `The subscript ${subscript} is not between 1 and ${size}`);
    },
  }),
];
