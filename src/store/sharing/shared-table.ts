import fs from "node:fs";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { removeFile, statOf, withOsFaults } from "../../host/files";
import type { FastBuffer } from "../../values/characters/code-units";
import type { Addon } from "../lmdb/addon";
import { storeFault } from "../lmdb/faults";
import { Gate } from "../lmdb/gate";
import { SharedMemory } from "../lmdb/shared-memory";
import { entrySize, TableSpace } from "./table-space";

/** Each file holds two spaces, four times as large as those of the file before. */
const FILES = 7;
const spaceBytes = (file: number): number => 0x10000 * 4 ** file;

/** Words of the gate. */
const CURRENT_SPACE = 0;
const DEATHS = 1;

/**
 * Numbered tables of text that sessions share in memory, for only as long as any has them open. A change takes a
 * fraction of a microsecond, where one to an LMDB table takes several.
 *
 * When a space is full, its entries are copied to its twin or to a larger file, and one word then says so.
 */
export class SharedTable {
  readonly gate: Gate;
  private memory: SharedMemory | undefined;
  private openFile = -1;
  private spaceNumber = -1;
  private space!: TableSpace;

  /** @param path What the names of its files start with. */
  constructor(
    private readonly addon: Addon,
    private readonly path: string,
  ) {
    this.gate = Gate.open(addon, `${path}-gate`, (words) => {
      for (let file = 0; file < FILES; file++) this.removeFile(file);
      words.fill(0);
    });
  }

  /** How often a session has been found dead. It can be read at any time. */
  get deaths(): number {
    return Atomics.load(this.gate.words, DEATHS);
  }

  countDeath(): void {
    Atomics.add(this.gate.words, DEATHS, 1);
  }

  /** Keeps all others out. Entries may be read and changed only inside it. */
  hold<T>(action: () => T): T {
    return this.gate.hold(() => {
      const current = this.gate.words[CURRENT_SPACE]!;
      if (current !== this.spaceNumber) this.moveTo(current);
      return action();
    });
  }

  get(table: number, key: string): string | undefined {
    return this.space.get(table, key);
  }

  put(table: number, key: string, value: string): void {
    while (!this.space.put(table, key, value)) this.makeRoom(entrySize(key.length + value.length));
  }

  remove(table: number, key: string): void {
    this.space.remove(table, key);
  }

  /** In the order of their keys. */
  entries(table: number, prefix = ""): [key: string, value: string][] {
    return this.space.entries(table, prefix).sort(([a], [b]) => (a < b ? -1 : 1));
  }

  close(): void {
    this.gate.hold(() => this.memory?.close());
    this.gate.close();
  }

  private makeRoom(size: number): void {
    const { space, openFile } = this;
    // Half is left free, so that copying is rare.
    const wanted = 2 * (space.liveSize() + size);
    let file = openFile;
    while (space.capacity * 4 ** (file - openFile) < wanted) file++;
    if (file >= FILES) throw new FileError(Status.LIMIT, `The lock table ${this.path} is full`);
    // A process may have died while making it.
    if (file !== openFile) this.removeFile(file);
    this.moveTo(file === openFile ? this.spaceNumber ^ 1 : file * 2, space);
    Atomics.store(this.gate.words, CURRENT_SPACE, this.spaceNumber);
  }

  private moveTo(spaceNumber: number, contents?: TableSpace): void {
    const file = spaceNumber >> 1;
    const memory = file === this.openFile ? this.memory! : this.open(file);
    const start = (spaceNumber & 1) * spaceBytes(file);
    const space = new TableSpace(memory.bytes.subarray(start, start + spaceBytes(file)) as FastBuffer);
    if (contents) space.copyFrom(contents);
    if (memory !== this.memory) this.memory?.close();
    [this.memory, this.openFile, this.space, this.spaceNumber] = [memory, file, space, spaceNumber];
  }

  private open(file: number): SharedMemory {
    const path = this.pathOf(file);
    try {
      const memory = new SharedMemory(this.addon, path, 2 * spaceBytes(file), () => this.prepare(path));
      // Only the gate needs to know who is there, and a reader's place would outlive a process that is killed.
      memory.reader.abort();
      return memory;
    } catch (error) {
      throw storeFault(error, path);
    }
  }

  private prepare(path: string): void {
    withOsFaults(`write ${path}`, () => {
      // On a full disk, touching a hole in a mapped file kills the process, where writing it is only an error.
      fs.writeFileSync(path, fs.readFileSync(path), { flag: "r+" });
      // Whoever may use the gate must be able to follow, whatever this user's umask is.
      const { mode } = fs.statSync(`${this.path}-gate`);
      if (fs.statSync(path).uid !== process.geteuid?.()) return;
      for (const part of [path, `${path}-lock`]) fs.chmodSync(part, mode);
    });
  }

  private removeFile(file: number): void {
    const path = this.pathOf(file);
    if (statOf(path)) for (const part of [`${path}-lock`, path]) removeFile(part);
  }

  private pathOf(file: number): string {
    return `${this.path}-${file}`;
  }
}
