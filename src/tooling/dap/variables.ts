// The tree of variables that an editor shows while a program is stopped.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { asLiteral, partsOf, summarise } from "../../debugger/describe-value";
import { referenceTo } from "../../debugger/references";
import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import { compareText } from "../../values/compare";
import { FM, SM, swapMarks, VM } from "../../values/marks";
import type { Value } from "../../values/value";
import type { FrameView } from "../../vm/machine";

const LONGEST_SHOWN = 1000;
/** An editor asks for more parts than this a page at a time. */
const PAGE = 100;
const DELIMITERS = [FM, VM, SM];
const SYSTEM_VARIABLES = ["@ID", "@RECORD", "@SELECTED", "@SENTENCE", "@SYSTEM.RETURN.CODE", "STATUS()"];

export interface Item {
  name: string;
  /** What reaches it, apart from the positions. */
  expression: string;
  /** Its field, value and subvalue numbers, if it is part of a dynamic array. */
  positions: number[];
  value: Value | undefined;
}

export const wholeItem = (name: string, value: Value | undefined, expression = name): Item => ({
  name,
  expression,
  positions: [],
  value,
});

const expressionOf = ({ expression, positions }: Item): string =>
  positions.length > 0 ? `${expression}<${positions}>` : expression;

/** A level that has only one part is passed over, so a list of values unfolds at once. */
function partsOfItem({ expression, positions, value }: Item): Item[] {
  if (typeof value !== "string")
    return [...partsOf(value)].map(([suffix, part]) => wholeItem(suffix, part, expression + suffix));
  const level = DELIMITERS.findIndex((mark) => value.includes(mark));
  if (level < 0) return [];
  const outer = [...positions, 1, 1].slice(0, level);
  return value.split(DELIMITERS[level]!).map((part, index) => {
    const inner = [...outer, index + 1];
    return { name: `<${inner}>`, expression, positions: inner, value: part };
  });
}

/** Text is shown as QMBasic would write it, so that it can be edited and set. */
function shown(value: Value | undefined, longest: number): string {
  if (typeof value === "number") return `${value}`;
  if (typeof value !== "string") return summarise(value);
  return (
    asLiteral(value.slice(0, longest)) + (value.length > longest ? ` ... (${value.length} characters)` : "")
  );
}

const typeOf = (value: Value | undefined): string =>
  typeof value === "object" ? value.typeName : typeof value === "undefined" ? "unassigned" : typeof value;

export class VariableTree {
  /** By their references, from 1. Each is worked out afresh, since another may have been set. */
  private readonly holders: { frame: FrameView; items: () => Item[] }[] = [];

  constructor(private readonly session: Session) {}

  scopesOf(frame: FrameView): DebugProtocol.Scope[] {
    const scope = (name: string, items: () => Item[]) => ({
      name: swapMarks(name),
      variablesReference: this.holders.push({ frame, items }),
      expensive: false,
    });
    const inBlock = (block: string | undefined) =>
      frame
        .variables()
        .flatMap(({ name, cell, common }) => (common === block ? wholeItem(name, cell.peek()) : []));
    const blocks = new Set(frame.variables().flatMap(({ common }) => common ?? []));
    return [
      {
        ...scope("Locals", () => inBlock(undefined).sort((a, b) => compareText(a.name, b.name))),
        presentationHint: "locals",
      },
      ...[...blocks].map((block) =>
        scope(block === "" ? "Common" : `Common /${block}/`, () => inBlock(block)),
      ),
      scope("System", () =>
        SYSTEM_VARIABLES.map((name) => wholeItem(name, referenceTo(this.session, frame, name).peek())),
      ),
    ];
  }

  variables({
    variablesReference,
    start = 0,
    count,
    filter,
  }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const { frame, items } = this.holder(variablesReference);
    const all = items();
    if (filter === "named" && all.length > PAGE && all[0]!.name !== all[0]!.expression) return [];
    return all.slice(start, count ? start + count : undefined).map((item) => this.describe(frame, item));
  }

  set({ variablesReference, name, value }: DebugProtocol.SetVariableArguments): DebugProtocol.Variable {
    const { frame, items } = this.holder(variablesReference);
    const item = items().find((each) => each.name === swapMarks(name));
    if (!item) throw new CommandError(`There is no variable ${name} here`);
    return this.setItem(frame, item, value);
  }

  setItem(frame: FrameView, item: Item, typed: string): DebugProtocol.Variable {
    const target = referenceTo(this.session, frame, expressionOf(item));
    target.set(referenceTo(this.session, frame, swapMarks(typed)).get());
    return this.describe(frame, { ...item, value: target.peek() });
  }

  describe(frame: FrameView, item: Item, longest = LONGEST_SHOWN): DebugProtocol.Variable {
    const { length } = partsOfItem(item);
    const items = () => partsOfItem({ ...item, value: this.reread(frame, item) });
    return {
      name: swapMarks(item.name),
      value: swapMarks(shown(item.value, longest)),
      type: typeOf(item.value),
      evaluateName: swapMarks(expressionOf(item)),
      variablesReference: length > 0 ? this.holders.push({ frame, items }) : 0,
      indexedVariables: length > PAGE ? length : undefined,
    };
  }

  private reread(frame: FrameView, item: Item): Value | undefined {
    try {
      return referenceTo(this.session, frame, expressionOf(item), false).peek();
    } catch (error) {
      // It calls a function, or has a name that only a dialect can spell.
      if (error instanceof CommandError) return item.value;
      throw error;
    }
  }

  private holder(reference: number) {
    const holder = this.holders[reference - 1];
    if (!holder) throw new CommandError("Those variables are from an earlier stop");
    return holder;
  }
}
