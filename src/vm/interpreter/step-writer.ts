// Writes steps, while following what the instructions would leave on the stack.
import type { Param } from "../../bytecode/signature";
import { Cell } from "../../values/cell";
import type { Scalar } from "../../values/value";
import { ACCUMULATOR, Argument, indirect, Passing, Step, Word } from "./steps";

/** Something on the stack. The value of a "variable" has not yet been fetched. */
export interface Item {
  kind: "variable" | "reference" | "constant" | "result" | "cell" | "list";
  operand: number;
  literal: Scalar | undefined;
}

const PASSINGS: Partial<Record<Param["type"], Passing>> = {
  value: Passing.VALUE,
  text: Passing.TEXT,
  number: Passing.NUMBER,
  int: Passing.WHOLE,
  source: Passing.SOURCE,
  bool: Passing.TRUTH,
};

export const isCell = ({ kind }: Item): boolean => kind === "reference" || kind === "cell";

export const referenceTo = ({ kind, operand }: Item): number =>
  kind === "cell" ? indirect(operand) : operand;

/** With no type, it is passed as it would be on the stack. */
export function argumentOf({ kind, operand }: Item, type?: Param["type"]): number {
  let passing;
  if (kind === "reference") passing = type === "matrix" ? Passing.MATRIX : Passing.REFERENCE;
  else if (type === undefined || type === "value")
    passing = kind === "variable" ? Passing.VALUE : Passing.AS_IS;
  else if (kind === "cell") passing = type === "matrix" ? Passing.OTHER : Passing.AS_IS;
  else if (kind === "list")
    passing = type === "int" ? Passing.WHOLES : type === "variable" ? Passing.AS_IS : Passing.OTHER;
  else passing = PASSINGS[type] ?? Passing.OTHER;
  return (operand << Argument.SHIFT) | passing;
}

export class StepWriter {
  /** The steps of the statements in hand. */
  code: number[] = [];
  /** The cells that follow the variables. Each frame needs its own for those that are undefined. */
  readonly extraCells: (Cell | undefined)[] = [];
  stack: Item[] = [];
  private readonly constants = new Map<unknown, number>();
  private readonly spares: number[] = [];
  private header = 0;

  constructor(readonly variableCount: number) {}

  startStatement(offset: number): void {
    this.header = (offset << Word.SHIFT) | Word.STARTS_STATEMENT;
  }

  /** A constant may be anything that a builtin is given. */
  constant(value: unknown): number {
    let operand = this.constants.get(value);
    if (operand === undefined) {
      const cell = new Cell();
      cell.held = value as Scalar;
      this.constants.set(value, (operand = this.addCell(cell)));
    }
    return operand;
  }

  push(kind: Item["kind"], operand: number, literal?: Scalar): void {
    this.stack.push({ kind, operand, literal });
  }

  take(count: number): Item[] {
    return this.stack.splice(this.stack.length - count);
  }

  /** Starts a step whose operands have been taken. What is beneath them is first put out of its way. */
  begin(step: Step): number[] {
    const { stack } = this;
    for (let depth = 0; depth < stack.length; depth++) {
      const { kind, operand } = stack[depth]!;
      if (kind !== "variable" && operand !== ACCUMULATOR) continue;
      const spare = (this.spares[depth] ??= this.addCell(undefined));
      this.start(Step.PUT_ASIDE).push(operand, spare);
      stack[depth] = { kind: kind === "variable" ? "result" : kind, operand: spare, literal: undefined };
    }
    return this.start(step);
  }

  /** Both branches of a conditional expression leave its value in the accumulator. */
  settle(): void {
    const top = this.stack.pop();
    if (top === undefined) return;
    if (top.operand !== ACCUMULATOR) this.begin(Step.LOAD).push(top.operand);
    this.push("result", ACCUMULATOR);
  }

  start(step: Step): number[] {
    this.code.push(this.header | step);
    this.header &= ~Word.STARTS_STATEMENT;
    return this.code;
  }

  private addCell(cell: Cell | undefined): number {
    return this.variableCount + this.extraCells.push(cell) - 1;
  }
}
