// Every statement that a builtin carries out is built here, from the operands that its rule names.
import { supplyFile } from "../file-statement";
import type { Mode } from "../modes";
import type { BuiltinPhrase, ClauseRule } from "../phrases";
import type { Symbols } from "../symbols";
import type { Expression } from "../syntax-tree";
import type { Operand } from "./operands";

const GIVEN: Expression = { kind: "number", value: 1 };

/** The statements that a mode turns into others. */
const RENAMED = new Map<string, { mode: Mode; name: string }>([
  ["STOP", { mode: "PICK.ERRMSG", name: "STOPE" }],
  ["ABORT", { mode: "PICK.ERRMSG", name: "ABORTE" }],
  ["SELECT", { mode: "SELECTV", name: "SELECTV" }],
]);

const TAKES_POSITIONS = new Set(["LOCATE", "INS", "DEL"]);
const CHANGES_RECORD = /^((MAT)?WRITEV?|DELETE)U?$/;

/** `DEL A<1>` works on A itself, so the positions are an operand of their own. So is the path in `DEL C{P}`. */
function splitSubscripts(statement: BuiltinPhrase): void {
  const { array, ...others } = statement.operands;
  if (array === undefined || Array.isArray(array)) return;
  if (array.kind === "extract") {
    statement.operands = { ...others, array: array.of, positions: array.positions };
  } else if (array.kind === "element" && statement.name !== "LOCATE") {
    statement.name += "{}";
    statement.operands = { ...others, collection: array.of, path: array.path };
  } else {
    statement.operands.positions = [];
  }
}

export function builtinBuilders(symbols: Symbols) {
  function applyModes(statement: BuiltinPhrase): void {
    const { modes } = symbols;
    const renamed = RENAMED.get(statement.name);
    if (renamed && modes.has(renamed.mode)) statement.name = renamed.name;
    if (modes.has("WRITE.DELETE.THEN.ELSE") && CHANGES_RECORD.test(statement.name)) {
      statement.takes.push("mayThenElse");
    }
  }

  return {
    clause: (rule: ClauseRule): Operand => ({ param: "clause", value: rule }),
    builtin(name: string, ...parts: Operand[]): BuiltinPhrase {
      const statement: BuiltinPhrase = { kind: "builtin", name, operands: {}, takes: [] };
      for (const { param, value } of parts) {
        if (param === "clause") statement.takes.push(value as ClauseRule);
        else if (value !== undefined)
          statement.operands[param] = value === true ? GIVEN : (value as Expression);
      }
      if (TAKES_POSITIONS.has(name)) splitSubscripts(statement);
      if (symbols.files.size > 0) supplyFile(symbols, statement);
      applyModes(statement);
      return statement;
    },
  };
}
