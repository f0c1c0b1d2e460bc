// Turns a routine's instructions into steps.
import { CallKind, INSTRUCTIONS, nextOffset, Op, type OpName } from "../../bytecode/opcodes";
import type { Param } from "../../bytecode/signature";
import { parsePaddedNumber } from "../../values/numbers";
import { knownArgument, runnerFor } from "../builtin-call";
import type { LinkedRoutine } from "../linked";
import { OPERATIONS } from "../operations";
import type { VirtualMachine } from "../virtual-machine";
import type { Decoded } from "./decoded";
import { Callable, Callee, SPELT_OUT } from "./sites";
import { argumentOf, isCell, type Item, referenceTo, StepWriter } from "./step-writer";
import { ACCUMULATOR, Argument, Step, Target } from "./steps";

const ARITHMETIC: Partial<Record<OpName, Step>> = {
  ADD: Step.ADD,
  SUBTRACT: Step.SUBTRACT,
  MULTIPLY: Step.MULTIPLY,
  DIVIDE: Step.DIVIDE,
  CONCATENATE: Step.CONCATENATE,
};

/** Each with the truth that it looks for. */
const RELATIONS: Partial<Record<OpName, [Step, boolean]>> = {
  EQUAL: [Step.EQUAL, true],
  UNEQUAL: [Step.EQUAL, false],
  GREATER: [Step.GREATER, true],
  AT_MOST: [Step.GREATER, false],
  LESS: [Step.LESS, true],
  AT_LEAST: [Step.LESS, false],
  AND: [Step.AND, true],
  OR: [Step.OR, true],
};

const isWord = ({ literal }: Item): boolean =>
  typeof literal === "string" && parsePaddedNumber(literal) === undefined;
const isOmitted = ({ kind, literal }: Item): boolean => kind === "constant" && literal === undefined;

export class Decoder {
  readonly out: StepWriter;
  private readonly code: number[];
  /** The site of each builtin or operation that is the same wherever it is called. */
  private readonly sharedSites = new Map<unknown, number>();
  /** The stack as a forward jump leaves it, where that is not empty. */
  private readonly stacks = new Map<number, Item[]>();
  /** Where the code has the offset of a forward jump, in place of its position. */
  private forwardJumps: number[] = [];
  private isReachable = true;
  /** Of the next instruction. */
  private next = 0;

  constructor(
    private readonly vm: VirtualMachine,
    private readonly linked: LinkedRoutine,
    private readonly decoded: Decoded,
  ) {
    this.out = new StepWriter(linked.routine.variables.length);
    this.code = linked.routine.code;
  }

  /**
   * Decodes statements up to the first that may jump. Gives their steps, and any offset that they run on into.
   * @param base The position that the first step is to have.
   */
  decode(start: number, base: number): { steps: number[]; next: number | undefined } {
    const { out, code, linked } = this;
    const { positions } = this.decoded;
    const steps: number[] = (out.code = []);
    this.forwardJumps = [];
    this.isReachable = true;
    let at = start;
    do {
      const { end } = linked.statementAt(at);
      out.startStatement(at);
      for (; at < end; at = this.next) {
        if (!this.isReachable) out.stack = this.stacks.get(at) ?? [];
        else if (out.stack.length > 0 && this.stacks.has(at)) out.settle();
        this.isReachable = true;
        positions[at] = base + steps.length;
        this.next = nextOffset(code, at);
        this.instruction(at);
      }
    } while (this.isReachable && this.forwardJumps.length === 0 && positions[at] === 0);
    for (const place of this.forwardJumps)
      steps[place] = positions[steps[place]!] || Target.UNRESOLVED + steps[place]!;
    out.stack = [];
    if (this.stacks.size > 0) this.stacks.clear();
    return { steps, next: this.isReachable ? at : undefined };
  }

  private instruction(at: number): void {
    const { out, code } = this;
    const { module } = this.linked;
    const opcode = code[at]!;
    const first = code[at + 1]!;
    switch (INSTRUCTIONS[opcode]!.name as OpName) {
      case "LOAD":
        return out.push("variable", first);
      case "INTEGER":
        return out.push("constant", out.constant(first), first);
      case "CONSTANT":
        return out.push(
          "constant",
          out.constant(module.object.constants[first]),
          module.object.constants[first],
        );
      case "REFER":
        return out.push("reference", first);
      case "STORE": {
        const { operand } = out.stack.pop()!;
        return void out.begin(Step.STORE).push(operand, first);
      }
      case "OMITTED":
        return out.push("constant", out.constant(undefined));
      case "FUNCTION":
        this.builtin(Step.FUNCTION, "functions", first, out.take(code[at + 2]!));
        return out.push("result", ACCUMULATOR);
      case "STATEMENT":
        this.builtin(Step.STATEMENT, "statements", first, out.take(code[at + 2]!));
        return void out.code.push(code[at + 3]!);
      case "JUMP":
        out.settle();
        // This leaves the accumulator alone.
        out.start(Step.JUMP);
        this.isReachable = false;
        return this.target(at, first);
      case "JUMP_IF":
      case "JUMP_UNLESS": {
        const { operand } = out.stack.pop()!;
        out.begin(Step.IS_TRUE).push(operand, Number(opcode === Op.JUMP_IF));
        return this.target(at, first);
      }
      case "SKIP_CLAUSE":
        out.begin(Step.OUTCOME).push(code[at + 2]!, 0);
        return this.target(at, first);
      case "GOSUB":
        return void out.begin(Step.GOSUB).push(this.next, ~first);
      case "RETURN":
        this.isReachable = false;
        return void out.begin(Step.RETURN);
      case "POP":
        out.settle();
        return void out.stack.pop();
      case "LIST":
        return this.list(out.take(first));
      case "CALL":
        return this.call(out.take(first + 1), 1, 0, code[at + 2] === CallKind.FUNCTION);
      case "CALL_LOCAL":
        return this.call(out.take(code[at + 2]!), 0, first, module.routines[first]!.routine.isFunction);
      case "INVOKE":
        return this.call(out.take(first + 2), 2, 0, code[at + 2] === CallKind.FUNCTION);
      default:
        return this.operation(at, out.take(INSTRUCTIONS[opcode]!.pops));
    }
  }

  private target(from: number, to: number): void {
    const { code, stack } = this.out;
    if (to <= from) return void code.push(~to);
    this.forwardJumps.push(code.push(to) - 1);
    if (stack.length > 0) this.stacks.set(to, stack.slice());
  }

  private test(step: Step, operands: number[], wanted: boolean): void {
    this.out.begin(step).push(...operands);
    this.endTest(wanted);
  }

  /** A test takes in the NOT and the jump that follow it. */
  private endTest(wanted: boolean): void {
    const { out, code } = this;
    const upcoming = () => (this.stacks.has(this.next) ? undefined : code[this.next]);
    for (; upcoming() === Op.NOT; this.next++) wanted = !wanted;
    const jump = upcoming();
    if (jump !== Op.JUMP_IF && jump !== Op.JUMP_UNLESS) {
      out.code.push(Number(wanted), Target.NONE);
      return out.push("result", ACCUMULATOR);
    }
    out.code.push(Number(wanted === (jump === Op.JUMP_IF)));
    this.target(this.next, code[this.next + 1]!);
    this.next += 2;
  }

  private list(items: Item[]): void {
    const { out } = this;
    out.begin(Step.LIST).push(items.length);
    for (const item of items) out.code.push(argumentOf(item));
    out.push("list", ACCUMULATOR);
  }

  private call(items: Item[], naming: number, local: number, asFunction: boolean): void {
    const { out } = this;
    const site = this.decoded.callees.push(new Callee(naming, local, asFunction, this.next)) - 1;
    out.begin(Step.CALL).push(site, items.length);
    for (const item of items) out.code.push(argumentOf(item));
    out.push("result", ACCUMULATOR);
  }

  private builtin(step: Step, kind: "functions" | "statements", name: number, items: Item[]): void {
    const { out, vm } = this;
    const signature = this.linked.module.builtin(kind, name);
    const { params } = signature;
    // Object code from an earlier release gives nothing for params that have been added since.
    const known: unknown[] = [];
    const args: number[] = [];
    const types: (Param["type"] | undefined)[] = [];
    for (let index = 0; index < params.length; index++) {
      const param = params[index]!;
      const item = index < items.length ? items[index] : undefined;
      const value = knownArgument(param, item?.literal);
      const isFixed = value !== undefined || !item || isOmitted(item);
      known.push(value);
      args.push(isFixed ? out.constant(value) << Argument.SHIFT : argumentOf(item, param.type));
      types.push(isFixed ? undefined : param.type);
    }
    const callable = new Callable(vm.host, runnerFor(signature, known), types);
    this.callWith(step, this.decoded.callables.push(callable) - 1, args);
  }

  private callWith(step: Step, site: number, args: number[]): void {
    const { out } = this;
    const count = SPELT_OUT.find((most) => most >= args.length) ?? args.length;
    while (args.length < count) args.push(out.constant(undefined) << Argument.SHIFT);
    out.begin(step).push(site, count, ...args);
  }

  private operation(at: number, items: Item[]): void {
    const { out, code } = this;
    const opcode = code[at]!;
    const { name, gives } = INSTRUCTIONS[opcode]!;
    const [a, b] = items as [Item, Item];
    const relation = RELATIONS[name as OpName];
    if (relation) {
      const step = relation[0] === Step.EQUAL && isWord(b) ? Step.EQUAL_WORD : relation[0];
      return this.test(step, [a.operand, b.operand], relation[1]);
    }
    if (name === "NOT") return this.test(Step.IS_TRUE, [a.operand], false);
    if (name === "IS_NULL" && isCell(a)) return this.test(Step.IS_NULL, [referenceTo(a)], true);
    if (name === "FOR_STEP")
      return this.test(Step.FOR_STEP, [b.operand, items[2]!.operand, referenceTo(a), code[at + 1]!], true);

    if (!this.ownStep(name as OpName, items, code[at + 1]!)) {
      const args = items.map((item) => argumentOf(item));
      for (let operand = at + 1; operand < this.next; operand++)
        args.push(out.constant(code[operand]) << Argument.SHIFT);
      this.callWith(gives === "truth" ? Step.TEST : Step.FUNCTION, this.siteOf(opcode), args);
      if (gives === "truth") return this.endTest(true);
    }
    if (gives) out.push(gives === "cell" ? "cell" : "result", ACCUMULATOR);
  }

  /** Gives false if this use of the operation has no step of its own. */
  private ownStep(name: OpName, items: Item[], operand: number): boolean {
    const [a, b, c, d, e] = items as [Item, Item, Item, Item, Item];
    const write = (step: Step, ...words: number[]) => this.out.begin(step).push(...words) > 0;
    const arithmetic = ARITHMETIC[name];
    if (arithmetic !== undefined) return write(arithmetic, a.operand, b.operand);
    if (items.length === 0 || !isCell(a)) return false;
    const cell = referenceTo(a);
    switch (name) {
      case "LOAD_ELEMENT":
        return isOmitted(c) && write(Step.ELEMENT, b.operand, cell);
      case "REFER_ELEMENT":
        return isOmitted(c) && write(Step.REFER_ELEMENT, b.operand, cell);
      case "STORE_ELEMENT":
        return isOmitted(c) && write(Step.STORE_ELEMENT, b.operand, d.operand, cell);
      case "EXTRACT":
        return d.literal === 0 && write(Step.EXTRACT, b.operand, c.operand, cell);
      case "SUBSTRING":
        return write(Step.SUBSTRING, b.operand, c.operand, cell);
      case "REPLACE":
        return write(Step.REPLACE, b.operand, c.operand, d.operand, e.operand, cell, operand);
      case "APPEND":
        return write(Step.APPEND, b.operand, cell);
      default:
        return false;
    }
  }

  private siteOf(opcode: number): number {
    const operation = OPERATIONS[opcode] as (...args: unknown[]) => unknown;
    let site = this.sharedSites.get(operation);
    if (site === undefined)
      this.sharedSites.set(
        operation,
        (site = this.decoded.callables.push(new Callable(this.vm, operation, [])) - 1),
      );
    return site;
  }
}
