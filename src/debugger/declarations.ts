// Object code has no equates, so a program's source is read again for them.
import type { ObjectCode } from "../bytecode/object-code";
import { matcherIn } from "../compiler/builders";
import type { Dialect } from "../compiler/dialect";
import { expandLiterals } from "../compiler/equates";
import { Explainer, TOO_DEEP } from "../compiler/explain";
import { type Captures, type Matcher, TooDeep } from "../compiler/generated";
import { type Parsed, parseModule } from "../compiler/parse-module";
import type { Statement } from "../compiler/syntax-tree";
import { CommandError } from "../errors/command-error";
import { includeReader, OPTIONS_RECORD } from "../session/programs/compilation";
import type { Session } from "../session/session";
import { FM } from "../values/marks";
import { findIncluded, findSource } from "./sources";

/** Reads what the user types as the program itself would. */
export class ProgramReader {
  /** The modes and DEFFUNs that an expression is compiled after. */
  readonly prelude: Statement[];
  private readonly matcher: Matcher;
  /** A breakpoint's condition is read at every hit. */
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly parsed: Parsed,
    readonly dialect: Dialect | undefined,
  ) {
    const { module, symbols } = parsed;
    const deffuns = module.body.filter((statement) => statement.kind === "deffun" && !statement.local);
    this.prelude = [{ kind: "modes", modes: symbols.modes, line: module.line }, ...deffuns];
    this.matcher = matcherIn(dialect, symbols);
  }

  read<Rule extends "Expressions" | "Phrase">(rule: Rule, typed: string): Captures[Rule] {
    const key = `${rule} ${typed}`;
    if (!this.known.has(key)) this.known.set(key, this.match(rule, typed));
    return this.known.get(key) as Captures[Rule];
  }

  private match<Rule extends keyof Captures>(rule: Rule, typed: string): Captures[Rule] {
    const text = (expandLiterals(this.parsed.symbols, typed)?.text ?? "").trim();
    try {
      const found = this.matcher.match(rule, text, 0);
      if (found && this.matcher.end >= text.length) return found;
      if (rule === "Phrase" && !text.includes("=")) throw new CommandError("Expected =");
      if (found) throw new CommandError(`${text.slice(this.matcher.end)} is not expected here`);
      throw new CommandError(new Explainer(this.dialect?.syntax.grammarRecipe).explain(rule, text).message);
    } catch (error) {
      throw error instanceof (this.dialect?.syntax.TooDeep ?? TooDeep)
        ? new CommandError(TOO_DEEP.message)
        : error;
    }
  }
}

export class Declarations {
  private readonly readers = new WeakMap<ObjectCode, ProgramReader>();

  constructor(private readonly session: Session) {}

  of(object: ObjectCode): ProgramReader {
    if (!this.readers.has(object))
      this.readers.set(
        object,
        new ProgramReader(
          this.parse(object),
          object.dialect && this.session.library.dialect?.(object.dialect),
        ),
      );
    return this.readers.get(object)!;
  }

  private parse(object: ObjectCode): Parsed {
    const { session } = this;
    const { status, osError } = session;
    const own = { read: (record: string) => findIncluded(session, object, { record })?.lines.join(FM) };
    try {
      return parseModule({
        record: object.name,
        dialect: object.dialect,
        library: session.library,
        source: findSource(session, object)?.lines.join(FM) ?? "",
        readInclude: includeReader(session, own),
        basicOptions: own.read(OPTIONS_RECORD) ?? session.files.voc.read(OPTIONS_RECORD),
      });
    } finally {
      Object.assign(session, { status, osError });
    }
  }
}
