import { CommandError } from "../src/errors/command-error";
import type { Session } from "../src/session/session";
import { SentenceArguments } from "../tcl/arguments";
import { DECLINED, takeActiveList, takeIds } from "../tcl/asking";
import { type Arguments, verb } from "../tcl/verb";

const SYNTAX = "SED {{DICT} file {id... | *}}";

function edit(session: Session, args: Arguments): number | void {
  const { editAskedRecords, editRecords, withWorkbench } =
    require("./edit-records") as typeof import("./edit-records");
  const { name, dict, file } = args.takeFile();
  const fileName = dict ? `DICT ${name}` : name;
  if (!args.peek() && !session.lists.active(0))
    return withWorkbench(session, (sed) => editAskedRecords(sed, fileName));
  const ids = args.peek() ? takeIds(args, file) : takeActiveList(session, false);
  if (!ids) return DECLINED;
  if (ids.length === 0) throw new CommandError(`${fileName} has no records`);
  withWorkbench(session, (sed) => editRecords(sed, fileName, ids));
}

export const sedVerbs = [
  verb({
    name: "SED",
    syntax: SYNTAX,
    doc:
      "Edits records on the whole screen, a field to a line. With no id it takes the active select list, or " +
      "else asks; the reply ? lists the file's records. Ctrl-X Ctrl-S saves, Ctrl-X Ctrl-C quits, and F1 " +
      "shows every key and command.",
    example: "SED BP INVOICE",
    run({ session, args }) {
      if (!session.terminal.interactive) throw new CommandError("SED needs a terminal. In a script, use ED.");
      if (args.peek()) return edit(session, args);
      const reply = session.terminal.ask("File name? ").trim();
      if (reply === "") return DECLINED;
      const asked = new SentenceArguments(session, `SED ${reply}`, "SED", SYNTAX);
      try {
        return edit(session, asked);
      } finally {
        asked.close();
      }
    },
  }),
];
