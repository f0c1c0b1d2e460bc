import fs from "node:fs";
import { withOsFaults } from "../../host/files";
import { CommandError } from "../../errors/command-error";
import { toBytes } from "../values/utf8";

const CHUNK_BYTES = 0x40000;
/** More than a node of 1 MB takes with every byte written as a number. */
const MAX_LINE = 16 * 2 ** 20;

function* chunksOf(file: string): Generator<Buffer, void> {
  const descriptor = withOsFaults(`read ${file}`, () => fs.openSync(file, "r"));
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let size; (size = withOsFaults(`read ${file}`, () => fs.readSync(descriptor, buffer))) > 0;)
      yield buffer.subarray(0, size);
  } finally {
    fs.closeSync(descriptor);
  }
}

function decoderFor(start: Buffer): (chunk: Buffer) => string {
  const mark = start.toString("latin1", 0, 2);
  if (mark !== "\xff\xfe" && mark !== "\xfe\xff") return (chunk) => chunk.toString("latin1");
  const decoder = new TextDecoder(mark === "\xff\xfe" ? "utf-16le" : "utf-16be");
  return (chunk) => toBytes(decoder.decode(chunk, { stream: true }));
}

/**
 * Streams a file's lines as bytes, without any byte order mark. UTF-16 becomes UTF-8. The first line says how lines
 * end, so that where that is LF, a value may end with CR.
 */
export function* fileLines(file: string): Generator<string, void> {
  let decode: ((chunk: Buffer) => string) | undefined;
  let [rest, ending] = ["", ""];
  const trimmed = (line: string) => (ending === "\r\n" && line.endsWith("\r") ? line.slice(0, -1) : line);
  for (const chunk of chunksOf(file)) {
    rest += decode ? decode(chunk) : (decode = decoderFor(chunk))(chunk).replace(/^\xef\xbb\xbf/, "");
    ending ||= /\r?\n|\r(?=[^\n])/.exec(rest)?.[0] ?? "";
    const lines = rest.split(ending === "\r" ? ending : "\n");
    rest = lines.pop()!;
    for (const line of lines) yield trimmed(line);
    if (rest.length > MAX_LINE) throw new CommandError(`${file} has a line of more than 16 MB`);
  }
  if (rest !== "" && rest !== "\x1a") yield trimmed(rest);
}
