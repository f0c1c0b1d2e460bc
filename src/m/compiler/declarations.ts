// Each command, function and special variable is declared once. The parser's checks, the compiler, ZHELP, the
// reference pages and the tests of the examples all read these declarations.
import type { Code } from "../engine/code";
import type { Operation } from "../engine/operation";
import type { Mnemonic } from "../errors/catalogue";
import { fail } from "../errors/m-error";
import type { Flow } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import type { Arguments, Expression } from "../syntax/tree";
import type { Numeric } from "../values/decimal";
import { toText, type Value } from "../values/value";
import type { Reference } from "../variables/reference";
import type { Compiler } from "./compiler";

export interface Declaration {
  /** In upper case, without a $. */
  name: string;
  /** The abbreviations. A name that starts with Z may be cut anywhere after the first of them. */
  short?: string[];
  doc: string;
  /** A line of M, or for a function an expression, and what it writes or gives. */
  examples?: [code: string, result: string][];
}

interface CommandOf<Rule extends keyof Arguments> extends Declaration {
  syntax: string;
  /** The rule of m.ohm that reads one argument. */
  argument?: Rule;
  /** It takes no postconditional. */
  unconditional?: boolean;
  /** It takes one argument at most. This is the error for more. */
  single?: Mnemonic;
  /** Compiles one argument. */
  compile?(compiler: Compiler, argument: Arguments[Rule]): Operation<Flow>;
  /** Compiles the command when it has no argument. */
  bare?(compiler: Compiler): Operation<Flow>;
  /**
   * In place of those two, for a command that runs the rest of its line itself, as FOR does. Its argument is
   * optional, and cannot be indirect.
   */
  withRest?(compiler: Compiler, argument: Arguments[Rule] | undefined, rest: Code<Flow>): Operation<Flow>;
  /** QUIT in the rest of the line ends this command, and not the frame. */
  loops?: boolean;
}

export type CommandDeclaration = CommandOf<keyof Arguments> & { mayBeBare: boolean };

export const command = <Rule extends keyof Arguments>(declaration: CommandOf<Rule>): CommandDeclaration => ({
  ...declaration,
  mayBeBare: Boolean(declaration.bare ?? declaration.withRest),
});

interface ParamTypes {
  text: string;
  integer: number;
  number: Numeric;
  truth: boolean;
  value: Value;
  variable: Reference;
}

/** `name: type`, `name?: type` for one that may be left out, or `...name: type` for any number of them. */
type ParamText = `${string}: ${keyof ParamTypes}`;

type TypeOf<Text> = Text extends `${infer Name}: ${infer Type extends keyof ParamTypes}`
  ? Name extends `...${string}`
    ? ParamTypes[Type][]
    : Name extends `${string}?`
      ? ParamTypes[Type] | undefined
      : ParamTypes[Type]
  : never;

type TypesOf<Texts extends readonly ParamText[]> = { -readonly [At in keyof Texts]: TypeOf<Texts[At]> };
type AfterFirst<Types> = Types extends [unknown, ...infer Rest] ? Rest : never;

export interface Param {
  name: string;
  type: keyof ParamTypes;
  optional: boolean;
  repeats: boolean;
}

/** Gives undefined to leave these arguments to `run`. */
type SpecialCase = (compiler: Compiler, args: (Expression | undefined)[]) => Operation<Value> | undefined;

export interface FunctionDeclaration extends Declaration {
  params: Param[];
  /** For a function whose arguments the grammar reads. */
  syntax?: string;
  run(m: MProcess, ...args: unknown[]): Value;
  assign?(m: MProcess, ...args: unknown[]): void;
  compile?: SpecialCase;
}

function paramOf(text: ParamText): Param {
  const [, dots, name = "", mark, type] = /^(\.*)(\w+)(\??): (\w+)$/.exec(text)!;
  return { name, type: type as keyof ParamTypes, optional: mark !== "", repeats: dots !== "" };
}

export function mFunction<const Texts extends readonly ParamText[]>(
  declaration: Declaration & {
    params: Texts;
    run(m: MProcess, ...args: TypesOf<Texts>): Value;
    /** For a function that SET takes on its left. It is given the variable, the other arguments and the value. */
    assign?(m: MProcess, variable: Reference, ...args: [...AfterFirst<TypesOf<Texts>>, Value]): void;
    compile?: SpecialCase;
  },
): FunctionDeclaration {
  return { ...declaration, params: declaration.params.map(paramOf) } as FunctionDeclaration;
}

/** For a function whose arguments are not expressions. m.ohm has a rule for it, and the compiler a case. */
export const readByGrammar = (declaration: Declaration & { syntax: string }): FunctionDeclaration => ({
  ...declaration,
  params: [],
  run: () => fail("EXPR"),
});

export interface SpecialVariable extends Declaration {
  get(m: MProcess): Value;
  set?(m: MProcess, value: Value): void;
  /** For NEW. Gives a function that puts the value back. */
  hide?(m: MProcess): () => void;
}

/** A special variable that is no more than a field of some state. */
export function storedText<Field extends string>(
  declaration: Declaration,
  holder: (m: MProcess) => Record<NoInfer<Field>, string>,
  field: Field,
): SpecialVariable {
  return {
    ...declaration,
    get: (m) => holder(m)[field],
    set: (m, value) => void (holder(m)[field] = toText(value)),
  };
}

/** A page of the reference. */
export interface Topic {
  title: string;
  commands?: CommandDeclaration[];
  functions?: FunctionDeclaration[];
  specialVariables?: SpecialVariable[];
}
