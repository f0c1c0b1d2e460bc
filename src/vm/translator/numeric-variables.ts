// A loop whose variables hold numbers can keep them in JavaScript variables, and check their types once, on entry.
// Stores still go to the cells as well, so errors, dumps and the interpreter always find them up to date.
import { Op } from "../../bytecode/opcodes";
import type { Frame } from "../frame";
import { forStep, forTest } from "./fast-paths";
import { isNumber, numberOf, type SourceWriter, type Term, valueOf } from "./source-writer";

/** What a region that counts on numbers gives when it is entered and a variable holds something else. */
export const NOT_NUMERIC = -2;

/** The variables that hold numbers now, and that only the frame's own code can change. */
export function numericVariables({ linked, cells }: Frame): Set<number> {
  const { object, main } = linked.module;
  if (object.constants.includes("CLEAR") || (linked === main && object.type === "class")) return new Set();
  const shared = linked === main ? object.routines.flatMap(({ variables }) => variables) : [];
  const numeric = new Set<number>();
  linked.routine.variables.forEach(({ storage, name }, index) => {
    const isOwn = storage === "own" && index >= linked.argCount && name[0] !== "~";
    if (isOwn && typeof cells[index]!.held === "number") numeric.add(index);
  });
  for (const variable of shared) if (variable.storage === "outer") numeric.delete(variable.index);
  return numeric;
}

export class NumericWriter {
  private readonly used = new Set<number>();
  /** For each variable, how many references to its cell went to something that may change it. */
  private readonly references = new Map<number, number>();

  constructor(
    private readonly out: SourceWriter,
    private readonly numeric: ReadonlySet<number>,
  ) {}

  /** Variables that turned out not to qualify. The region must be translated again without them. */
  escaped(): number[] {
    return [...this.references].filter(([, count]) => count > 0).map(([index]) => index);
  }

  prologue(): string[] {
    return [...this.used].map(
      (index) =>
        `let n${index} = v[${index}].held; if (typeof n${index} !== "number") return ${NOT_NUMERIC}; n${index} = +n${index};`,
    );
  }

  /** Translates an instruction if it concerns one of the variables. */
  write(opcode: number, operand: number, next: number, cellOf: (index: number) => string): boolean {
    if (opcode === Op.PUT || opcode === Op.FOR_TEST || opcode === Op.FOR_STEP)
      return this.writeFor(opcode, operand);
    const namesVariable = opcode === Op.LOAD || opcode === Op.STORE || opcode === Op.REFER;
    if (!namesVariable || !this.numeric.has(operand)) return false;
    const { out } = this;
    this.used.add(operand);
    if (opcode === Op.LOAD) out.push("number", `n${operand}`);
    else if (opcode === Op.STORE) this.writeStore(operand, cellOf(operand), out.stack.pop()!, next);
    else {
      this.count(operand, 1);
      out.stack.push({ js: cellOf(operand), kind: "cell", variable: operand });
    }
    return true;
  }

  private writeStore(index: number, cell: string, term: Term, next: number): void {
    const { out } = this;
    const value = valueOf(term);
    // Anything but a number ends the region's turn, which can be done only with nothing on the stack.
    if (term.kind === "text" || out.stack.length > 0) this.count(index, 1);
    if (!isNumber(term))
      out.write(`if (typeof ${value} !== "number") { ${cell}.set(${value}); return ${next}; }`);
    out.write(`${cell}.held = n${index} = +${value};`);
  }

  private writeFor(opcode: number, storesFirst: number): boolean {
    const { out } = this;
    const operands = opcode === Op.PUT ? 1 : 2;
    const index = out.stack.at(-operands - 1)?.variable;
    if (index === undefined) return false;
    const [cell, limit, step] = out.take(operands + 1) as [Term, Term, Term];
    const variable = `n${index}`;
    this.count(index, -1);
    // PUT gives a loop its first value.
    if (opcode === Op.PUT) {
      out.write(`${cell.js}.held = ${variable} = ${numberOf(limit)};`);
      return true;
    }
    const within = out.pushSlot("truth");
    out.write(`t = ${variable};`);
    if (opcode === Op.FOR_TEST) out.write(`u = ${numberOf(step)}; ${within} = ${forTest(limit)};`);
    else out.write(forStep(within, limit, step, `${cell.js}.held = ${variable}`, storesFirst));
    return true;
  }

  private count(index: number, change: number): void {
    this.references.set(index, (this.references.get(index) ?? 0) + change);
  }
}
