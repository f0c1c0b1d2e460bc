// The functions that look at variables and their names.
import type { Compiler } from "../compiler/compiler";
import { mFunction, type Topic } from "../compiler/declarations";
import { compileKeys, compileNode } from "../compiler/variables";
import { GlobalReference } from "../database/global-reference";
import { call } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { type Expression, isVariable } from "../syntax/tree";
import type { Numeric } from "../values/decimal";
import { formatName, parseName, type VariableName } from "../values/names";
import { type Key, toText, type Value } from "../values/value";
import { sharedNodes } from "../variables/aliases";
import { LocalReference } from "../variables/local-reference";
import type { LocalSymbol } from "../variables/locals";
import type { Node } from "../variables/node";
import type { Reference } from "../variables/reference";
import { type Direction, order } from "../variables/tree";

const dataOf = (node: Node | undefined): number => (node === undefined ? 0 : node.data);
const valueOf = (node: Node | undefined): Value | undefined => node?.value;
const valueIn = (reference: Reference): Value | undefined => reference.find();
const increment = (reference: Reference, by: Numeric): Numeric => reference.increment(by);
const orElse = (value: Value | undefined, otherwise: Value = ""): Value => value ?? otherwise;

const directionOf = (number: Numeric = 1): Direction =>
  number === 1 || number === -1 ? number : fail("ORDER2");
const orderLocal = (symbol: LocalSymbol, keys: readonly Key[], direction: Numeric | undefined): Key =>
  order(symbol.node, keys, directionOf(direction));

function compileOrder(c: Compiler, [variable, direction]: (Expression | undefined)[]) {
  if (variable?.kind !== "local" || variable.subscripts.length === 0) return undefined;
  return call(
    orderLocal,
    c.m.locals.symbol(variable.name),
    compileKeys(c, variable.subscripts),
    direction && c.number(direction),
  );
}

/** The value is read before the default is evaluated. */
function compileGet(c: Compiler, [variable, otherwise]: (Expression | undefined)[]) {
  if (!variable || !isVariable(variable)) return undefined;
  const node = compileNode(c, variable);
  return call(
    orElse,
    node ? call(valueOf, node) : call(valueIn, c.variable(variable)),
    c.optional(otherwise),
  );
}

function nameOf(m: MProcess, reference: Reference, count = Infinity): string {
  if (count < 0) fail("FNNAMENEG");
  const { name, keys, environment } = reference instanceof GlobalReference ? reference.resolve() : reference;
  return formatName({ name, keys: keys.slice(0, count), environment }, m.utf8);
}

/** What $QUERY last gave. */
class Queries {
  last = "";
}

function query(m: MProcess, reference: Reference, number: Numeric | undefined): string {
  const direction = directionOf(number);
  const queries = m.state(Queries);
  // A local's null subscript stands before the first, even if it is one, unless the walk has just reached it.
  const isStart = reference.keys.at(-1) === "" && direction === 1 && reference instanceof LocalReference;
  const isItself =
    isStart && reference.find() !== undefined && formatName(reference, m.utf8) !== queries.last;
  const keys = isItself ? reference.keys : reference.query(direction);
  return (queries.last = keys
    ? formatName({ name: reference.name, keys, environment: reference.environment }, m.utf8)
    : "");
}

function next(_m: MProcess, reference: Reference): Key {
  const { keys } = reference;
  const key = (keys.at(-1) === -1 ? reference.withKeys(keys.with(-1, "")) : reference).order(1);
  return key === "" ? -1 : key;
}

const parsed = (m: MProcess, text: string): VariableName =>
  parseName(text, m.utf8) ?? fail("NOCANONICNAME", text);

function subscript(m: MProcess, text: string, position: number): Value {
  const { name, keys, environment = "" } = parsed(m, text);
  if (position < -1) fail("NOSUBSCRIPT", `${position}`);
  return position === -1 ? environment : position === 0 ? name : (keys[position - 1] ?? "");
}

function aliasData(m: MProcess, reference: Reference): number {
  const node = reference instanceof LocalReference ? reference.node() : undefined;
  const isAlias = node && (reference.keys.length === 0 ? sharedNodes(m.locals).has(node) : node.contained);
  return reference.data() + (isAlias ? 100 : 0);
}

class Handles {
  private readonly numbers = new WeakMap<Node, number>();
  private count = 0;

  of(node: Node): string {
    if (!this.numbers.has(node)) this.numbers.set(node, ++this.count);
    return (this.numbers.get(node)! * 16 + 0xa00000).toString(16).toUpperCase();
  }
}

function handle(m: MProcess, reference: Reference): string {
  const node = reference instanceof LocalReference ? reference.node() : fail("VAREXPECTED");
  const held = reference.keys.length === 0 ? node : node?.contained;
  return held && (held !== node || aliasData(m, reference) > 0) ? m.state(Handles).of(held) : "";
}

function setReference(m: MProcess, value: Value): void {
  const text = toText(value);
  const name = text === "" ? undefined : parsed(m, text);
  m.lastGlobal = name && new GlobalReference(m, name.name, name.keys, name.environment);
}

export const arrayTopic: Topic = {
  title: "Arrays",
  functions: [
    mFunction({
      name: "DATA",
      short: ["D"],
      params: ["variable: variable"],
      doc: "1 if the variable has a value, plus 10 if it has descendants.",
      run: (_m, variable) => variable.data(),
      compile(c, [variable]) {
        const node = compileNode(c, variable);
        return node && call(dataOf, node);
      },
    }),
    mFunction({
      name: "GET",
      short: ["G"],
      params: ["variable: variable", "default?: value"],
      doc: "The variable's value, or if it has none the default or a null string.",
      examples: [['$GET(missing,"none")', "none"]],
      run: (_m, variable, otherwise) => orElse(variable.find(), otherwise),
      compile: compileGet,
    }),
    mFunction({
      name: "ORDER",
      short: ["O"],
      params: ["variable: variable", "direction?: number"],
      doc: "The next subscript at the last level, or with -1 the one before. A null string stands at both ends. Without subscripts, the next name.",
      run: (_m, variable, direction) => variable.order(directionOf(direction)),
      compile: compileOrder,
    }),
    mFunction({
      name: "ZPREVIOUS",
      short: ["ZP"],
      params: ["variable: variable"],
      doc: "$ORDER, backward.",
      run: (_m, variable) => variable.order(-1),
    }),
    mFunction({
      name: "NEXT",
      short: ["N"],
      params: ["variable: variable"],
      doc: "An older $ORDER, in which -1 stands at both ends.",
      run: next,
    }),
    mFunction({
      name: "QUERY",
      short: ["Q"],
      params: ["variable: variable", "direction?: number"],
      doc: "The name of the next node that has a value, at any depth.",
      run: query,
    }),
    mFunction({
      name: "INCREMENT",
      short: ["I", "INCR", "ZINCR", "ZINCREMENT"],
      params: ["variable: variable", "by?: number"],
      doc: "Adds to the variable, 1 by default, in one step that no other process can divide. Gives the new value.",
      examples: [["$INCREMENT(count,5)", "5"]],
      run: (_m, variable, by = 1) => variable.increment(by),
      // The amount is evaluated before a naked reference is resolved.
      compile: (c, [variable, by]) =>
        variable && isVariable(variable)
          ? call(increment, c.target(variable), by ? c.number(by) : 1)
          : undefined,
    }),
    mFunction({
      name: "NAME",
      short: ["NA"],
      params: ["variable: variable", "subscripts?: integer"],
      doc: "The variable's name, with its subscripts evaluated: all of them, or the first so many.",
      examples: [['$NAME(^stock(1+1,"a"))', '^stock(2,"a")']],
      run: nameOf,
      compile: (c, [variable, count]) =>
        variable && isVariable(variable)
          ? call(nameOf, c.m, c.target(variable), count && c.integer(count))
          : undefined,
    }),
    mFunction({
      name: "QLENGTH",
      short: ["QL"],
      params: ["name: text"],
      doc: "The number of subscripts in a name.",
      examples: [['$QLENGTH("a(1,2)")', "2"]],
      run: (m, name) => parsed(m, name).keys.length,
    }),
    mFunction({
      name: "QSUBSCRIPT",
      short: ["QS"],
      params: ["name: text", "position: integer"],
      doc: "A subscript of a name. Position 0 is the variable, and -1 its environment.",
      examples: [['$QSUBSCRIPT("a(7,8)",2)', "8"]],
      run: subscript,
    }),
    mFunction({
      name: "ZDATA",
      params: ["variable: variable"],
      doc: "$DATA, plus 100 for an alias or an alias container.",
      run: aliasData,
    }),
    mFunction({
      name: "ZAHANDLE",
      short: ["ZAH"],
      params: ["variable: variable"],
      doc: "A text that is the same for all aliases of one variable.",
      run: handle,
    }),
  ],
  specialVariables: [
    {
      name: "REFERENCE",
      short: ["R"],
      doc: "The last global that was used, from which a naked reference starts.",
      get: (m) => (m.lastGlobal ? formatName(m.lastGlobal, m.utf8) : ""),
      set: setReference,
    },
  ],
};
