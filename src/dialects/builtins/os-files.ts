// Files of the operating system, as bytes.
import fs from "node:fs";
import { runStatement } from "../../builtins/by-name";
import { builtin, type Builtin, statement } from "../../builtins/declare";
import { toSequential } from "../../builtins/files/sequential-file";
import { statOf } from "../../host/files";
import { Conversions } from "../../session/conversions/conversion-context";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { decodeText, encodeText } from "../../values/characters/encodings";
import { FM, swapMarks } from "../../values/marks";
import { fromWorkingDirectory } from "./paths";
import { statementVariant } from "./variant";

class ByteRules {
  /** NOCONVERT ON */
  keepsZeros = false;
}

/** UniData and jBASE keep CHAR(0) out of strings, unless told not to. */
const swapsZeros = (session: Session): boolean => !session.state(ByteRules).keepsZeros;

/** Opens a file that exists, without keeping others from it. */
function openBytes(session: Session, path: string, file: Cell, readOnly: boolean): boolean {
  const name = swapMarks(fromWorkingDirectory(session, path));
  const opened = runStatement(session, "OPENSEQ", { name, file, readOnly, shared: readOnly }) === true;
  if (!opened) file.set(undefined);
  return opened;
}

function permissionsOf(path: string): string {
  const may = (mode: number) => {
    try {
      fs.accessSync(path, mode);
      return true;
    } catch {
      return false;
    }
  };
  const { R_OK, W_OK, X_OK } = fs.constants;
  return (may(R_OK) ? "R" : "") + (may(W_OK) ? "W" : "") + (may(X_OK) ? "X" : "");
}

const withBytes = (...lines: string[]): string => ['OSWRITE "abcdef" ON "BYTES"', ...lines].join("\n");
const OPENED = 'OSOPEN "BYTES" TO F ELSE STOP';

const appending = (name: string): Builtin =>
  statementVariant({
    name,
    syntax: `${name} text {APPEND} TO file {ON ERROR ...} {THEN ...} {ELSE ...}`,
    params: ["append: bool"],
    doc: "As QM's. With APPEND it first goes to the end of the file.",
    examples: [
      [
        withBytes(
          'OPENSEQ "BYTES" TO F ELSE STOP',
          `${name} "g" APPEND TO F ELSE STOP`,
          "CLOSESEQ F",
          'OSREAD X FROM "BYTES" THEN CRT X[1,7]',
        ),
        "abcdefg",
      ],
    ],
    run(_, usual, append) {
      const stream = append ? toSequential(usual.get("file")).stream : undefined;
      if (stream?.seekable) stream.seek(stream.size());
      return usual.run();
    },
  });

const opening = (name: string, syntax: string, example: string): Builtin =>
  statement({
    name,
    syntax: `${name} pathname ${syntax} TO file {THEN ...} {ELSE ...}`,
    params: ["path: text", "file: variable", "readOnly: bool", "writeOnly: bool", "both: bool"],
    doc: "Opens a file of the operating system, which must exist.",
    examples: [[withBytes(`${example} THEN CRT "open"`), "open"]],
    run: (session, path, file, readOnly) => openBytes(session, path, file, readOnly),
  });

export const osFiles: Builtin[] = [
  appending("WRITESEQ"),
  appending("WRITESEQF"),
  opening("OSOPEN", "{READONLY | WRITEONLY}", 'OSOPEN "BYTES" READONLY TO F'),
  opening("UOPEN", "{FOR READ | WRITE | READWRITE}", 'UOPEN "BYTES" FOR READ TO F'),
  statement({
    name: "UCREATE",
    syntax: "UCREATE pathname TO file {THEN ...} {ELSE ...}",
    params: ["path: text", "file: variable"],
    doc: "Makes and opens a file of the operating system. It takes ELSE if the file exists.",
    examples: [['UCREATE "NEW" TO F THEN CRT "made"', "made"]],
    run(session, path, file) {
      const name = swapMarks(fromWorkingDirectory(session, path));
      return (
        runStatement(session, "OPENSEQ", { name, file }) === false &&
        file.assigned &&
        runStatement(session, "CREATE", { file: file.get() })
      );
    },
  }),
  statement({
    name: "OSBREAD",
    syntax: "OSBREAD variable FROM file {AT offset} LENGTH length {ON ERROR ...}",
    params: ["target: variable", "file: value", "offset?: int", "length: int"],
    doc: "Reads bytes. CHAR(0) becomes CHAR(128), unless NOCONVERT is on.",
    examples: [[withBytes(OPENED, "OSBREAD X FROM F AT 2 LENGTH 3", "CRT X"), "cde"]],
    run(session, target, file, offset, length) {
      const { stream } = toSequential(file);
      if (offset !== undefined && stream?.seekable) stream.seek(Math.max(offset, 0));
      const bytes = stream ? decodeText(stream.read(Math.max(length, 0)), "NULL") : "";
      target.set(swapsZeros(session) ? bytes.replaceAll("\0", "\x80") : bytes);
      session.status = 0;
    },
  }),
  statement({
    name: "OSBWRITE",
    syntax: "OSBWRITE bytes TO file {AT offset} {ON ERROR ...}",
    params: ["text: text", "file: value", "offset?: int"],
    doc: "Writes bytes at once. CHAR(128) becomes CHAR(0), unless NOCONVERT is on.",
    examples: [
      [
        withBytes(OPENED, 'OSBWRITE "X" TO F AT 1', "OSCLOSE F", 'OSREAD X FROM "BYTES" THEN CRT X'),
        "aXcdef",
      ],
    ],
    run(session, text, file, offset) {
      const stream = toSequential(file).writable();
      if (offset !== undefined && stream.seekable) stream.seek(Math.max(offset, 0));
      stream.write(encodeText(swapsZeros(session) ? text.replaceAll("\x80", "\0") : text, "NULL"));
      stream.flush();
      session.status = 0;
    },
  }),
  statement({
    name: "NOCONVERT",
    syntax: "NOCONVERT {ON | OFF}",
    params: ["on: bool"],
    doc: "Says whether OSBREAD and OSBWRITE leave CHAR(0) and CHAR(128) alone.",
    examples: [
      [
        'OSWRITE CHAR(0) ON "BYTES"\n' + OPENED + "\nNOCONVERT ON\nOSBREAD X FROM F LENGTH 1\nCRT SEQ(X)",
        "0",
      ],
    ],
    run: (session, on) => void (session.state(ByteRules).keepsZeros = on),
  }),
  statement({
    name: "UREADLINE",
    syntax: "UREADLINE variable FROM file {UNTIL delimiter} {THEN ...} {ELSE ...}",
    params: ["target: variable", "file: value", "delimiter?: text"],
    doc: "Reads as far as a delimiter, by default a newline.",
    examples: [[withBytes(OPENED, 'UREADLINE X FROM F UNTIL "d" THEN CRT X'), "abc"]],
    run(session, target, file, delimiter) {
      const { stream } = toSequential(file);
      if (!delimiter || !stream) return runStatement(session, "READSEQ", { target, file });
      const distance = stream.find(encodeText(delimiter[0]!, "NULL"));
      const bytes = stream.read(distance < 0 ? Infinity : distance + 1);
      target.set(decodeText(distance < 0 ? bytes : bytes.subarray(0, distance), "NULL"));
      return bytes.length > 0;
    },
  }),
  builtin({
    name: "ULSEEK",
    params: ["file: value", "offset: int", "relativeTo: int"],
    returns: "number",
    doc: "As SEEK. Gives the new position, or -1.",
    examples: [[withBytes(OPENED, "CRT ULSEEK(F, -2, 2)"), "4"]],
    run: (session, file, offset, relativeTo) =>
      runStatement(session, "SEEK", { file, offset, relativeTo }) ? toSequential(file).stream!.position : -1,
  }),
  builtin({
    name: "UERROR",
    params: [],
    doc: "The same as OS.ERROR().",
    examples: [["UERROR()", "0"]],
    run: (session) => session.osError,
  }),
  statement({
    name: "SEND",
    aliases: ["SENDX"],
    syntax: "SEND text{:} TO file {THEN ...} {ELSE ...}",
    params: ["text: text", "noNewline: bool", "file: value"],
    doc: "Writes to a device or file from OPENSEQ, with CR LF after the text unless there is a colon.",
    examples: [[withBytes(OPENED, 'SEND "X": TO F THEN CRT "sent"'), "sent"]],
    run: (session, text, noNewline, file) =>
      runStatement(session, "WRITEBLK", { text: noNewline ? text : `${text}\r\n`, file }),
  }),
  builtin({
    name: "DIR",
    params: ["pathname: text"],
    returns: "text",
    doc: "The size of a file, and the date and time of its last change. Field 4 is D for a directory in jBASE, and R, W and X in UniData.",
    examples: [[withBytes('CRT DIR("BYTES")<1>'), "6"]],
    run(session, pathname) {
      const path = fromWorkingDirectory(session, pathname);
      const stat = statOf(path);
      if (!stat) return "";
      const { date, time } = session.state(Conversions).timeZone.clockAt(stat.mtimeMs / 1000);
      const last = session.vm.dialect === "JBASE" ? (stat.isDirectory() ? "D" : "") : permissionsOf(path);
      return [stat.size, date, time, last].join(FM);
    },
  }),
];
