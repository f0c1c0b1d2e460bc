import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { saveCompiled } from "../../../src/query/dictionary/compiled-items";
import { Dictionary } from "../../../src/query/dictionary/dictionary";
import { ExpressionError, itemType } from "../../../src/query/dictionary/field";
import { FileField, readVocEntry } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { extract } from "../../../src/values/arrays/dynamic-array";
import { upcase } from "../../../src/values/characters/letter-case";
import { DECLINED, takeActiveList, takeIds } from "../../asking";
import { verb } from "../../verb";
import { suggestFile } from "../../vocabulary";

const isProgram = (definition: string): boolean => ["I", "C"].includes(itemType(definition));

const programsIn = (file: DataFile): string[] =>
  [...file.records()].filter(([, definition]) => isProgram(definition)).map(([id]) => id);

/** Gives what is wrong with the item, if anything is. */
function compileItem(dictionary: Dictionary, file: DataFile, id: string): string | undefined {
  const definition = file.read(id);
  if (definition === undefined) return `Source record '${id}' not found`;
  if (!isProgram(definition)) return `Record '${id}' is not a C or I-type`;
  if (extract(definition, 2).trim() === "") return `Record '${id}' has no expression`;
  dictionary.session.terminal.writeLine(`Compiling ${id}`);
  try {
    saveCompiled(dictionary, file, dictionary.field(id)!);
    return undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return `${error.message}\nCompilation error in '${id}'`;
    throw error;
  }
}

/** Gives how many had faults. */
function compileItems(session: Session, file: DataFile, ids: string[]): number {
  const dictionary = new Dictionary(session, file);
  return ids.filter((id) => {
    const fault = compileItem(dictionary, file, id);
    if (fault) session.terminal.error(fault);
    return fault;
  }).length;
}

function compileAccount(session: Session, localOnly: boolean): number {
  const { files, terminal } = session;
  let faults = 0;
  for (const name of [...files.voc.ids()].sort()) {
    const entry = readVocEntry(files.voc, name);
    const path = entry?.type === "F" ? (entry.fields[FileField.DICT] ?? "") : "";
    // The system's own dictionaries are not the account's to change.
    if (path === "" || path.startsWith("@") || (localOnly && path.includes("/"))) continue;
    const file = files.open(name, { dict: true });
    if (!file) continue;
    try {
      const ids = programsIn(file);
      if (ids.length > 0) ["", name].forEach((line) => terminal.writeLine(line));
      faults += compileItems(session, file, ids);
    } finally {
      file.close();
    }
  }
  return faults;
}

const outcome = (faults: number): number => (faults > 0 ? -Status.ICOMP : 0);

export const compileDict = verb({
  name: "COMPILE.DICT",
  aliases: ["CD"],
  syntax: "COMPILE.DICT file {item...} {NO.QUERY}, or COMPILE.DICT {ALL | LOCAL}",
  doc: "Checks the I and C items of a dictionary, and readies them for ITYPE(). It takes those named, or select list 0, or all. A query compiles the items that it uses by itself.",
  example: "COMPILE.DICT ORDERS",
  run({ session, args }) {
    const noQuery = args.takeOption("NO.QUERY");
    args.takeOption("NO.PAGE");
    const scope = ["ALL", "LOCAL"].find((keyword) => args.takeKeyword(keyword));
    if (scope) return outcome(compileAccount(session, scope === "LOCAL"));
    args.takeKeyword("DICT");
    const name = args.require("a file name");
    const file = session.files.open(name, { dict: true }) ?? session.files.open(upcase(name), { dict: true });
    if (!file) throw new CommandError(`File ${name} not found${suggestFile(session, name)}`, session.status);
    try {
      const named = takeIds(args);
      const ids =
        named.length > 0
          ? named
          : session.lists.active(0)
            ? takeActiveList(session, noQuery)
            : programsIn(file);
      return ids ? outcome(compileItems(session, file, ids)) : DECLINED;
    } finally {
      file.close();
    }
  },
});
