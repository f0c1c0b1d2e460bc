import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { type Field, makeField, plainHeading } from "../dictionary/field";
import { type Action, type Column, combine, type Criterion, type Query, testsOf } from "../query";
import { columnOf } from "./columns";
import { ClauseParser, isOperator } from "./criteria";
import { fieldHint, qualify, requireField, startsField } from "./fields";
import { readerFor } from "./keywords";
import { spellingsOf, Words } from "./words";

export interface Request {
  action: Action;
  sortsById: boolean;
  /** The whole command, and what follows its verb. */
  sentence: string;
  words: string;
  /** A line to add when there is no such file. */
  fileHint?: (name: string) => string;
}

/** The actions that show the id, and the dictionary's @ phrase if no field is named. */
const WITH_DEFAULT_COLUMNS: readonly Action[] = ["list", "labels", "show"];

/** Parses one sentence, and holds its files open until it is closed. */
export class SentenceParser {
  private readonly words: Words;
  private readonly opened: DataFile[] = [];
  private query!: Query;

  constructor(
    private readonly session: Session,
    private readonly request: Request,
  ) {
    this.words = new Words(session, request.words);
  }

  parse(): Query {
    this.readFile();
    this.readWords();
    this.addDefaultColumns();
    this.check();
    return this.query;
  }

  close(): void {
    for (const file of this.opened.splice(0)) file.close();
  }

  /** A line to add when an id is not on file, in case it was meant for a field. */
  hint(id: string): string {
    if (upcase(id) === "XLSX") return "\nFor a workbook, write XLSX TO pathname";
    return this.query.ids.includes(id) ? fieldHint(this.words, id) : "";
  }

  addColumn(column: Column): void {
    const { words } = this;
    if (isOperator(words.peek()) && this.session.options.has("QUALIFIED.DISPLAY")) {
      this.addCriterion("with", "and", new ClauseParser(words, "WITH", column.field).parseQualification());
    }
    this.query.columns.push(qualify(words, column));
  }

  readClause(first: "WITH" | "WHEN", subject?: Field): void {
    let kind: "and" | "or" = this.session.options.has("WITH.IMPLIES.OR") ? "or" : "and";
    for (let clause: typeof first | undefined = first; clause; kind = "and", subject = undefined) {
      const parser: ClauseParser = new ClauseParser(this.words, clause, subject);
      if (clause === "WITH") this.addCriterion("with", kind, parser.parse());
      else this.addCriterion("when", "and", parser.parse());
      clause = parser.following;
    }
  }

  readUsing(): void {
    const dict = this.takeKeywordAsTyped("DICT");
    const name = this.takeFileName("File name required in USING clause");
    const found = this.open(name, dict);
    if (!found) throw new CommandError(`Cannot open ${dict ? "DICT " : ""}${name}`);
    this.words.useDictionary(found.file);
    Object.assign(this.query, this.dictionaryParts(this.query.fileName));
  }

  private addCriterion(clause: "with" | "when", kind: "and" | "or", criterion: Criterion): void {
    const earlier = this.query[clause];
    this.query[clause] = earlier ? combine(kind, [earlier, criterion]) : criterion;
  }

  private readFile(): void {
    const { action, sentence, sortsById, fileHint } = this.request;
    const idOnly = this.takeKeywordAsTyped("ID.ONLY");
    const dict = this.takeKeywordAsTyped("DICT");
    const typed = this.takeFileName("File name required");
    const found = this.open(typed, dict);
    if (!found) throw new CommandError(`File not found${fileHint?.(typed) ?? ""}`);
    const { name: fileName, file } = found;
    // The dictionary of dictionaries belongs to the system, and a query leaves it as it is.
    this.words.useDictionary((dict ? this.open("DICT.DICT", false, true) : this.open(fileName, true))?.file);
    // A sentence that named a record TYPED or VERBATIM still does. With XLSX and TO it would have been refused.
    this.words.mayBeKeyword = (word) =>
      readerFor(action, upcase(word)) !== undefined &&
      (upcase(word) === "XLSX" || file.read(word) === undefined);
    const { dictionary, idField } = this.dictionaryParts(fileName);
    const flags: Query["flags"] = new Set(idOnly ? ["ID.ONLY"] : []);
    this.query = {
      action,
      sentence,
      sortsById,
      fileName,
      file,
      dictionary,
      idField,
      flags,
      ids: [],
      sortKeys: [],
      columns: [],
    };
  }

  private dictionaryParts(fileName: string): Pick<Query, "dictionary" | "idField"> {
    const { dictionary } = this.words;
    const defined = dictionary.field("@ID");
    if (defined?.type === "D") return { dictionary, idField: defined };
    const idField = makeField("@ID", { kind: "data", location: 0 }, "12L");
    return { dictionary, idField: { ...idField, heading: plainHeading(fileName) } };
  }

  private takeKeywordAsTyped(keyword: string): boolean {
    const word = this.words.peekName();
    const found = word !== undefined && !word.quoted && this.session.files.keyword(word.text) === keyword;
    if (found) this.words.takeName();
    return found;
  }

  /** "NAME,PART" is part of a multifile. */
  private takeFileName(message: string): string {
    const { words } = this;
    const name = words.requireName(message);
    const next = words.peekName();
    return next?.text === "," && !next.quoted ? name + words.takeName() + words.requireName(message) : name;
  }

  private open(typed: string, dict: boolean, readOnly = false): { name: string; file: DataFile } | undefined {
    for (const name of spellingsOf(typed)) {
      const file = this.session.files.open(name, { dict, readOnly });
      if (!file) continue;
      this.opened.push(file);
      return { name, file };
    }
    return undefined;
  }

  private readWords(): void {
    const { words, query } = this;
    for (let word; (word = words.peek());) {
      if (startsField(word)) this.addColumn(columnOf(requireField(words, String)));
      else if (isOperator(word)) this.readClause("WITH", query.idField);
      else {
        words.next();
        const read = word.keyword && readerFor(query.action, word.keyword);
        if (read) read({ query, words, word, parser: this });
        else query.ids.push(word.text);
      }
    }
  }

  private addDefaultColumns(): void {
    const { query, words } = this;
    const { action, flags, columns } = query;
    if (action === "reformat" && columns.length === 0) columns.push(columnOf(query.idField));
    if (action === "sum") for (const column of columns) column.summary = "TOTAL";
    if (!WITH_DEFAULT_COLUMNS.includes(action)) return;
    if (columns.length === 0 && !flags.has("ID.ONLY")) {
      if ((query.printUnit !== undefined && words.insertPhrase("@LPTR")) || words.insertPhrase("@"))
        this.readWords();
    }
    if (!flags.has("ID.SUP") && !flags.has("DET.SUP")) columns.unshift(columnOf(query.idField));
  }

  private check(): void {
    const { action, flags, columns, when, destination, encoding, printUnit } = this.query;
    const refuse = (faulty: unknown, message: string) => {
      if (faulty) throw new CommandError(message);
    };
    refuse(flags.has("NO.INDEX") && flags.has("REQUIRE.INDEX"), "NO.INDEX cannot be used with REQUIRE.INDEX");
    refuse(flags.has("ID.SUP") && flags.has("ID.ONLY"), "Cannot use ID.SUP and ID.ONLY together");
    const hasColumns = action === "sum" || WITH_DEFAULT_COLUMNS.includes(action);
    refuse(hasColumns && columns.every(({ hidden }) => hidden), "No fields specified for report");
    refuse(destination && !this.query.export, "Output filename can only be specified in a delimited report");
    refuse(destination && printUnit !== undefined, "Output filename cannot be used with LPTR");
    refuse(
      !destination && (encoding || flags.has("APPENDING")),
      "APPENDING and ENCODING need an output filename",
    );
    refuse(this.query.export?.kind === "json" && flags.has("APPENDING"), "JSON cannot be appended to a file");
    refuse(
      this.query.export?.kind === "xlsx" && (encoding || flags.has("APPENDING")),
      "APPENDING and ENCODING cannot be used with XLSX",
    );
    const associations = new Set(when && testsOf(when).map(({ field }) => field.association));
    associations.delete("");
    refuse(associations.size > 1, "All WHEN clause items must be in the same association");
  }
}
