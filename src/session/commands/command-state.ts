// What the command processor shares with programs.
import { isReleasedFunction } from "../../compiler/released-names";
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { upcase } from "../../values/characters/letter-case";
import { toScalar, type Scalar, type Value } from "../../values/value";
import type { Session } from "../session";

/** The buffers of a running PROC, as programs see them. */
export interface ProcView {
  primaryInput: string;
  readonly secondaryInput: string;
  readonly primaryOutput: string;
  readonly secondaryOutput: string;
}

export class CommandState {
  /** Set by SET.EXIT.STATUS. */
  exitStatus: number | undefined;
  /** The command given with -c. */
  startupCommand = "";
  proc: ProcView | undefined;
  /** The command stack, newest first. */
  stack: string[] = [];
  /** User variables, by upper-case name without the "@". */
  readonly variables = new Map<string, string>();
}

/** Calls a builtin function with arguments of the types that it declares. Undefined if there is none. */
export function callFunction(session: Session, name: string, ...args: Scalar[]): Scalar | undefined {
  const run = session.library.functions.get(name)?.run as
    ((session: Session, ...args: Scalar[]) => Value) | undefined;
  return run && toScalar(run(session, ...args));
}

const bareName = (name: string): string => upcase(name.replace(/^@/, ""));

/** A system @-variable or a user variable. The "@" may be left off. */
export function readVariable(session: Session, name: string): string | undefined {
  const { library, vm } = session;
  const atName = `@${bareName(name)}`;
  if (atName === "@") return undefined;
  // A user variable hides an @-variable that came after the first release.
  const own = session.state(CommandState).variables.get(bareName(name));
  if (own !== undefined) return own;
  if (library.atCells.has(atName)) return vm.text(vm.at(atName).peek() ?? "");
  const computed = callFunction(session, atName);
  return computed === undefined ? undefined : vm.text(computed);
}

const MAX_VARIABLE_NAME = 32;

/** Programs may assign these, but each command sets them anew. */
const CLOCK_VARIABLES = ["DATE", "TIME"];

/** Gives the reason, if the variable cannot be set. As in QM, it keeps no mark but the text mark. */
export function writeVariable(session: Session, name: string, value: string): CommandError | undefined {
  const bare = bareName(name);
  if (bare === "") return new CommandError("Illegal or missing variable name", Status.LENGTH);
  if (bare.length > MAX_VARIABLE_NAME)
    return new CommandError("Variable name has invalid length", Status.LENGTH);
  if (!/^[A-Z\d.]+$/.test(bare))
    return new CommandError("Illegal character in variable name", Status.BAD_NAME);
  const kept = value.replace(/[\xfc-\xff]/g, "");
  const isSystem = isReleasedFunction(`@${bare}`);
  const cell = isSystem ? session.library.atCells.get(`@${bare}`) : undefined;
  if (cell?.writable && !CLOCK_VARIABLES.includes(bare)) session.vm.at(cell.name).set(kept);
  else if (isSystem) return new CommandError(`The @${bare} variable cannot be set`, Status.RDONLY_VAR);
  else session.state(CommandState).variables.set(bare, kept);
  return undefined;
}
