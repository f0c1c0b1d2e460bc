// Where M calls QMBasic: `DO &MV.NAME(...)` and `$&MV.NAME(...)`.
import { Abort, Chain, programError, Stop } from "../../errors/errors";
import { Cell } from "../../values/cell";
import { toScalar } from "../../values/value";
import { fail } from "../errors/m-error";
import type { Passed } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import { toText, type Value } from "../values/value";
import { assign } from "../variables/tree";
import { Node } from "../variables/node";
import { fromM, textFromM, toM } from "./values";

const PACKAGE = /^MV(?:\.([^^]+))?$/i;

function cellOf(actual: Passed): Cell {
  const value = actual instanceof Node ? actual.value : actual;
  return new Cell(value === undefined ? undefined : fromM(value));
}

function callProgram(m: MProcess, name: string, cells: Cell[]): void {
  const { vm, store } = m.session;
  const { level } = store.transactions;
  m.devices.flush();
  m.devices.principal.giveBackInput();
  try {
    vm.call(name, cells);
    if (store.transactions.level !== level)
      throw programError("INVALID_IN_TXN", `${name} must end the transactions that it begins, and no others`);
  } catch (thrown) {
    while (store.transactions.level > level) store.transactions.rollback();
    if (thrown instanceof Stop || thrown instanceof Chain || (thrown instanceof Abort && thrown.code === 1))
      throw programError("STOPPED", `${name} ended without returning`);
    throw thrown;
  }
}

function callPsl(m: MProcess, name: string, actuals: Passed[]): Value {
  const { PSL_CALLS } = require("../psl/runtime") as typeof import("../psl/runtime");
  const run = Object.hasOwn(PSL_CALLS, name.slice(4)) ? PSL_CALLS[name.slice(4)]! : fail("ZCCTENV", name);
  return run(m, ...actuals.map((actual) => toText((actual instanceof Node ? actual.value : actual) ?? "")));
}

/** @param name All that follows the &. After MV alone, the program's name is the first argument. */
export function callExternal(m: MProcess, name: string, given: Passed[], wantsValue: boolean): Value {
  if (name.startsWith("PSL.")) return callPsl(m, name, given);
  const [, written] = PACKAGE.exec(name) ?? fail("ZCCTENV", name);
  const [first] = given;
  const program =
    written ?? textFromM((first instanceof Node ? first.value : first) ?? fail("ZCCTENV", name));
  const actuals = written === undefined ? given.slice(1) : given;
  const [result, cells] = [new Cell(""), actuals.map(cellOf)];
  const before = cells.map((cell) => cell.peek());
  try {
    callProgram(m, program, wantsValue ? [result, ...cells] : cells);
    actuals.forEach((actual, at) => {
      const value = cells[at]!.peek();
      if (actual instanceof Node && value !== undefined && value !== before[at])
        assign(actual, toM(toScalar(value)));
    });
    return toM(toScalar(result.peek() ?? ""));
  } finally {
    for (const cell of [result, ...cells]) cell.set(undefined);
  }
}
