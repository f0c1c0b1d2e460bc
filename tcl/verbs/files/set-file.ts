import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { accountDirectory, locateFile } from "../../../src/session/files/file-location";
import { TranslationFiles } from "../../../src/session/files/lookup";
import { readVocEntry } from "../../../src/session/files/voc-entries";
import { confirm } from "../../../src/session/terminal/confirm";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { DECLINED } from "../../asking";
import { verb } from "../../verb";

const USUAL_POINTER = "QFILE";

export const setFile = verb({
  name: "SET.FILE",
  syntax: "SET.FILE account file {pointer} {NO.QUERY}",
  doc: "Writes a Q-pointer, QFILE by default, through which this account reaches a file of another.",
  example: "SET.FILE QMSYS ERRMSG MESSAGES",
  run({ session, args }) {
    const { terminal, files } = session;
    const noQuery = args.takeOption("NO.QUERY");
    const asksAll = !args.peek();
    const account = args.next()?.text ?? terminal.ask("Account: ");
    const directory = accountDirectory(session, account);
    if (directory === undefined) throw new CommandError(`Account name '${account}' is not in register`);
    const typed = args.next()?.text ?? terminal.ask("Filename: ");
    const name = [typed, upcase(typed)].find(
      (each) => locateFile(session, each, false, directory) !== Status.NVR,
    );
    if (!name) throw new CommandError("File name is not in target VOC");
    const pointer =
      (asksAll ? terminal.ask(`Pointer (default ${USUAL_POINTER}): `) : args.next()?.text) || USUAL_POINTER;
    args.expectEnd();

    const existing = readVocEntry(files.voc, pointer);
    if (existing && existing.type !== "Q") throw new CommandError("Pointer name is already in VOC");
    if (existing && pointer !== USUAL_POINTER && !noQuery) {
      terminal.writeLine("Pointer name is already in VOC");
      if (!confirm(session, "Overwrite (Y/N/Q)? ")) return DECLINED;
    }
    files.voc.write(pointer, ["Q", account.includes("/") ? account : upcase(account), name].join(FM));
    session.state(TranslationFiles).close();
  },
});
