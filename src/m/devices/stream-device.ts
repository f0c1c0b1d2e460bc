// Reading lines from a stream of bytes: what files, FIFOs, pipes and piped standard input share.
import { fail } from "../errors/m-error";
import { codePointOf, sequenceLength } from "../values/utf8";
import { MAX_STRING } from "../values/value";
import { Device, type Reading } from "./device";

export type Arrival = { bytes: string } | "end" | "timeout";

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

  /** Waits for more bytes. */
  protected abstract receive(timeoutMs: number): Arrival;

  read(length: number | undefined, timeoutMs: number): Reading {
    const most = Math.min(
      length ?? Infinity,
      this.fixed ? this.width - (this.x % this.width) : this.width,
      MAX_STRING,
    );
    const deadline = timeoutMs === Infinity ? timeoutMs : performance.now() + timeoutMs;
    this.beforeRead();
    for (let searched = 0; ;) {
      const lineEnd = this.fixed ? -1 : this.input.indexOf("\n", this.taken + searched);
      const isShortLine = lineEnd >= 0 && lineEnd - this.taken < most;
      const full = isShortLine ? -1 : endOfCharacters(this.input, this.taken, most, this.utf8);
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
        const { text } = this.takePart(end, false);
        if (text === "\n" && !this.fixed) this.noteNewLine();
        return this.utf8 ? codePointOf(text) : text.charCodeAt(0);
      }
      const arrival = this.fill(timeoutMs);
      if (arrival === "timeout") return undefined;
      if (arrival === "end") return (this.reachEnd(), -1);
    }
  }

  protected beforeRead(): void {}

  protected discardInput(): void {
    this.input = "";
    this.taken = 0;
    this.ended = false;
  }

  /** The first read at the end gives a null string. The next is an error, as is the first if there is an EXCEPTION. */
  protected reachEnd(): Reading {
    const isError = this.ended || this.exception !== "";
    Object.assign(this, { ended: true, za: 9, status: "1,Device detected EOF", key: "", zb: "" });
    if (isError) fail("IOEOF", this.name);
    this.noteNewLine();
    return { text: "", timedOut: false };
  }

  private fill(timeoutMs: number): Arrival {
    const arrival = this.receive(timeoutMs);
    if (typeof arrival === "object") {
      this.input = this.input.slice(this.taken) + arrival.bytes;
      this.taken = 0;
    }
    return arrival;
  }

  private take(end: number, skipped: number): string {
    const text = this.input.slice(this.taken, end);
    this.taken = end + skipped;
    this.ended = false;
    this.za = 0;
    this.status = "0";
    return text;
  }

  private takeLine(end: number, skipped: number): Reading {
    this.noteNewLine();
    return { text: this.take(end, skipped), timedOut: false };
  }

  private takePart(end: number, timedOut: boolean): Reading {
    const text = this.take(end, 0);
    this.x += this.columnsOf(text);
    if (this.x >= this.width && (this.wraps || this.fixed)) this.noteNewLine();
    return { text, timedOut };
  }
}
