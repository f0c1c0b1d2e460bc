// Works out what the user types, such as ORDER->LINES(2)<3> + 1, with the compiler and the VM.
import type { ObjectCode } from "../bytecode/object-code";
import type { Library } from "../bytecode/signature";
import { isError, Reporter } from "../compiler/diagnostics";
import { generate } from "../compiler/generate";
import { number, variable } from "../compiler/shorthand";
import type { Expression, Module, Parameter, StatementBody } from "../compiler/syntax-tree";
import { CommandError } from "../errors/command-error";
import { QmError } from "../errors/errors";
import { readVariable, writeVariable } from "../session/commands/command-state";
import type { Session } from "../session/session";
import { Cell } from "../values/cell";
import { upcase } from "../values/characters/letter-case";
import { Matrix } from "../values/matrices/matrix";
import type { Value } from "../values/value";
import { viewOf } from "../vm/inspect";
import type { FrameView } from "../vm/machine";
import { matrixIn } from "../vm/matrices";
import { type Instance, toInstance } from "../vm/objects";
import { Declarations, type ProgramReader } from "./declarations";

export type Variables = ReturnType<FrameView["variables"]>;

const LINE = { record: "", number: 1, text: "", programLine: 1 };
/** The first argument of the code that is made for an expression. */
const VALUE = "~value";

/** What the user asked for cannot be done, and the message says why. */
export const isRefusal = (error: unknown): error is Error =>
  error instanceof CommandError || error instanceof QmError;

/** Private as well as public, and then those that it inherits. */
export const variablesOfObject = (object: Instance): Variables =>
  object.lineage().flatMap(({ body }) => viewOf(body).variables());

const find = (variables: Variables, name: string): Variables[number] | undefined =>
  variables.find((each) => each.name === name) ??
  variables.find((each) => upcase(each.name) === upcase(name));

function undefinedVariable(name: string): never {
  throw new CommandError(`Variable ${upcase(name)} is not defined`);
}

/** An expression, tied to the variables of one call. */
export class Reference {
  /** Those that it names. */
  readonly variables: Variables = [];
  private readonly params: Parameter[] = [{ name: VALUE }];
  private readonly cells: Cell[] = [];
  private readonly bound: Expression;
  /** If it is a whole variable or matrix element, which may be unassigned. */
  private readonly cell: Cell | undefined;
  private reader: ObjectCode | undefined;

  /** @param mayCall Whether it may run the user's functions. */
  constructor(
    private readonly session: Session,
    private readonly frame: FrameView,
    private readonly expression: Expression,
    private readonly mayCall = true,
  ) {
    this.cell = this.cellOf(expression);
    this.bound = this.cell ? expression : this.bind(expression);
  }

  peek(): Value | undefined {
    if (this.cell) return this.cell.peek();
    const result = new Cell();
    this.run(
      (this.reader ??= this.compile({ kind: "assign", target: variable(VALUE), value: this.bound })),
      result,
    );
    return result.peek();
  }

  get(): Value {
    const value = this.peek();
    if (value === undefined) throw new CommandError("The variable is unassigned");
    return value;
  }

  set(value: Value): void {
    const { session, cell, expression } = this;
    if (cell?.peek() instanceof Matrix) throw new CommandError("A matrix is set an element at a time");
    if (value instanceof Matrix) throw new CommandError("A matrix needs a subscript here");
    if (cell) return cell.set(value);
    if (expression.kind === "name") {
      const refusal = writeVariable(session, expression.name, session.vm.text(value));
      if (refusal) throw refusal;
      return;
    }
    const given = new Cell(value);
    this.run(this.compile({ kind: "assign", target: this.bound, value: variable(VALUE) }), given);
    given.set(undefined);
  }

  private valueOf(expression: Expression): Value {
    const part = new Reference(this.session, this.frame, expression, this.mayCall);
    this.variables.push(...part.variables);
    return part.get();
  }

  /** An object's variable is reached directly, so that no method is run and private ones can be seen. */
  private cellOf(expression: Expression): Cell | undefined {
    const { vm } = this.session;
    let found;
    if (expression.kind === "member") {
      const name = vm.text(this.valueOf(expression.name));
      found =
        find(variablesOfObject(toInstance(this.valueOf(expression.of))), name) ?? undefinedVariable(name);
    } else if (expression.kind === "name" || expression.kind === "matrix" || expression.kind === "call") {
      if (expression.name.startsWith("@")) return undefined;
      found = find(this.frame.variables(), expression.name);
      if (expression.kind === "call" && !(found?.cell.peek() instanceof Matrix)) return undefined;
      this.variables.push((found ??= undefinedVariable(expression.name)));
    } else return undefined;
    const [row, column] = ("args" in expression ? expression.args : []).map((arg) =>
      vm.int(this.valueOf(arg)),
    );
    return row === undefined ? found.cell : matrixIn(found.cell).element(row, column);
  }

  /** Gives the expression with a parameter in place of each variable. */
  private bind<Part>(part: Part): Part {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map((item: unknown) => this.bind(item)) as Part;
    const expression = part as unknown as Expression;
    const cell = this.cellOf(expression) ?? this.userVariable(expression);
    if (cell) return this.parameterFor(cell, expression) as Part;
    if (expression.kind === "call") this.checkFunction(expression.name);
    return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, this.bind(inner)])) as Part;
  }

  private parameterFor(cell: Cell, expression: Expression): Expression {
    let index = this.cells.indexOf(cell);
    if (index < 0) {
      index = this.cells.push(cell) - 1;
      // An error names the variable that it is about.
      const plain =
        expression.kind === "name" && /^[^@]/.test(expression.name) ? expression.name : `~${index}.part`;
      const matrix = cell.peek() instanceof Matrix;
      this.params.push({ name: plain, matrix, dimensions: matrix ? [number(1)] : undefined });
    }
    const { name } = this.params[index + 1]!;
    return expression.kind === "matrix" ? { kind: "matrix", name } : variable(name);
  }

  /** One that the SET command made. */
  private userVariable(expression: Expression): Cell | undefined {
    const { session } = this;
    if (expression.kind !== "name") return undefined;
    const { name } = expression;
    if (this.library.atCells.has(name) || this.library.functions.has(name)) return undefined;
    return new Cell(readVariable(session, name) ?? undefinedVariable(name));
  }

  private checkFunction(name: string): void {
    const builtin = this.library.functions.get(upcase(name));
    const isDeffun = this.program.prelude.some(
      (statement) => statement.kind === "deffun" && statement.name === name,
    );
    if (!builtin && !isDeffun && !this.program.dialect)
      throw new CommandError(`${upcase(name)} is neither a matrix nor a function`);
    if (!this.mayCall && (isDeffun || builtin?.runsBasic || name === "SUBR"))
      throw new CommandError(`${name} is not run unasked`);
  }

  private get program(): ProgramReader {
    return this.session.state(Declarations).of(this.frame.object);
  }

  private get library(): Library {
    return this.program.dialect ?? this.session.library;
  }

  private compile(statement: StatementBody): ObjectCode {
    const { library, vm } = this.session;
    const precision: StatementBody = {
      kind: "builtin",
      name: "PRECISION",
      operands: { places: number(vm.precision) },
    };
    const body = [
      ...this.program.prelude,
      ...[precision, statement].map((each) => ({ ...each, line: LINE })),
    ];
    const { dialect } = this.program;
    const { params } = this;
    const module: Module = {
      type: "subroutine",
      name: "the expression",
      dialect: dialect?.name,
      line: LINE,
      params,
      varArgs: false,
      inherits: [],
      body,
    };
    const reporter = new Reporter();
    dialect?.lower(module, reporter);
    const { object, diagnostics } = generate(module, library);
    const fault = [...reporter.diagnostics, ...diagnostics].find(isError);
    if (fault) throw new CommandError(fault.message);
    return object;
  }

  /** Nothing stops within it, and the program finds STATUS() and INMAT() as it left them. */
  private run(object: ObjectCode, value: Cell): void {
    const { session } = this;
    const { vm, status, osError, inmat } = session;
    const { onStatement, onError } = vm;
    vm.onStatement = vm.onError = undefined;
    try {
      vm.call(object, [value, ...this.cells]);
    } finally {
      Object.assign(session, { status, osError, inmat });
      Object.assign(vm, { onStatement, onError });
    }
  }
}

/** Throws if the text is not an expression. */
export function checkSyntax(session: Session, object: ObjectCode, text: string): Expression {
  const [expression, extra] = session.state(Declarations).of(object).read("Expressions", text);
  if (!expression || extra) throw new CommandError("Expected one expression");
  return expression;
}

export const referenceTo = (session: Session, frame: FrameView, text: string, mayCall = true): Reference =>
  new Reference(session, frame, checkSyntax(session, frame.object, text), mayCall);

/** Obeys `variable = value`, or `+=` and its like. Gives what was assigned to. */
export function assign(session: Session, frame: FrameView, text: string): Reference {
  const phrase = session.state(Declarations).of(frame.object).read("Phrase", text);
  if (phrase.kind !== "assign") throw new CommandError("Expected variable = value");
  const { target, operator, value } = phrase;
  const assigned = new Reference(session, frame, target);
  const result: Expression = operator ? { kind: "binary", operator, left: target, right: value } : value;
  assigned.set(new Reference(session, frame, result).get());
  return assigned;
}
