// The syntax tree. A column is an offset in the line, counting from 0.
import type { FunctionDeclaration, SpecialVariable } from "../compiler/declarations";
import type { Mnemonic } from "../errors/catalogue";
import type { Numeric } from "../values/decimal";
import type { Pattern } from "../values/patterns";

export interface Local {
  kind: "local";
  name: string;
  subscripts: Expression[];
  column: number;
}

export interface Global {
  kind: "global";
  /** With its ^, which is all that a naked reference has. */
  name: string;
  subscripts: Expression[];
  environment: Expression[] | undefined;
  column: number;
}

/** `@text`, or `@text@(subscripts)` */
export interface IndirectName {
  kind: "indirectName";
  text: Expression;
  subscripts: Expression[];
}

export type Variable = Local | Global | IndirectName;
/** A local without subscripts. */
export type Name = Local | IndirectName;

/** `label+offset^routine`. A part that is an expression is indirect. */
export interface Entry {
  label: string | Expression | undefined;
  offset: Expression | undefined;
  routine: string | Expression | undefined;
  column: number;
}

export type Actual = Expression | { kind: "byReference"; name: Name } | undefined;

/** `&package.name(actuals)` */
export interface External {
  kind: "external";
  name: string;
  actuals: Actual[];
  column: number;
}

/** Something that is an error only if it is evaluated, such as another vendor's function. */
export interface Fault {
  kind: "fault";
  mnemonic: Mnemonic;
  detail: string;
  column: number;
}

export interface FunctionCall {
  kind: "function";
  declaration: FunctionDeclaration;
  args: (Expression | undefined)[];
}

export interface Special {
  kind: "special";
  declaration: SpecialVariable;
}

export type PatternOperand = Pattern | Expression;

export type Expression =
  | Variable
  | External
  | Fault
  | FunctionCall
  | Special
  | { kind: "string"; text: string }
  | { kind: "number"; value: Numeric }
  | { kind: "group"; inner: Expression }
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "match"; negated: boolean; left: Expression; pattern: PatternOperand }
  | { kind: "select"; choices: [condition: Expression, value: Expression][] }
  | { kind: "text"; entry: Entry }
  | { kind: "extrinsic"; entry: Entry; actuals: Actual[] | undefined };

export const isVariable = (expression: Expression): expression is Variable =>
  expression.kind === "local" || expression.kind === "global" || expression.kind === "indirectName";

/** `@text` in place of arguments or parameters. */
export interface Indirect {
  kind: "indirect";
  text: Expression;
}

export interface Conditional<T> {
  subject: T;
  condition: Expression | undefined;
}

export type Target = Variable | FunctionCall | Special | Fault;

export interface Exclusion {
  kind: "exclusion";
  names: Name[];
}

/** `!`, `#` and `?column`, or `/name(args)` */
export type Format =
  | { kind: "format"; marks: string; column: Expression | undefined }
  | { kind: "control"; name: string; args: (Expression | undefined)[] };

/** `name=value`, of a device, JOB or TSTART. The name is in upper case. */
export type Parameter =
  { kind: "parameter"; name: string; value: Expression | undefined; column: number } | Indirect;

export interface LoopRange {
  start: Expression;
  step: Expression | undefined;
  limit: Expression | undefined;
}

/** What ZWRITE has in place of a subscript. */
export type Filter =
  | "*"
  | { kind: "patternFilter"; pattern: PatternOperand }
  | { kind: "rangeFilter"; from: Expression | undefined; isRange: boolean; to: Expression | undefined };

/** What each rule for a command's argument captures. */
export interface Arguments {
  Expression: Expression;
  RequiredVariable: Variable;
  Call: Conditional<External | { kind: "call"; entry: Entry; actuals: Actual[] | undefined }>;
  Jump: Conditional<Entry>;
  Execution: Conditional<Expression>;
  Unwinding: { level: Expression | undefined; entry: Entry | undefined; condition: Expression | undefined };
  Loop: { variable: Name; ranges: LoopRange[] };
  Assignment:
    | { kind: "assignment"; targets: Target[]; value: Expression }
    | { kind: "alias"; target: Variable; source: Expression };
  Merger: { target: Variable; source: Variable };
  Removal: Variable | Exclusion | { kind: "unaliasing"; variable: Variable | undefined };
  Hiding: Name | Exclusion | Special | Fault;
  Result: Expression | { kind: "aliasResult"; variable: Variable };
  Output: Format | Expression | { kind: "characterCode"; code: Expression };
  Input:
    | Format
    | { kind: "string"; text: string }
    | { kind: "readCode"; variable: Variable; timeout: Expression | undefined }
    | {
        kind: "readText";
        variable: Variable;
        length: Expression | undefined;
        timeout: Expression | undefined;
      };
  Device: {
    name: Expression;
    parameters: Parameter[];
    timeout: Expression | undefined;
    type: Expression | undefined;
  };
  Lock: { sign: "+" | "-" | ""; names: Variable[]; timeout: Expression | undefined };
  Job: {
    entry: Entry;
    actuals: Actual[] | undefined;
    parameters: Parameter[];
    timeout: Expression | undefined;
  };
  Transaction: { restored: Name[] | "*" | undefined; parameters: Parameter[] };
  Values: Expression[];
  Showing: { codes: Expression; destination: Variable | undefined };
  Listing: { from: Entry; to: Entry | undefined };
  Breakpoint: {
    removes: boolean;
    entry: Entry | "*";
    action: Expression | undefined;
    count: Expression | undefined;
  };
  Stepping: { how: string | undefined; action: Expression | undefined };
  Selection:
    | { kind: "selection"; variable: Variable; filters: Filter[] | undefined }
    | { kind: "namePattern"; pattern: PatternOperand }
    | FunctionCall
    | Special
    | Fault;
}

/** What each rule that a match can start from captures. */
export interface Captures extends Arguments {
  Head: { label: string | undefined; formals: string[] | undefined; end: number };
  Command: { word: string; condition: Expression | undefined };
  RequiredName: Name;
  RequiredEntry: Entry;
  PatternOperand: PatternOperand;
  IndirectArgument: Indirect;
  IndirectParameters: Parameter[];
}
