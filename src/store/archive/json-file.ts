import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { writeAt } from "../../host/blocks";
import { DRAFT_PREFIX, draftNamer } from "../../host/drafts";
import { readBytes, removeFile, syncPath, withOsFaults } from "../../host/files";
import { createInFolder, FileMaker, type Ownership } from "../../host/ownership";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

/** Undefined if there is no such file. */
export function readJson<T>(file: string, isValid: (value: Partial<T>) => boolean): T | undefined {
  const bytes = readBytes(file);
  if (!bytes) return undefined;
  try {
    const value = JSON.parse(swapMarks(decodeText(bytes))) as T;
    if (isValid(value as Partial<T>)) return value;
  } catch {
    // It is reported below.
  }
  throw new FileError(Status.IOE, `${file} is damaged`);
}

/** In one step, and on disk. With no model, it is like the data file beside it. */
export function writeInFolder(file: string, bytes: Buffer, model?: Ownership): void {
  const draft = path.join(path.dirname(file), `${DRAFT_PREFIX}${draftNamer()()}`);
  withOsFaults(`write ${file}`, () => {
    const descriptor = model
      ? new FileMaker(path.dirname(file)).create(draft, "wx", model)
      : createInFolder(draft)!;
    try {
      writeAt(descriptor, bytes, 0);
      fs.fdatasyncSync(descriptor);
      fs.renameSync(draft, file);
    } finally {
      fs.closeSync(descriptor);
      removeFile(draft);
    }
  });
  syncPath(path.dirname(file));
}

export const writeJson = (file: string, value: object, model?: Ownership): void =>
  writeInFolder(file, Buffer.from(`${JSON.stringify(value, undefined, 1)}\n`), model);
