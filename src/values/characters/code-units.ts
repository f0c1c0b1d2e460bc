/** Buffer's own conversions, without the cost of working out the encoding on every call. */
export interface FastBuffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  latin1Write(text: string, start: number, length: number): number;
  ucs2Write(text: string, start: number, length: number): number;
}

/** Up to this length, copying a character at a time is quicker than a call into Node. */
const SHORT = 24;

/** Room for text as UTF-16 code units, in which it can be built or searched without making strings. */
export class CodeUnits {
  readonly units: Uint16Array;
  private readonly bytes: FastBuffer;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafe(size * 2) as FastBuffer;
    this.units = new Uint16Array(this.bytes.buffer, this.bytes.byteOffset, size);
  }

  /** The text must fit. */
  load(text: string): void {
    if (text.length > SHORT) this.bytes.ucs2Write(text, 0, text.length * 2);
    else for (let at = 0; at < text.length; at++) this.units[at] = text.charCodeAt(at);
  }

  text(length: number): string {
    if (length > 16) return this.bytes.ucs2Slice(0, length * 2);
    const u = this.units;
    // A wide character that was left there would make V8 keep two bytes for each.
    for (let at = length, end = length <= 8 ? 8 : 16; at < end; at++) u[at] = 0;
    // prettier-ignore
    const text = length <= 8
      ? String.fromCharCode(u[0]!, u[1]!, u[2]!, u[3]!, u[4]!, u[5]!, u[6]!, u[7]!)
      : String.fromCharCode(u[0]!, u[1]!, u[2]!, u[3]!, u[4]!, u[5]!, u[6]!, u[7]!, u[8]!, u[9]!, u[10]!, u[11]!, u[12]!, u[13]!, u[14]!, u[15]!);
    return text.slice(0, length);
  }
}

export const SCRATCH_SIZE = 1024;

/** For a function that calls nothing while it uses this, and leaves nothing in it that matters. */
export const SCRATCH = new CodeUnits(SCRATCH_SIZE);
