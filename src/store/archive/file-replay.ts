// Makes an account's ordinary files as entries of an archived log say that they were. Doing so twice does no harm.
import fs from "node:fs";
import path from "node:path";
import { withDescriptor, writeAt } from "../../host/blocks";
import { isWithin, makeDirectory, replaceFile, syncPath, withOsFaults } from "../../host/files";
import { isOurs } from "../backup/directory-copy";
import { recordPath } from "../directory-driver";
import { driverOf, type Note } from "../directory-intents";
import { Table } from "../lmdb/tables";
import { canonical } from "../open-accounts";
import { type FileState, lstatOf, parseState } from "./file-changes";
import type { Change } from "./log-reader";

export const isAboutFiles = (table: number): boolean =>
  table === Table.TEXTS || table === Table.FILES || table === Table.INTENTS;

const remove = (file: string): void => void (lstatOf(file) && fs.rmSync(file, { recursive: true }));

export class FileReplay {
  private readonly unsynced = new Set<string>();

  /** @param account With no links in it. */
  constructor(private readonly account: string) {}

  apply({ table, key, value }: Change): void {
    if (table === Table.INTENTS)
      return (JSON.parse(value ?? "[]") as Note[]).forEach((note) => this.finish(note));
    const file = path.join(this.account, key);
    // A link may lead out of the account, even to the one that the log came from.
    if (file !== this.account && !this.isInside(path.dirname(file))) return;
    withOsFaults(`write ${file}`, () => {
      if (value === undefined) remove(file);
      else if (table === Table.TEXTS) this.replace(file, value);
      else this.restore(file, parseState(value));
    });
    this.unsynced.add(file).add(path.dirname(file));
  }

  sync(): void {
    for (const file of this.unsynced) syncPath(file);
    this.unsynced.clear();
  }

  private isInside(file: string): boolean {
    return isWithin(canonical(file), this.account);
  }

  private finish(note: Note): void {
    const directory = path.join(this.account, note.directory);
    const file = recordPath(directory, note.id);
    if (file === undefined || !this.isInside(file)) return;
    this.makeFolder(directory);
    const driver = driverOf(this.account, note);
    if (note.after === undefined) driver.delete(note.id);
    else driver.write(note.id, note.after);
    this.unsynced.add(file).add(directory);
  }

  private makeFolder(folder: string): void {
    const found = lstatOf(folder);
    if (found && !found.isFile()) return;
    this.makeFolder(path.dirname(folder));
    remove(folder);
    makeDirectory(folder);
    this.unsynced.add(path.dirname(folder));
  }

  private replace(file: string, text: string): void {
    const found = lstatOf(file);
    if (found?.isSymbolicLink() && !this.isInside(file)) return;
    if (found?.isDirectory()) remove(file);
    else if (!found) this.makeFolder(path.dirname(file));
    else if (found.isFile() && !(found.mode & 0o200)) fs.chmodSync(file, found.mode | 0o200);
    replaceFile(file, Buffer.from(text, "latin1"), () => true);
  }

  private restore(file: string, { state, text }: { state: FileState; text: string }): void {
    if (state.kind === "directory") return this.restoreDirectory(file, state);
    if (state.kind === "link" || lstatOf(file)?.isSymbolicLink()) remove(file);
    if (state.kind === "link") {
      this.makeFolder(path.dirname(file));
      return fs.symlinkSync(state.to, file);
    }
    if (text.length === state.size) this.replace(file, text);
    else {
      if (!lstatOf(file)?.isFile()) this.replace(file, "");
      fs.chmodSync(file, state.mode | 0o600);
      withDescriptor(file, "r+", (descriptor) => {
        writeAt(descriptor, Buffer.from(text, "latin1"), state.start);
        fs.ftruncateSync(descriptor, state.size);
      });
    }
    fs.chmodSync(file, state.mode & 0o777);
  }

  private restoreDirectory(directory: string, { mode, names }: { mode: number; names: string[] }): void {
    if (lstatOf(directory)?.isSymbolicLink()) remove(directory);
    this.makeFolder(directory);
    if (directory !== this.account) fs.chmodSync(directory, mode | 0o700);
    const wanted = new Set(names);
    for (const name of fs.readdirSync(directory))
      if (!wanted.has(name) && !isOurs(name)) remove(path.join(directory, name));
  }
}
