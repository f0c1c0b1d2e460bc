import { programError } from "../../errors/errors";
import { FM, VM } from "../../values/marks";
import { Matrix } from "../../values/matrices/matrix";
import { matBuild, matParse } from "../../values/matrices/matrix-text";
import type { Value } from "../../values/value";
import { builtin, statement } from "../declare";

function sizeOf(value: Value): Value {
  if (value instanceof Matrix) return value.columns ? value.rows + VM + value.columns : value.rows;
  // An array in a data collection.
  if (typeof value === "object" && "inmat" in value && typeof value.inmat === "function")
    return value.inmat() as Value;
  throw programError("DATATYPE.NOT_MATRIX", "INMAT() needs a matrix");
}

export const matrices = [
  builtin({
    name: "INMAT",
    params: ["matrix?: value"],
    doc: "The size of a matrix: its rows, and any columns after a value mark. With no argument, a count left by the last MATPARSE, MATREAD or other statement that sets one.",
    examples: [["DIM M(2, 3)\nCRT INMAT(M)", "2]3"]],
    run: (session, matrix) => (matrix === undefined ? session.inmat : sizeOf(matrix)),
  }),
  statement({
    name: "MATPARSE",
    syntax: "MATPARSE matrix FROM text {, delimiters}",
    params: ["matrix: matrix", "text: text", "delimiter?: text"],
    doc: "Spreads delimited text over a matrix, with any excess in the zero element. With several delimiters, each delimiter gets an element too. INMAT() gives the number of elements set, or 0 if there was too much.",
    examples: [['DIM M(3)\nMATPARSE M FROM "a,b", ","\nCRT M(2):INMAT()', "b2"]],
    run(session, matrix, text, delimiter = FM) {
      session.inmat = matParse(matrix, text, delimiter);
    },
  }),
  statement({
    name: "MATBUILD",
    syntax: "MATBUILD text FROM matrix {, first {, last}} {USING delimiter}",
    params: ["target: variable", "matrix: matrix", "first?: int", "last?: int", "delimiter?: text"],
    doc: "Joins the elements of a matrix, by default with field marks. Trailing null elements are left off.",
    examples: [['DIM M(3)\nMAT M = "x"\nM(3) = ""\nMATBUILD S FROM M\nCRT S', "x^x"]],
    run: ({ vm }, target, matrix, first, last, delimiter = FM) =>
      target.set(matBuild(vm, matrix, delimiter, first, last)),
  }),
];
