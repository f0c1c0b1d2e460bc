// The words of a query sentence, each looked up in the dictionary and the VOC as it is reached.
import { CommandError } from "../../errors/command-error";
import { hasUnpairedQuote, splitWords } from "../../session/commands/words";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { FM } from "../../values/marks";
import { needsCompiling, saveCompiledIfFree } from "../dictionary/compiled-items";
import { Dictionary } from "../dictionary/dictionary";
import {
  ExpressionError,
  type Field,
  itemType,
  makeField,
  parseField,
  UNASSOCIATED,
} from "../dictionary/field";
import { laterKeyword, type Surroundings } from "./later-keywords";

export interface Word {
  /** Without its quotes. */
  text: string;
  quoted: boolean;
  /** The usual name of the keyword that it is. A word that is neither keyword nor field is a literal. */
  keyword?: string;
  field?: Field;
}

export const isLiteral = (word: Word | undefined): word is Word & { keyword: undefined; field: undefined } =>
  word !== undefined && !word.keyword && !word.field;

const asKeyword = (text: string, keyword: string): Word => ({
  text,
  quoted: false,
  keyword,
  field: undefined,
});
const asField = (text: string, field: Field | undefined): Word => ({
  text,
  quoted: false,
  keyword: undefined,
  field,
});

/** As typed, and then in upper case. */
export function spellingsOf(text: string): string[] {
  const upper = upcase(text);
  return upper === text ? [text] : [text, upper];
}

/** Far more than any sentence needs; only a phrase that names itself gets here. */
const MAX_PHRASES = 1000;

function tokenise({ files }: Session, sentence: string): Word[] {
  const words = splitWords(sentence, {
    punctuation: "(),",
    isKeyword: (word) => Boolean(files.keyword(word)),
  });
  if (words.some(hasUnpairedQuote)) throw new CommandError("Unpaired string quote");
  return words.map(({ text, quoted }) => ({ text, quoted }));
}

/** A phrase starts in field 2, and runs on past each field that ends in an underscore. */
function phraseText(definition: string): string {
  const lines = definition.split(FM).slice(1);
  const last = lines.findIndex((line) => !line.endsWith("_"));
  return lines
    .slice(0, last < 0 ? undefined : last + 1)
    .map((line) => line.replace(/_$/, ""))
    .join(" ");
}

/** Adds to a compiler's complaint which item it is about. */
export function compiling<T>(what: string, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new CommandError(`${error.message}\nCompilation error in ${what}`, error.status);
  }
}

export class Words {
  dictionary: Dictionary;
  /** The names that AS has given. */
  readonly synonyms = new Map<string, Field>();
  /** Whether a word that means nothing else may be one of the later keywords. */
  mayBeKeyword: (word: string) => boolean = () => false;
  private dictionaryFile: DataFile | undefined;
  /** Those that have been looked up. */
  private readonly passed: Word[] = [];
  /** Last first. */
  private readonly waiting: Word[];
  private current: Word | undefined;
  private phrases = 0;
  private readonly vocFields = new Map<string, Field>();

  constructor(
    readonly session: Session,
    sentence: string,
  ) {
    this.waiting = tokenise(session, sentence).reverse();
    this.dictionary = new Dictionary(session, undefined);
  }

  useDictionary(file: DataFile | undefined): void {
    this.dictionaryFile = file;
    this.dictionary = new Dictionary(this.session, file);
  }

  /** Carries on with the words of a phrase in the dictionary. Gives false if there is no such phrase. */
  insertPhrase(name: string): boolean {
    const definition = this.dictionaryFile?.read(name);
    return definition !== undefined && this.expand(definition);
  }

  peek(): Word | undefined {
    while (!this.current && this.waiting.length > 0) {
      this.current = this.lookUp(this.waiting.pop()!);
      if (this.current) this.passed.push(this.current);
    }
    return this.current;
  }

  next(): Word | undefined {
    const word = this.peek();
    this.current = undefined;
    return word;
  }

  take(keyword: string): boolean {
    const found = this.peek()?.keyword === keyword;
    if (found) this.next();
    return found;
  }

  takeLiteral(): string | undefined {
    return isLiteral(this.peek()) ? this.next()!.text : undefined;
  }

  requireLiteral(message: string): string {
    const text = this.takeLiteral();
    if (text === undefined) throw new CommandError(message);
    return text;
  }

  takeNumber(): number | undefined {
    const word = this.peek();
    return isLiteral(word) && !word.quoted && /^\d{1,15}$/.test(word.text)
      ? Number(this.next()!.text)
      : undefined;
  }

  /** After an open bracket, takes the letters of Pick's options if nothing else is left: `(IP` or `(I,P)`. */
  takeOptionLetters(): string | undefined {
    const rest = this.waiting
      .map(({ text, quoted }) => (quoted ? '"' : text))
      .reverse()
      .join("");
    if (this.current || !/^[A-Z][A-Z,]*\)?$/i.test(rest)) return undefined;
    this.waiting.length = 0;
    return upcase(rest).replace(/[,)]/g, "");
  }

  /** The next word as it was typed, whatever it may mean. */
  peekName(): Word | undefined {
    return this.current ?? this.waiting.at(-1);
  }

  takeName(): string | undefined {
    const word = this.current ?? this.waiting.pop();
    this.current = undefined;
    return word?.text;
  }

  requireName(message: string): string {
    const name = this.takeName();
    if (name === undefined) throw new CommandError(message);
    return name;
  }

  /** Undefined for a phrase, whose words now wait in its place. */
  private lookUp(word: Word): Word | undefined {
    const { text, quoted } = word;
    if (quoted) return word;
    if (text === "(" || text === ")" || text === ",") return asKeyword(text, text);
    const { files } = this.session;
    for (const name of spellingsOf(text)) {
      const field = this.synonyms.get(name) ?? this.dictionaryField(name);
      if (field) return asField(text, field);
      if (this.insertPhrase(name)) return undefined;
    }
    const keyword = files.keyword(text);
    if (keyword) return keyword === "THAN" ? undefined : asKeyword(text, keyword);
    const entry = files.vocEntry(text);
    if (entry && this.expand(entry.fields.join(FM))) return undefined;
    const field = this.vocField(text, entry?.fields);
    const later = field ? undefined : laterKeyword(text, () => this.surroundings());
    return later && this.mayBeKeyword(text) ? asKeyword(text, later) : asField(text, field);
  }

  private surroundings(): Surroundings {
    const keywordOf = ({ text, quoted }: Word) => (quoted ? "" : (this.session.files.keyword(text) ?? ""));
    return { before: this.passed.map(({ keyword = "" }) => keyword), after: this.waiting.map(keywordOf) };
  }

  private expand(definition: string): boolean {
    if (itemType(definition) !== "PH") return false;
    if (++this.phrases > MAX_PHRASES) throw new CommandError("A phrase in the sentence leads back to itself");
    this.waiting.push(...tokenise(this.session, phraseText(definition)).reverse());
    return true;
  }

  private dictionaryField(name: string): Field | undefined {
    const { dictionary, dictionaryFile } = this;
    return compiling(`compiled dictionary item ${name}`, () => {
      const field = dictionary.field(name);
      if (field && needsCompiling(field)) saveCompiledIfFree(dictionary, dictionaryFile!, field);
      return field && this.ready(field);
    });
  }

  /** A D or I item in the VOC serves every file, and so do @ID and F1, F2 and the rest. */
  private vocField(name: string, entry: string[] | undefined): Field | undefined {
    const known = this.vocFields.get(name);
    if (known) return known;
    const location = /^F(\d{1,4})$/i.exec(name)?.[1];
    let field: Field | undefined;
    if (entry && /^[DI]/i.test(entry[0]!)) field = parseField(name, entry.join(FM));
    else if (location) field = makeField(name, { kind: "data", location: Number(location) }, "15T");
    else if (upcase(name) === "@ID") field = makeField("@ID", { kind: "data", location: 0 }, "12L");
    if (field)
      this.vocFields.set(
        name,
        compiling(`compiled dictionary item ${name}`, () => this.ready(field)),
      );
    return this.vocFields.get(name);
  }

  /** Compiles it now, so that a fault stops the query before it has begun. */
  private ready(field: Field): Field {
    if (field.source.kind !== "data") this.dictionary.compile(field);
    const joins = field.multivalued && !field.association && this.session.options.has("ASSOC.UNASSOC.MV");
    return joins ? { ...field, association: UNASSOCIATED } : field;
  }
}
