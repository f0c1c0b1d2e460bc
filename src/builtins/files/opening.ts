import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { createPart } from "../../session/files/file-creation";
import { type FileLocation, splitDictionary } from "../../session/files/file-location";
import { osPath } from "../../session/files/file-paths";
import { FileVariable, toFileVariable } from "../../session/files/file-variable";
import { openLocation } from "../../session/files/files";
import { TranslationFiles } from "../../session/files/lookup";
import type { Session } from "../../session/session";
import { VirtualFiles } from "../../session/vfs/virtual-files";
import type { OpenOptions } from "../../store/store";
import { Cell } from "../../values/cell";
import { atCell, type Builtin, statement } from "../declare";
import { withFile } from "./examples";
import { fileIn } from "./record-access";
import { SequentialFile } from "./sequential-file";

const OPTIONS = [
  "readOnly: bool",
  "nonTransactional: bool",
  "sync: bool",
  "encoding?: text",
  "OPEN.FAIL.ZERO.FVAR: mode",
] as const;

const OPTIONS_SYNTAX = "{READONLY} {NON.TRANSACTIONAL} {SYNC} {ENCODING name}";

export function openVariable(
  session: Session,
  location: FileLocation | number,
  name: string,
  options: Pick<OpenOptions, "readOnly" | "nonTransactional" | "encoding"> & { sync: boolean },
): FileVariable | undefined {
  const { readOnly, nonTransactional } = options;
  const file = openLocation(session, location, {
    readOnly,
    nonTransactional,
    encoding: options.encoding,
    name,
  });
  if (!file || typeof location === "number") return undefined;
  const { encoding, markMapping, synchronous } = location.options;
  const variable = new FileVariable(file, name, { encoding: options.encoding || encoding, markMapping });
  variable.synchronous = options.sync || synchronous === true;
  session.status = 0;
  // QM gives the file's modulus, which programs only test for being above zero.
  session.inmat = 1;
  return variable;
}

function assignOpened(target: Cell, variable: FileVariable | undefined, zeroOnFailure: boolean): boolean {
  target.set(variable ?? (zeroOnFailure ? 0 : undefined));
  return variable !== undefined;
}

/** Unless it is shared, a program's caller gets its own default file back. */
function defaultFileCell(session: Session, shared: boolean): Cell {
  const cell = session.vm.at("@STDFIL");
  if (shared) return cell;
  const earlier = new Cell(cell.peek());
  session.vm.onReturn(() => {
    cell.set(earlier.peek());
    earlier.set(undefined);
  });
  return cell;
}

export const opening: Builtin[] = [
  statement({
    name: "OPEN",
    syntax: `OPEN {dict,} name {TO file} ${OPTIONS_SYNTAX} {ON ERROR ...} {THEN ...} {ELSE ...}`,
    doc:
      "Opens a file by its name in the VOC, or its dictionary if dict is 'DICT'. 'NAME,PART' is part of a " +
      "multifile. With no TO it becomes the default file. In the ELSE clause STATUS() says why it failed.",
    examples: [["OPEN 'NOWHERE' TO F ELSE CRT STATUS()", "3007"]],
    params: ["dict?: text", "name: text", "file?: variable", ...OPTIONS, "STDFIL.SHARED: mode"],
    run(session, dict, name, target, readOnly, nonTransactional, sync, encoding, zeroOnFailure, shared) {
      const [fileName, prefixed] = splitDictionary(name);
      const location = session.files.locate(fileName, prefixed || dict?.trim().toUpperCase() === "DICT");
      const variable = openVariable(session, location, name, { readOnly, nonTransactional, sync, encoding });
      return assignOpened(target ?? defaultFileCell(session, shared), variable, zeroOnFailure);
    },
  }),
  statement({
    name: "OPENPATH",
    syntax: `OPENPATH path TO file ${OPTIONS_SYNTAX} {ON ERROR ...} {THEN ...} {ELSE ...}`,
    doc: "Opens a hashed file, or any directory, by its pathname. A relative one starts at the account.",
    examples: [["OPENPATH 'BP' TO F THEN CRT FILEINFO(F, 3)", "4"]],
    params: ["path: text", "file: variable", ...OPTIONS],
    run(session, path, target, readOnly, nonTransactional, sync, encoding, zeroOnFailure) {
      const location = path === "" ? Status.NAM : { path: osPath(session, path), options: {} };
      const variable = openVariable(session, location, "", { readOnly, nonTransactional, sync, encoding });
      return assignOpened(target, variable, zeroOnFailure);
    },
  }),
  statement({
    name: "CLOSE",
    aliases: ["CLOSESEQ"],
    syntax: "CLOSE file {ON ERROR ...}",
    doc:
      "Lets go of a file variable, sequential or not. The file closes, and its locks are freed, once no other " +
      "variable holds it.",
    examples: [[withFile("CLOSE F", "CRT FILEINFO(F, 0)"), "0"]],
    params: ["file: source"],
    run(session, file) {
      if (file.peek() instanceof SequentialFile) session.status = 0;
      if (typeof file.peek() === "object") file.set(0);
    },
  }),
  statement({
    name: "CLEARFILE",
    syntax: "CLEARFILE {file} {ON ERROR ...}",
    doc: "Deletes every record of a file. It is not allowed in a transaction.",
    examples: [
      [
        "OPEN '$HOLD' TO F ELSE STOP\nWRITE 1 TO F, 'A'\nCLEARFILE F\nREAD R FROM F, 'A' ELSE CRT 'gone'",
        "gone",
      ],
    ],
    params: ["file?: value", "ON.ERROR: clause"],
    run(session, file, onError) {
      fileIn(session, file).file.clear({ onError });
      session.status = 0;
    },
  }),
  statement({
    name: "MARK.MAPPING",
    syntax: "MARK.MAPPING file, {ON | OFF | condition}",
    doc: "With OFF, records of a directory file are read and written as bytes, with no field marks for newlines.",
    examples: [
      [
        "OPEN '$HOLD' TO F ELSE STOP\nWRITE 'ab' TO F, 'A'\nMARK.MAPPING F, OFF\nREAD R FROM F, 'A' THEN CRT LEN(R)",
        "3",
      ],
    ],
    params: ["file: value", "on: bool"],
    run(_session, file, on) {
      toFileVariable(file).text.markMapping = on;
    },
  }),
  statement({
    name: "CREATE.FILE",
    syntax: "CREATE.FILE path {DIRECTORY | DYNAMIC} {ON ERROR ...}",
    doc: "Makes a file at a pathname, with no dictionary or VOC entry. A hashed one must lie in an account.",
    examples: [["CREATE.FILE 'SCRATCH' DYNAMIC\nOPENPATH 'SCRATCH' TO F THEN CRT FILEINFO(F, 3)", "3"]],
    params: ["path: text", "directory: bool", "dynamic: bool"],
    run(session, pathname, directory) {
      const path = osPath(session, pathname);
      const existing = session.store.kindOf(path);
      if (existing && !(directory && existing === "directory")) {
        throw new FileError(Status.EXISTS, `${path} already exists`, 0, "SYS.FILESYS.CREATION_ERROR");
      }
      createPart(session.store, path, { directory });
      session.status = 0;
    },
  }),
  statement({
    name: "FLUSH.DH.CACHE",
    syntax: "FLUSH.DH.CACHE",
    doc: "Closes the files that TRANS() keeps open and those in the VFS cache, so that their names are looked up afresh.",
    examples: [["FLUSH.DH.CACHE\nCRT TRANS('VOC', 'MD', 3, 'X')", "VOC"]],
    params: [],
    run(session) {
      session.state(TranslationFiles).close();
      session.state(VirtualFiles).flushCache();
    },
  }),
  atCell({
    name: "@STDFIL",
    doc: "The default file variable, which an OPEN with no TO sets, and a statement that names no file uses.",
    examples: [["$MODE STDFIL\nOPEN 'VOC' ELSE STOP\nCRT FILEINFO(@STDFIL, 1)", "VOC"]],
    writable: true,
  }),
];
