// What the parser hands to the code generator. I-types and SED extensions are compiled from the same tree.
// Includes and equates are already expanded, and names are in upper case unless CASE.SENSITIVE was set.
import type { VendorName } from "../bytecode/dialects";
import type { Mode } from "./modes";

/** With no file, it is in the program's own. */
export interface IncludedRecord {
  file?: string;
  record: string;
}

export interface SourceLine {
  /** The record that holds the line: the program, or an include record. */
  record: string;
  number: number;
  text: string;
  /** The line of the program itself: for an included line, that of its $INCLUDE. */
  programLine: number;
  /** Set for a line of an include record. */
  included?: IncludedRecord;
  /** Set if the line was continued or had names expanded. A node's column is then one in that longer text. */
  placeOf?(position: number): { line: SourceLine; column: number };
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  line: SourceLine;
  /** Counted from 1. */
  column: number;
}

export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "//"
  | "**"
  | ":"
  | "="
  | "#"
  | "<"
  | ">"
  | "<="
  | ">="
  | "AND"
  | "OR"
  | "MATCHES"
  /** Two expressions side by side: the second is a format. */
  | "FMT";

export type Expression =
  | { kind: "number"; value: number }
  | { kind: "string"; value: string }
  /** A variable, or with its "@" an @-variable. */
  | { kind: "name"; name: string; column?: number }
  /** `NAME(args)`: a matrix element, a DEFFUN function or a builtin. `@(col, row)` is the builtin "@". */
  | { kind: "call"; name: string; args: Expression[]; column?: number }
  /** `MAT NAME`, as an argument or on the right of a MAT assignment. */
  | { kind: "matrix"; name: string; column?: number }
  /** Brackets, which pass an argument by value. */
  | { kind: "group"; inner: Expression }
  | { kind: "negate"; operand: Expression }
  | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: "conditional"; condition: Expression; then: Expression; else: Expression }
  /** `of<field, value, subvalue>` */
  | { kind: "extract"; of: Expression; positions: Expression[] }
  /** `of[length]`, `of[start, length]` or `of[delimiter, first, count]` */
  | { kind: "substring"; of: Expression; args: Expression[] }
  /** `of->NAME(args)`. A plain name is given as a string. */
  | { kind: "member"; of: Expression; name: Expression; args: Expression[] }
  /** `of{path, ...}`, in a data collection. */
  | { kind: "element"; of: Expression; path: Expression[] }
  /** A statement as the condition of WHILE or UNTIL: true if it would take THEN. */
  | { kind: "outcome"; statement: BuiltinStatement };

export interface Clauses {
  onError?: Statement[];
  locked?: Statement[];
  then?: Statement[];
  else?: Statement[];
}

/** A statement that a builtin declares. Operands go by the names of its params; a keyword flag is the number 1. */
export interface BuiltinStatement {
  kind: "builtin";
  name: string;
  operands: Record<string, Expression | Expression[] | undefined>;
  clauses?: Clauses;
}

/** A name in DIM, COMMON, PRIVATE or PUBLIC. A scalar has no dimensions. */
export interface Declared {
  name: string;
  dimensions: Expression[];
  readOnly?: boolean;
  column?: number;
}

export interface Parameter {
  name: string;
  matrix?: boolean;
  /** Written in brackets. */
  byValue?: boolean;
  default?: Expression;
  /** `MAT A(10)` in the header, which then needs no DIM. */
  dimensions?: Expression[];
}

export interface Catch {
  names: string[];
  dumping: boolean;
  savingStack: boolean;
  body: Statement[];
}

export interface Loop {
  body: Statement[];
  /** Of its NEXT or REPEAT. */
  lastLine?: SourceLine;
}

export type StatementBody =
  | BuiltinStatement
  | { kind: "assign"; target: Expression; operator?: "+" | "-" | "*" | "/" | ":"; value: Expression }
  /** `MAT NAME = value`, where the value may be a "matrix". */
  | { kind: "matAssign"; name: string; value: Expression }
  /** VOID, or a "member" standing alone, which calls a public subroutine. */
  | { kind: "evaluate"; expression: Expression; discard: boolean }
  | { kind: "if"; condition: Expression; then: Statement[]; else: Statement[] }
  | { kind: "case"; branches: { line: SourceLine; condition: Expression; body: Statement[] }[] }
  /** WHILE or UNTIL on the FOR line itself is the first statement of the body. */
  | (Loop & {
      kind: "for";
      variable: Expression;
      from: Expression;
      to: Expression;
      step?: Expression;
    })
  | (Loop & { kind: "forEach"; variable: Expression; list: Expression; delimiter?: Expression })
  /** `FOR X = a, b, c` */
  | (Loop & { kind: "forValues"; variable: Expression; values: Expression[] })
  | (Loop & { kind: "loop" })
  | { kind: "while" | "until"; condition: Expression }
  | { kind: "exit" | "continue" }
  | { kind: "label" | "goto" | "returnTo"; label: string }
  /** To a label, or to a LOCAL SUBROUTINE, which may take arguments. */
  | { kind: "gosub"; label: string; args?: Expression[] }
  | { kind: "onGoto" | "onGosub"; selector: Expression; labels: string[] }
  | { kind: "inputTrap"; characters: Expression; jump: "onGoto" | "onGosub"; labels: string[] }
  | { kind: "return"; value?: Expression }
  /** CALL or ENTER. A plain name is given as a string; `CALL @X` gives the variable. */
  | { kind: "callProgram"; name: Expression; args: Expression[]; enter?: boolean }
  | { kind: "dim" | "redim" | "private" | "public"; items: Declared[] }
  /** The block's name is a null string for unnamed common. */
  | { kind: "common"; block: string; items: Declared[] }
  | {
      kind: "deffun";
      name: string;
      params: Parameter[];
      calling?: string;
      key?: Expression;
      local?: boolean;
      varArgs?: boolean;
    }
  | { kind: "try"; body: Statement[]; catches: Catch[] }
  /** BEGIN TRANSACTION ... END TRANSACTION */
  | { kind: "transaction"; body: Statement[] }
  | { kind: "commit" | "rollback" }
  /** Every mode that is in force from here on. $NOCASE.STRINGS is the mode "NOCASE.STRINGS". */
  | { kind: "modes"; modes: ReadonlySet<Mode> }
  /** A LOCAL routine, or a public one of a class. GET is a "function", SET a "subroutine". */
  | {
      kind: "routine";
      scope: "local" | "public";
      /** It shares no variables with the program, as in UniVerse and UniData. */
      isolated?: true;
      type: "subroutine" | "function";
      name: string;
      params: Parameter[];
      varArgs: boolean;
      body: Statement[];
    };

export type Statement = StatementBody & { line: SourceLine; column?: number };

export interface Module {
  /** QM's, if there is none. */
  dialect?: VendorName;
  type: "program" | "subroutine" | "function" | "class";
  name: string;
  /** The PROGRAM, SUBROUTINE, FUNCTION or CLASS line, or else the first. */
  line: SourceLine;
  params: Parameter[];
  varArgs: boolean;
  inherits: string[];
  body: Statement[];
  /** Every name that is declared as a matrix, anywhere in it. */
  matrices?: ReadonlySet<string>;
  /** The equates that take arguments. A call of one is left in the tree only if it could not be expanded. */
  macros?: ReadonlyMap<string, { params: string[] }>;
}
