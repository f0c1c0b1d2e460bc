// The commands that change variables.
import type { Compiler } from "../compiler/compiler";
import { command, type SpecialVariable, type Topic } from "../compiler/declarations";
import { compileActuals } from "../compiler/entries";
import { compileSet, compileSymbol } from "../compiler/variables";
import { call, constant, list, type Operation, postpone } from "../engine/operation";
import { fail } from "../errors/m-error";
import { callForAlias } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import { type Exclusion, type Expression, isVariable, type Target, type Variable } from "../syntax/tree";
import { formatName } from "../values/names";
import { compareKeys, MAX_SUBSCRIPTS, type Value } from "../values/value";
import { aliasedNode, killAlias, killAllAliases, setAlias } from "../variables/aliases";
import { LocalReference } from "../variables/local-reference";
import type { LocalSymbol } from "../variables/locals";
import { Node } from "../variables/node";
import type { Reference } from "../variables/reference";

const kill = (reference: Reference): void => reference.kill();
const zkill = (reference: Reference): void => reference.zkill();
const hide = (m: MProcess, symbol: LocalSymbol): void => m.locals.bind(symbol, new Node(undefined));
const hideAllBut = (m: MProcess, kept: LocalSymbol[]): void => m.locals.hideAllBut(kept);
const hideSpecial = (m: MProcess, variable: SpecialVariable): void => m.locals.onRestore(variable.hide!(m));
const notAnAlias = (): never => fail("ALIASEXPECTED");

function setAll(setters: ((value: Value) => void)[], value: Value): void {
  for (const set of setters) set(value);
}

function killAllBut(m: MProcess, kept: LocalSymbol[]): void {
  const spared = new Set(kept.map((symbol) => symbol.node));
  for (const { node } of m.locals.all()) if (!spared.has(node)) node.clear();
}

function isSameVariable(a: Reference, b: Reference): boolean {
  if (a instanceof LocalReference && b instanceof LocalReference) return a.symbol.node === b.symbol.node;
  return a.name === b.name && (a.environment ?? "") === (b.environment ?? "");
}

function merge(m: MProcess, target: Reference, source: Reference): void {
  target.touch();
  const overlaps =
    isSameVariable(target, source) &&
    target.keys.every((key, at) => at >= source.keys.length || compareKeys(key, source.keys[at]!) === 0);
  if (overlaps && target.keys.length === source.keys.length) return;
  if (overlaps && source.data() !== 0) fail("MERGEDESC", `${formatName(target)} and ${formatName(source)}`);
  source.walk((keys, value) => {
    if (target.keys.length + keys.length > MAX_SUBSCRIPTS) fail("MAXNRSUBSCRIPTS");
    target.withKeys([...target.keys, ...keys]).set(value);
    m.poll();
  });
  target.touch();
}

/** The value is the last operand of the call. */
function compileTarget(c: Compiler, target: Target, value: Operation<Value>): Operation<void> {
  if (target.kind === "fault") return c.fault(target);
  if (target.kind === "special") return call(target.declaration.set!, c.m, value);
  if (target.kind !== "function") return compileSet(c, target, value);
  const variable = c.target(target.args[0] as Variable);
  return call(target.declaration.assign!, c.m, variable, ...c.arguments(target).slice(1), value);
}

function compileAssignment(c: Compiler, targets: Target[], value: Operation<Value>): Operation<void> {
  const only = targets.length === 1 ? targets[0] : targets.find((target) => target.kind === "fault");
  if (only) return compileTarget(c, only, value);
  return call(
    setAll,
    list(targets.map((target) => postpone<Value>(compileTarget(c, target, constant(""))))),
    value,
  );
}

function compileAliased(c: Compiler, source: Expression): Operation<Node> {
  if (source.kind === "extrinsic")
    return call(callForAlias, c.m, c.line(source.entry), compileActuals(c, source.actuals));
  return isVariable(source) ? call(aliasedNode, c.target(source)) : call(notAnAlias);
}

const compileKept = (c: Compiler, { names }: Exclusion) => list(names.map((name) => compileSymbol(c, name)));

export const variableTopic: Topic = {
  title: "Variables",
  commands: [
    command({
      name: "SET",
      short: ["S"],
      syntax: "SET variable=value | (variable,...)=value | *alias=variable",
      doc: "Gives variables a value. $PIECE, $EXTRACT and some special variables can be set too. With `*`, the name or subscripted container becomes an alias of the variable.",
      examples: [
        ["SET (a,b)=2,c=a+b WRITE c", "4"],
        ["SET a=1,*b=a,b=2 WRITE a", "2"],
      ],
      argument: "Assignment",
      compile: (c, argument) =>
        argument.kind === "alias"
          ? call(setAlias, c.m.locals, c.target(argument.target), compileAliased(c, argument.source))
          : compileAssignment(c, argument.targets, c.value(argument.value)),
    }),
    command({
      name: "KILL",
      short: ["K"],
      syntax: "KILL {variable | (name,...) | *{alias}}",
      doc: "Removes a variable and its descendants, or all locals but those in parentheses. With `*`, parts an alias from its variable.",
      examples: [["SET a(1)=1,a(2)=2 KILL a(1) WRITE $DATA(a(1)),$DATA(a)", "010"]],
      argument: "Removal",
      bare: (c) => call(killAllBut, c.m, []),
      compile(c, removal) {
        if (removal.kind === "exclusion") return call(killAllBut, c.m, compileKept(c, removal));
        if (removal.kind !== "unaliasing") return call(kill, c.variable(removal));
        return removal.variable
          ? call(killAlias, c.target(removal.variable))
          : call(killAllAliases, c.m.locals);
      },
    }),
    command({
      name: "ZKILL",
      short: ["ZK", "ZWI", "ZWITHDRAW"],
      syntax: "ZKILL variable",
      doc: "Removes a variable's value, and leaves its descendants.",
      examples: [["SET a=1,a(1)=2 ZKILL a WRITE $DATA(a)", "10"]],
      argument: "RequiredVariable",
      compile: (c, variable) => call(zkill, c.variable(variable)),
    }),
    command({
      name: "NEW",
      short: ["N"],
      syntax: "NEW {name | (name,...) | $special}",
      doc: "Puts a local aside until this level ends, or all locals but those in parentheses.",
      examples: [['SET a=1 XECUTE "NEW a SET a=2" WRITE a', "1"]],
      argument: "Hiding",
      bare: (c) => call(hideAllBut, c.m, []),
      compile(c, hidden) {
        if (hidden.kind === "fault") return c.fault(hidden);
        if (hidden.kind === "special") return call(hideSpecial, c.m, hidden.declaration);
        return hidden.kind === "exclusion"
          ? call(hideAllBut, c.m, compileKept(c, hidden))
          : call(hide, c.m, compileSymbol(c, hidden));
      },
    }),
    command({
      name: "MERGE",
      short: ["M"],
      syntax: "MERGE variable=variable",
      doc: "Copies a variable and its descendants into another, which keeps what they do not replace.",
      examples: [["SET a(1,2)=3 MERGE b(0)=a(1) WRITE b(0,2)", "3"]],
      argument: "Merger",
      compile: (c, { target, source }) => call(merge, c.m, c.target(target), c.variable(source)),
    }),
  ],
};
