// Reads a program into one row of phrases, obeying its directives and equates on the way.
import { matcherFor, treeBuilders } from "./builders";
import type { Reporter } from "./diagnostics";
import type { Dialect, DialectChoice, IncludeReader } from "./dialect";
import { Directives, type DirectiveHost } from "./directives";
import { defineAll, expandLiterals } from "./equates";
import { Explainer, TOO_DEEP, type Explanation } from "./explain";
import { declareFile } from "./file-statement";
import { type Matcher, TooDeep } from "./generated";
import { MAX_INCLUDE_DEPTH, MAX_LINES, MAX_LITERAL_GROWTH } from "./limits";
import type { Listener } from "./listener";
import { LineSource, LogicalLine } from "./logical-line";
import type { Mode } from "./modes";
import { OwnNames } from "./own-names";
import { placed, type Phrase, type Place, type PlacedPhrase } from "./phrases";
import { standIns } from "./recovery";
import { closeUpBrackets, sourceLines } from "./source-text";
import { Symbols } from "./symbols";

export interface Surroundings {
  /** Reads an include record. With no file, it is one from the program's own file. */
  readInclude?(file: string | undefined, record: string): string | undefined;
  /** Runs the command of a $EXECUTE. */
  execute?(command: string): void;
  listener?: Listener;
}

const PREDEFINED = ["QM", process.platform === "win32" ? "QM.WINDOWS" : "QM.LINUX", "FIELDMARK"];
const DECLARES = new Set<Phrase["kind"]>(["equate", "dim", "common", "private", "public", "deffun"]);
const NOT_STATEMENTS = /^\s*[$#*!]/;
const NOT_SPACE = /[^\x00- ]/g;

function skipSpaces(text: string, position: number): number {
  NOT_SPACE.lastIndex = position;
  return NOT_SPACE.test(text) ? NOT_SPACE.lastIndex - 1 : text.length;
}

export class PhraseReader implements DirectiveHost {
  readonly phrases: PlacedPhrase[] = [];
  readonly symbols = new Symbols();
  readonly matcher: Matcher;
  readonly directives = new Directives(this);
  readonly execute: Surroundings["execute"];
  private readonly explainer: Explainer;
  private readonly readInclude: IncludeReader;
  private readonly listener: Listener | undefined;
  readonly names: OwnNames;
  /** The include records that are being read, outermost first. */
  private readonly including: { file: string | undefined; record: string }[] = [];
  private lineCount = 0;

  constructor(
    readonly reporter: Reporter,
    private readonly surroundings: Surroundings,
    readonly choice: DialectChoice,
    readonly dialect: Dialect | undefined,
    ownNames?: Iterable<string>,
  ) {
    this.execute = surroundings.execute;
    this.listener = surroundings.listener;
    const usual = treeBuilders(this.symbols);
    const builders = dialect?.builders(usual, this.symbols) ?? usual;
    this.matcher = matcherFor(this.listener?.builders(builders) ?? builders, dialect?.syntax.createMatcher);
    this.names = new OwnNames(this.matcher, (word) => this.symbols.isDefined(word), ownNames);
    this.explainer =
      (dialect ? this.listener?.explainerFor?.(dialect) : this.listener?.explainer) ??
      new Explainer(dialect?.syntax.grammarRecipe);
    const read: IncludeReader = (file, record) => surroundings.readInclude?.(file, record);
    this.readInclude = dialect?.includes(read) ?? read;
    this.symbols.spacedFunctions = dialect?.hasFunction;
    for (const name of dialect?.predefined ?? PREDEFINED)
      this.symbols.equates.set(name, { kind: "string", value: "" });
  }

  read(source: LineSource): void {
    for (let line = source.next(); line && !this.abandoned && !this.isInOtherDialect; line = source.next()) {
      const logical = new LogicalLine(line);
      if (++this.lineCount > MAX_LINES) {
        this.reporter.error(logical.placeOf(0), `A program may not have more than ${MAX_LINES} lines`);
      } else if (this.directives.skipping) {
        const directive = this.matcher.match("Directive", line.text, 0);
        if (directive) this.accept(directive, logical.placeOf(0));
        else this.listener?.skipped(line);
      } else {
        this.readLine(logical, source);
      }
    }
  }

  setModes({ line, column }: Place, modes: ReadonlySet<Mode>): void {
    this.symbols.modes = modes;
    this.phrases.push(placed({ kind: "modes", modes }, line, column));
  }

  include(at: Place, namedFile: string | undefined, name: string): void {
    const found = this.findInclude(namedFile, name);
    if (!found) {
      const where = namedFile ?? "this file or SYSCOM";
      return this.reporter.error(at, `The include record ${name} is not in ${where}`);
    }
    const { file, record, text } = found;
    // A record may include itself behind an $IFNDEF, so only the depth shows that it will never stop.
    if (this.including.length >= MAX_INCLUDE_DEPTH) {
      this.lineCount = MAX_LINES + 1;
      return this.reporter.error(at, `Includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    }
    const included = { file, record };
    this.including.push(included);
    this.listener?.included(at, included);
    this.read(new LineSource(record, this.linesOf(text), at.line.programLine, included));
    this.including.pop();
  }

  linesOf(text: string): string[] {
    return this.dialect?.prepare(sourceLines(text)) ?? sourceLines(text);
  }

  /** Whether a directive has shown that the program must be read again, in another dialect. */
  get isInOtherDialect(): boolean {
    return this.choice.name !== (this.dialect?.name ?? "QM");
  }

  /** Whether a limit stopped the reading, so that the phrases are not the whole program. */
  get abandoned(): boolean {
    return this.lineCount > MAX_LINES;
  }

  private findInclude(namedFile: string | undefined, name: string) {
    const files = namedFile ? [namedFile] : [undefined, this.including.at(-1)?.file, "SYSCOM"];
    for (const file of new Set(files)) {
      for (const record of new Set([name, name.toUpperCase()])) {
        const text = this.readInclude(file, record);
        if (text !== undefined) return { file, record, text };
      }
    }
    return undefined;
  }

  private readLine(logical: LogicalLine, source: LineSource): void {
    let position = skipSpaces(logical.text, 0);
    let rule: "FirstPhrase" | "Phrase" = "FirstPhrase";
    this.applySymbols(logical, position);
    while (position < logical.text.length) {
      const phrase = this.match(rule, logical, position, source);
      if (!phrase) break;
      const at = logical.placeOf(position);
      this.listener?.phrase(phrase, logical, position, this.matcher.end);
      position = this.matcher.end;
      rule = "Phrase";
      this.accept(phrase, at);
      if (DECLARES.has(phrase.kind)) this.applySymbols(logical, position);
    }
    if (this.phrases.at(-1)?.kind !== "newline")
      this.phrases.push(placed({ kind: "newline" }, logical.first, 1));
  }

  /** No phrase ends in a comma or a tilde, so a continued line is looked for only when a match fails. */
  private match(rule: "FirstPhrase" | "Phrase", logical: LogicalLine, start: number, source: LineSource) {
    try {
      let phrase = this.names.match(rule, logical.text, start);
      if (!phrase && logical.continueFrom(start, source)) {
        this.applySymbols(logical, start);
        phrase = this.names.match("Phrase", logical.text, start);
      }
      if (!phrase) this.reject(logical, start, this.explainer.explain("Phrase", logical.text.slice(start)));
      return phrase;
    } catch (error) {
      if (!(error instanceof (this.dialect?.syntax.TooDeep ?? TooDeep))) throw error;
      return this.reject(logical, start, TOO_DEEP);
    }
  }

  private reject(logical: LogicalLine, start: number, { offset, message }: Explanation): undefined {
    this.reporter.error(logical.placeOf(start + offset), message);
    const { line, column } = logical.placeOf(start);
    for (const standIn of standIns(logical.text.slice(start)))
      this.phrases.push(placed(standIn, line, column));
  }

  private accept(phrase: Phrase, at: Place): void {
    switch (phrase.kind) {
      case "comment":
        return;
      case "directive":
        return this.directives.obey(at, phrase.name, phrase.text);
      case "files":
        for (const name of phrase.names) {
          for (const part of declareFile(this.symbols, name, this.surroundings)) this.accept(part, at);
        }
        return;
      case "equate":
        for (const problem of defineAll(this.symbols, phrase.definitions)) this.reporter.error(at, problem);
        break;
      case "deffun":
        this.symbols.functions.add(phrase.name);
        break;
      case "dim":
      case "redim":
      case "common":
      case "private":
      case "public":
        for (const { name, dimensions } of phrase.items)
          if (dimensions.length) this.symbols.matrices.add(name);
    }
    this.phrases.push(placed(phrase, at.line, at.column));
  }

  /** Rewrites the rest of a line where earlier declarations change how it reads. */
  private applySymbols(logical: LogicalLine, start: number): void {
    const { symbols } = this;
    if (
      symbols.literals.size + symbols.macros.size + symbols.matrices.size + symbols.functions.size === 0 &&
      !this.dialect
    )
      return;
    if (NOT_STATEMENTS.test(logical.text)) return;
    const written = logical.text.slice(start);
    const expanded =
      symbols.literals.size + symbols.macros.size > 0
        ? expandLiterals(symbols, written)
        : { text: written, expansions: [] };
    if (expanded === undefined) {
      const message = `LITERALLY adds more than ${MAX_LITERAL_GROWTH} characters to this line`;
      this.reporter.error(logical.placeOf(start), message);
    }
    const code = closeUpBrackets(expanded?.text ?? "", (word) => symbols.takesBrackets(word));
    if (code !== written) logical.rewrite(start, code, expanded?.expansions ?? []);
  }
}
