// QM's records are bytes. Only their owner knows what text they stand for.
import { CommandError } from "../../errors/command-error";
import { formFor, splitEncoding } from "../../values/characters/encodings";
import { fromUtf8, toUtf8 } from "../bytes";

const ACCENTED = /[\x80-\xfa]/;

/** A NUL shows that a record is not text. */
const isAccentedText = (bytes: string): boolean => ACCENTED.test(bytes) && !bytes.includes("\0");

/** Whether every byte that is neither ASCII nor a mark is part of a UTF-8 character, and there are some. */
export function looksLikeUtf8(bytes: string): boolean {
  if (!isAccentedText(bytes)) return false;
  return toUtf8(fromUtf8(bytes)) === bytes;
}

/** The marks stay marks in every encoding, and binary records stay as they are. */
export function decoderFor(encoding: string | undefined): (bytes: string) => string {
  if (encoding === undefined) return (bytes) => bytes;
  const { codec } = formFor(encoding);
  if (codec.width !== 1) throw new CommandError(`QM cannot hold text as ${encoding}`);
  const decodePiece = (piece: string) => codec.decode(Buffer.from(piece, "latin1"));
  const decode =
    splitEncoding(encoding).name === "UTF8"
      ? fromUtf8
      : (bytes: string) => bytes.replace(/[^\xfb-\xff]+/g, decodePiece);
  return (bytes) => (isAccentedText(bytes) ? decode(bytes) : bytes);
}
