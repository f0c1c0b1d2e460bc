// ZWRITE: variables written so that SET @ reads them back.
import { type Compiler, matchesPattern } from "../compiler/compiler";
import { command } from "../compiler/declarations";
import { NAKED } from "../database/global-reference";
import { call, constant, list, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Filter } from "../syntax/tree";
import { formatName, quote } from "../values/names";
import type { Atom } from "../values/patterns";
import { compareKeys, type Key, toText, type Value } from "../values/value";
import { sharedNodes } from "../variables/aliases";
import { LocalReference } from "../variables/local-reference";
import type { LocalSymbol } from "../variables/locals";
import type { Node } from "../variables/node";
import type { Reference } from "../variables/reference";
import { walk } from "../variables/tree";

export type LineSink = (line: string) => void;

/** What a subscript must be: one key, anything that passes a test, or with * anything from there down. */
type Wanted = { key: Key } | { accepts(key: Key): boolean } | "*";

export const toDevice =
  ({ devices }: MProcess): LineSink =>
  (line) => {
    const { current } = devices;
    devices.guard(current, () => {
      current.write(line);
      current.newLine();
    });
  };

function fits(keys: readonly Key[], wanted: readonly Wanted[]): boolean {
  const fitsAt = (filter: Wanted, at: number) =>
    filter === "*" ||
    (at < keys.length &&
      ("key" in filter ? compareKeys(filter.key, keys[at]!) === 0 : filter.accepts(keys[at]!)));
  return wanted.every(fitsAt) && (keys.length === wanted.length || wanted.at(-1) === "*");
}

/** Writes locals. Each array appears once: its other names and containers are written as aliases of it. */
export class LocalWriter {
  private readonly shared: Set<Node>;
  private readonly names = new Map<Node, string>();
  private unnamed = 0;

  constructor(
    private readonly m: MProcess,
    private readonly sink: LineSink,
  ) {
    this.shared = sharedNodes(m.locals);
  }

  writeAll(accepts = (_name: string) => true): void {
    for (const symbol of this.m.locals.all()) if (accepts(symbol.name)) this.write(symbol, ["*"]);
    this.finish();
  }

  write({ name, node }: LocalSymbol, wanted: readonly Wanted[]): void {
    const first = this.names.get(node);
    if (first !== undefined) return first === name ? undefined : this.sink(`*${name}=${first}`);
    this.names.set(node, name);
    this.writeTree(name, node, wanted);
  }

  finish(): void {
    if (this.unnamed > 0) this.sink('$ZWRTAC=""');
  }

  private writeTree(name: string, root: Node, wanted: readonly Wanted[]): void {
    const { m } = this;
    walk(root, (keys, value, { contained }) => {
      if (!fits(keys, wanted)) return;
      const place = formatName({ name, keys }, m.utf8);
      if (contained) return this.writeContainer(place, contained);
      this.sink(`${place}=${quote(value, m.utf8)}${keys.length === 0 && this.shared.has(root) ? " ;*" : ""}`);
      m.poll();
    });
  }

  private writeContainer(place: string, node: Node): void {
    const known = this.names.get(node) ?? this.m.locals.all().find((symbol) => symbol.node === node)?.name;
    if (known !== undefined) return this.sink(`*${place}=${known}`);
    if (this.unnamed === 0) this.sink('$ZWRTAC=""');
    const name = `$ZWRTAC${++this.unnamed}`;
    this.names.set(node, name);
    this.sink(`*${place}=${name}`);
    this.writeTree(name, node, ["*"]);
  }
}

function writeVariable(m: MProcess, named: Reference, filters: Wanted[] | undefined): void {
  const own = (named.name === NAKED ? named.touch() : named).keys.map((key): Wanted => ({ key }));
  const wanted: Wanted[] = [...own, ...(filters ?? (own.length === 0 ? ["*" as const] : []))];
  const exact = wanted.findIndex((filter) => filter === "*" || !("key" in filter));
  const keys = wanted.slice(0, exact < 0 ? undefined : exact).map((filter) => (filter as { key: Key }).key);
  const start = named.withKeys(keys).touch();
  const isLocal = start instanceof LocalReference;
  if (start.data() === 0) {
    if (exact < 0 || keys.length === 0) start.get();
    return;
  }
  const sink = toDevice(m);
  if (isLocal) {
    const writer = new LocalWriter(m, sink);
    writer.write(start.symbol, wanted);
    return writer.finish();
  }
  start.walk((below, value) => {
    const all = [...keys, ...below];
    if (fits(all, wanted))
      sink(
        `${formatName({ name: start.name, keys: all, environment: start.environment }, m.utf8)}=${quote(value, m.utf8)}`,
      );
    m.poll();
  });
}

const writeLocals = (m: MProcess, atoms?: Atom[]): void =>
  new LocalWriter(m, toDevice(m)).writeAll((name) => !atoms || matchesPattern(m, name, atoms));

const writeSpecial = (m: MProcess, name: string, value: Value): void =>
  toDevice(m)(`$${name}=${quote(value, m.utf8)}`);
const notAVariable = (): never => fail("VAREXPECTED");

const exactly = (key: Key): Wanted => ({ key });
const matching = (m: MProcess, atoms: Atom[]): Wanted => ({
  accepts: (key) => matchesPattern(m, toText(key), atoms),
});

const between = (from: Key | undefined, to: Key | undefined): Wanted => ({
  accepts: (key) =>
    (from === undefined || compareKeys(key, from) >= 0) && (to === undefined || compareKeys(key, to) <= 0),
});

function compileFilter(c: Compiler, filter: Filter): Operation<Wanted> {
  if (filter === "*") return constant(filter);
  if (filter.kind === "patternFilter") return call(matching, c.m, c.pattern(filter.pattern));
  const { from, isRange, to } = filter;
  return from && !isRange ? call(exactly, c.key(from)) : call(between, from && c.key(from), to && c.key(to));
}

export const zwriteCommand = command({
  name: "ZWRITE",
  short: ["ZWR"],
  syntax: "ZWRITE {variable{(subscript | from:to | ?pattern | *,...)} | ?pattern | $special}",
  doc: "Shows variables with their values: all locals, or the nodes whose subscripts fit.",
  examples: [['SET a(1)="x",a(2)=5 ZWRITE a(2:)', "a(2)=5\n"]],
  argument: "Selection",
  bare: (c) => call(writeLocals, c.m),
  compile(c, selection) {
    if (selection.kind === "namePattern") return call(writeLocals, c.m, c.pattern(selection.pattern));
    if (selection.kind === "special")
      return call(writeSpecial, c.m, selection.declaration.name, c.value(selection));
    if (selection.kind !== "selection")
      return selection.kind === "fault" ? c.fault(selection) : call(notAVariable);
    const { variable, filters } = selection;
    return call(
      writeVariable,
      c.m,
      c.target(variable),
      filters && list(filters.map((filter) => compileFilter(c, filter))),
    );
  },
});
