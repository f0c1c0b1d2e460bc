// Whole files and directories of the operating system.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { readBytes, removeFile, replaceFile, statOf, syncPath, withOsFaults } from "../../host/files";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { FM, swapMarks, VM } from "../../values/marks";
import { flag } from "../../values/value";
import { type Builtin, builtin, statement } from "../declare";
import { elseOnRefusal } from "./sequential-opening";

function directoryEntries(directory: string): string {
  if (!statOf(directory)?.isDirectory()) return "";
  return withOsFaults(`list ${directory}`, () => fs.readdirSync(directory))
    .sort()
    .map((name) => swapMarks(name) + VM + (statOf(path.join(directory, name))?.isDirectory() ? "D" : "F"))
    .join(FM);
}

function rename({ store }: Session, from: string, to: string): void {
  if (statOf(to) ?? store.kindOf(to)) throw new FileError(Status.EXISTS, `${to} already exists`);
  store.sync();
  if (store.kindOf(from) === "hashed") store.renameFile(from, to);
  else {
    const move = () => withOsFaults(`rename ${from}`, () => fs.renameSync(from, to));
    store.changeFile(from, () => store.changeFile(to, move));
  }
}

const WRITTEN = "OSWRITE 'text' TO '$HOLD/A'";

export const pathnames: Builtin[] = [
  builtin({
    name: "DIR",
    doc: "The entries of a directory, one to a field: its name, then as a second value F for a file or D for a directory.",
    examples: [["OSWRITE 'text' TO '$COMO/A'\nCRT DIR('$COMO')", "A]F"]],
    params: ["path: text"],
    returns: "text",
    run: (session, pathname) => directoryEntries(osPath(session, pathname)),
  }),
  statement({
    name: "OSREAD",
    syntax: "OSREAD target {ENCODING name} FROM path {ON ERROR ...} {THEN ...} {ELSE ...}",
    doc: "Reads a whole file, as bytes unless an encoding is named. ELSE is taken if there is no such file.",
    examples: [[`${WRITTEN}\nOSREAD T FROM '$HOLD/A' THEN CRT T`, "text"]],
    params: ["target: variable", "encoding?: text", "path: text"],
    run(session, target, encoding, pathname) {
      const bytes = readBytes(osPath(session, pathname));
      target.set(bytes ? decodeText(bytes, encoding || "NULL") : "");
      session.status = bytes ? 0 : Status.RNF;
      return bytes !== undefined;
    },
  }),
  statement({
    name: "OSWRITE",
    syntax: "OSWRITE text {ENCODING name} TO path {ON ERROR ...}",
    doc: "Makes or replaces a whole file in one step, as bytes unless an encoding is named.",
    examples: [[`${WRITTEN}\nCRT TRANS('$HOLD', 'A', 1, 'X')`, "text"]],
    params: ["text: text", "encoding?: text", "path: text"],
    run(session, text, encoding, pathname) {
      const file = osPath(session, pathname);
      session.store.sync();
      session.store.changeFile(file, () => replaceFile(file, encodeText(text, encoding || "NULL")));
      syncPath(file);
      session.status = 0;
    },
  }),
  statement({
    name: "OSDELETE",
    syntax: "OSDELETE path {ON ERROR ...}",
    doc: "Deletes a file, though not a directory. STATUS() is 3003 if there was none.",
    examples: [[`${WRITTEN}\nOSDELETE '$HOLD/A'\nOSREAD T FROM '$HOLD/A' ELSE CRT 'gone'`, "gone"]],
    params: ["path: text"],
    run(session, pathname) {
      session.store.sync();
      const file = osPath(session, pathname);
      session.status = session.store.changeFile(file, () => removeFile(file)) ? 0 : Status.FNF;
    },
  }),
  builtin({
    name: "OSRENAME",
    doc: "Renames a file or a directory, unless the new name is taken. Gives 1, or 0 with the reason in STATUS().",
    examples: [[`${WRITTEN}\nCRT OSRENAME('$HOLD/A', '$HOLD/RENAMED')`, "1"]],
    params: ["from: text", "to: text"],
    returns: "number",
    run: (session, from, to) =>
      flag(elseOnRefusal(session, () => rename(session, osPath(session, from), osPath(session, to)), true)),
  }),
];
