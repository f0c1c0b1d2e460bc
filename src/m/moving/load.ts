// Loads globals from a ZWR or GO file. As with GT.M's MUPIP LOAD, no trigger runs.
import { CommandError } from "../../errors/command-error";
import { statOf } from "../../host/files";
import type { Entry } from "../../store/lmdb/tables";
import { encodeKey } from "../database/keys";
import { MError } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { QuotedReader } from "../values/names";
import { fromBytes } from "../values/utf8";
import { checkLength, MAX_NAME, MAX_SUBSCRIPTS, toText } from "../values/value";
import { fileLines } from "./file-lines";

const BATCH_NODES = 2000;
const BATCH_CHARACTERS = 2 ** 20;

export type Format = "ZWR" | "GO";

/** Is told now and then how many nodes have been dealt with. */
export type Progress = (doing: string, nodes: number) => void;

class BadLine extends Error {}

function refuse(why: string): never {
  throw new BadLine(why);
}

class ExportReader {
  line = 0;
  /** GT.M's own records of triggers, which are passed over. */
  skipped = 0;
  private text = "";
  private utf8 = false;

  constructor(
    private readonly file: string,
    private format: Format | undefined,
  ) {}

  *nodes(): Generator<Entry, void> {
    /** In a GO file, the node whose value is on the next line. A null string for one that is passed over. */
    let key: string | undefined;
    let headerLines = 2;
    try {
      for (const text of fileLines(this.file)) {
        this.text = text;
        if (++this.line === 1 && this.format !== "GO" && /^\^[%A-Za-z]\w*(\(.*\))?=/.test(text))
          [headerLines, this.format] = [0, "ZWR"];
        if (this.line <= headerLines) this.readHeader(text);
        else if (key !== undefined) {
          checkLength(text.length);
          if (key !== "") yield [key, text];
          key = undefined;
        } else if (text.startsWith("^#t"))
          [this.skipped, key] = [this.skipped + 1, this.format === "GO" ? "" : undefined];
        else if (/^\s*$/.test(text)) continue;
        else if (this.format === "ZWR") yield this.assignment(text.trimEnd());
        else key = this.reference(text.trimEnd());
      }
      if (key !== undefined) refuse("the file ends before this node's value");
      if (this.line < headerLines) refuse("the file ends before its two lines of header");
    } catch (error) {
      if (!(error instanceof BadLine || error instanceof MError)) throw error;
      const shown = fromBytes(this.text.slice(0, 100)).replace(/\p{Cc}/gu, "?");
      throw new CommandError(
        `${this.file}, line ${this.line}: ${fromBytes(error.message.slice(0, 100))}\n  ${shown}`,
      );
    }
  }

  private readHeader(text: string): void {
    if (text.includes("GDS BINARY EXTRACT"))
      refuse("this is a binary extract: have GT.M extract it with -format=zwr");
    if (this.line === 1) this.utf8 = /UTF-8\s*$/.test(text);
    else if (text.startsWith("^")) refuse("the second line must be the date, not a node");
    else this.format ??= /ZWR\s*$/i.test(text) ? "ZWR" : "GO";
  }

  private keyFrom(reader: QuotedReader): string {
    const { name, keys, environment } =
      reader.name() ?? refuse("this is not a global's name with constant subscripts");
    if (!name.startsWith("^") || environment !== undefined) refuse("this is not a global of this account");
    if (keys.length > MAX_SUBSCRIPTS) refuse(`there are more than ${MAX_SUBSCRIPTS} subscripts`);
    if (keys.includes("")) refuse("a subscript is a null string");
    return encodeKey({ name: name.slice(0, MAX_NAME + 1), keys });
  }

  private reference(text: string): string {
    const reader = new QuotedReader(text, this.utf8);
    const key = this.keyFrom(reader);
    return reader.ended ? key : refuse("in a GO file the value has a line of its own. Is this ZWR?");
  }

  private assignment(text: string): Entry {
    const reader = new QuotedReader(text, this.utf8);
    const key = this.keyFrom(reader);
    if (!reader.take("=")) refuse("= must follow the name");
    const value = reader.value();
    if (value === undefined || !reader.ended) refuse("the value is not a number or a quoted string");
    checkLength(toText(value).length);
    return [key, toText(value)];
  }
}

function check(m: MProcess, reader: ExportReader, progress: Progress): void {
  let count = 0;
  for (const nodes = reader.nodes(); !nodes.next().done; m.poll())
    if (++count % BATCH_NODES === 0) progress("Checked", count);
}

/** A file is read through once before anything is stored. A pipe can be read only once. */
export function loadGlobals(m: MProcess, file: string, format: Format | undefined, progress: Progress) {
  const { table } = m.globals.accountOf(undefined).writable();
  const reader = new ExportReader(file, format);
  let batch: Entry[] = [];
  let [nodes, characters, lastLine] = [0, 0, 0];
  const store = () => {
    table.setAll(batch);
    [nodes, batch, characters, lastLine] = [nodes + batch.length, [], 0, reader.line];
    progress("Loaded", nodes);
    m.session.tick();
  };
  try {
    if (statOf(file)?.isFile()) check(m, new ExportReader(file, format), progress);
    for (const entry of reader.nodes())
      if (batch.push(entry) === BATCH_NODES || (characters += entry[1].length) > BATCH_CHARACTERS) store();
    store();
    m.session.store.sync();
    return { nodes, skipped: reader.skipped };
  } catch (error) {
    const outcome =
      nodes === 0 ? "Nothing was loaded" : `Only the ${nodes} node(s) up to line ${lastLine} were loaded`;
    throw new CommandError(`${error instanceof Error ? error.message : "Interrupted"}\n${outcome}`);
  }
}
