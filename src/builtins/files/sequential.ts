import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { type Builtin, statement } from "../declare";
import { withSequential } from "./examples";
import { canBeSequential, type SequentialFile, toSequential } from "./sequential-file";
import { elseOnRefusal } from "./sequential-opening";

const CLAUSES = "{ON ERROR ...} {THEN ...} {ELSE ...}";
const REWIND = "SEEK S ELSE STOP";
const SHOW_LINE = "READSEQ LINE FROM S THEN CRT LINE";

/** Undefined at the end of the record. Sets STATUS(). */
export function readLine(session: Session, file: SequentialFile, encoding?: string): string | undefined {
  const line = file.readLine(encoding);
  session.status = line !== undefined ? 0 : file.stream ? Status.RNF : Status.SQRD;
  return line;
}

function seek({ stream }: SequentialFile, offset: number, relativeTo: number): number {
  if (!stream) return Status.SQRD;
  const size = stream.size();
  const origin = [0, stream.position, size][relativeTo];
  if (origin === undefined) return Status.SQREL;
  const position = origin + offset;
  if (!stream.seekable || position < 0 || position > size) return Status.SQSEEK;
  stream.seek(position);
  return 0;
}

function lineWriter(name: string, doc: string, synced: boolean): Builtin {
  return statement({
    name,
    syntax: `${name} text {ENCODING name} TO file ${CLAUSES}`,
    doc,
    examples: [[withSequential(`${name} 'first' TO S ELSE STOP`, REWIND, SHOW_LINE), "first"]],
    params: ["text: text", "encoding?: text", "file: value"],
    run: (session, text, encoding, value) =>
      elseOnRefusal(session, () => {
        const file = toSequential(value);
        file.writeLine(text, encoding);
        if (synced) file.stream?.sync();
      }),
  });
}

export const sequential: Builtin[] = [
  statement({
    name: "READSEQ",
    syntax: `READSEQ target {ENCODING name} FROM file ${CLAUSES}`,
    doc: "Reads the next line of a sequential file. ELSE is taken at its end.",
    examples: [[withSequential("WRITEBLK 'a':CHAR(10):'b' TO S ELSE STOP", REWIND, SHOW_LINE), "a"]],
    params: ["target: variable", "encoding?: text", "file: value"],
    run(session, target, encoding, file) {
      if (!canBeSequential(session, file)) return false;
      const line = readLine(session, toSequential(file), encoding);
      target.set(line ?? "");
      return line !== undefined;
    },
  }),
  lineWriter("WRITESEQ", "Writes a line at the current position of a sequential file.", false),
  lineWriter("WRITESEQF", "As WRITESEQ, and waits until the line is on disk.", true),
  statement({
    name: "READBLK",
    syntax: `READBLK target FROM file, length ${CLAUSES}`,
    doc: "Reads up to length bytes of a sequential file, each as one character. ELSE is taken at its end.",
    examples: [
      [withSequential("WRITEBLK 'abcde' TO S ELSE STOP", REWIND, "READBLK B FROM S, 2 THEN CRT B"), "ab"],
    ],
    params: ["target: variable", "file: value", "length: int"],
    run(session, target, file, length) {
      if (!canBeSequential(session, file)) return false;
      const bytes = toSequential(file).stream?.read(Math.max(length, 0));
      target.set(bytes ? decodeText(bytes, "NULL") : "");
      session.status = !bytes ? Status.SQRD : bytes.length === 0 && length > 0 ? Status.EOF : 0;
      return session.status === 0;
    },
  }),
  statement({
    name: "WRITEBLK",
    syntax: `WRITEBLK bytes TO file ${CLAUSES}`,
    doc: "Writes each character as one byte at the current position of a sequential file, with no newline.",
    examples: [[withSequential("WRITEBLK 'abc' TO S ELSE STOP", "CRT FILEINFO(S, 1006)"), "3"]],
    params: ["text: text", "file: value"],
    run: (session, text, file) =>
      elseOnRefusal(session, () => toSequential(file).writeBytes(encodeText(text, "NULL"))),
  }),
  statement({
    name: "SEEK",
    syntax: "SEEK file {, offset {, relative.to}} {THEN ...} {ELSE ...}",
    doc:
      "Moves in a sequential file, by bytes from its start (0), the current position (1) or its end (2). " +
      "ELSE is taken if that is outside the file.",
    examples: [
      [withSequential("WRITEBLK 'abcde' TO S ELSE STOP", "SEEK S, -2, 2 ELSE STOP", SHOW_LINE), "de"],
    ],
    params: ["file: value", "offset?: int", "relativeTo?: int"],
    run(session, file, offset = 0, relativeTo = 0) {
      if (!canBeSequential(session, file)) return false;
      session.status = seek(toSequential(file), offset, relativeTo);
      return session.status === 0;
    },
  }),
  statement({
    name: "WEOFSEQ",
    syntax: "WEOFSEQ file {ON ERROR ...}",
    doc: "Cuts a sequential file off at the current position.",
    examples: [
      [
        withSequential(
          "WRITEBLK 'abcde' TO S ELSE STOP",
          "SEEK S, 2 ELSE STOP",
          "WEOFSEQ S",
          REWIND,
          SHOW_LINE,
        ),
        "ab",
      ],
    ],
    params: ["file: value"],
    run(session, file) {
      toSequential(file).writable().truncate();
      session.status = 0;
    },
  }),
  statement({
    name: "FLUSH",
    syntax: "FLUSH file {THEN ...} {ELSE ...}",
    doc: "Waits until what has been written to a sequential file is on disk. ELSE is taken if that fails.",
    examples: [
      [withSequential("WRITESEQ 'a' TO S ELSE STOP", "FLUSH S THEN CRT TRANS('$HOLD', 'LOG', 1, 'X')"), "a"],
    ],
    params: ["file: value"],
    run: (session, file) => elseOnRefusal(session, () => toSequential(file).stream?.sync(), true),
  }),
  statement({
    name: "NOBUF",
    syntax: "NOBUF file {THEN ...} {ELSE ...}",
    doc: "Makes every later write to a sequential file go straight to the operating system.",
    examples: [
      [withSequential("NOBUF S ELSE STOP", "WRITESEQ 'a' TO S THEN CRT TRANS('$HOLD', 'LOG', 1, 'X')"), "a"],
    ],
    params: ["file: value"],
    run(session, value) {
      const file = toSequential(value);
      file.unbuffered = true;
      return elseOnRefusal(session, () => file.stream?.flush(), true);
    },
  }),
  statement({
    name: "TIMEOUT",
    syntax: "TIMEOUT file, seconds",
    doc: "Limits how long READSEQ and READBLK wait for a pipe or a device. A negative time is no limit.",
    examples: [[withSequential("TIMEOUT S, 2", "READSEQ LINE FROM S ELSE CRT 'nothing'"), "nothing"]],
    params: ["file: value", "seconds: number"],
    run(_session, file, seconds) {
      const { stream } = toSequential(file);
      if (stream) stream.timeout = seconds < 0 ? Infinity : seconds * 1000;
    },
  }),
];
