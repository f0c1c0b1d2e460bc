import type { TryBlock } from "../../bytecode/object-code";
import { Op } from "../../bytecode/opcodes";
import type { SourceLine } from "../syntax-tree";
import type { InputTraps } from "./input-traps";
import type { ModuleBuilder } from "./module-builder";
import type { Scope } from "./scope";

/** A place in the code, which jumps may name before it is known. */
export class Label {
  offset = -1;
  /** Operands that are waiting for the offset. */
  readonly waiting: number[] = [];
}

/** The line number of every statement after $NO.XREF. */
const NO_LINE = -1;

interface NamedLabel {
  label: Label;
  line: SourceLine;
  column: number;
}

/** The code of one routine, as it is generated. */
export class RoutineBuilder {
  readonly code: number[] = [];
  readonly lines: number[] = [];
  readonly included: number[] = [];
  readonly tries: TryBlock[] = [];
  /** The loops around the current statement, outermost first. */
  readonly loops: { next: Label; exit: Label }[] = [];
  /** The ends of the transactions around the current statement. */
  readonly transactions: Label[] = [];
  inputTraps: InputTraps | undefined;
  private readonly labels = new Map<string, NamedLabel>();

  constructor(
    readonly module: ModuleBuilder,
    readonly scope: Scope,
    readonly isFunction: boolean,
  ) {}

  emit(opcode: number, first?: number, second?: number, third?: number): void {
    const { code } = this;
    code.push(opcode);
    if (first !== undefined) code.push(first);
    if (second !== undefined) code.push(second);
    if (third !== undefined) code.push(third);
  }

  push(value: string | number): void {
    if (typeof value === "number" && (value & 0x3fffffff) === value) this.emit(Op.INTEGER, value);
    else this.emit(Op.CONSTANT, this.module.constant(value));
  }

  jump(opcode: number, label: Label, operand?: number): void {
    if (label.offset < 0) label.waiting.push(this.code.length + 1);
    this.emit(opcode, label.offset, operand);
  }

  place(label: Label): void {
    label.offset = this.code.length;
    for (const operand of label.waiting) this.code[operand] = label.offset;
  }

  /** A statement starts here: the stack is empty, and errors from here on belong to this line. */
  startStatement(line: SourceLine, column = 1): void {
    const { lines, included, code } = this;
    this.module.line = line;
    this.module.column = column;
    this.scope.freeTemporaries();
    const number = this.module.modes.has("NO.XREF") ? NO_LINE : line.programLine;
    if (lines[lines.length - 2] === code.length) lines[lines.length - 1] = number;
    else lines.push(code.length, number);
    if (included.length > 0 && included.at(-3) === code.length) included.length -= 3;
    if (line.included && number !== NO_LINE)
      included.push(code.length, this.module.include(line.included), line.number);
  }

  /** A label of the program's own. */
  label(name: string): Label {
    let named = this.labels.get(name);
    if (!named) {
      named = { label: new Label(), line: this.module.line, column: this.module.column };
      this.labels.set(name, named);
    }
    return named.label;
  }

  checkLabels(): void {
    for (const [name, { label, line, column }] of this.labels) {
      if (label.offset < 0) this.module.error(`Label ${name} is not defined`, { line, column });
    }
  }
}
