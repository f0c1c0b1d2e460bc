import fs from "node:fs";
import path from "node:path";
import { LOCKED, type Outcome } from "../../bytecode/signature";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { removeFile, statOf } from "../../host/files";
import { locateFile } from "../../session/files/file-location";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { recordPath } from "../../store/directory-driver";
import { idOfFileName } from "../../store/file-names";
import { type Builtin, statement } from "../declare";
import { withSequential } from "./examples";
import { takeLock } from "./record-access";
import { SequentialFile, type SequentialPlace, toSequential } from "./sequential-file";

type Place = SequentialPlace & { readOnly?: boolean };

function placeAtPath(session: Session, pathname: string): Place | number {
  if (pathname === "") return Status.NAM;
  const file = osPath(session, pathname);
  const parent = path.dirname(file);
  const directory = statOf(parent)?.isDirectory() ? session.store.open(parent) : undefined;
  return { path: file, directory, id: idOfFileName(path.basename(file)) };
}

function placeInFile(session: Session, name: string, id: string): Place | number {
  const location = locateFile(session, name);
  if (typeof location === "number") return location;
  const kind = session.store.kindOf(location.path);
  if (kind !== "directory") return kind ? Status.NDIR : Status.FNF;
  const file = recordPath(location.path, id, location.options.translateIds);
  if (file === undefined) return Status.IID;
  return { ...location.options, path: file, directory: session.store.open(location.path), id };
}

/** With no id, the name is a pathname. A number is the STATUS() of a failure. */
function findPlace(session: Session, name: string, id: string | undefined): Place | number {
  const place = id === undefined ? placeAtPath(session, name) : placeInFile(session, name, id);
  if (typeof place === "number" || !statOf(place.path)?.isDirectory()) return place;
  place.directory?.close();
  return Status.NSEQ;
}

function failure(session: Session, status: number): false {
  session.status = status;
  return false;
}

function isWriteProtected(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return false;
  } catch {
    return statOf(file) !== undefined;
  }
}

function deleteAt(session: Session, place: Place, hasLocked: boolean): Outcome {
  if (place.readOnly) return failure(session, Status.RDONLY);
  if (place.directory && !takeLock(session, place.directory, place.id, "update", hasLocked)) return LOCKED;
  session.store.sync();
  return session.store.changeFile(place.path, () => removeFile(place.path)) || failure(session, Status.FNF);
}

export const sequentialOpening: Builtin[] = [
  statement({
    name: "OPENSEQ",
    syntax:
      "OPENSEQ {name, id | path} {APPEND | OVERWRITE | READONLY} {SHARED} {ENCODING name} TO file " +
      "{ON ERROR ...} {LOCKED ...} {THEN ...} {ELSE ...}",
    doc:
      "Opens and locks a record of a directory file for sequential access. If there is no such record, ELSE is " +
      "taken with STATUS() 0, and the first write makes it. SHARED lets several users add to its end.",
    examples: [["OPENSEQ '$HOLD', 'NEW' TO S ELSE CRT STATUS()", "0"]],
    params: [
      "name: text",
      "id?: text",
      "file: variable",
      "append: bool",
      "overwrite: bool",
      "readOnly: bool",
      "shared: bool",
      "encoding?: text",
      "LOCKED: clause",
    ],
    run(session, name, id, target, append, overwrite, toRead, shared, encoding, hasLocked) {
      // If the variable has this very record open, its output and its lock must go first.
      target.set(undefined);
      const place = findPlace(session, name, id);
      if (typeof place === "number") return failure(session, place);
      try {
        const readOnly = toRead || place.readOnly || isWriteProtected(place.path);
        const lock = readOnly || shared ? "shared" : "update";
        if (place.directory && !takeLock(session, place.directory, place.id, lock, hasLocked)) return LOCKED;
        place.encoding = encoding || place.encoding;
        const file = new SequentialFile(session, place, { readOnly, append, overwrite, shared });
        target.set(file);
        session.status = 0;
        return file.stream !== undefined;
      } finally {
        if (!target.assigned) place.directory?.close();
      }
    },
  }),
  statement({
    name: "CREATE",
    syntax: "CREATE file {ON ERROR ...} {THEN ...} {ELSE ...}",
    doc: "Makes, empty, a record that OPENSEQ did not find. ELSE is taken if it exists or cannot be made.",
    examples: [["OPENSEQ '$HOLD', 'EMPTY' TO S ELSE CREATE S THEN CRT 'made'", "made"]],
    params: ["file: value"],
    run(session, value) {
      const file = toSequential(value);
      return file.stream ? failure(session, Status.SQEX) : elseOnRefusal(session, () => file.writable());
    },
  }),
  statement({
    name: "DELETESEQ",
    syntax: "DELETESEQ {name, id | path} {ON ERROR ...} {LOCKED ...} {THEN ...} {ELSE ...}",
    doc: "Deletes a record of a directory file, or the file at a pathname. ELSE is taken if there is none.",
    examples: [
      [
        withSequential(
          "WRITESEQ 'x' TO S ELSE STOP",
          "CLOSESEQ S",
          "DELETESEQ '$HOLD', 'LOG' THEN CRT 'gone'",
        ),
        "gone",
      ],
    ],
    params: ["name: text", "id?: text", "LOCKED: clause"],
    run(session, name, id, hasLocked) {
      const place = findPlace(session, name, id);
      if (typeof place === "number") return failure(session, place === Status.NDIR ? Status.FNF : place);
      try {
        return deleteAt(session, place, hasLocked);
      } finally {
        place.directory?.close();
      }
    },
  }),
];

const REFUSALS: number[] = [Status.NSEQ, Status.RDONLY, Status.PERM, Status.FNF];

/**
 * A write that is refused takes the ELSE clause, and any other fault is left for ON ERROR.
 * @param anyFault For a statement that has no ON ERROR clause.
 */
export function elseOnRefusal(session: Session, write: () => void, anyFault = false): boolean {
  try {
    write();
  } catch (error) {
    if (!(error instanceof FileError) || !(anyFault || REFUSALS.includes(error.status))) throw error;
    session.osError = error.osError;
    return failure(session, error.status);
  }
  session.status = 0;
  return true;
}
