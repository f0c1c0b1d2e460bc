// DIM, COMMON and DEFFUN.
import type { Declared, Expression, Parameter, Statement, StatementBody } from "../../compiler/syntax-tree";
import { IN_C } from "../syntax/builders";
import { binary, call, constantOf, number, type Of } from "../tree";
import type { Lowering } from "./lowering";

export class Declarations {
  /** The names that DEFC has declared. */
  readonly inC = new Set<string>();
  private readonly functions = new Set<string>();
  /** The sizes of each matrix that has more than two. It is kept as its first dimension by all the rest. */
  private readonly folded = new Map<string, Expression[]>();
  private readonly sized = new Set<string>();
  private readonly atStart: Statement[] = [];
  private routinesSeen = false;

  constructor(private readonly lowering: Lowering) {}

  /** Whether `name(...)` is the program's own matrix or function. */
  isOwn(name: string): boolean {
    return (
      this.functions.has(name) ||
      this.localFunctions.includes(name) ||
      !!this.lowering.module.matrices?.has(name) ||
      this.isMatrixArgument(name)
    );
  }

  deffun({ name, calling }: Extract<Statement, { kind: "deffun" }>): StatementBody[] | void {
    if (this.localFunctions.includes(name)) return [];
    if (calling === IN_C) {
      this.inC.add(name);
      return [];
    }
    this.functions.add(name);
  }

  routine(params: Parameter[]): void {
    this.routinesSeen = true;
    giveSizes(params);
  }

  declare(statement: Extract<Statement, { kind: "dim" | "common" | "redim" | "private" | "public" }>): void {
    const { lowering } = this;
    for (const item of statement.items) this.fold(item);
    // Pick's DIM is a declaration: it holds even if the program never comes to it.
    const moves = statement.kind === "dim" && lowering.modes.has("STATIC.DIM") && !this.routinesSeen;
    const early = statement.items.filter((item) => moves && !this.sized.has(item.name) && isFixed(item));
    for (const { name } of statement.items) this.sized.add(name);
    if (early.length === 0) return;
    statement.items = statement.items.filter((item) => !early.includes(item));
    this.atStart.push(
      ...lowering.here({ kind: "modes", modes: lowering.modes }, { kind: "dim", items: early }),
    );
  }

  element(node: Of<"call">): Expression {
    const sizes = this.folded.get(node.name);
    if (!sizes) return node;
    if (node.args.length !== sizes.length)
      this.lowering.error(`Matrix ${node.name} takes ${sizes.length} subscripts`, node.column);
    const [row = number(1), ...rest] = node.args;
    const column = rest.reduce(
      (sofar, subscript, index) => call("SUBSCRIPT IN", sofar, subscript, sizes[index + 1] ?? number(1)),
      number(1),
    );
    return { ...node, args: [row, column] };
  }

  finish(body: Statement[]): Statement[] {
    giveSizes(this.lowering.module.params);
    for (const name of this.localFunctions)
      this.atStart.push(...this.lowering.here({ kind: "deffun", name, params: [], local: true }));
    // The first statement sets the dialect's modes, which those that were moved have changed.
    return this.atStart.length > 0 ? [body[0]!, ...this.atStart, ...body] : body;
  }

  /** They need no DEFFUN. */
  private get localFunctions(): string[] {
    return this.lowering.locals.flatMap(({ type, name }) => (type === "function" ? name : []));
  }

  private fold(item: Declared): void {
    const [rows, ...rest] = item.dimensions;
    if (rest.length < 2) return;
    this.folded.set(item.name, item.dimensions);
    const sizes = rest.map(constantOf);
    const columns = sizes.includes(undefined)
      ? rest.reduce((product, size) => binary(product, "*", size))
      : number(sizes.reduce<number>((product, size) => product * size!, 1));
    item.dimensions = [rows!, columns];
  }

  private isMatrixArgument(name: string): boolean {
    return this.lowering.module.params.some((param) => param.matrix && param.name === name);
  }
}

const isFixed = ({ dimensions }: Declared): boolean =>
  dimensions.length > 0 && dimensions.every((size) => constantOf(size) !== undefined);

/** A matrix argument needs no DIM. */
function giveSizes(params: Parameter[]): void {
  for (const param of params) if (param.matrix) param.dimensions ??= [number(1)];
}
