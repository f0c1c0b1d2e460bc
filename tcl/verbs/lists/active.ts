// Verbs that rearrange a list that exists, or work through one.
import fs from "node:fs";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { withOsFaults } from "../../../src/host/files";
import { AccountAccess } from "../../../src/session/accounts/account-access";
import { osPath } from "../../../src/session/files/file-paths";
import { withSavedLists } from "../../../src/session/lists/saved-lists";
import { entriesOf } from "../../../src/session/lists/select-lists";
import type { DataFile } from "../../../src/store/store";
import { FM, swapMarks, VM } from "../../../src/values/marks";
import { type Verb, verb } from "../../verb";
import { deliverList, takeListAfter, takeListNumber, takeName } from "./list-arguments";
import { listNotFound } from "./saved";

function asWord(id: string): string {
  const quote = /[\s"'\\]/.test(id) ? ([...`"'\\`].find((mark) => !id.includes(mark)) ?? '"') : "";
  return quote + id + quote;
}

export const activeListVerbs: Verb[] = [
  verb({
    name: "SORT.LIST",
    syntax: "SORT.LIST name {FROM file}",
    doc: "Sorts a saved select list where it is, as left-justified text.",
    example: "SORT.LIST OVERDUE",
    run({ session, args }) {
      const name = takeName(args, "Source list name required");
      const from = args.takeKeyword("FROM") ? args.takeFile().file : undefined;
      args.expectEnd();
      const sortIn = (file: DataFile): number => {
        const record = file.read(name);
        if (record === undefined) throw listNotFound(name);
        const entries = entriesOf(record).sort();
        file.write(name, entries.join(FM));
        session.terminal.writeLine(`${entries.length} records saved to select list '${name}'`);
        return entries.length;
      };
      return from ? sortIn(from) : withSavedLists(session, sortIn);
    },
  }),
  verb({
    name: "MOVE.LIST",
    syntax: "MOVE.LIST list TO list {KEEP}",
    doc: "Moves what is left of an active select list to another number. KEEP leaves it under the first as well.",
    example: "MOVE.LIST 3 TO 0",
    run({ session, args }) {
      const keep = args.takeOption("KEEP");
      const from = takeListNumber(args, "Select list number missing or invalid");
      if (!args.takeKeyword("TO")) args.expectEnd();
      const to = takeListNumber(args, "Select list number missing or invalid");
      args.expectEnd();
      const entries = session.lists.take(from);
      if (keep) session.lists.set(from, [...entries]);
      return deliverList(session, to, entries, true);
    },
  }),
  verb({
    name: "SHOW.LIST",
    syntax: "SHOW.LIST {list}",
    doc: "Shows an active select list, list 0 by default, as SHOW does but with every entry selected. Those that you clear are dropped from it.",
    example: "SHOW.LIST",
    run({ session, args }) {
      const list = args.peek() ? takeListNumber(args) : 0;
      args.expectEnd();
      if (!session.lists.active(list)) throw new CommandError(`Select list ${list} is not active`);
      const { Picker } =
        require("../../../src/query/actions/show") as typeof import("../../../src/query/actions/show");
      const choices = session.lists.take(list).map((id) => ({ id, lines: id.split(VM, 1), chosen: true }));
      return deliverList(session, list, new Picker(session.terminal, {}, [], choices).pick());
    },
  }),
  verb({
    name: "SELECT.DIR",
    syntax: "SELECT.DIR pathname {TO list}",
    doc: "Makes a select list of the names in an operating system directory, in order.",
    example: "SELECT.DIR BP",
    run({ session, args }) {
      const directory = osPath(session, args.require("a directory pathname"));
      const list = takeListAfter(args, "TO");
      args.expectEnd();
      if (session.state(AccountAccess).rightsTo(directory) === "none")
        throw new CommandError("You may not read that directory", Status.PERM);
      const names = withOsFaults(`list ${directory}`, () => fs.readdirSync(directory));
      return deliverList(session, list, names.map(swapMarks).sort());
    },
  }),
  verb({
    name: "EXECUTE.LIST",
    syntax: "EXECUTE.LIST command {; command}...",
    doc: "Runs the commands for each entry of select list 0, with the entry in place of (). One with a space or a quote in it is quoted.",
    example: "EXECUTE.LIST ANALYSE.FILE ()",
    run({ session, args }) {
      const commands = args.rest().match(/(?:"[^"]*"|'[^']*'|[^;])+/g);
      if (!commands) throw new CommandError("Command required");
      for (const entry of session.lists.take(0)) {
        const id = entry.split(VM, 1)[0]!;
        const fill = (whole: string) => (whole === "()" ? asWord(id) : whole.replaceAll("()", () => id));
        for (const command of commands)
          session.commands.execute(command.replace(/"[^"]*"|'[^']*'|\(\)/g, fill));
      }
    },
  }),
];
