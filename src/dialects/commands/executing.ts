import path from "node:path";
import { statOf } from "../../host/files";
import { CommandDialect } from "../../session/accounts/account-dialect";
import type { Session } from "../../session/session";

/** Has the commands that the action runs read in the running program's dialect. */
export function inDialect<Result>(session: Session, action: () => Result): Result {
  const state = session.state(CommandDialect);
  const outer = state.name;
  state.name = session.vm.dialect;
  try {
    return action();
  } finally {
    state.name = outer;
  }
}

/** Whether the operating system has a command of that name, which jBASE's shell would run. */
export function onPath(session: Session, word: string): boolean {
  if (!/^[\w./~-]+$/.test(word)) return false;
  const places = word.includes("/")
    ? [session.account.directory]
    : (process.env.PATH ?? "").split(path.delimiter);
  return places.some((place) => statOf(path.resolve(place, word))?.isFile());
}
