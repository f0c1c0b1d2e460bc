// QM's variant of EBCDIC, which covers the 128 ASCII characters.
import { inRuns } from "../memory";

/** The EBCDIC code of each ASCII character, in order. */
const CODES = Buffer.from(
  "00010203372D2E2F1605250B0C0D0E0F101112133C3D322618193F271C1D1E1F" +
    "405A7F7B5B6C507D4D5D5C4E6B604B61F0F1F2F3F4F5F6F7F8F97A5E4C7E6E6F" +
    "7CC1C2C3C4C5C6C7C8C9D1D2D3D4D5D6D7D8D9E2E3E4E5E6E7E8E980E0905F6D" +
    "79818283848586878889919293949596979899A2A3A4A5A6A7A8A9C06AD0A107",
  "hex",
).toString("latin1");

/** Characters beyond ASCII are left as they are. */
export const toEbcdic = (text: string): string =>
  inRuns(text, (run) => run.replace(/[\x00-\x7f]/g, (character) => CODES[character.charCodeAt(0)]!));

/** A code that stands for no ASCII character becomes a question mark. */
export const fromEbcdic = (text: string): string =>
  inRuns(text, (run) =>
    run.replace(/[^]/g, (character) => {
      const code = CODES.indexOf(character);
      return code < 0 ? "?" : String.fromCharCode(code);
    }),
  );
