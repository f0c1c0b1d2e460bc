// A builtin is declared once. The compiler's checks, the VM, HELP and the tests all read the declaration.
import type { AtCellSignature, Outcome, Param, ParamTypes, Signature } from "../bytecode/signature";
import type { Mode } from "../compiler/modes";
import type { Session } from "../session/session";
import type { Value } from "../values/value";

type TypeName = keyof ParamTypes;
type WrittenType = Exclude<TypeName, "mode" | "clause">;

/** "text: text", "count?: int" if it may be left out, "items: value[]" for any number of them. */
export type ParamText =
  | `${string}: ${WrittenType}`
  | `${string}: ${WrittenType}[]`
  | `${Mode}: mode`
  | `${"LOCKED" | "ON.ERROR" | "THEN" | "ELSE"}: clause`;

type Argument<P> = P extends `${string}: ${infer T extends TypeName}[]`
  ? ParamTypes[T][]
  : P extends `${string}?: ${infer T extends TypeName}`
    ? ParamTypes[T] | undefined
    : P extends `${string}: ${infer T extends TypeName}`
      ? ParamTypes[T]
      : never;

export type Arguments<P extends readonly ParamText[]> = { -readonly [K in keyof P]: Argument<P[K]> };

/** Each is undefined unless the argument is a literal. */
type Literals<P extends readonly ParamText[]> = { -readonly [K in keyof P]: Argument<P[K]> | undefined };

/**
 * Source and what it gives. For a function or @-variable the source is an expression, and for a statement a
 * program, with "\n" between lines; a function's example may be a program too if it holds a CRT.
 * ^ ] and \ in the result stand for field, value and subvalue marks. Each runs as a test in an empty account.
 */
export type Example = readonly [source: string, result: string];

interface Help {
  name: string;
  /** Other names for the same thing. */
  aliases?: readonly string[];
  doc: string;
  examples: readonly Example[];
}

export type Builtin = Help &
  (
    | ({ kind: "function" } & Signature)
    | ({ kind: "statement"; syntax: string } & Signature)
    | ({ kind: "atCell" } & AtCellSignature)
    /** A statement that the compiler turns into jumps and calls: it is declared only for HELP. */
    | { kind: "syntax"; syntax: string }
  );

/** The VM compares these for every argument, which is quick only for the literals themselves. */
const PARAM_TYPES: TypeName[] = [
  "text",
  "number",
  "int",
  "bool",
  "value",
  "variable",
  "source",
  "matrix",
  "mode",
  "clause",
];

export function parseParam(text: string): Param {
  const colon = text.indexOf(":");
  const optional = text[colon - 1] === "?";
  const list = text.endsWith("[]");
  const written = text.slice(colon + 2, list ? -2 : undefined);
  const type = PARAM_TYPES.find((name) => name === written)!;
  return { name: text.slice(0, optional ? colon - 1 : colon), type, optional, list };
}

/** A function, or an @-variable that is computed, such as "@WHO". Arguments are taken in order. */
export function builtin<const P extends readonly ParamText[]>(
  declaration: Help & {
    params: P;
    returns?: Signature["returns"];
    runsBasic?: true;
    run: (session: Session, ...args: Arguments<P>) => Value;
    prepare?: (...literals: Literals<P>) => ((session: Session, ...args: Arguments<P>) => Value) | undefined;
  },
): Builtin {
  const run = declaration.run as Signature["run"];
  const prepare = declaration.prepare as Signature["prepare"];
  return { ...declaration, kind: "function", params: declaration.params.map(parseParam), run, prepare };
}

/**
 * A statement. Its params have the names that its rule in qmbasic.ohm gives to its operands.
 * It returns true for THEN, false for ELSE or LOCKED, and throws a FileError for ON ERROR.
 */
export function statement<const P extends readonly ParamText[]>(
  declaration: Help & {
    syntax: string;
    params: P;
    run: (session: Session, ...args: Arguments<P>) => Outcome;
  },
): Builtin {
  const run = declaration.run as Signature["run"];
  return { ...declaration, kind: "statement", params: declaration.params.map(parseParam), run };
}

/** An @-variable that holds what was last put in it: `session.vm.at(name)`. */
export function atCell(declaration: Help & Partial<AtCellSignature>): Builtin {
  return { writable: false, initial: "", ...declaration, kind: "atCell" };
}

export function syntaxOnly(declaration: Help & { syntax: string }): Builtin {
  return { ...declaration, kind: "syntax" };
}
