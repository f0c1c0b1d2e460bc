import path from "node:path";
import { readBytes, replaceFile } from "../../host/files";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

const IGNORED = `# Fieldmark's hashed files: the account's data. "fieldmark describe" writes their definition as text.
.fieldmark/
.fieldmark-*
# Made by "fieldmark build"
*.OUT/
/cat/
# Users' reports, lists and logs
/$HOLD/
/$SAVEDLISTS/
/$COMO/
/.demo-built
`;

/** A .gitignore that knows of Fieldmark already is its owner's to keep. Gives whether it wrote anything. */
export function ignoreData(directory: string): boolean {
  const file = path.join(directory, ".gitignore");
  const bytes = readBytes(file) ?? Buffer.alloc(0);
  const old = decodeText(bytes);
  if (/^(\/|\*\*\/)?\.fieldmark[/*]*\s*$/m.test(old)) return false;
  const addition = (old === "" ? "" : old.endsWith("\n") ? "\n" : "\n\n") + IGNORED;
  // Git cannot read UTF-16, which Windows PowerShell writes.
  const kept = bytes.includes(0) ? Buffer.from(swapMarks(old)) : bytes;
  replaceFile(file, Buffer.concat([kept, Buffer.from(addition)]));
  return true;
}
