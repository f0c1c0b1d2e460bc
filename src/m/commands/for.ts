// FOR. Each loop gives QUIT if the body ended it, and any other flow that must leave the line.
import type { Compiler } from "../compiler/compiler";
import { command } from "../compiler/declarations";
import type { Code } from "../engine/code";
import { call, constant, evaluate, first, isConstant, NOTHING, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import { type Flow, QUIT, SKIP } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import type { LoopRange } from "../syntax/tree";
import { add, compareNumbers, isNegative } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { toNumber, type Value } from "../values/value";
import { LocalReference } from "../variables/local-reference";
import type { Reference } from "../variables/reference";

type Body = Code<Flow>;

const endsLoop = (flow: Flow): boolean => flow !== undefined && flow !== SKIP;
const afterLoop = (flow: Flow): Flow => (flow === QUIT ? undefined : flow);

function forever(m: MProcess, body: Body): Flow {
  for (;;) {
    const flow = body.run();
    if (endsLoop(flow)) return flow;
    m.poll();
  }
}

function once(variable: LocalReference, value: Value, body: Body): Flow {
  variable.set(value);
  const flow = body.run();
  return endsLoop(flow) ? flow : undefined;
}

function count(
  m: MProcess,
  variable: LocalReference,
  start: Numeric,
  step: Numeric,
  limit: Numeric | undefined,
  body: Body,
): Flow {
  const direction = isNegative(step) ? -1 : 1;
  const isPast = (value: Numeric) => limit !== undefined && compareNumbers(value, limit) * direction > 0;
  variable.set(start);
  if (isPast(start)) return undefined;
  const { symbol } = variable;
  const isPlain = variable.keys.length === 0;
  for (;;) {
    const flow = body.run();
    if (endsLoop(flow)) return flow;
    const next = add(toNumber((isPlain ? symbol.node.value : undefined) ?? variable.get()), step);
    if (isPast(next)) return undefined;
    if (isPlain) symbol.node.value = next;
    else variable.set(next);
    m.poll();
  }
}

const asLocal = (reference: Reference): LocalReference =>
  reference instanceof LocalReference ? reference : fail("VAREXPECTED");

function compileRange(
  c: Compiler,
  variable: Operation<LocalReference>,
  { start, step, limit }: LoopRange,
  body: Body,
): Operation<Flow> {
  if (!step) return call(once, variable, c.value(start), body);
  return call(count, c.m, variable, c.number(start), c.number(step), limit ? c.number(limit) : NOTHING, body);
}

/** The variable's subscripts are evaluated once, for all the ranges. */
function overRanges(
  variable: LocalReference,
  shared: { variable?: LocalReference },
  ranges: Operation<Flow>[],
): Flow {
  for (const range of ranges) {
    shared.variable = variable;
    const flow = evaluate(range);
    if (flow !== undefined) return flow;
  }
}

export const forCommand = command({
  name: "FOR",
  short: ["F"],
  syntax: "FOR {variable=start{:step{:limit}},...}",
  doc: "Runs the rest of the line for each value, or with no argument until QUIT or GOTO.",
  examples: [['FOR i=1:2:5,"x" WRITE i', "135x"]],
  argument: "Loop",
  unconditional: true,
  loops: true,
  withRest(c, loop, body) {
    if (!loop) return call(afterLoop, call(forever, c.m, body));
    const target = c.target(loop.variable);
    const variable = call(asLocal, target);
    if (loop.ranges.length === 1 || isConstant(target))
      return call(afterLoop, first(loop.ranges.map((range) => compileRange(c, variable, range, body))));
    const shared: { variable?: LocalReference } = {};
    const ranges = loop.ranges.map((range) =>
      compileRange(
        c,
        call(() => shared.variable!),
        range,
        body,
      ),
    );
    return call(afterLoop, call(overRanges, variable, shared, constant(ranges)));
  },
});
