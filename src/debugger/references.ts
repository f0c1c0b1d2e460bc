// Reads what the user types for a variable, such as ORDER->LINES(2)<3>, and for a value.
import { CommandError } from "../errors/command-error";
import { readVariable, writeVariable } from "../session/commands/command-state";
import type { Session } from "../session/session";
import { extract } from "../values/arrays/dynamic-array";
import { replaceIn } from "../values/arrays/variable-text";
import { Cell } from "../values/cell";
import { upcase } from "../values/characters/letter-case";
import { toContainer } from "../values/collections/collection";
import { elementAt, setElement } from "../values/collections/paths";
import { FM, IM, SM, TM, VM } from "../values/marks";
import { Matrix } from "../values/matrices/matrix";
import type { Value } from "../values/value";
import { viewOf } from "../vm/inspect";
import type { FrameView } from "../vm/machine";
import { matrixIn } from "../vm/matrices";
import { type Instance, toInstance } from "../vm/objects";

/** A variable, or a part of one. Reading it runs none of the program's code. */
export interface Reference {
  peek(): Value | undefined;
  set(value: Value): void;
}

export type Variables = ReturnType<FrameView["variables"]>;

export const MARK_NAMES: Readonly<Record<string, string>> = {
  [IM]: "@IM",
  [FM]: "@FM",
  [VM]: "@VM",
  [SM]: "@SM",
  [TM]: "@TM",
};

const NAME = /[\p{L}$][\p{L}\d.$%_]*/uy;
const AT_NAME = /@[\w.$%]+/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)/y;
const STRING = /"[^"]*"|'[^']*'|\\[^\\]*\\/y;
const MAX_NESTING = 50;

/** Private as well as public, and then those that it inherits. */
export const variablesOfObject = (object: Instance): Variables =>
  object.lineage().flatMap(({ body }) => viewOf(body).variables());

function cellNamed(variables: Variables, name: string): Cell {
  const found =
    variables.find((variable) => variable.name === name) ??
    variables.find((variable) => upcase(variable.name) === upcase(name));
  if (!found) throw new CommandError(`Variable ${upcase(name)} is not defined`);
  return found.cell;
}

function assigned(reference: Reference): Value {
  const value = reference.peek();
  if (value === undefined) throw new CommandError("The variable is unassigned");
  return value;
}

export class ReferenceReader {
  private nesting = 0;

  constructor(
    private readonly session: Session,
    private readonly frame: FrameView,
    private rest: string,
  ) {}

  reference(): Reference {
    const atName = this.take(AT_NAME);
    let reference = atName ? this.atVariable(atName) : cellNamed(this.frame.variables(), this.name());
    for (;;) {
      if (this.takeSymbol("(")) reference = this.element(reference);
      else if (this.takeSymbol("->")) reference = this.member(reference);
      else if (this.takeSymbol("{")) reference = this.item(reference);
      else if (this.takeSymbol("<")) reference = this.field(reference);
      else return reference;
    }
  }

  /** Strings, numbers, CHAR(n) and variables, joined by colons. */
  value(): Value {
    if (++this.nesting > MAX_NESTING) throw new CommandError("The expression is nested too deeply");
    const { vm } = this.session;
    let value = this.term();
    while (this.takeSymbol(":")) value = vm.text(value) + vm.text(this.term());
    this.nesting--;
    return value;
  }

  expect(symbol: string): void {
    if (!this.takeSymbol(symbol)) throw this.unexpected(symbol);
  }

  expectEnd(): void {
    if (this.rest.trim() !== "") throw this.unexpected("the end of the command");
  }

  private term(): Value {
    const string = this.take(STRING);
    if (string) return string.slice(1, -1);
    const number = this.take(NUMBER);
    if (number) return Number(number);
    if (this.take(/CHAR\(/iy)) return String.fromCharCode(this.positions(")", 1)[0]!);
    const value = assigned(this.reference());
    if (value instanceof Matrix) throw new CommandError("A matrix needs a subscript here");
    return value;
  }

  private atVariable(name: string): Reference {
    const { session } = this;
    if (readVariable(session, name) === undefined)
      throw new CommandError(`Variable ${upcase(name)} is not defined`);
    return {
      peek: () => readVariable(session, name),
      set(value) {
        const refusal = writeVariable(session, name, session.vm.text(value));
        if (refusal) throw refusal;
      },
    };
  }

  private element(whole: Reference): Reference {
    const [row, column] = this.positions(")", 2);
    if (!(whole instanceof Cell)) throw new CommandError("This is not a matrix");
    return matrixIn(whole).element(row!, column);
  }

  private member(whole: Reference): Reference {
    return cellNamed(variablesOfObject(toInstance(assigned(whole))), this.name());
  }

  private item(whole: Reference): Reference {
    const path = this.list("}").map((name) => this.session.vm.text(name));
    return {
      peek: () => elementAt(toContainer(assigned(whole)), path),
      set: (value) => setElement(toContainer(assigned(whole)), path, value),
    };
  }

  private field(whole: Reference): Reference {
    const { vm } = this.session;
    const [field = 0, value = 0, subvalue = 0] = this.positions(">", 3);
    return {
      peek: () => extract(vm.text(assigned(whole)), field, value, subvalue),
      set(part) {
        const copy = new Cell(vm.text(assigned(whole)));
        replaceIn(vm, copy, field, value, subvalue, vm.text(part), false);
        whole.set(copy.get());
      },
    };
  }

  private list(closer: string): Value[] {
    const values = [this.value()];
    while (this.takeSymbol(",")) values.push(this.value());
    this.expect(closer);
    return values;
  }

  private positions(closer: string, most: number): number[] {
    const values = this.list(closer);
    if (values.length > most) throw new CommandError(`At most ${most} number(s) can come before ${closer}`);
    return values.map((value) => this.session.vm.int(value));
  }

  private name(): string {
    const name = this.take(NAME);
    if (!name) throw this.unexpected("a variable");
    return name;
  }

  private take(pattern: RegExp): string | undefined {
    const [token] = new RegExp(pattern).exec((this.rest = this.rest.trimStart())) ?? [];
    this.rest = this.rest.slice(token?.length ?? 0);
    return token;
  }

  private takeSymbol(symbol: string): boolean {
    const found = (this.rest = this.rest.trimStart()).startsWith(symbol);
    if (found) this.rest = this.rest.slice(symbol.length);
    return found;
  }

  private unexpected(wanted: string): CommandError {
    const found = this.rest.trim();
    return new CommandError(`Expected ${wanted}${found === "" ? "" : `, not ${found}`}`);
  }
}

export function referenceTo(session: Session, frame: FrameView, text: string): Reference {
  const reader = new ReferenceReader(session, frame, text);
  const reference = reader.reference();
  reader.expectEnd();
  return reference;
}
