import fs from "node:fs";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { createPart, type FileKind } from "../../../src/session/files/file-creation";
import { TranslationFiles } from "../../../src/session/files/lookup";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { verb } from "../../verb";
import { skipTuning } from "./create-file";

function copyAll(session: Session, source: DataFile, path: string): void {
  const target = session.store.open(path)!;
  try {
    for (const [id, record] of source.records()) {
      session.vm.poll();
      if (target.read(id) !== undefined)
        throw new CommandError(`Record '${id}' differs from another only in case`);
      target.write(id, record);
      if (target.read(id) !== record)
        throw new CommandError(`Record '${id}' would not be the same as a text file`);
    }
  } finally {
    target.close();
  }
}

/** The new file is complete before the old one makes way for it. */
function rebuild(session: Session, file: DataFile, kind: FileKind): void {
  const { store } = session;
  const { path } = file;
  const [draft, replaced] = [`${path}.NEW.${process.pid}`, `${path}.OLD.${process.pid}`];
  if (file.lockFile(false) !== 0)
    throw new CommandError("Cannot gain exclusive access to file", Status.EXCLUSIVE);
  createPart(store, draft, kind);
  try {
    const updates = file.updates();
    copyAll(session, file, draft);
    // A file lock does not keep out a WRITE that takes no lock.
    if (file.updates() !== updates)
      throw new CommandError(
        "Another user wrote to the file meanwhile, so it is as it was",
        Status.EXCLUSIVE,
      );
    store.renameFile(path, replaced);
  } catch (error) {
    store.deleteFile(draft);
    throw error;
  }
  store.renameFile(draft, path);
  store.deleteFile(replaced);
  session.state(TranslationFiles).close();
}

function obstacleIn(session: Session, file: DataFile, kind: FileKind): string | undefined {
  if (file.readOnly) return "is read-only";
  if (file.kind === "vfs") return "is a virtual file";
  if (file.path === session.files.voc.path) return "is the VOC";
  if (file.indices().size > 0 || file.trigger) return "has indices or a trigger";
  if (file.collection && kind.directory) return "holds collections";
  const holdsMore = file.kind === "directory" && fs.readdirSync(file.path).length > [...file.ids()].length;
  return holdsMore ? "holds hidden files or directories, which are not records" : undefined;
}

export const configureFile = verb({
  name: "CONFIGURE.FILE",
  syntax: "CONFIGURE.FILE {DICT} file {DYNAMIC | DIRECTORY} {CASE | NO.CASE}",
  doc:
    "Turns a directory file into a hashed one or back, or changes whether the case of ids counts. QM's sizing " +
    "options are accepted and not needed.",
  example: "CONFIGURE.FILE $HOLD DIRECTORY",
  run({ session, args }) {
    const { name, file } = args.takeFile();
    const wasDirectory = file.kind === "directory";
    const kind = { directory: wasDirectory, noCase: file.noCase, collection: file.collection };
    while (args.peek()) {
      if (args.takeKeyword("DIRECTORY")) kind.directory = true;
      else if (args.takeKeyword("DYNAMIC")) kind.directory = false;
      else if (args.takeKeyword("NO.CASE")) kind.noCase = true;
      else if (args.takeKeyword("CASE")) kind.noCase = false;
      else if (!skipTuning(args)) args.expectEnd();
    }
    if (kind.directory === wasDirectory && (wasDirectory || kind.noCase === file.noCase)) return;
    const obstacle = obstacleIn(session, file, kind);
    if (obstacle) throw new CommandError(`Cannot convert ${name}: it ${obstacle}`, Status.MODE);
    rebuild(session, file, kind);
  },
});
