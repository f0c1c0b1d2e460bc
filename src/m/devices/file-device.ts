// Sequential files and FIFOs.
import fs from "node:fs";
import { openFile } from "../../host/ownership";
import { sleep } from "../../host/sleep";
import { readInput } from "../../host/terminal/standard-streams";
import { waitFor } from "../../session/terminal/waiting";
import { fail } from "../errors/m-error";
import { recode } from "../functions/formatting";
import type { MProcess } from "../runtime/process";
import { HeldOutput } from "./held-output";
import { type Parameters, switchOf, textOf } from "./parameters";
import { type Arrival, StreamDevice } from "./stream-device";
import { inSystem, nobodyReads, PATIENCE_MS } from "./system-errors";
import { writeAt } from "../../host/blocks";
import type { FilePart, OsFile } from "../../store/os-file";

const { O_APPEND, O_CREAT, O_NONBLOCK, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } = fs.constants;
const READ_SIZE = 65_536;
const FOLLOW_MS = 20;
const PERMISSION_SHIFTS = { SYSTEM: 6, OWNER: 6, GROUP: 3, WORLD: 0 };

function setOwnership(descriptor: number, parameters: Parameters): void {
  for (const [who, shift] of Object.entries(PERMISSION_SHIFTS)) {
    const letters = textOf(parameters, who)?.toUpperCase();
    if (letters === undefined) continue;
    const bits =
      (letters.includes("R") ? 4 : 0) | (letters.includes("W") ? 2 : 0) | (letters.includes("X") ? 1 : 0);
    fs.fchmodSync(descriptor, (fs.fstatSync(descriptor).mode & 0o7777 & ~(7 << shift)) | (bits << shift));
  }
  const [user, group] = textOf(parameters, "UIC")?.split(",").map(Number) ?? [];
  if (user !== undefined) fs.fchownSync(descriptor, user || -1, group || -1);
}

/** What is opened by a path. */
abstract class PathDevice extends StreamDevice {
  protected descriptor = -1;
  private osFile: OsFile | undefined;
  protected readonly output = new HeldOutput(this.m, (bytes) => this.deliver(bytes));

  constructor(
    m: MProcess,
    name: string,
    readonly path: string,
  ) {
    super(m, name);
  }

  protected abstract deliver(bytes: Buffer): void;

  override flush(): void {
    this.output.flush();
  }

  override close(parameters: Parameters): boolean {
    const renamed = textOf(parameters, "RENAME") ?? textOf(parameters, "REPLACE");
    try {
      this.endLine();
      this.flush();
      inSystem(() => setOwnership(this.descriptor, parameters));
    } finally {
      fs.closeSync(this.descriptor);
    }
    if (parameters.has("DELETE")) this.change(() => inSystem(() => fs.rmSync(this.path, { force: true })));
    else if (renamed) this.rename(this.m.pathOf(renamed));
    return true;
  }

  protected change<T>(action: () => T, part?: FilePart): T {
    return (this.osFile ??= this.m.session.store.osFile(this.path)).change(action, part);
  }

  private rename(to: string): void {
    this.change(() =>
      this.m.session.store.changeFile(to, () => inSystem(() => fs.renameSync(this.path, to))),
    );
  }

  protected transmit(bytes: string): void {
    this.output.add(bytes);
  }

  protected openWith(flags: number, parameters: Parameters): void {
    const open = () => openFile(this.path, flags);
    const mayChange = flags & O_TRUNC || (flags & O_CREAT && !fs.existsSync(this.path));
    this.descriptor = mayChange ? this.change(open) : open();
    try {
      if (fs.fstatSync(this.descriptor).isDirectory()) fail("GTMEISDIR", this.name);
      setOwnership(this.descriptor, parameters);
      this.use(parameters);
    } catch (thrown) {
      fs.closeSync(this.descriptor);
      throw thrown;
    }
  }
}

export class FileDevice extends PathDevice {
  readonly type = "RMS";
  /** Of the first byte that has been neither fetched nor written. */
  private position = 0;
  /** Whether writes go to the end, wherever other processes have moved that to. */
  private appends = false;
  private follows = false;
  private wideForm: string | undefined;

  open(parameters: Parameters): this {
    this.setAccess(parameters);
    const access = this.readOnly ? O_RDONLY : O_CREAT | (this.writeOnly ? O_WRONLY : O_RDWR);
    const emptied = parameters.has("NEWVERSION") && !this.readOnly ? O_TRUNC : 0;
    this.appends = parameters.has("APPEND") && !this.readOnly;
    if (parameters.has("APPEND") && !emptied)
      this.position = fs.statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    this.openWith(access | emptied | (this.appends ? O_APPEND : 0), parameters);
    return this;
  }

  override get zkey(): string {
    const offset = this.offset + this.output.length;
    return this.fixed ? `${Math.floor(offset / this.width)},${offset % this.width}` : `${offset}`;
  }

  describe(): string[] {
    return [`RMS ${this.traits}`];
  }

  override use(parameters: Parameters): void {
    super.use(parameters);
    this.follows = switchOf(parameters, "FOLLOW") ?? this.follows;
    if (parameters.has("REWIND")) this.moveTo(0);
    const seek = textOf(parameters, "SEEK");
    if (seek !== undefined) this.seek(seek);
    if (switchOf(parameters, "TRUNCATE") && !this.readOnly) {
      this.flush();
      this.stopReading();
      this.change(() => inSystem(() => fs.ftruncateSync(this.descriptor, this.position)), { length: 0 });
    }
  }

  protected override setCharacterSet(name: string): void {
    super.setCharacterSet(name);
    this.wideForm = name.startsWith("UTF-16") ? name : undefined;
  }

  protected override beforeRead(): void {
    super.beforeRead();
    this.endLine();
  }

  protected override transmit(bytes: string): void {
    if (this.input !== "") this.stopReading();
    if (this.wideForm === "UTF-16" && this.position + this.output.length === 0) super.transmit("\xfe\xff");
    super.transmit(this.wideForm ? recode(bytes, "UTF-8", this.wideForm) : bytes);
  }

  protected deliver(bytes: Buffer): void {
    const part = this.appends ? {} : { start: this.position, length: bytes.length };
    this.change(() => writeAt(this.descriptor, bytes, this.position), part);
    this.position = this.appends ? fs.fstatSync(this.descriptor).size : this.position + bytes.length;
  }

  protected receive(timeoutMs: number): Arrival {
    const bytes = this.fetch();
    if (bytes !== undefined) return { bytes };
    if (!this.follows) return "end";
    const more = waitFor(
      this.m.session,
      (sliceMs) => this.fetch() ?? void sleep(Math.min(sliceMs, FOLLOW_MS)),
      timeoutMs,
    );
    return more === undefined ? "timeout" : { bytes: more };
  }

  private get offset(): number {
    const unread = this.input.slice(this.taken);
    return this.position - (this.wideForm ? recode(unread, "UTF-8", "UTF-16LE") : unread).length;
  }

  private fetch(): string | undefined {
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    const isStart = this.position === 0;
    let length = inSystem(() => fs.readSync(this.descriptor, buffer, 0, READ_SIZE, this.position));
    if (length === 0) return undefined;
    if (this.wideForm === "UTF-16" && isStart && buffer[0] === 0xff) this.wideForm = "UTF-16LE";
    // The two halves of a surrogate pair are fetched together.
    if (
      this.wideForm &&
      length === READ_SIZE &&
      (buffer[length - (this.wideForm === "UTF-16LE" ? 1 : 2)]! & 0xfc) === 0xd8
    )
      length -= 2;
    this.position += length;
    const raw = buffer.toString("latin1", 0, length);
    const bytes = this.wideForm ? recode(raw, this.wideForm, "UTF-8") : raw;
    return isStart && this.utf8 ? bytes.replace(/^\xef\xbb\xbf/, "") : bytes;
  }

  private stopReading(): void {
    this.position = this.offset;
    this.discardInput();
  }

  private seek(text: string): void {
    if (!/^[+-]?\d+$/.test(text)) fail("SDSEEKERR", text);
    this.endLine();
    this.flush();
    const distance = Number(text) * (this.fixed ? this.width : 1);
    const from = /^[+-]/.test(text) ? this.offset - (this.fixed ? this.offset % this.width : 0) : 0;
    this.moveTo(Math.min(Math.max(from + distance, 0), fs.fstatSync(this.descriptor).size));
  }

  private moveTo(position: number): void {
    this.endLine();
    this.flush();
    this.discardInput();
    if (this.appends) {
      const descriptor = inSystem(() => fs.openSync(this.path, this.writeOnly ? O_WRONLY : O_RDWR));
      fs.closeSync(this.descriptor);
      this.descriptor = descriptor;
    }
    Object.assign(this, { position, appends: false, ended: false, x: 0, y: 0, za: 0 });
  }
}

/** A FIFO, or anything else that has no positions, such as a printer's or another terminal's special file. */
export class FifoDevice extends PathDevice {
  readonly type = "FIFO";
  private heardWriter = false;

  open(parameters: Parameters): this {
    if (!fs.existsSync(this.path)) {
      const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
      spawnSync("mkfifo", ["--", this.path]);
    }
    this.setAccess(parameters);
    this.openWith((this.readOnly ? O_RDONLY : O_RDWR) | O_NONBLOCK, parameters);
    return this;
  }

  describe(): string[] {
    return [`FIFO ${this.traits}`];
  }

  protected deliver(bytes: Buffer): void {
    let done = 0;
    const attempt = (sliceMs: number) => {
      try {
        while (done < bytes.length) done += fs.writeSync(this.descriptor, bytes, done);
        return true;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
        return void sleep(Math.min(sliceMs, 1));
      }
    };
    if (!waitFor(this.m.session, attempt, PATIENCE_MS)) throw nobodyReads();
  }

  protected receive(timeoutMs: number): Arrival {
    const attempt = (sliceMs: number) => {
      const read = readInput(sliceMs, this.descriptor);
      // With no writer yet, a read finds an end that is not one.
      if (read === "end" && !this.heardWriter) return void sleep(Math.min(sliceMs, FOLLOW_MS));
      return read === "timeout" ? undefined : read;
    };
    const read = waitFor(this.m.session, attempt, timeoutMs) ?? "timeout";
    if (typeof read === "string") return read;
    this.heardWriter = true;
    return { bytes: Buffer.from(read).toString("latin1") };
  }
}
