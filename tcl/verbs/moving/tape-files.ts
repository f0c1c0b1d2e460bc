// The verbs that move the records of one file to and from a tape.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { splitFileName } from "../../../src/session/files/file-location";
import type { Session } from "../../../src/session/session";
import { using, withoutCompiledTail } from "../../../src/transfer/account-work";
import { fromUtf8, toUtf8 } from "../../../src/transfer/bytes";
import { AccountReader } from "../../../src/transfer/tape/account-stream";
import type { Tape } from "../../../src/transfer/tape/drive";
import { readDump, writeDump } from "../../../src/transfer/tape/dump";
import { fromPickItem } from "../../../src/transfer/tape/pick-items";
import { needsUtf8, RecordLoader, recordsForTape, type TapeRecord } from "../../../src/transfer/tape/records";
import { safeName } from "../../../src/transfer/tape/restored-files";
import { upcase } from "../../../src/values/characters/letter-case";
import { DECLINED, takeFileOr, takeIds } from "../../asking";
import { type Arguments, type Verb, verb } from "../../verb";
import { takeListNumber } from "../lists/list-arguments";
import { findAccount } from "./tape-accounts";
import { requireTape, rewind } from "./tape-drive";

function takeNamedFile(
  args: Arguments,
  failure: (name: string) => string,
): ReturnType<Arguments["takeFile"]> {
  const name = args.peek()?.text ?? "";
  return takeFileOr(args, () => new CommandError(failure(name)));
}

const takeTarget = (args: Arguments) => takeNamedFile(args, (name) => `File ${name} does not exist`);

/** Takes `{ids} {FROM list}`. Undefined stands for the whole file. */
export function takeChosenIds(session: Session, args: Arguments): string[] | undefined {
  const ids: string[] = [];
  let list: number | undefined;
  while (args.peek()) {
    if (args.takeKeyword("FROM")) list = takeListNumber(args);
    else ids.push(args.next()!.text);
  }
  if (list !== undefined && !session.lists.active(list))
    throw new CommandError(`Select list ${list} is not active`);
  if (list === undefined && ids.length > 0) return ids;
  return session.lists.active(list ?? 0) ? ids.concat(session.lists.take(list ?? 0)) : undefined;
}

function* withoutTails(records: Iterable<TapeRecord>): Iterable<TapeRecord> {
  for (const [id, item] of records) yield [id, withoutCompiledTail(item)];
}

const takeDumpOptions = (args: Arguments) => ({
  binary: args.takeOption("BINARY"),
  brief: args.takeOption("DET.SUP"),
  uncounted: args.takeOption("COUNT.SUP"),
});

const dump = verb({
  name: "T.DUMP",
  syntax: "T.DUMP {DICT} file {id...} {FROM list} {BINARY} {DET.SUP} {COUNT.SUP}",
  doc:
    "Writes records to the tape for T.LOAD: those named, those of a select list, or all. BINARY keeps the line " +
    "ends of a directory file as they are. DET.SUP leaves out the line for each record, and COUNT.SUP the total.",
  example: "T.DUMP ORDERS",
  run({ session, args }) {
    const { terminal } = session;
    const { binary, brief, uncounted } = takeDumpOptions(args);
    const tape = requireTape(session);
    const { name, dict, file } = takeNamedFile(args, (name) => `Cannot open ${name}`);
    const ids = takeChosenIds(session, args);
    const utf8 = needsUtf8(session, file, ids);
    const records = recordsForTape(session, file, { utf8, binary }, ids);
    let count = 0;
    tape.write((writer) => {
      writer.label(toUtf8(dict ? `DICT ${name}` : name), utf8);
      writeDump(writer, dict ? withoutTails(records) : records, ([id, record]) => {
        count++;
        if (!brief)
          terminal.writeLine(
            `${`${count}`.padStart(5, "0")} ${utf8 || file.kind === "directory" ? fromUtf8(id) : id} - ${record.length}`,
          );
      });
    });
    if (!uncounted) terminal.writeLine(`${count} items dumped`);
  },
});

const load = verb({
  name: "T.LOAD",
  syntax: "T.LOAD {DICT} file {id...} {OVERWRITING} {BINARY} {DET.SUP} {COUNT.SUP}",
  doc:
    "Loads the next T.DUMP on the tape into a file that exists: the records named, or all. A record that is there " +
    "is kept unless OVERWRITING is given. The other options are those of T.DUMP. A damaged dump loads nothing.",
  example: "T.LOAD ORDERS OVERWRITING",
  run({ session, args }) {
    const { terminal } = session;
    const { binary, brief, uncounted } = takeDumpOptions(args);
    const overwriting = args.takeOption("OVERWRITING");
    const tape = requireTape(session);
    const { name, file } = takeTarget(args);
    const wanted = new Set(takeIds(args));
    tape.preview((reader) => {
      if (reader.startStream()) for (const record of readDump(reader)) void record;
    });
    const count = tape.read((reader) => {
      if (!reader.startStream()) return void terminal.writeLine("End of recorded data.");
      return using(
        new RecordLoader(session, file, { utf8: reader.label?.utf8 ?? false, binary }),
        (loader) => {
          for (const [bytes, record] of readDump(reader)) {
            const id = loader.idOf(bytes);
            if (wanted.size > 0 && !wanted.has(id)) continue;
            if (!overwriting && file.read(id) !== undefined) terminal.writeLine(`${id} exists on file.`);
            else if (loader.write(id, record) && !brief)
              terminal.writeLine(`${`${loader.count}`.padStart(5)} ${id} - ${record.length}`);
          }
          return loader.count;
        },
      );
    });
    if (!uncounted) terminal.writeLine(`${count ?? 0} items loaded into ${name}`);
  },
});

/** The key of a file's dictionary or data in the account that the tape is at, which is checked to its end. */
function keyOfPart(tape: Tape, fileName: string, dict: boolean): string | undefined {
  const [wantedFile, wantedPart = wantedFile] = splitFileName(fileName);
  return tape.preview((reader) => {
    const keys = new Map<string, string>();
    let file = "";
    for (const entry of AccountReader.next(reader)!.entries()) {
      if (entry.kind === "dictionary") file = safeName(entry.name);
      if (entry.kind === (dict ? "dictionary" : "data"))
        keys.set(dict ? file : `${file},${safeName(entry.name)}`, entry.key);
    }
    const wanted = dict ? wantedFile : `${wantedFile},${wantedPart}`;
    return keys.get(wanted) ?? keys.get(upcase(wanted));
  });
}

const selectiveRestore = verb({
  name: "SEL.RESTORE",
  syntax: "SEL.RESTORE {DICT} file {id...} {BINARY} {DET.SUP}",
  doc:
    "Loads one file of an ACCOUNT.SAVE or FILE.SAVE into a file that exists: the records named, or all. They " +
    "replace any that are there. It asks which account and file on the tape, and with DICT takes that file's dictionary.",
  example: "SEL.RESTORE ORDERS 1001",
  run({ session, args }) {
    const { terminal } = session;
    const [binary, brief] = [args.takeOption("BINARY"), args.takeOption("DET.SUP")];
    const tape = requireTape(session);
    const { name, dict, file } = takeTarget(args);
    const wanted = new Set(takeIds(args));
    rewind(session, tape);
    const accountName = terminal.ask("Account name on tape (blank to quit): ").trim();
    const fileName = accountName && terminal.ask("File name on tape (blank to quit): ").trim();
    if (fileName === "") return DECLINED;
    findAccount(session, tape, accountName);
    const key = keyOfPart(tape, fileName, dict);
    if (key === undefined) throw new CommandError(`File: ${fileName} not found.`, Status.FNF);
    if (!brief) terminal.writeLine(`      ${fileName}`);
    tape.read((reader) => {
      const account = AccountReader.next(reader)!;
      using(new RecordLoader(session, file, { utf8: account.utf8, binary }), (loader) => {
        for (const entry of account.entries()) {
          if (entry.kind !== "record" || entry.key !== key) continue;
          const id = loader.idOf(entry.id);
          if (wanted.size > 0 && !wanted.has(id)) continue;
          if (loader.write(id, dict ? fromPickItem(entry.record) : entry.record) && !brief)
            terminal.writeLine(`        ${id}`);
        }
        terminal.writeLine(`${loader.count} items loaded into ${name}`);
      });
    });
  },
});

export const tapeFileVerbs: Verb[] = [dump, load, selectiveRestore];
