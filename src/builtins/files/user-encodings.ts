// An encoding of the user's own is a pair of catalogued subroutines, ENCODE.name and DECODE.name.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { Cell } from "../../values/cell";
import {
  type Codec,
  decodeText,
  encodeText,
  isKnownEncoding,
  splitEncoding,
} from "../../values/characters/encodings";

const BAD_DATA = 1;
const UNKNOWN_MODE = 2;

/** Undefined for a built-in encoding, and for one that nobody has written. */
export function userCodec(session: Session, encoding: string | undefined): Codec | undefined {
  if (!encoding || isKnownEncoding(encoding)) return undefined;
  const { name, modes } = splitEncoding(encoding);
  if (!session.catalogue.find(`DECODE.${name}`) && !session.catalogue.find(`ENCODE.${name}`))
    return undefined;

  function convert(subroutine: string, text: string): string {
    const [result, status] = [new Cell(""), new Cell(0)];
    session.vm.call(subroutine, [result, new Cell(text), new Cell(modes), status]);
    if ([BAD_DATA, UNKNOWN_MODE].includes(session.vm.int(status.get()))) {
      throw new FileError(Status.FAILED, `${subroutine} could not convert the text`);
    }
    return session.vm.text(result.get());
  }

  return {
    decode: (bytes) => convert(`DECODE.${name}`, decodeText(bytes, "NULL")),
    encode: (text) => encodeText(convert(`ENCODE.${name}`, text), "NULL"),
    width: 1,
    byteOrderMark: [],
  };
}
