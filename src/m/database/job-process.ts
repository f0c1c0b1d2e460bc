// The process that JOB has started.
import fs from "node:fs";
import type { Session } from "../../session/session";
import { asProgram } from "..";
import { Startup } from "../commands/process";
import { findLine } from "../routines/entry-names";
import { callRoutine } from "../runtime/calls";
import { toKey } from "../values/value";
import { assign, reach } from "../variables/tree";
import type { JobOrder } from "./jobs";

const ORDER_DESCRIPTOR = 3;

/** Gives the exit status. */
export function runJob(session: Session): number {
  const order = JSON.parse(fs.readFileSync(ORDER_DESCRIPTOR, "utf8")) as JobOrder;
  fs.closeSync(ORDER_DESCRIPTOR);
  return asProgram(session, (m) => {
    Object.assign(m.state(Startup), { how: "JOB", words: order.commandLine, mode: "OTHER" });
    m.routines.setSearchPath(order.routines);
    m.globals.directory = order.globals;
    for (const [name, keys, value] of order.locals)
      assign(reach(m.locals.symbol(name).node, keys.map(toKey)), value);
    callRoutine(
      m,
      findLine(m, order.entry),
      order.actuals?.map((actual) => actual ?? undefined),
    );
  });
}
