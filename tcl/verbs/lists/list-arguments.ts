// What the verbs for select lists have in common.
import { CommandError } from "../../../src/errors/command-error";
import { HIGHEST_LIST, makeList } from "../../../src/session/lists/select-lists";
import type { Session } from "../../../src/session/session";
import type { Arguments } from "../../verb";

export function takeListNumber(args: Arguments, missing = "Invalid select list number"): number {
  const list = args.takeNumber();
  if (list === undefined) throw new CommandError(missing);
  if (!Number.isInteger(list) || list < 0 || list > HIGHEST_LIST)
    throw new CommandError("Invalid select list number");
  return list;
}

/** The number after FROM or TO, or 0 if that keyword is not next. */
export const takeListAfter = (args: Arguments, keyword: "FROM" | "TO"): number =>
  args.takeKeyword(keyword) ? takeListNumber(args) : 0;

export function takeName(args: Arguments, missing: string): string {
  const name = args.next()?.text;
  if (!name) throw new CommandError(missing);
  return name;
}

/** Makes the list, says so unless told not to, and gives its size for @SYSTEM.RETURN.CODE. */
export function deliverList(session: Session, list: number, entries: string[], quiet = false): number {
  makeList(session, list, entries);
  if (!quiet) session.terminal.writeLine(`${entries.length} record(s) selected to select list ${list}`);
  return entries.length;
}
