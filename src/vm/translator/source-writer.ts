import { formatWhole } from "../../values/numbers";
import type { VirtualMachine } from "../virtual-machine";

/** What is known, at translation, of a value on the stack. A "truth" is a JavaScript boolean. */
export type Kind = "value" | "number" | "text" | "truth" | "cell" | "list" | "nothing";

export interface Term {
  /** A name or a whole number, so that it can be written twice. */
  js: string;
  kind: Kind;
  constant?: string | number;
  /** Of a list: whether all its items are known to be whole numbers. */
  isWhole?: boolean;
  /** Of text: whether it is known to have no marks. */
  isPlain?: boolean;
  /** Of the cell of a variable that is kept as a number: its index. */
  variable?: number;
}

/**
 * The JavaScript for one region. The stack becomes the variables s0, s1 and so on.
 * Nothing from a program is ever written into the source but whole numbers: the rest is passed in.
 */
export class SourceWriter {
  stack: Term[] = [];
  readonly lines: string[] = [];
  private slots = 0;
  private readonly passedIn = new Map<unknown, string>();

  constructor(readonly vm: VirtualMachine) {}

  /** The name by which the source knows a value. */
  name(value: unknown): string {
    let name = this.passedIn.get(value);
    if (!name) this.passedIn.set(value, (name = `k${this.passedIn.size}`));
    return name;
  }

  write(line: string): void {
    this.lines.push(line);
  }

  take(count: number): Term[] {
    return this.stack.splice(this.stack.length - count);
  }

  /** Pushes a term that the next lines will assign, and gives its variable. */
  pushSlot(kind: Kind): string {
    const js = `s${this.stack.length}`;
    this.slots = Math.max(this.slots, this.stack.push({ js, kind }));
    return js;
  }

  push(kind: Kind, expression: string): void {
    this.write(`${this.pushSlot(kind)} = ${expression};`);
  }

  /** Puts the top value in its variable, so that the two branches of a conditional expression leave it alike. */
  settle(): void {
    const top = this.stack.at(-1);
    if (!top || top.kind === "cell" || top.kind === "list" || top.kind === "nothing") return;
    this.stack.pop();
    this.push("value", valueOf(top));
  }

  /** Makes `function (f, pc)` of the body, in which `vm` and `host` are known. */
  compile<T>(body: string): T {
    const variables = ["t", "u", ...Array.from({ length: this.slots }, (_, index) => `s${index}`)].join(", ");
    const source = `"use strict"; return function (f, pc) { let ${variables};\n${body}\n};`;
    return new Function("vm", "host", ...this.passedIn.values(), source)(
      this.vm,
      this.vm.host,
      ...this.passedIn.keys(),
    ) as T;
  }
}

/** @param general The call of the operation. Returns false to have just that written. */
export type FastPath = (
  out: SourceWriter,
  terms: [Term, Term, ...Term[]],
  general: string,
  operand: number,
) => void | false;

/** The term as an operation expects it. */
export const valueOf = ({ js, kind }: Term): string => (kind === "truth" ? `(${js} ? 1 : 0)` : js);

export const isNumber = ({ kind }: Term): boolean => kind === "number" || kind === "truth";

export const numberChecks = (terms: Term[]): string[] =>
  terms.filter((term) => !isNumber(term)).map(({ js }) => `typeof ${js} === "number"`);

export function textOf(out: SourceWriter, term: Term): string {
  const js = valueOf(term);
  if (term.kind === "text") return js;
  const ofOther = `(${js} | 0) === ${js} ? ${out.name(formatWhole)}(${js}) : vm.text(${js})`;
  return term.kind === "value" ? `(typeof ${js} === "string" ? ${js} : ${ofOther})` : `(${ofOther})`;
}

export function numberOf(term: Term): string {
  if (isNumber(term)) return valueOf(term);
  return `(typeof ${term.js} === "number" ? ${term.js} : vm.number(${term.js}))`;
}

const isSurelyWhole = ({ kind, constant }: Term): boolean =>
  kind === "truth" || (typeof constant === "number" && (constant | 0) === constant);

export const wholeChecks = (terms: Term[]): string[] =>
  terms.filter((term) => !isSurelyWhole(term)).map(({ js }) => `(${js} | 0) === ${js}`);

export function intOf(term: Term): string {
  if (isSurelyWhole(term)) return valueOf(term);
  const { js } = term;
  return term.kind === "text" ? `vm.int(${js})` : `((${js} | 0) === ${js} ? ${js} : vm.int(${js}))`;
}
