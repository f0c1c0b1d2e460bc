// fieldmark port: compiles a copy of someone's source, stores nothing, and says what stands in the way.
import path from "node:path";
import type { DialectName } from "../../bytecode/dialects";
import { compile, type Compiled } from "../../compiler/compile";
import { isError } from "../../compiler/diagnostics";
import type { Dialect } from "../../compiler/dialect";
import { type Explainer, Explainers } from "../../compiler/explain";
import type { Listener } from "../../compiler/listener";
import { parseModule } from "../../compiler/parse-module";
import type { SourceLine } from "../../compiler/syntax-tree";
import { library } from "../../dialects/library";
import { CommandError } from "../../errors/command-error";
import { statOf } from "../../host/files";
import { installPath } from "../../host/install-path";
import { DirectoryDriver } from "../../store/directory-driver";
import { swapMarks } from "../../values/marks";
import { causesOf, MISSING_INCLUDE } from "./causes";
import { cluesIn, Tally } from "./evidence";
import { MeaningFinder, MEANINGS } from "./meanings";
import { Counted, type Place, type Report } from "./report";
import { recordName, type SourceFile, SourceTree } from "./source-tree";

export interface PortOptions {
  /** In place of the guess. */
  dialect?: DialectName;
  progress?(stage: string, done: number, total: number): void;
}

const INCLUDE =
  /^[ \t]*[$#]?(?:INCLUDE|INSERT|CHAIN)[ \t]+["'<]?([^\s"'>;]+)["']?(?:[ \t>]+["']?([^\s"';]+))?/gim;
const CATALOGUED = /^[ \t]*\$CATALOG(?:UE)?[ \t]+([^\s;]+)/im;
const INCLUDE_NAME = /(^|\/)[^/]*(INCLUDES?|EQUS|EQUATES|INSERTS)\/[^/]*$|\.(H|INC|INS)$|(^|\/)I_[^/]*$/i;

/** Ohm takes some milliseconds to explain a line. Past this many, a syntax error is only placed. */
const MOST_EXPLAINED = 4000;

interface Attempt {
  dialect: DialectName;
  compiled: Compiled;
  finder: MeaningFinder;
  placeOf(line: SourceLine): Place;
}

class Survey {
  private readonly tree: SourceTree;
  private readonly sources: SourceFile[] = [];
  private readonly included = new Set<string>();
  /** The names that a CALL would find. */
  private readonly defined = new Set<string>();
  private readonly whole = new Tally();
  private readonly folders = new Map<string, Tally>();
  private readonly explainers = new Explainers();
  private readonly spent = new Map<Dialect | undefined, Explainer>();
  private explained = 0;
  private readonly causes = new Counted();
  private readonly warnings = new Counted();
  private readonly missingIncludes = new Counted();
  private readonly missingCalls = new Counted();
  private readonly meanings = new Map<string, Report["meanings"][number]>();
  private readonly programs: Report["programs"] = [];

  constructor(
    private readonly directory: string,
    private readonly options: PortOptions,
  ) {
    this.tree = new SourceTree(directory);
  }

  report(): Report {
    const { tree, options, programs } = this;
    tree.names.forEach((name, done) => {
      options.progress?.("Reading", done, tree.names.length);
      this.look(name);
    });
    const guess = this.whole.guess();
    const toCompile = this.sources.filter((file) => !this.isInclude(file));
    toCompile.forEach(({ name }, done) => {
      options.progress?.("Compiling", done, toCompile.length);
      const usual = options.dialect ?? this.folders.get(path.posix.dirname(name))!.guess(guess);
      let attempt = this.compile(name, usual);
      // A folder may hold programs from several systems.
      const own = attempt.compiled.object || options.dialect ? usual : this.guessFor(name, usual);
      const again = own === usual ? undefined : this.compile(name, own);
      if (again?.compiled.object) attempt = again;
      this.record(name, attempt);
    });
    const includes = new Set([
      ...this.sources.filter((file) => this.isInclude(file)).map(({ name }) => name),
      ...this.included,
    ]);
    for (const { name } of toCompile) includes.delete(name);
    const compiled = programs.filter(({ compiles }) => compiles).length;
    return {
      directory: this.directory,
      dialect: { name: options.dialect ?? guess, guess, evidence: this.whole.evidence },
      files: {
        programs: programs.length,
        includes: includes.size,
        passedOver: tree.names.length - programs.length - includes.size,
        unreadable: tree.unreadable,
      },
      compiled,
      failed: programs.length - compiled,
      causes: this.causes.ranked(),
      missingIncludes: this.missingIncludes.ranked(),
      missingSubroutines: this.missingCalls.ranked(),
      warnings: this.warnings.ranked(),
      meanings: [...this.meanings.values()],
      programs,
    };
  }

  private look(name: string): void {
    const source = this.tree.source(name);
    if (!source) return;
    const { text, ...file } = source;
    this.sources.push(file);
    for (const each of [recordName(name), path.basename(name), file.header, CATALOGUED.exec(text)?.[1]])
      this.defined.add(each?.toUpperCase() ?? "");
    for (const [, first = "", second] of text.matchAll(INCLUDE)) {
      const namesFile = second !== undefined && !/^FROM$/i.test(second);
      const found = this.tree.findInclude(name, namesFile ? first : undefined, namesFile ? second : first);
      if (found) this.included.add(found);
    }
    const folder = path.posix.dirname(name);
    if (!this.folders.has(folder)) this.folders.set(folder, new Tally());
    const clues = cluesIn(text);
    for (const tally of [this.whole, this.folders.get(folder)!]) tally.add(name, clues);
  }

  private guessFor(name: string, usual: DialectName): DialectName {
    const tally = new Tally();
    tally.add(
      name,
      cluesIn(this.tree.read(name) ?? "").filter(({ dialects }) => !dialects.includes(usual)),
    );
    return tally.guess(usual);
  }

  private isInclude({ name, header, declaresOnly }: SourceFile): boolean {
    return header === undefined && (declaresOnly || this.included.has(name) || INCLUDE_NAME.test(name));
  }

  /** Asking `explainers` for one renews its allowance. */
  private explainer(dialect?: Dialect): Explainer {
    if (this.explained < MOST_EXPLAINED || !this.spent.has(dialect))
      this.spent.set(dialect, this.explainers.of(dialect));
    return this.spent.get(dialect)!;
  }

  private compile(name: string, dialect: DialectName): Attempt {
    const { tree } = this;
    let finder = new MeaningFinder(dialect);
    const listener: Listener = {
      explainer: this.explainer(),
      explainerFor: (vendor) => this.explainer(vendor),
      restart: () => (finder = new MeaningFinder(dialect)),
      builders: (usual) => usual,
      phrase: (phrase, line, start) => finder.hear(phrase, line.placeOf(start).line),
      block() {},
      included() {},
      skipped() {},
    };
    const readInclude = (file: string | undefined, record: string) => {
      const found = tree.findInclude(name, file, swapMarks(record));
      if (found) this.included.add(found);
      return found
        ? tree.readInclude(found)
        : file === "SYSCOM"
          ? new DirectoryDriver(installPath("accounts", "SYSCOM")).read(record)
          : undefined;
    };
    // The commands of $EXECUTE are not run.
    const options = {
      record: path.basename(name),
      source: tree.read(name) ?? "",
      library,
      dialect,
      listener,
      readInclude,
      execute() {},
    };
    const parsed = parseModule(options);
    const placeOf = ({ included, number }: SourceLine): Place => ({
      file: included
        ? (tree.findInclude(name, included.file, swapMarks(included.record)) ?? included.record)
        : name,
      line: number,
    });
    return { dialect: parsed.module.dialect ?? "QM", compiled: compile(options, parsed), finder, placeOf };
  }

  private record(
    name: string,
    { dialect, compiled: { object, diagnostics }, finder, placeOf }: Attempt,
  ): void {
    const causes = causesOf(diagnostics);
    const errors = diagnostics.filter(isError);
    this.explained += Math.min(errors.length, 20);
    for (const [cause, { line }] of causes) this.causes.add(swapMarks(cause), name, placeOf(line));
    for (const { message, line } of diagnostics) {
      const [, record, file = ""] = MISSING_INCLUDE.exec(message) ?? [];
      if (record)
        this.missingIncludes.add(
          swapMarks(file.includes(" or ") ? record : `${file} ${record}`),
          name,
          placeOf(line),
        );
      else if (/no effect|is not provided/.test(message))
        this.warnings.add(swapMarks(message), name, placeOf(line));
    }
    for (const [callee, line] of finder.called)
      if (!finder.defined.has(callee) && !this.exists(callee))
        this.missingCalls.add(swapMarks(callee), name, placeOf(line));
    for (const { meaning, line } of finder.found) {
      const place = placeOf(line);
      const key = `${meaning} ${place.line} ${place.file}`;
      if (!this.meanings.has(key))
        this.meanings.set(key, {
          ...place,
          rule: meaning,
          why: MEANINGS[meaning],
          text: swapMarks(line.text.trim()),
        });
    }
    this.programs.push({
      file: name,
      dialect,
      compiles: object !== undefined,
      causes: [...causes.keys()].map(swapMarks),
      errors: errors
        .slice(0, 20)
        .map(({ line, message }) => ({ ...placeOf(line), message: swapMarks(message) })),
    });
  }

  private exists(callee: string): boolean {
    const bare = swapMarks(callee).replace(/^[*!$-]/, "");
    const isBuiltIn = /^[!-][A-Z]+S$/.test(callee) && library.functions.has(bare);
    return (
      this.defined.has(swapMarks(callee)) ||
      this.defined.has(bare) ||
      isBuiltIn ||
      (/^![\w.]+$/.test(callee) && !!statOf(installPath("catalog", callee)))
    );
  }
}

export function survey(directory: string, options: PortOptions = {}): Report {
  const stat = statOf(directory);
  if (!stat?.isDirectory())
    throw new CommandError(`${directory} ${stat ? "is not a directory" : "does not exist"}`);
  return new Survey(directory, options).report();
}
