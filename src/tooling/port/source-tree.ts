// A copy of someone's source: which of its files are BASIC, and where an include record is among them.
import fs from "node:fs";
import path from "node:path";
import { sourceLines } from "../../compiler/source-text";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

/** No program is so large. */
const MOST_BYTES = 4_000_000;
const NOT_LOOKED_IN = /^(\.git|\.svn|\.hg|node_modules)$/;
// prettier-ignore
const OTHER_KINDS = new Set(`md json js mjs ts yml yaml html htm css xml xsl csv sh bat ps1 py rb pl php java cs vb c cpp sql png jpg jpeg gif ico
  pdf doc docx xls xlsx zip gz tar jar o so dll exe aspx cshtml config rtf`.split(/\s+/));

const HEADER = /^\s*(PROGRAM|SUBROUTINE|SUB|FUNCTION|CLASS)\b(?!\s*=)[ \t]*([\w.$%!*-]*)/i;
const COMMENT = /^\s*([*!]|\/\/|\$\*|REM\b|$)/i;
const DECLARATION = /^\s*([$#]\w+|EQU(ATE)?\s|COM(MON)?[\s/]|DIM(ENSION)?\s|DEFFUN\s|DEFCE?\s|INCLUDE\s)/i;
const ASSIGNMENT = /^\s*(\d+\s+)?[A-Za-z@][\w.$%]*\s*([(<[].*)?[-+:]?=|,\s*$|^\s*[\w.$%]+:\s*([;*!].*)?$/;
// prettier-ignore
const STATEMENT = new RegExp(String.raw`^\s*(\d+\s*|[\w.]+:\s*)?(${`IF END ELSE FOR NEXT LOOP WHILE UNTIL REPEAT BEGIN CASE GOSUB GOTO GO RETURN CALL
  STOP ABORT CRT PRINT DISPLAY INPUT OPEN\\w* CLOSE\\w* (MAT)?READ\\w* (MAT)?WRITE\\w* DELETE RELEASE SELECT EXECUTE PERFORM LOCATE MAT\\w* PROMPT
  PRECISION CONVERT DATA ECHO SLEEP INS DEL REMOVE NULL`.split(/\s+/).join("|")})\b`, "i");
/** Few other languages have a line that starts so. */
const UNMISTAKABLE =
  /^\s*(\d+\s*)?((CRT|GOSUB|EQU|EQUATE|COMMON|DEFFUN|MATREAD|READNEXT|READU|OPENSEQ|PROMPT|\$INCLUDE|\$INSERT|SUBROUTINE)\b|(PRINT|DISPLAY|EXECUTE|PERFORM|OPEN|CHAIN|INPUT)\s+[^(=\s]|CALL\s+[@\w.]+\s*(\(|$)|DIM\s+[\w.]+\(|PROGRAM\s+[\w.]+\s*$|FUNCTION\s+[\w.]+\s*\(.*\)\s*$)|\b(OCONV|ICONV|DCOUNT)\s*\(|@[AFV]M\b/i;
/** A VOC or dictionary record starts with its type. */
const TYPE_CODE = /^(PA|PH|PQN?|[ADFIKQSVX])(\s.*)?$/;

export interface SourceFile {
  /** From the top of the tree, with slashes. */
  name: string;
  /** The name that CALL would know it by, if it has a header. */
  header?: string;
  /** It has nothing but declarations. */
  declaresOnly: boolean;
}

export function readText(file: string): string | undefined {
  const bytes = fs.readFileSync(file);
  const text = decodeText(bytes);
  if (text.includes("\0")) return undefined;
  // A record that was saved with its field marks is read as Latin-1, in which those are letters.
  return text.includes("\n") ? text : text.replaceAll(swapMarks("\xfe"), "\n");
}

function classify(name: string, text: string): SourceFile | undefined {
  const code = sourceLines(text)
    .slice(0, 2000)
    .filter((line) => !COMMENT.test(line))
    .slice(0, 300);
  if (code.length === 0 || (TYPE_CODE.test(code[0]!) && !ASSIGNMENT.test(code[0]!))) return undefined;
  const known = code.filter(
    (line) =>
      line.length < 1000 && [DECLARATION, STATEMENT, ASSIGNMENT, HEADER].some((kind) => kind.test(line)),
  );
  const braced = code.filter((line) => /[{}]\s*$|^\s*#(include\s*<|define|pragma)/.test(line));
  if (
    known.length < code.length * 0.6 ||
    braced.length > code.length * 0.15 ||
    !known.some((line) => UNMISTAKABLE.test(line))
  )
    return undefined;
  const first = code.find((line) => !DECLARATION.test(line));
  return {
    name,
    header: HEADER.exec(first ?? "")?.[2],
    declaresOnly: code.every((line, at) => DECLARATION.test(line) || /,\s*(;.*)?$/.test(code[at - 1] ?? "")),
  };
}

/** A file's name without the suffix that it was given to leave its system. */
export const recordName = (name: string): string =>
  path.posix
    .basename(name)
    .replace(/\.(b|bas|jabba|mvb|txt)$/i, "")
    .toUpperCase();

const sharedFolders = (a: string, b: string): number => {
  const other = b.split("/");
  return a.split("/").findIndex((part, at) => part !== other[at]);
};

export class SourceTree {
  /** Every file, source or not. */
  readonly names: string[] = [];
  readonly unreadable: string[] = [];
  private readonly byRecord = new Map<string, string[]>();
  private readonly includes = new Map<string, string | undefined>();

  constructor(private readonly root: string) {
    this.list("");
    this.names.sort();
    for (const name of this.names) {
      const known = this.byRecord.get(recordName(name));
      if (known) known.push(name);
      else this.byRecord.set(recordName(name), [name]);
    }
  }

  read(name: string): string | undefined {
    const file = path.join(this.root, name);
    try {
      return fs.statSync(file).size > MOST_BYTES ? undefined : readText(file);
    } catch {
      if (!this.unreadable.includes(name)) this.unreadable.push(name);
      return undefined;
    }
  }

  /** Undefined if it is not BASIC. */
  source(name: string): (SourceFile & { text: string }) | undefined {
    // A record may be called MAIL.DOC or ORDER.XML, but then in capitals.
    const text = OTHER_KINDS.has(path.extname(name).slice(1)) ? undefined : this.read(name);
    const file = text === undefined ? undefined : classify(name, text);
    return file && { ...file, text: text! };
  }

  /** The nearest file of that name, in a folder of that name if one is given. */
  findInclude(from: string, file: string | undefined, record: string): string | undefined {
    const folder = file
      ?.replace(/^DICT +/i, "")
      .replace(/,$/, "")
      .split(/[,/]/)
      .at(-1)!
      .toUpperCase();
    const isInFolder = (name: string) =>
      path.basename(path.dirname(path.join(this.root, name))).toUpperCase() === folder;
    const named = (this.byRecord.get(recordName(record)) ?? []).filter((name) => name !== from);
    // A copy of one file's records may be in a folder of another name.
    const candidates =
      file === undefined
        ? named
        : named.some(isInFolder)
          ? named.filter(isInFolder)
          : file === "SYSCOM"
            ? []
            : named;
    const closeness = (name: string) =>
      sharedFolders(from, name) * 2 + (path.basename(name) === record ? 1 : 0);
    return candidates.sort((a, b) => closeness(b) - closeness(a))[0];
  }

  /** The same few are read for most programs. */
  readInclude(name: string): string | undefined {
    if (!this.includes.has(name)) this.includes.set(name, this.read(name));
    return this.includes.get(name);
  }

  private list(folder: string): void {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(path.join(this.root, folder), { withFileTypes: true });
    } catch {
      this.unreadable.push(folder);
    }
    for (const entry of entries) {
      const name = path.posix.join(folder, entry.name);
      // A link to a folder could lead round in a circle, and a pipe would never end.
      if (entry.isDirectory()) {
        if (!NOT_LOOKED_IN.test(entry.name)) this.list(name);
      } else if (entry.isFile() || (entry.isSymbolicLink() && this.isFile(name))) this.names.push(name);
    }
  }

  private isFile(name: string): boolean {
    try {
      return fs.statSync(path.join(this.root, name)).isFile();
    } catch {
      return false;
    }
  }
}
