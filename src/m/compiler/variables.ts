// Reading and setting variables. A local with one subscript or none needs no Reference, which is most of the
// speed of ordinary code.
import { GlobalReference } from "../database/global-reference";
import { call, constant, list, NOTHING, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Expression, Name, Variable } from "../syntax/tree";
import { type Key, MAX_SUBSCRIPTS, type Value } from "../values/value";
import { LocalReference, undefinedLocal } from "../variables/local-reference";
import type { LocalSymbol } from "../variables/locals";
import type { Node } from "../variables/node";
import type { Reference } from "../variables/reference";
import { assign, find } from "../variables/tree";
import type { Compiler } from "./compiler";

const NO_KEYS: readonly Key[] = [];

export const touch = (reference: Reference): Reference => reference.touch();
const read = (reference: Reference): Value => reference.touch().get();
const set = (reference: Reference, value: Value): void => reference.set(value);

const local = (m: MProcess, symbol: LocalSymbol, keys: readonly Key[]): Reference =>
  new LocalReference(m, symbol, keys);

const global = (
  m: MProcess,
  name: string,
  environment: string | undefined,
  keys: readonly Key[],
): Reference => new GlobalReference(m, name, keys, environment);

const indirect = (m: MProcess, text: string): Reference => m.texts.variables.get(text).run();
const indirectSymbol = (m: MProcess, text: string): LocalSymbol => m.texts.symbols.get(text).run();
const firstOf = (texts: string[]): string => texts[0]!;

function extend(reference: Reference, keys: readonly Key[]): Reference {
  if (reference.keys.length + keys.length > MAX_SUBSCRIPTS) fail("MAXNRSUBSCRIPTS");
  return reference.withKeys(reference.keys.length === 0 ? keys : [...reference.keys, ...keys]);
}

export const readName = (m: MProcess, symbol: LocalSymbol): Value =>
  symbol.node.value ?? undefinedLocal(m, symbol, NO_KEYS);

const readChild = (m: MProcess, symbol: LocalSymbol, key: Key): Value =>
  symbol.node.children?.find(key)?.value ?? undefinedLocal(m, symbol, [key]);

const readDescendant = (m: MProcess, symbol: LocalSymbol, keys: readonly Key[]): Value =>
  find(symbol.node, keys)?.value ?? undefinedLocal(m, symbol, keys);

function setName(symbol: LocalSymbol, value: Value): void {
  symbol.node.value = value;
}

function setChild(m: MProcess, symbol: LocalSymbol, key: Key, value: Value): void {
  if (m.settings.nullSubscripts) assign(symbol.node.child(key), value);
  else local(m, symbol, [key]).set(value);
}

const nodeOf = (symbol: LocalSymbol): Node => symbol.node;
const childOf = (symbol: LocalSymbol, key: Key): Node | undefined => symbol.node.children?.find(key);
const descendantOf = (symbol: LocalSymbol, keys: readonly Key[]): Node | undefined => find(symbol.node, keys);

export const compileKeys = (c: Compiler, subscripts: Expression[]): Operation<readonly Key[]> =>
  subscripts.length === 0 ? constant(NO_KEYS) : list(subscripts.map((subscript) => c.key(subscript)));

export function compileReference(c: Compiler, variable: Variable): Operation<Reference> {
  const { m } = c;
  const keys = compileKeys(c, variable.subscripts);
  if (variable.kind === "global") {
    const { name, environment } = variable;
    const where = environment ? call(firstOf, list(environment.map((part) => c.text(part)))) : NOTHING;
    return call(global, m, name, where, keys);
  }
  if (variable.kind === "indirectName") {
    const named = call(indirect, m, c.text(variable.text));
    return variable.subscripts.length === 0 ? named : call(extend, named, keys);
  }
  const symbol = m.locals.symbol(variable.name);
  return variable.subscripts.length === 0
    ? constant(local(m, symbol, NO_KEYS))
    : call(local, m, symbol, keys);
}

export function compileRead(c: Compiler, variable: Variable): Operation<Value> {
  if (variable.kind !== "local") return call(read, compileReference(c, variable));
  const { subscripts } = variable;
  const symbol = c.m.locals.symbol(variable.name);
  if (subscripts.length === 0) return call(readName, c.m, symbol);
  if (subscripts.length === 1) return call(readChild, c.m, symbol, c.key(subscripts[0]!));
  return call(readDescendant, c.m, symbol, compileKeys(c, subscripts));
}

/** The value is the last operand of the call. */
export function compileSet(c: Compiler, variable: Variable, value: Operation<Value>): Operation<void> {
  if (variable.kind !== "local" || variable.subscripts.length > 1)
    return call(set, compileReference(c, variable), value);
  const [subscript] = variable.subscripts;
  const symbol = c.m.locals.symbol(variable.name);
  return subscript ? call(setChild, c.m, symbol, c.key(subscript), value) : call(setName, symbol, value);
}

/** A local's node, if it has one. Gives undefined for what is not plainly a local. */
export function compileNode(
  c: Compiler,
  variable: Expression | undefined,
): Operation<Node | undefined> | undefined {
  if (variable?.kind !== "local") return undefined;
  const { subscripts } = variable;
  const symbol = c.m.locals.symbol(variable.name);
  if (subscripts.length === 0) return call(nodeOf, symbol);
  if (subscripts.length === 1) return call(childOf, symbol, c.key(subscripts[0]!));
  return call(descendantOf, symbol, compileKeys(c, subscripts));
}

export const compileSymbol = (c: Compiler, name: Name): Operation<LocalSymbol> =>
  name.kind === "local"
    ? constant(c.m.locals.symbol(name.name))
    : call(indirectSymbol, c.m, c.text(name.text));

export const compileRoot = (c: Compiler, name: Name): Operation<Node> => call(nodeOf, compileSymbol(c, name));
