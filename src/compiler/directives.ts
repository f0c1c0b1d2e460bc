// The lines that start with $, and the $BASIC.OPTIONS record, which says the same things for every program.
import type { Reporter } from "./diagnostics";
import type { Dialect, DialectChoice } from "./dialect";
import { define, defineDefault } from "./equates";
import type { Matcher } from "./generated";
import { changeModes, MODES_WITHOUT_EFFECT, type Mode } from "./modes";
import type { Place } from "./phrases";
import { withoutComment } from "./source-text";
import type { Symbols } from "./symbols";

export interface CatalogueRequest {
  /** If this is missing, the program's own name. */
  name?: string;
  scope: "private" | "local" | "global";
}

/** What the directives need from whatever is reading the program. */
export interface DirectiveHost {
  readonly symbols: Symbols;
  readonly matcher: Matcher;
  readonly dialect: Dialect | undefined;
  readonly choice: DialectChoice;
  readonly reporter: Reporter;
  include(at: Place, file: string | undefined, record: string): void;
  setModes(at: Place, modes: ReadonlySet<Mode>): void;
  execute?(command: string): void;
}

export interface Directive extends Place {
  name: string;
  /** What follows the name, without any comment. */
  text: string;
  words: string[];
}

interface Conditional {
  at: Place;
  taken: boolean;
  hadElse: boolean;
  /** Whether the whole of it is in a part that is left out. */
  skipped: boolean;
}

const CONDITIONAL = new Set(["IFDEF", "IFNDEF", "ELSE", "ENDIF"]);
const CHOOSE_DIALECT = new Set(["DIALECT", "OPTIONS", "OPTION", "BASICTYPE"]);
/** These shape a listing or choose what object code holds. There is no listing, and all code can be debugged. */
const WITHOUT_EFFECT = new Set(["DEBUG", "LIST", "PAGE", "EJECT", "EXPLIST", "NO.SYMBOLS", "COPYRIGHT"]);

export class Directives {
  catalogue?: CatalogueRequest;
  qmcall = false;
  /** Whether lines are being left out by $IFDEF or $IFNDEF. */
  skipping = false;
  private readonly conditionals: Conditional[] = [];

  constructor(private readonly host: DirectiveHost) {}

  obey({ line, column }: Place, name: string, written: string): void {
    if (this.skipping && !CONDITIONAL.has(name)) return;
    const text = withoutComment(written).trim();
    const problem = this.carryOut({ line, column, name, text, words: text.match(/\S+/g) ?? [] });
    if (problem) this.host.reporter.error({ line, column }, problem);
  }

  finish(): void {
    for (const { at } of this.conditionals) this.host.reporter.error(at, "This has no $ENDIF");
  }

  /** Gives what is wrong with the directive, if anything. */
  private carryOut(directive: Directive): string | void {
    const { name, text } = directive;
    if (CONDITIONAL.has(name)) return this.choose(directive);
    if (WITHOUT_EFFECT.has(name)) return;
    if (CHOOSE_DIALECT.has(name)) {
      const problem = this.host.choice.hear(directive);
      if (problem || name === "DIALECT" || !this.host.dialect) return problem;
    }
    const outcome = this.host.dialect ? this.host.dialect.obey(directive, this.host) : false;
    if (outcome !== false) return outcome;
    switch (name) {
      case "INCLUDE":
      case "INSERT":
        return this.include(directive);
      case "DEFINE":
        return this.define(text);
      case "DEFAULT":
        return this.define(text, defineDefault);
      case "UNDEFINE":
        return this.undefine(text);
      case "MODE":
        return this.changeModes(directive, text.match(/[^\s,]+/g) ?? []);
      case "NOCASE.STRINGS":
      case "NO.XREF":
        return this.changeModes(directive, [name]);
      case "CATALOG":
      case "CATALOGUE":
        return this.requestCatalogue(directive);
      case "QMCALL":
        return void (this.qmcall = true);
      case "EXECUTE":
        return this.execute(text);
      case "ERROR":
      case "STOP":
        return text || `Stopped by $${name}`;
      case "INTERNAL":
        return "$INTERNAL is for QM's own system programs, which Fieldmark does not compile";
      default:
        return `$${name} is not a compiler directive`;
    }
  }

  private choose(directive: Directive): string | void {
    const { symbols } = this.host;
    const { name, words } = directive;
    const open = this.conditionals.at(-1);
    if (name === "IFDEF" || name === "IFNDEF") {
      const taken = symbols.isDefined(symbols.fold(words[0] ?? "")) === (name === "IFDEF");
      this.conditionals.push({ at: directive, taken, hadElse: false, skipped: this.skipping });
      if (words.length === 0) return `$${name} needs a name`;
    } else if (!open || (name === "ELSE" && open.hadElse)) {
      return `$${name} has no $IFDEF or $IFNDEF before it`;
    } else if (name === "ELSE") {
      open.taken = !open.taken;
      open.hadElse = true;
    } else {
      this.conditionals.pop();
    }
    const innermost = this.conditionals.at(-1);
    this.skipping = innermost !== undefined && (innermost.skipped || !innermost.taken);
  }

  private include(directive: Directive): string | void {
    const words = directive.words.map((word) => word.replace(/^(['"])(.*)\1$/, "$2"));
    const record = words.pop();
    const isFileName = words.length <= 1 || (words.length === 2 && words[0]?.toUpperCase() === "DICT");
    if (record === undefined || !isFileName) return "Expected a record to include, or a file and a record";
    this.host.include(directive, words.join(" ") || undefined, record);
  }

  private define(text: string, how = define): string | void {
    const definition = this.host.matcher.match("Definition", text, 0);
    return definition ? how(this.host.symbols, definition) : "$DEFINE needs a name";
  }

  private undefine(text: string): void {
    const { symbols } = this.host;
    symbols.equates.delete(symbols.fold(text));
    symbols.literals.delete(symbols.fold(text));
    symbols.macros.delete(symbols.fold(text));
  }

  private changeModes(at: Place, words: string[]): string | void {
    if (words.length === 0) return "$MODE needs the name of a mode";
    const { modes, unknown } = changeModes(this.host.symbols.modes, words, !!this.host.dialect);
    this.host.setModes(at, modes);
    for (const word of words.filter((name) => MODES_WITHOUT_EFFECT.has(name.toUpperCase()))) {
      this.host.reporter.warning(at, `The mode ${word} has no effect in Fieldmark`);
    }
    if (unknown.length > 0) return `${unknown.join(", ")} is not a compiler mode`;
  }

  private requestCatalogue({ words }: Directive): string | void {
    const last = words.at(-1)?.toLowerCase();
    const scope = last === "local" || last === "global" ? last : "private";
    const [name, ...extra] = scope === "private" ? words : words.slice(0, -1);
    if (extra.length > 0) return "Expected $CATALOGUE {name} {LOCAL | GLOBAL}";
    this.catalogue = { name, scope };
  }

  private execute(text: string): string | void {
    const command = /^(['"\\])(.*)\1$/.exec(text)?.[2];
    if (command === undefined) return "$EXECUTE needs a command in quotes";
    if (!this.host.execute) return "$EXECUTE cannot be used here";
    this.host.execute(command);
  }
}
