// A directory file: each record is a text file.
import fs from "node:fs";
import path from "node:path";
import { sweepDrafts } from "../host/drafts";
import {
  Drafter,
  draftFile,
  type FileDraft,
  readBytes,
  removeFile,
  replaceFile,
  statOf,
  syncPath,
  withOsFaults,
} from "../host/files";
import { decodeText, encodeAs, encodeText, formToKeep } from "../values/characters/encodings";
import { lineEndOf, linesToRecord, recordToLines } from "../values/characters/text-lines";
import { swapMarks } from "../values/marks";
import type { DirectoryLog } from "./directory-log";
import { fileNameOf, idOfFileName } from "./file-names";
import { illegalId } from "./ids";
import type { FileDriver, TextOptions } from "./store";

export interface DirectoryOptions extends TextOptions {
  /** False if ids are file names as they stand. */
  translateIds?: boolean;
  /** What ends the lines written. By default a record keeps what it has, and a new one has LF. */
  lineEnd?: string;
}

const MAX_FILE_NAME_BYTES = 255;

const isPlainName = (name: string): boolean =>
  !/^\.{0,2}$|[/\0]/.test(name) && Buffer.byteLength(name) <= MAX_FILE_NAME_BYTES;

export const illegalFileName = (id: string): Error =>
  illegalId(id, `at most ${MAX_FILE_NAME_BYTES} bytes as a file name`);

/** Where a record is, or would be. Undefined if no record could have the id. */
export function recordPath(directory: string, id: string, translateIds = true): string | undefined {
  if (/[\xfb-\xff]/.test(id)) return undefined;
  const asGiven = swapMarks(id);
  const name = translateIds ? fileNameOf(id) : asGiven;
  if (!isPlainName(name)) return undefined;
  const file = path.join(directory, name);
  if (name === asGiven || !isPlainName(asGiven) || idOfFileName(asGiven) !== id || statOf(file)) return file;
  // Another program may have saved "a,b.csv" under that very name.
  const untranslated = path.join(directory, asGiven);
  return statOf(untranslated)?.isFile() ? untranslated : file;
}

export class DirectoryDriver implements FileDriver {
  /** Files, and the directory itself, whose latest state may not be on disk yet. */
  private readonly changed = new Set<string>();
  private knownDrafter: Drafter | undefined;

  constructor(
    readonly directory: string,
    private readonly options: DirectoryOptions = {},
    private readonly log?: DirectoryLog,
  ) {}

  get unsynced(): boolean {
    return this.changed.size > 0;
  }

  read(id: string, options?: TextOptions): string | undefined {
    const file = this.pathOf(id);
    const bytes = file === undefined ? undefined : readBytes(file);
    this.log?.seen();
    if (bytes === undefined) return undefined;
    const { encoding, markMapping } = this.settings(options);
    return markMapping ? linesToRecord(decodeText(bytes, encoding)) : decodeText(bytes, encoding);
  }

  write(id: string, record: string, options?: TextOptions): void {
    const file = this.requirePath(id);
    const old = statOf(file)?.isFile() ? this.readOld(file, options) : undefined;
    const bytes = this.encode(record, old, options);
    if (!this.log) replaceFile(file, bytes, undefined, this.drafter);
    else if (this.log.write(file, bytes, old, this.drafter)) return;
    this.changed.add(file).add(this.directory);
    this.unlogged(file);
  }

  /** Does all of a write but its last step, and has the draft on disk. */
  draft(id: string, record: string): FileDraft {
    const file = this.requirePath(id);
    return draftFile(
      file,
      this.encode(record, this.readOld(file, undefined), undefined),
      () => false,
      this.drafter,
    );
  }

  delete(id: string): void {
    const file = this.pathOf(id);
    if (file === undefined || !removeFile(file) || this.log?.removed(file)) return;
    this.changed.add(this.directory);
    this.unlogged(file);
  }

  clear(): void {
    for (const name of this.fileNames()) removeFile(path.join(this.directory, name));
    this.changed.add(this.directory);
    this.unlogged(this.directory);
  }

  ids(): string[] {
    return [...new Set(this.fileNames().map(this.options.translateIds === false ? swapMarks : idOfFileName))];
  }

  *records(): Iterable<[id: string, record: string]> {
    for (const id of this.ids()) {
      const record = this.read(id);
      if (record !== undefined) yield [id, record];
    }
  }

  /** Puts the changes on disk. Syncing many at once is far quicker than syncing each as it is made. */
  sync(): void {
    for (const file of this.changed) syncPath(file);
    this.changed.clear();
  }

  syncRecord(id: string): void {
    syncPath(this.requirePath(id));
    this.syncNames();
  }

  syncNames(): void {
    syncPath(this.directory);
  }

  close(): void {
    this.sync();
  }

  /** Follows a change of which the log has not been told. */
  protected unlogged(_file: string): void {}

  private get drafter(): Drafter {
    return (this.knownDrafter ??= new Drafter(this.directory));
  }

  private pathOf(id: string): string | undefined {
    return recordPath(this.directory, id, this.options.translateIds);
  }

  private requirePath(id: string): string {
    const file = this.pathOf(id);
    if (file === undefined) throw illegalFileName(id);
    return file;
  }

  /** The bytes that a write is to replace, if their form matters to it. */
  private readOld(file: string, options: TextOptions | undefined): Buffer | undefined {
    const { encoding, markMapping } = this.settings(options);
    return markMapping && encoding === "" ? readBytes(file) : undefined;
  }

  /** Hidden files, such as .gitignore, are not records. */
  private fileNames(): string[] {
    const { directory } = this;
    const entries = withOsFaults(`list ${directory}`, () =>
      fs.readdirSync(directory, { withFileTypes: true }),
    );
    sweepDrafts(
      directory,
      entries.map(({ name }) => name),
    );
    return entries
      .filter((entry) => !entry.name.startsWith("."))
      .filter((entry) =>
        (entry.isSymbolicLink() ? statOf(path.join(directory, entry.name)) : entry)?.isFile(),
      )
      .map((entry) => entry.name)
      .sort();
  }

  private settings(options: TextOptions | undefined): { encoding: string; markMapping: boolean } {
    const markMapping = options?.markMapping ?? this.options.markMapping ?? true;
    return {
      encoding: options?.encoding || this.options.encoding || (markMapping ? "" : "NULL"),
      markMapping,
    };
  }

  /** A record that is rewritten keeps its encoding and line ends, and all its bytes if it is unchanged. */
  private encode(record: string, old: Buffer | undefined, options: TextOptions | undefined): Buffer {
    const { encoding, markMapping } = this.settings(options);
    if (!markMapping) return encodeText(record, encoding);
    if (!old) return encodeText(recordToLines(record, this.options.lineEnd), encoding);
    const oldText = decodeText(old);
    if (linesToRecord(oldText) === record) return old;
    const lineEnd = this.options.lineEnd ?? (lineEndOf(oldText) === "\r\n" ? "\r\n" : "\n");
    return encodeAs(formToKeep(old), recordToLines(record, lineEnd));
  }
}
