import { CommandError } from "../src/errors/command-error";
import { Status } from "../src/errors/status";
import { splitWords, type Word } from "../src/session/commands/words";
import type { Session } from "../src/session/session";
import type { DataFile } from "../src/store/store";
import { upcase } from "../src/values/characters/letter-case";
import { parseNumber } from "../src/values/numbers";
import type { Arguments, Token } from "./verb";
import { suggestFile } from "./vocabulary";
import { splitVerb } from "./words";

const VFS_FAULTS: Readonly<Record<number, string>> = {
  [Status.VFS_NAME]: "The VFS server is not defined",
  [Status.VFS_CLASS]: "The VFS handler was not found",
  [Status.VFS_NGLBL]: "The VFS handler is not globally catalogued",
};

const PICK_OPTIONS: Readonly<Record<string, string>> = {
  D: "DELETING",
  N: "NO.PAGE",
  O: "OVERWRITING",
  P: "LPTR",
};

/** Turns a last word such as `(PN` into keywords, if the verb has them all. A program's words are its own. */
function withPickOptions(tail: string, syntax: string): string {
  const [options, letters = ""] = /\s\(([A-Z][A-Z,]*)\)?\s*$/i.exec(tail) ?? [];
  if (!options || syntax.includes("{words}")) return tail;
  const keywords = Array.from(upcase(letters).replaceAll(",", ""), (letter) => PICK_OPTIONS[letter]);
  const fits = keywords.every((keyword) => keyword && syntax.includes(keyword));
  return fits ? `${tail.slice(0, -options.length)} ${keywords.join(" ")}` : tail;
}

/** The words of a sentence after its verb, taken one by one. */
export class SentenceArguments implements Arguments {
  /** Those that are left, last first, so that taking one is quick however many there are. */
  private readonly words: Word[];
  private readonly opened: DataFile[] = [];

  constructor(
    private readonly session: Session,
    readonly sentence: string,
    readonly verbName: string,
    private readonly syntax: string,
  ) {
    this.words = splitWords(withPickOptions(splitVerb(sentence)[1], syntax)).reverse();
  }

  peek(): Token | undefined {
    return this.words.at(-1);
  }

  next(): Token | undefined {
    return this.words.pop();
  }

  require(what: string): string {
    const word = this.next();
    if (word) return word.text;
    const noun = what.replace(/^(an?|the) /, "");
    throw this.misuse(`${upcase(noun.slice(0, 1))}${noun.slice(1)} required`);
  }

  takeKeyword(name: string): boolean {
    const word = this.peek();
    if (!word || !this.isKeyword(word, name)) return false;
    this.next();
    return true;
  }

  takeOption(name: string): boolean {
    const at = this.words.findLastIndex((word) => this.isKeyword(word, name));
    if (at >= 0) this.words.splice(at, 1);
    return at >= 0;
  }

  takeNumber(): number | undefined {
    const word = this.peek();
    const number = word && !word.quoted ? parseNumber(word.text) : undefined;
    if (number !== undefined) this.next();
    return number;
  }

  takeFile(): { name: string; dict: boolean; file: DataFile } {
    const { session } = this;
    const dict = this.takeKeyword("DICT");
    const typed = this.require("a file name");
    for (const name of new Set([typed, upcase(typed)])) {
      const file = session.files.open(name, { dict });
      if (!file) continue;
      this.opened.push(file);
      return { name, dict, file };
    }
    const { status } = session;
    throw new CommandError(VFS_FAULTS[status] ?? `File not found${suggestFile(session, typed)}`, status);
  }

  rest(): string {
    const words = this.words.splice(0).reverse();
    // A word that takeOption has removed from among them stays out.
    return words.map((word, at) => (at === 0 ? word.typed : word.gap + word.typed)).join("");
  }

  expectEnd(): void {
    const word = this.peek();
    if (word) throw this.misuse(`Unexpected token (${word.text})`);
  }

  close(): void {
    for (const file of this.opened.splice(0)) file.close();
  }

  private isKeyword({ text, quoted }: Token, name: string): boolean {
    if (quoted) return false;
    return upcase(text).replaceAll("-", ".") === name || this.session.files.keyword(text) === name;
  }

  /** Programs and scripts get QM's one line. */
  private misuse(message: string): CommandError {
    return new CommandError(
      this.session.terminal.interactive ? `${message}\nUsage: ${this.syntax}` : message,
    );
  }
}
