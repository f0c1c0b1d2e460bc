import { formOf } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

/** A source file's lines, as bytes. A byte order mark, UTF-16 and any line ending are understood. */
export function sourceLines(bytes: Buffer): string[] {
  const { codec, marked } = formOf(bytes);
  const body = marked ? bytes.subarray(codec.byteOrderMark.length) : bytes;
  const text = (codec.width === 2 ? Buffer.from(swapMarks(codec.decode(body))) : body).toString("latin1");
  const lines = text.replace(/\x1a$/, "").split(text.includes("\n") ? /\r*\n/ : "\r");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
