// A record of a directory file, open to be read and written a line or a block at a time.
import { constants } from "node:fs";
import { FileError, programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { FileVariable } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { type Codec, encodeAs, formFor, formOf, type TextForm } from "../../values/characters/encodings";
import { lineEndOf } from "../../values/characters/text-lines";
import { Resource, type Value } from "../../values/value";
import { ByteStream } from "./byte-stream";
import { userCodec } from "./user-encodings";

export interface SequentialPlace {
  path: string;
  /** The directory, open to hold the record's lock. Undefined if there is no such directory. */
  directory: DataFile | undefined;
  id: string;
  encoding?: string;
  lineEnd?: string;
}

export interface SequentialMode {
  readOnly: boolean;
  append: boolean;
  overwrite: boolean;
  shared: boolean;
}

const NOT_ASCII = /[^\0-\x7f]/;

export class SequentialFile extends Resource {
  readonly typeName = "sequential file variable";
  readonly vartype = 6;
  /** The number of the next line to be read or written. */
  line = 1;
  /** NOBUF */
  unbuffered = false;
  /** Undefined until the record exists. */
  stream: ByteStream | undefined;

  private form: TextForm;
  private lineEnd: string;
  /** The bytes that READSEQ looks for, in the file's own encoding. */
  private terminator: Buffer | undefined;
  private created = false;
  private closed = false;

  constructor(
    private readonly session: Session,
    readonly place: SequentialPlace,
    readonly mode: SequentialMode,
  ) {
    super();
    this.form = this.formNamed(place.encoding);
    this.lineEnd = place.lineEnd ?? "\n";
    const existing = statOf(place.path);
    if (existing) this.openExisting(existing.size);
  }

  /** The stream to write to. The first write makes the record. */
  writable(): ByteStream {
    if (this.mode.readOnly) {
      throw new FileError(
        Status.RDONLY,
        `${this.place.path} is read-only`,
        0,
        "SYS.FILESYS.PERMISSIONS.READ_ONLY",
      );
    }
    this.created ||= !this.stream;
    return (this.stream ??= this.open(constants.O_CREAT));
  }

  /** Undefined at the end of the record. */
  readLine(encoding?: string): string | undefined {
    const { stream } = this;
    if (!stream) return undefined;
    const { codec } = encoding ? this.formNamed(encoding) : this.form;
    if (stream.position === 0 && this.form.marked) stream.read(codec.byteOrderMark.length);
    const terminator = encoding ? this.terminatorIn(codec) : (this.terminator ??= this.terminatorIn(codec));
    let text = codec.keepsAscii ? stream.takeAsciiLine(terminator[0]!) : undefined;
    if (text === undefined) {
      const length = stream.find(terminator);
      const bytes = stream.read(length < 0 ? Infinity : length);
      if (length >= 0) stream.skip(terminator.length);
      else if (bytes.length === 0) return undefined;
      text = codec.decode(bytes);
    }
    this.line++;
    return text.endsWith("\r") ? text.slice(0, -1) : text;
  }

  writeLine(text: string, encoding?: string): void {
    const { codec, marked } = encoding ? this.formNamed(encoding) : this.form;
    const first = this.writable().position === 0;
    const line = text + this.lineEnd;
    const isPlain = codec.keepsAscii && !(marked && first) && !NOT_ASCII.test(text);
    this.writeBytes(isPlain ? line : encodeAs({ codec, marked: marked && first }, line));
    this.line++;
  }

  writeBytes(bytes: Buffer | string): void {
    const stream = this.writable();
    stream.write(bytes);
    if (this.unbuffered || this.mode.shared) stream.flush();
  }

  unlock(): void {
    this.stream?.flush();
    this.place.directory?.unlock(this.place.id);
  }

  override dispose(): void {
    if (this.closed) return;
    this.closed = true;
    try {
      this.stream?.close(this.created);
    } finally {
      this.place.directory?.close();
    }
  }

  private open(extraFlags: number): ByteStream {
    const { readOnly, shared } = this.mode;
    const access = readOnly ? constants.O_RDONLY : constants.O_RDWR | (shared ? constants.O_APPEND : 0);
    return new ByteStream(this.session, this.place.path, access | extraFlags);
  }

  /** What is added to a record is in the encoding, and has the line ends, of what it holds. */
  private openExisting(size: number): void {
    const { overwrite, readOnly, append, shared } = this.mode;
    const emptied = overwrite && !readOnly;
    const stream = (this.stream = this.open(emptied ? constants.O_TRUNC : 0));
    if (!stream.seekable || emptied || size === 0) return;
    const start = stream.peek(1);
    if (!userCodec(this.session, this.place.encoding)) {
      this.form = formOf(start, this.place.encoding);
      this.lineEnd = this.place.lineEnd ?? lineEndOf(this.form.codec.decode(start));
    }
    if (append || (shared && !readOnly)) stream.seek(size);
  }

  private terminatorIn(codec: Codec): Buffer {
    return codec.encode(this.lineEnd.at(-1)!);
  }

  private formNamed(encoding: string | undefined): TextForm {
    const codec = userCodec(this.session, encoding);
    return codec ? { codec, marked: false } : formFor(encoding);
  }
}

/** A file variable from OPEN sends a sequential statement to its ELSE clause. */
export function canBeSequential(session: Session, value: Value): boolean {
  if (!(value instanceof FileVariable)) return true;
  session.status = Status.NSEQ;
  return false;
}

export function toSequential(value: Value): SequentialFile {
  if (value instanceof SequentialFile) return value;
  if (value instanceof FileVariable) {
    throw new FileError(
      Status.NSEQ,
      `${value.file.path} was not opened by OPENSEQ`,
      0,
      "SYS.FILESYS.INVALID_FILE_TYPE",
    );
  }
  throw programError("DATATYPE.NOT_FILE", "A file variable from OPENSEQ is needed here");
}
