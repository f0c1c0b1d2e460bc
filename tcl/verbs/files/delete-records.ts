import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import type { DataFile } from "../../../src/store/store";
import { DECLINED, namedOrListed, takeFileOr, takeIds, withLock } from "../../asking";
import { type Arguments, verb } from "../../verb";

function takeSelection(
  session: Session,
  args: Arguments,
  name: string,
  file: DataFile,
): string[] | undefined {
  const noQuery = args.takeOption("NO.QUERY");
  if (!args.takeKeyword("ALL")) {
    const missing = "Record name(s), select list or ALL keyword required";
    return namedOrListed(session, takeIds(args), { noQuery, missing });
  }
  args.expectEnd();
  return noQuery || confirm(session, `Delete all records in ${name}?`) ? [...file.ids()] : undefined;
}

export const deleteRecords = verb({
  name: "DELETE",
  syntax: "DELETE {DICT} file {id ... | ALL} {NO.QUERY}",
  doc: "Deletes the named records, all of them, or those of select list 0.",
  example: "DELETE $HOLD OLD.REPORT",
  run({ session, args }) {
    const { name, file } = takeFileOr(args, () => new CommandError("File not found", Status.NVR));
    const ids = takeSelection(session, args, name, file);
    if (!ids) return DECLINED;
    let count = 0;
    for (const id of ids) {
      session.vm.poll();
      withLock(file, id, () => {
        if (file.read(id) === undefined) return session.terminal.writeLine(`Record '${id}' not found`);
        file.delete(id);
        count++;
      });
    }
    session.terminal.writeLine(`${count} record(s) deleted`);
    return count;
  },
});
