// Records in a stream of bytes: what files, FIFOs, pipes and piped standard input share.
import { fail } from "../errors/m-error";
import { codePointOf, sequenceLength } from "../values/utf8";
import { MAX_STRING, toInteger } from "../values/value";
import { Device, type Reading } from "./device";
import { type Parameters, switchOf } from "./parameters";

export type Arrival = { bytes: string } | "end" | "timeout";

const DEFAULT_WIDTH = 32_767;

/** Where the first `count` characters end, or -1 if they have not all come. */
export function endOfCharacters(bytes: string, start: number, count: number, utf8: boolean): number {
  let end = start;
  if (!utf8) end += count;
  else
    for (let left = count; left > 0 && end <= bytes.length; left--)
      end += sequenceLength(bytes.charCodeAt(end) || 0);
  return end <= bytes.length ? end : -1;
}

export abstract class StreamDevice extends Device {
  /** What has come. That before `taken` has been read. */
  protected input = "";
  protected taken = 0;
  /** Whether records have one length, and no line ends. */
  protected fixed = false;
  /** Whether a record that is not wrapped may be longer than the width. */
  protected stream = false;
  protected readOnly = false;
  protected writeOnly = false;
  /** Whether $X counts what was written, so that the line needs ending. */
  protected writing = false;
  private padding = " ";
  protected lineAfterPage = !/^[1YT]/i.test(this.m.environment.gtm_nofflf ?? "");

  /** Waits for more bytes. */
  protected abstract receive(timeoutMs: number): Arrival;

  protected abstract transmit(bytes: string): void;

  send(bytes: string): void {
    if (this.readOnly) fail("DEVICEREADONLY", this.name);
    this.transmit(bytes);
    this.writing = true;
    this.status = "0";
  }

  override newLine(): void {
    this.send(this.fixed ? this.padding.repeat(Math.max(this.width - this.x, 0)) : "\n");
    this.noteNewLine();
  }

  override newPage(): void {
    if (this.x > 0) this.newLine();
    this.send("\f");
    this.x = 1;
    if (this.lineAfterPage) this.newLine();
    this.x = this.y = 0;
  }

  override use(parameters: Parameters): void {
    const recordSize = parameters.get("RECORDSIZE");
    if (recordSize !== undefined)
      this.width =
        toInteger(recordSize) > 0 ? Math.min(toInteger(recordSize), MAX_STRING) : fail("RMWIDTHPOS");
    if (parameters.has("PAD")) this.padding = String.fromCharCode(toInteger(parameters.get("PAD")!) & 255);
    this.fixed = !parameters.has("VARIABLE") && (switchOf(parameters, "FIXED") ?? this.fixed);
    this.stream = switchOf(parameters, "STREAM") ?? this.stream;
    this.lineAfterPage = switchOf(parameters, "FFLF") ?? this.lineAfterPage;
    super.use(parameters);
  }

  read(length: number | undefined, timeoutMs: number): Reading {
    this.beforeRead();
    const most = Math.min(
      length ?? Infinity,
      this.fixed ? this.width - (this.x % this.width) : this.width,
      MAX_STRING,
    );
    const deadline = timeoutMs === Infinity ? timeoutMs : performance.now() + timeoutMs;
    const byCharacter = this.utf8 && (length !== undefined || !this.fixed);
    for (let searched = 0; ;) {
      const lineEnd = this.fixed ? -1 : this.input.indexOf("\n", this.taken + searched);
      const isShortLine = lineEnd >= 0 && lineEnd - this.taken < most;
      const full = isShortLine ? -1 : endOfCharacters(this.input, this.taken, most, byCharacter);
      if (lineEnd >= 0 && (full < 0 || lineEnd < full)) return this.takeLine(lineEnd, 1);
      if (full >= 0) return this.takePart(full, false);
      searched = this.input.length - this.taken;
      const arrival = this.fill(deadline === Infinity ? deadline : deadline - performance.now());
      if (arrival === "timeout") return this.takePart(this.input.length, true);
      if (arrival === "end") return searched > 0 ? this.takeLine(this.input.length, 0) : this.reachEnd();
    }
  }

  readCode(timeoutMs: number): number | undefined {
    this.beforeRead();
    for (;;) {
      const end = endOfCharacters(this.input, this.taken, 1, this.utf8);
      if (end >= 0) {
        const { text } =
          this.input[this.taken] === "\n" && !this.fixed
            ? this.takeLine(this.taken, 1)
            : this.takePart(end, false);
        return text === "" ? 10 : this.utf8 ? codePointOf(text) : text.charCodeAt(0);
      }
      const arrival = this.fill(timeoutMs);
      if (arrival === "timeout") return undefined;
      if (arrival !== "end") continue;
      this.reachEnd();
      return -1;
    }
  }

  /** The words of ZSHOW "D" for its form. */
  protected get traits(): string {
    const words = [this.fixed && "FIXED", this.stream && "STREAM", this.readOnly && "READ"];
    words.push(this.width !== DEFAULT_WIDTH && `REC=${this.width}`, !this.wraps && "NOWRAP");
    return words.map((word) => (word ? `${word} ` : "")).join("");
  }

  protected setAccess(parameters: Parameters): void {
    this.readOnly = switchOf(parameters, "READONLY") ?? false;
    this.writeOnly = switchOf(parameters, "WRITEONLY") ?? false;
  }

  protected override setWidth(width: number): void {
    if (width === 0) fail("RMWIDTHPOS");
    super.setWidth(width);
  }

  /** A record that can neither wrap nor stream is cut at the width. */
  protected override writePlain(text: string): void {
    super.writePlain(this.wraps || this.stream ? text : text.slice(0, Math.max(this.width - this.x, 0)));
  }

  /** An unfinished line gets its end. */
  protected endLine(): void {
    if (this.writing && this.x > 0) this.newLine();
    this.writing = false;
  }

  protected beforeRead(): void {
    if (this.writeOnly) fail("DEVICEWRITEONLY", this.name);
  }

  protected discardInput(): void {
    this.input = "";
    this.taken = 0;
  }

  /** The first read at the end gives a null string. The next is an error, as is the first if there is an EXCEPTION. */
  private reachEnd(): Reading {
    const isError = this.ended || this.exception !== "";
    Object.assign(this, { ended: true, za: 9, status: "1,Device detected EOF", key: "", zb: "" });
    this.noteNewLine();
    return isError ? fail("IOEOF", this.name) : { text: "", timedOut: false };
  }

  private fill(timeoutMs: number): Arrival {
    this.m.devices.flush();
    const arrival = this.receive(timeoutMs);
    if (typeof arrival === "object") {
      this.input = this.input.slice(this.taken) + arrival.bytes;
      this.taken = 0;
    }
    return arrival;
  }

  private take(end: number, skipped: number, terminator: string): string {
    const text = this.input.slice(this.taken, end);
    this.taken = end + skipped;
    this.ended = false;
    this.za = 0;
    this.status = "0";
    this.key = this.zb = terminator;
    return text;
  }

  private takeLine(end: number, skipped: number): Reading {
    this.noteNewLine();
    return { text: this.take(end, skipped, this.fixed ? "" : "\n"), timedOut: false };
  }

  private takePart(end: number, timedOut: boolean): Reading {
    const text = this.take(end, 0, "");
    this.x += this.fixed ? text.length : this.columnsOf(text);
    if (this.x >= this.width && (this.wraps || this.fixed)) this.noteNewLine();
    return { text, timedOut };
  }
}
