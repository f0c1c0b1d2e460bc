// Where M calls out: `DO &package.name(...)` and `$&package.name(...)`.
import type { QmError } from "../../errors/errors";
import { fail, type MError, mError } from "../errors/m-error";
import type { Passed } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import { toBytes } from "../values/utf8";
import type { Value } from "../values/value";

/** @param name All that follows the &. */
export function callExternal(_m: MProcess, name: string, _actuals: Passed[], _wantsValue: boolean): Value {
  return fail("ZCCTENV", name);
}

/** An error of the store or of QMBasic, as M's traps see it. */
export const foreignError = (error: QmError): MError => mError("SYSCALL", toBytes(error.message));
