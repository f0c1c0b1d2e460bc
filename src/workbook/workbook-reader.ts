// Opens an Office Open XML workbook, as Excel, LibreOffice and Google Sheets save it.
import path from "node:path";
import { CommandError } from "../errors/command-error";
import { Archive, type Source } from "./archive";
import { builtInFormat, type DateSystem, type NumberReader, numberReader } from "./numbers";
import { SharedStrings } from "./shared-strings";
import { type Book, findMerges, SheetReader, type WorkbookRow } from "./sheet-reader";
import { type Attributes, damaged, parseXml, unescapeText, type XmlHandler } from "./xml";

/** What each kind of part may unpack to. A sheet streams, and the others are kept in memory. */
const MAX_SHEET_MEGABYTES = 1024;
const MAX_STRINGS_MEGABYTES = 512;
const MAX_OTHER_MEGABYTES = 64;

export interface SheetName {
  name: string;
  hidden: boolean;
  part: string;
}

interface Relationship {
  id: string;
  /** The last word of its type's address. */
  type: string;
  part: string;
}

const isOn = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

function checkFormat(source: Source): void {
  const start = source.read(0, 200).toString("latin1");
  if (start.startsWith("\xd0\xcf\x11\xe0"))
    throw new CommandError(
      source
        .read(0, Math.min(source.size, MAX_OTHER_MEGABYTES * 2 ** 20))
        .includes("EncryptedPackage", 0, "utf16le")
        ? "The workbook is encrypted. Save it without a password"
        : "The file is an old .xls workbook. Save it as .xlsx",
    );
  if (start.includes("opendocument."))
    throw new CommandError("The file is an OpenDocument file, such as .ods. Save it as .xlsx");
  if (start.startsWith("PK")) return;
  const what =
    start === ""
      ? "is empty"
      : /^(\xef\xbb\xbf)?\s*</.test(start)
        ? "is HTML or XML, and not a workbook. Save it as .xlsx"
        : "is not a workbook. IMPORT.CSV reads text";
  throw new CommandError(`The file ${what}`);
}

export class WorkbookReader {
  /** In the order of their tabs, without those that are only a chart. */
  readonly sheets: SheetName[] = [];
  private readonly archive: Archive;
  private readonly related: Relationship[];
  private dateSystem: DateSystem = "1900";
  private uncalculated = false;
  private book: Book | undefined;

  /** @param tick Is called now and then. */
  constructor(source: Source, tick: () => void) {
    checkFormat(source);
    this.archive = new Archive(source, tick);
    const main = this.relationshipsOf("").find(({ type }) => type === "officeDocument")?.part;
    if (main?.endsWith(".bin"))
      throw new CommandError("The file is a binary .xlsb workbook. Save it as .xlsx");
    this.related = main ? this.relationshipsOf(main) : [];
    if (!main || !this.related.some(({ type }) => type === "worksheet"))
      throw new CommandError("The file is a ZIP archive, but not a workbook");
    this.parse(main, { open: (name, attributes) => this.describe(name, attributes) });
  }

  /** Gives a function that reads the rows that are not empty, as often as it is called. */
  open({ part }: SheetName): () => Iterable<WorkbookRow> {
    const text = () => this.archive.text(part, MAX_SHEET_MEGABYTES);
    const merges = findMerges(text());
    const book = (this.book ??= this.readBook());
    return function* () {
      const reader = new SheetReader(book, merges);
      const parsing = parseXml(part, text(), reader)[Symbol.iterator]();
      while (!parsing.next().done) yield* reader.rows.splice(0);
    };
  }

  private parse(part: string, handler: XmlHandler, maxMegabytes = MAX_OTHER_MEGABYTES): void {
    Array.from(parseXml(part, this.archive.text(part, maxMegabytes), handler));
  }

  private relationshipsOf(part: string): Relationship[] {
    const { dir, base } = path.posix.parse(part);
    const list = path.posix.join(dir, "_rels", `${base}.rels`);
    const found: Relationship[] = [];
    const open = (_: string, attributes: Attributes) => {
      const { Id: id, Type: type = "", Target: target = "" } = attributes;
      const part = path.posix.resolve("/", dir, target).slice(1);
      if (id) found.push({ id, type: path.posix.basename(type), part });
    };
    if (this.archive.has(list)) this.parse(list, { open });
    return found;
  }

  private describe(element: string, attributes: Attributes): void {
    if (element === "fileVersion" && attributes.appName === "Calc") this.dateSystem = "LibreOffice";
    if (element === "workbookPr" && isOn(attributes.date1904)) this.dateSystem = "1904";
    if (element === "calcPr") this.uncalculated = isOn(attributes.fullCalcOnLoad);
    if (element !== "sheet") return;
    const [, id] = Object.entries(attributes).find(([name]) => name.endsWith(":id")) ?? [];
    const { type, part = "" } = this.related.find((related) => related.id === id) ?? {};
    const { name = "", state = "visible" } = attributes;
    if (type === "worksheet")
      this.sheets.push({ name: unescapeText(name), hidden: state !== "visible", part });
  }

  private readBook(): Book {
    const partOf = (kind: string) =>
      this.related.find(({ type, part }) => type === kind && this.archive.has(part))?.part;
    const [stringsPart, stylesPart] = [partOf("sharedStrings"), partOf("styles")];
    const strings = new SharedStrings();
    if (stringsPart) this.parse(stringsPart, strings, MAX_STRINGS_MEGABYTES);
    const patterns = stylesPart ? this.patternsIn(stylesPart) : [];
    const readers: NumberReader[] = [];
    const readerOf = (style: number) => {
      if (style !== 0 && patterns[style] === undefined) throw damaged("a cell has a style that is not there");
      return numberReader(patterns[style] ?? "General", this.dateSystem);
    };
    return {
      strings,
      uncalculated: this.uncalculated,
      numberReader: (style) => (readers[style] ??= readerOf(style)),
    };
  }

  /** The number format of each style. */
  private patternsIn(part: string): string[] {
    const custom = new Map<number, string>();
    const ids: number[] = [];
    let list = "";
    this.parse(part, {
      open(name, attributes) {
        if (name === "numFmts" || name === "cellXfs") list = name;
        const { numFmtId = 0, formatCode } = list ? attributes : {};
        if (name === "numFmt" && formatCode) custom.set(Number(numFmtId), formatCode);
        if (name === "xf" && list === "cellXfs") ids.push(Number(numFmtId));
      },
      close(name) {
        if (name === list) list = "";
      },
    });
    return ids.map((id) => custom.get(id) ?? builtInFormat(id));
  }
}
