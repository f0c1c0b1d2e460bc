// An operating system file that is read and written through buffers.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { osFault, syncPath, withOsFaults } from "../../host/files";
import { openFile } from "../../host/ownership";
import { sleep } from "../../host/sleep";
import type { Session } from "../../session/session";
import type { FastBuffer } from "../../values/characters/code-units";
import type { FilePart, OsFile } from "../../store/os-file";

const BUFFER_BYTES = 65_536;
/** How often a pipe or a device that is not ready is tried again. */
const POLL_MILLISECONDS = 10;
const NOTHING = Buffer.alloc(0);

export class ByteStream {
  /** Where the next byte is read or written. */
  position = 0;
  /** How long to wait for a pipe or a device, in milliseconds. */
  timeout = Infinity;
  /** False for a pipe or a device. */
  readonly seekable: boolean;

  private readonly descriptor: number;
  /** Bytes that have been read from the file already. `position` is at the offset `passed` among them. */
  private buffer: Buffer = NOTHING;
  private passed = 0;
  /** Whether they are all ASCII, once that has been asked. */
  private isAscii: boolean | undefined = undefined;
  /** Bytes that end at `position` and are not yet in the file. */
  private waiting: Buffer[] = [];
  /** ASCII text that follows those. */
  private waitingText = "";
  private waitingBytes = 0;
  private unsynced: boolean;
  private readonly appends: boolean;
  private osFile: OsFile | undefined;

  /** @param flags With O_APPEND every write goes to the end, whoever else is writing. */
  constructor(
    private readonly session: Session,
    readonly path: string,
    flags: number,
  ) {
    this.unsynced = (flags & (fs.constants.O_CREAT | fs.constants.O_TRUNC)) !== 0;
    if (this.unsynced) session.store.sync();
    const open = () => withOsFaults(`open ${path}`, () => openFile(path, flags | fs.constants.O_NONBLOCK));
    this.appends = (flags & fs.constants.O_APPEND) !== 0;
    this.descriptor = this.unsynced ? this.change(open, { length: 0 }) : open();
    this.seekable = fs.fstatSync(this.descriptor).isFile();
  }

  /** Those from `position` on. */
  private get ahead(): Buffer {
    if (this.passed > 0) this.buffer = this.buffer.subarray(this.passed);
    this.passed = 0;
    return this.buffer;
  }

  private set ahead(bytes: Buffer) {
    this.buffer = bytes;
    this.passed = 0;
    this.isAscii = undefined;
  }

  size(): number {
    this.flush();
    return fs.fstatSync(this.descriptor).size;
  }

  seek(position: number): void {
    this.flush();
    this.position = position;
    this.ahead = NOTHING;
  }

  /** The bytes from the current position on: at least as many as are wanted, unless the file ends first. */
  peek(wanted: number): Buffer {
    while (this.ahead.length < wanted && this.readMore());
    return this.ahead;
  }

  read(length: number): Buffer {
    const bytes = this.peek(length).subarray(0, length);
    this.skip(bytes.length);
    return bytes;
  }

  /** Passes over bytes that peek or find has seen. */
  skip(length: number): void {
    this.passed += length;
    this.position += length;
  }

  /** The usual line, which needs no decoding and no buffer of its own. Gives undefined for any other. */
  takeAsciiLine(terminator: number): string | undefined {
    const { buffer, passed } = this;
    if (!(this.isAscii ??= isAscii(buffer))) return undefined;
    const end = buffer.indexOf(terminator, passed);
    if (end < 0) return undefined;
    this.skip(end + 1 - passed);
    return (buffer as FastBuffer).latin1Slice(passed, end);
  }

  /** How far ahead the pattern is, in whole units of its own length, or -1. */
  find(pattern: Buffer): number {
    for (let from = 0; ;) {
      const at = this.ahead.indexOf(pattern, from);
      if (at >= 0 && at % pattern.length === 0) return at;
      from = at >= 0 ? at + 1 : Math.max(this.ahead.length - pattern.length + 1, 0);
      if (at < 0 && !this.readMore()) return -1;
    }
  }

  /** @param bytes A string must be ASCII. */
  write(bytes: Buffer | string): void {
    if (this.seekable) this.ahead = NOTHING;
    if (typeof bytes === "string") this.waitingText += bytes;
    else this.encodeWaiting().push(bytes);
    this.waitingBytes += bytes.length;
    this.position += bytes.length;
    if (this.waitingBytes >= BUFFER_BYTES || !this.seekable) this.flush();
  }

  truncate(): void {
    this.seek(this.position);
    this.session.store.sync();
    this.unsynced = true;
    const cut = () =>
      withOsFaults(`write ${this.path}`, () => fs.ftruncateSync(this.descriptor, this.position));
    if (this.seekable) this.change(cut, { start: this.position, length: 0 });
  }

  /** Hands the waiting bytes to the operating system, once the records that they may tell of are on disk. */
  flush(): void {
    if (this.encodeWaiting().length === 0) return;
    const bytes = Buffer.concat(this.waiting);
    this.waiting = [];
    this.waitingBytes = 0;
    this.unsynced = true;
    this.session.store.sync();
    if (!this.seekable) return this.writeOut(bytes);
    const { length } = bytes;
    this.change(() => this.writeOut(bytes), this.appends ? {} : { start: this.position - length, length });
  }

  private encodeWaiting(): Buffer[] {
    if (this.waitingText !== "") this.waiting.push(Buffer.from(this.waitingText, "latin1"));
    this.waitingText = "";
    return this.waiting;
  }

  /** Waits until everything written is on disk. */
  sync(): void {
    this.flush();
    if (this.unsynced && this.seekable)
      withOsFaults(`write ${this.path}`, () => fs.fsyncSync(this.descriptor));
    this.unsynced = false;
  }

  /** @param created Whether the file's name is new to its directory. */
  close(created: boolean): void {
    try {
      this.sync();
      if (created) syncPath(path.dirname(this.path));
    } finally {
      fs.closeSync(this.descriptor);
    }
  }

  private change<T>(action: () => T, part: FilePart): T {
    return (this.osFile ??= this.session.store.osFile(this.path)).change(action, part);
  }

  private writeOut(bytes: Buffer): void {
    for (let left = bytes.length; left > 0;) {
      const at = this.seekable ? this.position - left : null;
      left -= this.whenReady("write", Infinity, () =>
        fs.writeSync(this.descriptor, bytes, bytes.length - left, left, at),
      );
    }
  }

  /** Doubling what is held keeps a very long line from being copied over and over. */
  private readMore(): boolean {
    this.flush();
    const held = this.ahead.length;
    const grown = Buffer.allocUnsafe(held + Math.max(held, BUFFER_BYTES));
    const at = this.seekable ? this.position + held : null;
    const got = this.whenReady("read", this.timeout, () =>
      fs.readSync(this.descriptor, grown, held, grown.length - held, at),
    );
    this.ahead.copy(grown);
    this.ahead = grown.subarray(0, held + got);
    return got > 0;
  }

  /** Gives the number of bytes moved, which is 0 once the time is up. */
  private whenReady(action: string, timeout: number, transfer: () => number): number {
    for (let waited = 0; ; waited += POLL_MILLISECONDS) {
      try {
        return transfer();
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN")
          throw osFault(error, `${action} ${this.path}`);
      }
      if (waited >= timeout) return 0;
      this.session.outside(() => sleep(POLL_MILLISECONDS));
      this.session.tick();
    }
  }
}
