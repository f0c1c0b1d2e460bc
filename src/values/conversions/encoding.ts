// Xname{.modes}: OCONV encodes text as a string of bytes, and ICONV decodes one.
import { decodeText, encodeText, isKnownEncoding, losesMarks } from "../characters/encodings";
import { isByteString } from "./bytes";
import { BAD_CODE, BAD_DATA, type Converter, textConverter } from "./context";

export function encodingConversion(code: string, output: boolean): Converter | undefined {
  const encoding = code.slice(1);
  if (encoding === "") return undefined;
  if (isKnownEncoding(encoding)) {
    if (output)
      return textConverter((text, context) =>
        losesMarks(text, encoding) ? context.reject() : encodeText(text, encoding).toString("latin1"),
      );
    return textConverter((text, context) =>
      isByteString(text) ? decodeText(Buffer.from(text, "latin1"), encoding) : context.reject(),
    );
  }
  const [name = "", modes = ""] = encoding.split(".");
  return textConverter((text, context) => {
    const result = context.callEncoding(name, modes, text, output) ?? context.keep(text, BAD_CODE);
    if (context.status !== BAD_DATA && context.status !== BAD_CODE) return result;
    return output ? text : "";
  });
}
