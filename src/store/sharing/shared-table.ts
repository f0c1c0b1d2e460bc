import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import type { FastBuffer } from "../../values/characters/code-units";
import { withStoreFaults } from "../lmdb/faults";
import { SharedMemory } from "../lmdb/shared-memory";
import { Gate, type GateOptions } from "./gate";
import type { Mutex } from "./mutex";
import { entrySize, TableSpace } from "./table-space";

/** Each file holds two spaces, four times as large as those of the file before. The first is the gate's own. */
const FILES = 7;
export const spaceBytes = (file: number): number => 0x10000 * 4 ** file;

/** Words of the gate. */
export const CURRENT_SPACE = 0;
const MAIL_SENT = 1;
const GLOBALS_SHUT = 2;

/**
 * Numbered tables of text that sessions share in memory, for only as long as any has them open. A change takes a
 * fraction of a microsecond, where one to an LMDB table takes several.
 *
 * When a space is full, its entries are copied to its twin or to a larger file, and one word then says so.
 */
export class SharedTable {
  readonly gate: Gate;
  private readonly mutex: Mutex;
  private memory: SharedMemory | undefined;
  private openFile = 0;
  private spaceNumber = -1;
  private space!: TableSpace;

  /** @param path What the names of its files start with. */
  constructor(
    private readonly options: Pick<GateOptions, "addon" | "whileHeldUp">,
    private readonly path: string,
  ) {
    const { addon, whileHeldUp } = options;
    const whenAlone = () => {
      for (let file = 1; file < FILES; file++) this.removeFile(file);
    };
    this.gate = new Gate(`${path}.gate`, { addon, whileHeldUp, room: 2 * spaceBytes(0), whenAlone });
    this.mutex = this.gate.mutex(0, `the table ${path}`);
  }

  /** How many messages there have been. It can be read at any time. */
  get mailSent(): number {
    return Atomics.load(this.gate.words, MAIL_SENT);
  }

  /** Whether a transaction may be keeping other writers from the account's globals. */
  get globalsShut(): boolean {
    return Atomics.load(this.gate.words, GLOBALS_SHUT) !== 0;
  }

  set globalsShut(shut: boolean) {
    Atomics.store(this.gate.words, GLOBALS_SHUT, shut ? 1 : 0);
  }

  countMail(): void {
    Atomics.add(this.gate.words, MAIL_SENT, 1);
  }

  /** Keeps all others out. Entries may be read and changed only inside it. */
  hold<T>(action: () => T): T {
    this.mutex.enter();
    try {
      this.follow();
      return action();
    } finally {
      this.mutex.leave();
    }
  }

  /** As hold, unless somebody has the table. Gives whether the action ran. */
  tryHolding(action: () => void): boolean {
    if (!this.mutex.tryEnter()) return false;
    try {
      this.follow();
      action();
      return true;
    } finally {
      this.mutex.leave();
    }
  }

  /** This and the next hold the table themselves, and are TableSpace's. They are what nearly every lock comes to. */
  claim(table: number, prefix: string, rest: string, value: string): boolean {
    this.mutex.enter();
    try {
      return this.follow().claim(table, prefix, rest, value);
    } finally {
      this.mutex.leave();
    }
  }

  unclaim(table: number, prefix: string, rest: string, value: string): boolean {
    this.mutex.enter();
    try {
      return this.follow().unclaim(table, prefix, rest, value);
    } finally {
      this.mutex.leave();
    }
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
    this.memory?.close();
    this.gate.close();
  }

  private follow(): TableSpace {
    const current = this.gate.words[CURRENT_SPACE]!;
    if (current !== this.spaceNumber) this.moveTo(current);
    return this.space;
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
    const memory = file === this.openFile ? this.memory : this.open(file);
    const start = (spaceNumber & 1) * spaceBytes(file);
    const bytes = (memory?.bytes ?? this.gate.room).subarray(start, start + spaceBytes(file));
    const space = new TableSpace(bytes as FastBuffer);
    if (contents) space.copyFrom(contents);
    if (memory !== this.memory) this.memory?.close();
    [this.memory, this.openFile, this.space, this.spaceNumber] = [memory, file, space, spaceNumber];
  }

  private open(file: number): SharedMemory {
    const path = this.pathOf(file);
    const memory = withStoreFaults(
      path,
      () => new SharedMemory(this.options.addon, path, { size: 2 * spaceBytes(file) }),
    );
    // Only the gate needs to know who is there.
    memory.reader.abort();
    return memory;
  }

  private removeFile(file: number): void {
    if (statOf(this.pathOf(file))) SharedMemory.remove(this.pathOf(file));
  }

  private pathOf(file: number): string {
    return `${this.path}.${file}`;
  }
}
