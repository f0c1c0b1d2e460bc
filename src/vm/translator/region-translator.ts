// One region becomes one function:
//
//   loop: for (;;) { L9: { L4: { switch (pc) { case 4: break L4; ... } } code from 4 } code from 9 }
//
// A forward jump is a break. A backward jump, a RETURN and an entry from outside go through the switch.
import { INSTRUCTIONS, nextOffset, Op, type OpName, Switch, CallKind } from "../../bytecode/opcodes";
import { sumProducts } from "../arithmetic";
import { FINISHED, type LinkedRoutine, type Step } from "../linked";
import { OPERATIONS } from "../operations";
import type { VirtualMachine } from "../virtual-machine";
import { writeCall, writeFunction, writeInvoke, writeLocalCall, writeStatement } from "./calls";
import { FAST_PATHS, truthOf, writeFetch, writePut, writeWholeDivision } from "./fast-paths";
import { NumericWriter } from "./numeric-variables";
import type { Plan, Region } from "./regions";
import { type Kind, SourceWriter, type Term, valueOf, wholeChecks } from "./source-writer";

const CALLS: readonly number[] = [Op.STATEMENT, Op.CALL, Op.CALL_LOCAL, Op.INVOKE];

/** Once the debugger is watching, the interpreter takes over from the start of a statement. */
const handOver = (offset: number): string => `if (vm.isWatched) return ${offset};`;

export class RegionTranslator {
  private readonly out: SourceWriter;
  /** The stack as each forward jump leaves it. */
  private readonly stacks = new Map<number, Term[]>();
  /** Variables that are used in a loop: their cells are looked up once, on entry. */
  private readonly hoisted = new Set<number>();
  private readonly labels: number[] = [];
  private readonly numbers: NumericWriter;
  private reachable = true;
  /** Whether the current statement has run anything that could reach a DEBUG statement. */
  private hasCalled = false;

  constructor(
    vm: VirtualMachine,
    private readonly linked: LinkedRoutine,
    private readonly plan: Plan,
    private readonly region: Region,
    numeric: ReadonlySet<number>,
  ) {
    this.out = new SourceWriter(vm);
    this.numbers = new NumericWriter(this.out, numeric);
  }

  /** Gives the variables that cannot be kept as numbers after all. */
  translate(): number[] {
    const { plan, labels } = this;
    const { start, end } = this.region;
    const { code } = this.linked.routine;
    for (let at = start; at < end; at = nextOffset(code, at)) {
      if (plan.targets.has(at)) {
        labels.push(at);
        this.closeBlock(at);
      }
      if (plan.statements.has(at)) this.startStatement(at);
      if (this.feeds(at, Op.DIVIDE, "INT")) {
        const division = at;
        at = nextOffset(code, at);
        writeWholeDivision(this.out, () => [division, at].forEach((each) => this.instruction(each)));
      } else if (this.feeds(at, Op.MULTIPLY, "SUM")) {
        at = nextOffset(code, at);
        const [a, b] = this.out.take(2).map(valueOf);
        this.out.push("text", `${this.out.name(sumProducts)}(vm, ${a}, ${b})`);
      } else this.instruction(at);
      this.hasCalled ||= this.isCall(at);
    }
    return this.numbers.escaped();
  }

  compile(): Step {
    const { out, plan, labels } = this;
    const cases = labels.filter((at) => plan.isEntry[at]).map((at) => `case ${at}: break L${at};`);
    const body = [
      "const v = f.cells;",
      ...[...this.hoisted].map((index) => `const c${index} = v[${index}];`),
      ...this.numbers.prologue(),
      `loop: for (;;) { ${labels
        .map((at) => `L${at}: {`)
        .reverse()
        .join(" ")}`,
      `switch (pc) { ${cases.join(" ")} default: return pc; }`,
      ...out.lines,
      `return ${this.region.end}; }`,
    ];
    return out.compile<Step>(body.join("\n"));
  }

  private startStatement(at: number): void {
    if (this.hasCalled) this.out.write(handOver(at));
    this.hasCalled = false;
    this.out.write(`f.offset = ${at};`);
  }

  private isCall(at: number): boolean {
    const { routine, module } = this.linked;
    const opcode = routine.code[at]!;
    if (opcode !== Op.FUNCTION) return CALLS.includes(opcode);
    return module.builtin("functions", routine.code[at + 1]!).runsBasic === true;
  }

  /** Whether an operator gives the only argument of a function, as in `INT(a / b)`. */
  private feeds(at: number, operator: number, builtin: string): boolean {
    const { routine, module } = this.linked;
    if (routine.code[at] !== operator || this.plan.targets.has(at + 1)) return false;
    const [opcode, name, count] = routine.code.slice(at + 1, at + 4);
    return opcode === Op.FUNCTION && module.object.constants[name!] === builtin && count === 1;
  }

  private closeBlock(at: number): void {
    const { out } = this;
    if (this.reachable) out.settle();
    else out.stack = this.stacks.get(at) ?? [];
    out.write("}");
    this.reachable = true;
  }

  private cell(index: number, at: number): string {
    if (this.plan.loopDepth[at]! > 0) this.hoisted.add(index);
    return this.hoisted.has(index) ? `c${index}` : `v[${index}]`;
  }

  private jump(from: number, to: number, condition?: string): void {
    const { out, region } = this;
    out.settle();
    this.stacks.set(to, [...out.stack]);
    let go = `return ${to};`;
    if (to >= region.start && to < region.end)
      go = to > from ? `break L${to};` : `pc = ${to}; continue loop;`;
    if (this.hasCalled && this.plan.statements.has(to)) go = `${handOver(to)} ${go}`;
    // Ticking from outside leaves the loop with no call in it, and lets V8 swap in newly optimised code.
    if (to <= from) go = `if (--vm.fuel < 0) return ${to}; ${go}`;
    out.write(condition ? `if (${condition}) { ${go} }` : go);
    this.reachable = condition !== undefined;
  }

  private instruction(at: number): void {
    const { out } = this;
    const { module, routine } = this.linked;
    const [opcode, first, second, third] = routine.code.slice(at, at + 4) as [number, number, number, number];
    if (this.numbers.write(opcode, first, nextOffset(routine.code, at), (index) => this.cell(index, at)))
      return;
    switch (opcode) {
      case Op.INTEGER:
        out.stack.push({ js: `${first}`, kind: "number", constant: first });
        return;
      case Op.CONSTANT: {
        const constant = module.object.constants[first]!;
        out.stack.push({
          js: out.name(constant),
          kind: typeof constant === "string" ? "text" : "number",
          constant,
        });
        return;
      }
      case Op.OMITTED:
        out.stack.push({ js: "undefined", kind: "nothing" });
        return;
      case Op.REFER:
        out.stack.push({ js: this.cell(first, at), kind: "cell" });
        return;
      case Op.POP:
        out.stack.pop();
        return;
      case Op.LIST: {
        const items = out.take(first);
        out.push("list", `[${items.map(valueOf).join(", ")}]`);
        out.stack.at(-1)!.isWhole = wholeChecks(items).length === 0;
        return;
      }
      case Op.LOAD:
        return writeFetch(out, this.cell(first, at));
      case Op.STORE:
        return writePut(out, this.cell(first, at), out.stack.pop()!);
      case Op.JUMP:
        return this.jump(at, first);
      case Op.JUMP_IF:
        return this.jump(at, first, truthOf(out, out.stack.pop()!));
      case Op.JUMP_UNLESS:
        return this.jump(at, first, `!(${truthOf(out, out.stack.pop()!)})`);
      case Op.SKIP_CLAUSE:
        return this.jump(at, first, `f.outcome !== ${second}`);
      case Op.GOSUB:
        out.write(`f.gosub(${nextOffset(routine.code, at)});`);
        return this.jump(at, first);
      case Op.RETURN:
        this.reachable = false;
        if (!this.plan.hasGosubs) return out.write(`return ${FINISHED};`);
        return out.write(
          `if (f.gosubDepth === 0) return ${FINISHED}; pc = f.returns[--f.gosubDepth]; continue loop;`,
        );
      case Op.FUNCTION:
        return writeFunction(out, module.builtin("functions", first), second);
      case Op.STATEMENT:
        return writeStatement(out, module.builtin("statements", first), second, third === Switch.ON);
      case Op.CALL:
        return writeCall(out, first, second === CallKind.FUNCTION);
      case Op.CALL_LOCAL:
        return writeLocalCall(out, first, second, module.routines[first]!.routine.isFunction);
      case Op.INVOKE:
        return writeInvoke(out, first, second === CallKind.FUNCTION);
      default:
        return this.operation(opcode, routine.code.slice(at + 1, nextOffset(routine.code, at)));
    }
  }

  private operation(opcode: number, operands: number[]): void {
    const { out } = this;
    const { name, pops, gives } = INSTRUCTIONS[opcode]!;
    const terms = out.take(pops) as [Term, Term];
    const general = `${out.name(OPERATIONS[opcode])}(${["vm", ...terms.map(valueOf), ...operands].join(", ")})`;
    const fastPath = FAST_PATHS[name as OpName];
    if (fastPath && fastPath(out, terms, general, operands[0] ?? 0) !== false) return;
    if (gives) out.push(gives as Kind, general);
    else out.write(`${general};`);
  }
}
