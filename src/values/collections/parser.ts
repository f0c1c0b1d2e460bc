// JSON to a collection. JSON.parse cannot serve: it loses long numbers, and has no modes and no fault position.
import { swapMarks } from "../marks";
import type { Value } from "../value";
import {
  APPEND,
  Collection,
  CollectionArray,
  type Container,
  JsonLiteral,
  MAX_COLLECTION_DEPTH,
} from "./collection";

/** The JP$ names in KEYS.H. */
const ParseMode = { NULL: 1, UNQUOTED_NAME: 2 } as const;

export class JsonSyntaxError extends Error {
  /** @param position Counted from 1. */
  constructor(readonly position: number) {
    super(`Invalid JSON at character ${position}`);
  }
}

const SPACE = /[ \t\r\n\xfb-\xff\ufeff]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const WORD = /true|false|null/y;
const BARE_NAME = /[\p{L}\p{N}_$.\uf8fb-\uf8ff-]+/uy;
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** A double holds any number of this many digits. */
const EXACT_DIGITS = 15;

function numberFrom(json: string): Value {
  const number = Number(json);
  const short = json.length <= EXACT_DIGITS || /e/i.test(json);
  return Number.isFinite(number) && (short || `${number}` === json)
    ? number + 0
    : new JsonLiteral(json, json);
}

class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly modes: number,
  ) {}

  document(): Container {
    const container = this.container(1) ?? this.fail();
    this.match(SPACE);
    return this.at === this.text.length ? container : this.fail();
  }

  private fail(): never {
    throw new JsonSyntaxError(this.at + 1);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private take(punctuation: string): boolean {
    if (this.text[this.at] !== punctuation) this.match(SPACE);
    if (this.text[this.at] !== punctuation) return false;
    this.at++;
    return true;
  }

  private container(depth: number): Container | undefined {
    const closer = this.take("{") ? "}" : this.take("[") ? "]" : undefined;
    if (closer === undefined) return undefined;
    if (depth > MAX_COLLECTION_DEPTH) this.fail();
    const container = closer === "}" ? new Collection() : new CollectionArray();
    if (this.take(closer)) return container;
    do container.set(closer === "}" ? this.name() : APPEND, this.value(depth));
    while (this.take(","));
    return this.take(closer) ? container : this.fail();
  }

  private name(): string {
    const name = this.string() ?? (this.modes & ParseMode.UNQUOTED_NAME ? this.match(BARE_NAME) : undefined);
    return name !== undefined && this.take(":") ? name : this.fail();
  }

  private value(depth: number): Value {
    return this.string() ?? this.literal() ?? this.container(depth + 1) ?? this.fail();
  }

  private literal(): Value | undefined {
    const number = this.match(NUMBER);
    if (number !== undefined) return numberFrom(number);
    const word = this.match(WORD);
    if (word === "null") return this.modes & ParseMode.NULL ? "" : new JsonLiteral(word, "");
    return word === undefined ? undefined : new JsonLiteral(word, word === "true" ? 1 : 0);
  }

  private string(): string | undefined {
    if (!this.take('"')) return undefined;
    let string = this.match(PLAIN_TEXT)!;
    while (this.text[this.at] !== '"') {
      // An escape names a Unicode character, so \u00fc is the letter and not the mark.
      string +=
        swapMarks(JSON.parse(`"${this.match(ESCAPE) ?? this.fail()}"`) as string) + this.match(PLAIN_TEXT)!;
    }
    this.at++;
    return string;
  }
}

/** JPARSE(). The text must be an object or an array. */
export const parseJson = (text: string, modes = 0): Container => new JsonParser(text, modes).document();
