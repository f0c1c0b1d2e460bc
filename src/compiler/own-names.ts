// A keyword that came after the first release never takes a name from a program. Where a program has a variable,
// label, equate or routine of that name, a phrase is read without the keyword if it can be.
import type { Captures, Matcher } from "./generated";
import { keywords } from "./generated";
import { releasedKeywords } from "./released-names";

export function laterKeywords(): string[] {
  const released = releasedKeywords();
  return keywords().filter((word) => !released.has(word));
}

/** Their `name` is the language's, and not the program's. */
const NOT_NAMING = ["call", "builtin", "directive"];

function namesIn(part: unknown, names: Set<string>): Set<string> {
  for (const waiting = [part]; waiting.length > 0;) {
    const node = waiting.pop() as { kind?: string; name?: unknown };
    if (typeof node.name === "string" && !NOT_NAMING.includes(node.kind ?? ""))
      names.add(node.name.toUpperCase());
    for (const inner of Object.values(node)) if (typeof inner === "object" && inner) waiting.push(inner);
  }
  return names;
}

export class OwnNames {
  /** The later keywords that the program is known to use as names. */
  readonly own: Set<string>;
  /** Those that were read before that was known. */
  private readonly doubtful = new Set<string>();
  private readonly pattern: RegExp;

  /** @param isDefined Whether a word, in upper case, has a meaning from outside the phrases. */
  constructor(
    private readonly matcher: Matcher,
    private readonly isDefined: (word: string) => boolean,
    known: Iterable<string> = [],
  ) {
    this.own = new Set(known);
    const words = laterKeywords().join("|").replace(/[.$]/g, "\\$&") || "(?!)";
    this.pattern = new RegExp(`\\b(?:${words})(?!_*[A-Z\\d.$%])`, "gi");
  }

  /** Whether a phrase may have been misread, so that the program must be read again with what is now known. */
  get learntTooLate(): boolean {
    return [...this.doubtful].some((word) => this.own.has(word));
  }

  match<Rule extends keyof Captures>(rule: Rule, text: string, start: number): Captures[Rule] | undefined {
    const { matcher, own } = this;
    const words = text
      .slice(start)
      .match(this.pattern)
      ?.map((word) => word.toUpperCase());
    if (!words) return matcher.match(rule, text, start);
    for (const word of words) if (this.isDefined(word)) own.add(word);
    const without = (hidden: string[]) =>
      hidden.length > 0 ? matcher.match(rule, text, start, this.disguise(text, hidden)) : undefined;
    const found =
      without(words.filter((word) => own.has(word))) ?? matcher.match(rule, text, start) ?? without(words);
    const names = namesIn(found ?? {}, new Set());
    for (const word of words) {
      if (!own.has(word)) (names.has(word) ? own : this.doubtful).add(word);
    }
    return found;
  }

  /** The text with those words turned into others of the same length, which the grammar does not know. */
  private disguise(text: string, words: string[]): string {
    return text.replace(this.pattern, (word) =>
      words.includes(word.toUpperCase()) ? "Z".repeat(word.length) : word,
    );
  }
}
