// Puts a row of phrases together into statements that hold statements.
import type { Reporter } from "./diagnostics";
import { MAX_BLOCK_DEPTH } from "./limits";
import type { Listener } from "./listener";
import type { Mode } from "./modes";
import type { ClauseRule, Place, PlacedPhrase } from "./phrases";
import type { Clauses, Expression, Statement } from "./syntax-tree";

type Kind = PlacedPhrase["kind"];
type Of<K extends Kind> = Extract<PlacedPhrase, { kind: K }>;

/** The phrases that end a block, and what to say of one that ends nothing. */
const CLOSERS = new Map<Kind, string>([
  ["end", "This END has nothing to end"],
  ["endCase", "END CASE has no BEGIN CASE"],
  ["branch", "CASE has no BEGIN CASE"],
  ["endTransaction", "END TRANSACTION has no BEGIN TRANSACTION"],
  ["next", "NEXT has no FOR"],
  ["repeat", "REPEAT has no LOOP"],
  ["catch", "CATCH has no TRY"],
]);

const CLAUSE_WORDS = new Map<Kind, string>([
  ["onError", "ON ERROR"],
  ["locked", "LOCKED"],
  ["then", "THEN"],
  ["else", "ELSE"],
]);

const ANY_CLAUSE: ClauseRule[] = ["onError", "locked", "mayThenElse"];

/** Thrown when blocks nest past the limit. Nothing more is assembled. */
export class BlocksTooDeep extends Error {}

const nameOf = (variable?: Expression) => (variable && "name" in variable ? variable.name : undefined);

export class BlockAssembler {
  modes: ReadonlySet<Mode> = new Set();
  private position = 0;
  /** What ends each block that is open, outermost first. A one-line clause is ended by nothing. */
  private readonly open: (readonly Kind[])[] = [];

  constructor(
    private readonly phrases: readonly PlacedPhrase[],
    private readonly reporter: Reporter,
    private readonly listener?: Listener,
  ) {}

  /** The statements up to the next END or header that is in no block. That is taken, and given too. */
  topLevel(): { body: Statement[]; ending?: Of<"end" | "header"> } {
    const body = this.block([]);
    return { body, ending: this.phrases[this.position++] as Of<"end" | "header"> | undefined };
  }

  /** Stops before one of the closers, or before a phrase that closes a block further out. */
  private block(closers: readonly Kind[]): Statement[] {
    const body: Statement[] = [];
    this.enter(closers);
    for (let phrase; (phrase = this.phrases[this.position]);) {
      const { kind } = phrase;
      if (kind === "newline" || kind === "semicolon") this.position++;
      else if (this.closesSomething(kind)) break;
      else this.statement(phrase, body);
    }
    this.open.pop();
    return body;
  }

  private closesSomething(kind: Kind): boolean {
    if (kind === "header") return this.open.length === 1;
    if (!CLOSERS.has(kind)) return false;
    if (kind === "end" && (this.open.length === 1 || this.isAtLastPhrase())) return true;
    return this.open.findLastIndex((closers) => closers.includes(kind)) >= 0;
  }

  private isAtLastPhrase(): boolean {
    return this.position >= this.phrases.length - 2;
  }

  private enter(closers: readonly Kind[]): void {
    if (this.open.push(closers) <= MAX_BLOCK_DEPTH) return;
    const opener = this.phrases[this.position - 1] as Place;
    this.reporter.error(opener, `Blocks are nested more than ${MAX_BLOCK_DEPTH} deep`);
    throw new BlocksTooDeep();
  }

  private take<K extends Kind>(kind: K): Of<K> | undefined {
    const phrase = this.phrases[this.position];
    if (phrase?.kind !== kind) return undefined;
    this.position++;
    return phrase as Of<K>;
  }

  private close<K extends Kind>(kind: K, opener: Place, complaint: string): Of<K> | undefined {
    const closer = this.take(kind);
    if (closer) this.listener?.block(opener, closer);
    else this.reporter.error(opener, complaint);
    return closer;
  }

  private closedBlock(kind: Kind, opener: Place, complaint: string): Statement[] {
    const body = this.block([kind]);
    this.close(kind, opener, complaint);
    return body;
  }

  /** Takes the phrase, with whatever belongs to it, and adds the statement that it makes to the body. */
  private statement(phrase: PlacedPhrase, body: Statement[]): void {
    this.position++;
    switch (phrase.kind) {
      case "builtin":
        if (phrase.takes.length > 0) this.completeBuiltin(phrase);
        break;
      case "if": {
        const clauses = this.clauses(phrase, "IF", ["thenElse"]);
        phrase.then = clauses?.then ?? [];
        phrase.else = clauses?.else ?? [];
        break;
      }
      case "for":
      case "forEach":
      case "forValues":
        this.completeFor(phrase);
        break;
      case "loop":
        phrase.body = this.block(["repeat"]);
        phrase.lastLine = this.close("repeat", phrase, "This LOOP has no REPEAT")?.line;
        break;
      case "case":
        this.completeCase(phrase);
        break;
      case "try":
        this.completeTry(phrase);
        break;
      case "transaction":
        phrase.body = this.closedBlock("endTransaction", phrase, "This has no END TRANSACTION");
        break;
      case "routine":
        phrase.body = this.closedBlock("end", phrase, `${phrase.name} has no END`);
        break;
      case "modes":
        this.modes = phrase.modes;
        break;
      case "unreadable":
        this.clauses(phrase, "", ANY_CLAUSE);
        return;
      case "null":
      case "equate":
        return;
      default:
        if (this.isMisplaced(phrase)) return;
    }
    body.push(phrase as Statement);
  }

  /** Deals with a phrase that is no statement by itself. Of those only DO, in a loop, is not an error. */
  private isMisplaced(phrase: PlacedPhrase): boolean {
    const { kind } = phrase;
    const clauseWord = CLAUSE_WORDS.get(kind);
    if (kind === "do") {
      const inLoop = this.open.some(([closer]) => closer === "repeat" || closer === "next");
      if (!inLoop) this.reporter.error(phrase, "DO is not in a loop");
    } else if (kind === "header") {
      this.reporter.error(phrase, "This must be the first statement of the program");
    } else if (clauseWord) {
      this.rejectClause(phrase, clauseWord);
    } else if (CLOSERS.has(kind)) {
      this.reporter.error(phrase, CLOSERS.get(kind) as string);
    } else {
      return false;
    }
    return true;
  }

  private rejectClause(phrase: PlacedPhrase, word: string): void {
    const startsLine = this.phrases[this.position - 2]?.kind === "newline";
    if (word === "ELSE" && startsLine && this.open.at(-1)?.[0] === "end") {
      this.reporter.error(phrase, "Expected END before this ELSE");
    } else {
      this.reporter.error(phrase, `${word} does not follow a statement that takes it`);
      this.clauseBody(phrase, word);
    }
  }

  private clauses(at: Place, name: string, takes: readonly ClauseRule[]): Clauses | undefined {
    const hasOutcome = takes.includes("thenElse") || takes.includes("mayThenElse");
    let onError = takes.includes("onError") ? this.clause("onError") : undefined;
    const locked = takes.includes("locked") ? this.clause("locked") : undefined;
    if (locked && takes.includes("onError")) onError ??= this.clause("onError");
    const then = hasOutcome ? this.clause("then") : undefined;
    const otherwise = hasOutcome ? this.clause("else") : undefined;
    const mayHaveNeither = name !== "IF" && this.modes.has("OPTIONAL.THEN.ELSE");
    if (!then && !otherwise && takes.includes("thenElse") && !mayHaveNeither) {
      this.reporter.error(at, `${name.replace("()", "")} needs THEN or ELSE`);
    }
    return (onError ?? locked ?? then ?? otherwise) && { onError, locked, then, else: otherwise };
  }

  /** A clause follows on the same line, or starts the next. */
  private clause(kind: keyof Clauses): Statement[] | undefined {
    const startsLine = this.phrases[this.position]?.kind === "newline";
    if (startsLine && this.phrases[this.position + 1]?.kind === kind) this.position++;
    const word = this.take(kind);
    return word && this.clauseBody(word, CLAUSE_WORDS.get(kind) as string);
  }

  private clauseBody(at: Place, word: string): Statement[] {
    const isBlock = this.phrases[this.position]?.kind === "newline";
    return isBlock ? this.closedBlock("end", at, `This ${word} has no END`) : this.restOfLine();
  }

  private restOfLine(): Statement[] {
    const body: Statement[] = [];
    let isSeparated = true;
    this.enter([]);
    for (let phrase; (phrase = this.phrases[this.position]);) {
      const { kind } = phrase;
      if (kind === "end" && !isSeparated && this.phrases[this.position + 1]?.kind === "else") this.position++;
      if (kind === "newline" || CLAUSE_WORDS.has(kind) || CLOSERS.has(kind)) break;
      // Only a semicolon keeps the clause going: in `LOOP READNEXT ID ELSE X = 1 UNTIL X`, the test is the loop's.
      if (!isSeparated && kind !== "semicolon") break;
      isSeparated = kind === "semicolon";
      if (isSeparated) this.position++;
      else this.statement(phrase, body);
    }
    this.open.pop();
    return body;
  }

  private completeBuiltin(phrase: Of<"builtin">): void {
    const hasDefaultFile = this.modes.has("STDFIL") || this.modes.has("STDFIL.SHARED");
    if (phrase.takes.includes("defaultFile") && !hasDefaultFile) {
      this.reporter.error(phrase, `${phrase.name} needs a file variable, unless $MODE STDFIL is set`);
    }
    phrase.clauses = this.clauses(phrase, phrase.name, phrase.takes);
  }

  private completeFor(phrase: Of<"for" | "forEach" | "forValues">): void {
    phrase.body = this.block(["next"]);
    const next = this.close("next", phrase, "This FOR has no NEXT");
    phrase.lastLine = next?.line;
    const [expected, found] = [nameOf(phrase.variable), nameOf(next?.variable)];
    if (next && expected && found && expected !== found) {
      this.reporter.error(next, `Expected NEXT ${expected}, to match the FOR on line ${phrase.line.number}`);
    }
  }

  private completeCase(phrase: Of<"case">): void {
    const closers: Kind[] = ["branch", "endCase"];
    const early = this.block(closers).find(({ kind }) => kind !== "modes");
    if (early) this.reporter.error({ column: 1, ...early }, "Expected CASE after BEGIN CASE");
    for (let branch; (branch = this.take("branch"));) {
      phrase.branches.push({ line: branch.line, condition: branch.condition, body: this.block(closers) });
    }
    this.close("endCase", phrase, "This BEGIN CASE has no END CASE");
  }

  private completeTry(phrase: Of<"try">): void {
    const closers: Kind[] = ["catch", "end"];
    phrase.body = this.block(closers);
    for (let handler; (handler = this.take("catch"));) {
      phrase.catches.push({ ...handler.clause, body: this.block(closers) });
    }
    if (this.close("end", phrase, "This TRY has no END") && phrase.catches.length === 0) {
      this.reporter.error(phrase, "This TRY has no CATCH");
    }
  }
}
