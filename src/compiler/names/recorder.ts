// Makes the table of names, by listening as a program is read.
import type { Library } from "../../bytecode/signature";
import type { Dialect } from "../dialect";
import type { Explainer, Explainers } from "../explain";
import { tokenize } from "../highlight";
import type { Listener } from "../listener";
import type { LogicalLine } from "../logical-line";
import type { Parsed } from "../parse-module";
import type { Phrase, Place } from "../phrases";
import type { IncludedRecord, SourceLine } from "../syntax-tree";
import type { Mention, Named, NameKind, NameTable, RoutinePhrase } from "./table";
import { deffunKind, keepingEquates, NameReader, type WrittenName } from "./written-names";

interface Heard {
  phrase: Phrase;
  names: (WrittenName & { place: Place })[];
}

/** The kinds that a word may be, in a line that the compiler did not read. */
const GUESSES: NameKind[] = ["equate", "variable", "routine", "function", "label", "program"];

const emptyTable = (): NameTable => ({
  names: [],
  mentions: [],
  extents: new Map(),
  blocks: [],
  includes: [],
  skipped: [],
});

export class NameRecorder implements Listener {
  readonly builders = keepingEquates;
  readonly explainer: Explainer;
  private fold = (word: string): string => word.toUpperCase();
  private table = emptyTable();
  private readonly heard: Heard[] = [];
  private readonly deffuns = new Map<string, NameKind>();
  private reader: NameReader;
  /** That of the dialect being read. */
  private library: Library;
  /** By name. Those of the module's body are under no routine. */
  private readonly scopes = new Map<RoutinePhrase | undefined, Map<string, Named[]>>();
  /** Each line that has a phrase, and the routine that it is in. */
  private readonly lines = new Map<SourceLine, RoutinePhrase | undefined>();

  constructor(
    private readonly usualLibrary: Library,
    private readonly explainers: Explainers,
  ) {
    this.explainer = explainers.of(undefined);
    this.library = usualLibrary;
    this.reader = this.newReader();
  }

  explainerFor(dialect: Dialect): Explainer {
    this.library = dialect;
    this.reader = this.newReader();
    return this.explainers.of(dialect);
  }

  restart(): void {
    this.table = emptyTable();
    this.heard.length = 0;
    this.deffuns.clear();
    this.library = this.usualLibrary;
    this.reader = this.newReader();
  }

  phrase(phrase: Phrase, line: LogicalLine, start: number, end: number): void {
    if (phrase.kind === "semicolon") return;
    let last = end;
    while (last > start + 1 && line.text[last - 1]! <= " ") last--;
    this.table.extents.set(phrase, { start: line.placeOf(start), end: line.placeOf(last) });
    if (phrase.kind === "comment") return;
    if (phrase.kind === "deffun") this.deffuns.set(phrase.name, deffunKind(phrase));
    const names = this.reader
      .namesIn(phrase, line.text, start, end)
      .map((written) => Object.assign(written, { place: line.placeOf(written.position) }));
    this.heard.push({ phrase, names });
  }

  block(opener: Place, closer: Place): void {
    this.table.blocks.push({ opener, closer });
  }

  included(at: Place, included: IncludedRecord): void {
    this.table.includes.push({ at, included });
  }

  skipped(line: SourceLine): void {
    this.table.skipped.push(line);
  }

  finish({ module, symbols, diagnostics }: Parsed): NameTable {
    const { table } = this;
    this.fold = (word) => symbols.fold(word);
    const closers = new Map<object, object>(table.blocks.map(({ opener, closer }) => [opener, closer]));
    for (const { phrase } of this.heard) if (phrase.kind === "routine") this.named("routine", phrase.name);
    let routine: RoutinePhrase | undefined;
    for (const { phrase, names } of this.heard) {
      if (phrase.kind === "routine") routine = phrase;
      const { start, end } = table.extents.get(phrase)!;
      this.lines.set(start.line, routine).set(end.line, routine);
      for (const written of names) {
        const named = this.resolve(written, phrase, routine, module.type === "class");
        const { place, access, expression, whole, name } = written;
        // A name that came from the text of a LITERALLY is not there to be seen.
        const seen = place.line.text.slice(place.column - 1, place.column - 1 + name.length);
        if (seen !== name && seen.toUpperCase() !== name.toUpperCase()) continue;
        const { line, column } = place;
        this.add({ line, column, length: name.length, named, access, phrase, expression, whole });
      }
      if (routine && closers.get(routine) === phrase) routine = undefined;
    }
    const faulty = diagnostics.flatMap(({ severity, line }) => (severity === "error" ? line : []));
    for (const line of new Set([...table.skipped, ...faulty])) this.guessNames(line, () => true);
    const macros = [...symbols.macros].flatMap(([name, { value }]) =>
      typeof value === "string" ? name : [],
    );
    const literals = new Set([...symbols.literals.keys(), ...macros]);
    if (literals.size > 0) this.findLiterals(literals);
    return table;
  }

  private newReader(): NameReader {
    return new NameReader(this.library, (name) => this.deffuns.has(name));
  }

  private add(mention: Mention): void {
    mention.named.mentions.push(mention);
    this.table.mentions.push(mention);
  }

  private known(kind: NameKind, name: string, routine?: RoutinePhrase): Named | undefined {
    return this.scopes
      .get(routine)
      ?.get(spelling(kind, name))
      ?.find((named) => named.kind === kind);
  }

  private named(kind: NameKind, name: string, routine?: RoutinePhrase): Named {
    let named = this.known(kind, name, routine);
    if (named) return named;
    name = spelling(kind, name);
    this.table.names.push((named = { kind, name, mentions: [], routine }));
    if (!this.scopes.has(routine)) this.scopes.set(routine, new Map());
    const scope = this.scopes.get(routine)!;
    scope.set(name, [...(scope.get(name) ?? []), named]);
    return named;
  }

  /** Follows the rules of generate/scope.ts. */
  private resolve(
    written: WrittenName,
    phrase: Phrase,
    routine: RoutinePhrase | undefined,
    inClass: boolean,
  ): Named {
    const { kind, name, expression, declared } = written;
    if (kind === "label")
      return (phrase.kind !== "label" && this.known("routine", name)) || this.named(kind, name, routine);
    if (kind && kind !== "variable")
      return this.named(kind, phrase.kind === "directive" ? this.fold(name) : name);
    const equate = this.known("equate", name);
    if (equate && definedBy(equate)) return equate;
    const isOwn = declared && phrase.kind !== "dim" && phrase.kind !== "redim";
    const existing = isOwn
      ? undefined
      : (this.known("variable", name, routine) ?? this.known("variable", name));
    if (expression?.kind === "call" && !existing?.isMatrix) {
      const deffun = this.deffuns.get(name);
      if (deffun) return this.named(deffun, name);
      if (this.library.functions.has(name.toUpperCase())) return this.named("builtin", name.toUpperCase());
    }
    if (name.startsWith("@")) return this.named("builtin", name);
    const variable = existing ?? this.named("variable", name, isOwn || inClass ? routine : undefined);
    if (declared?.dimensions?.length || (declared && "matrix" in declared)) variable.isMatrix = true;
    if (declared && phrase.kind === "common") variable.common = phrase.block.toUpperCase();
    if (declared && kind) variable.isParameter = true;
    return variable;
  }

  /** A name equated LITERALLY is replaced before the line is matched, and its text is a string until then. */
  private findLiterals(literals: ReadonlySet<string>): void {
    const isLiteral = ({ kind, name }: Named) => kind === "equate" && literals.has(name);
    for (const line of this.lines.keys()) {
      const known = this.table.mentions.length;
      this.guessNames(line, isLiteral);
      // The arguments of one have been moved, and so have no column.
      const takesArguments = ({ column, length }: Mention) => line.text[column - 1 + length] === "(";
      if (this.table.mentions.slice(known).some(takesArguments)) this.guessNames(line, () => true);
      for (const { 0: whole, 2: text, index } of line.text.matchAll(/\bLIT(?:ERALLY)?\s*(['"\\])(.*?)\1/gi))
        this.guessNames(line, () => true, index + whole.length - text!.length - 1, text);
    }
  }

  private guessNames(
    line: SourceLine,
    wanted: (named: Named) => boolean,
    offset = 0,
    text = line.text,
  ): void {
    const routine = this.lines.get(line);
    let before = "";
    for (const token of tokenize(text)) {
      const column = offset + 1;
      offset += token.text.length;
      if (token.kind === "space") continue;
      const isLabel = token.kind === "label" || /^GO(TO|SUB)?$/i.test(before);
      const kinds: NameKind[] = isLabel
        ? ["label", "routine"]
        : /^CALL$/i.test(before)
          ? ["program"]
          : GUESSES;
      before = token.text;
      if (token.kind !== "name" && token.kind !== "function" && !isLabel) continue;
      const name = this.fold(token.text.replace(/:$/, ""));
      const [named] = kinds.flatMap(
        (kind) => this.known(kind, name, routine) ?? this.known(kind, name) ?? [],
      );
      if (
        !named ||
        !wanted(named) ||
        named.mentions.some((other) => other.line === line && other.column === column)
      )
        continue;
      this.add({ line, column, length: name.length, named, access: "mayRead" });
    }
  }
}

/** Even where case matters, it does not in the catalogue or in the name of a common block. */
const spelling = (kind: NameKind, name: string): string =>
  kind === "program" || kind === "common" ? name.toUpperCase() : name;

/** $IFDEF may ask about a name that is a variable. */
const definedBy = ({ mentions }: Named): boolean => mentions.some(({ access }) => access === "declares");
