// Values and names written as M would read them back: what ZWRITE and $NAME give.
import {
  codePointOf,
  fromBytes,
  isAscii,
  isBadCharacter,
  isCodePoint,
  splitCharacters,
  toBytes,
} from "./utf8";
import { isCanonicalNumber, type Key, toKey, toText, type Value } from "./value";

/** A local's or global's name, taken apart. */
export interface VariableName {
  /** A global's starts with ^. */
  readonly name: string;
  readonly keys: readonly Key[];
  /** What an extended reference has between its bars. */
  readonly environment?: string | undefined;
}

const PLAIN = /^[ -~]*$/;
const BYTE_RUNS = /([ -~\xa0-\xfe]+)|[^ -~\xa0-\xfe]{1,256}/g;
const GRAPHIC = /[^\p{C}\p{Zl}\p{Zp}]/u;

const inQuotes = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function quoteBytes(text: string): string {
  const codes = (run: string) => `$C(${Array.from(run, (byte) => byte.charCodeAt(0)).join()})`;
  return Array.from(text.matchAll(BYTE_RUNS), ([run, plain]) => (plain ? inQuotes(run) : codes(run))).join(
    "_",
  );
}

function quoteCharacters(text: string): string {
  const runs: { form: string; items: (string | number)[] }[] = [];
  for (const character of splitCharacters(text)) {
    const form = isBadCharacter(character) ? "$ZCH" : GRAPHIC.test(fromBytes(character)) ? "" : "$C";
    if (runs.at(-1)?.form !== form) runs.push({ form, items: [] });
    runs
      .at(-1)!
      .items.push(form === "" ? character : form === "$C" ? codePointOf(character) : character.charCodeAt(0));
  }
  return runs
    .map(({ form, items }) => (form ? `${form}(${items.join()})` : inQuotes(items.join(""))))
    .join("_");
}

/** A number as it is, and a string in quotes, with $C() for what cannot be printed. */
export function quote(value: Value, utf8 = false): string {
  const text = toText(value);
  if (isCanonicalNumber(value)) return text;
  if (PLAIN.test(text)) return inQuotes(text);
  return utf8 && !isAscii(text) ? quoteCharacters(text) : quoteBytes(text);
}

export function formatName({ name, keys, environment }: VariableName, utf8 = false): string {
  const start = environment === undefined ? name : `^|${inQuotes(environment)}|${name.slice(1)}`;
  return keys.length === 0 ? start : `${start}(${keys.map((key) => quote(key, utf8)).join()})`;
}

const NUMBER = /-?(?:\d+\.?\d*|\.\d+)/y;
const CODES = /\$(?:C|CHAR|(ZCH|ZCHAR))\((\d+(?:,\d+)*)\)/iy;
const NAME = /[%A-Za-z][A-Za-z0-9]*/y;

/** Reads what `quote` and `formatName` write. Each method gives undefined if the text is not that. */
export class QuotedReader {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly utf8 = false,
  ) {}

  get ended(): boolean {
    return this.at === this.text.length;
  }

  take(character: string): boolean {
    return this.text[this.at] === character && ++this.at > 0;
  }

  value(): Value | undefined {
    const number = this.match(NUMBER)?.[0];
    if (number !== undefined) return isCanonicalNumber(number) ? toKey(number) : undefined;
    let value = "";
    do {
      const part = this.take('"') ? this.restOfString() : this.codes();
      if (part === undefined) return undefined;
      value += part;
    } while (this.take("_"));
    return value;
  }

  name(): VariableName | undefined {
    const global = this.take("^");
    const closer = global && (this.take("|") ? "|" : this.take("[") ? "]" : "");
    const environment = closer ? this.environment(closer) : undefined;
    const name = this.match(NAME)?.[0];
    if (name === undefined || (closer && environment === undefined)) return undefined;
    const keys: Key[] = [];
    if (this.take("(")) {
      do {
        const value = this.value();
        if (value === undefined) return undefined;
        keys.push(toKey(value));
      } while (this.take(","));
      if (!this.take(")")) return undefined;
    }
    return { name: global ? `^${name}` : name, keys, environment };
  }

  private environment(closer: string): string | undefined {
    const first = this.value() ?? this.match(NAME)?.[0];
    if (this.take(",") && this.value() === undefined) return undefined;
    return first !== undefined && this.take(closer) ? toText(first) : undefined;
  }

  private restOfString(): string | undefined {
    const { text, at: start } = this;
    let end = text.indexOf('"', start);
    while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
    if (end < 0) return undefined;
    this.at = end + 1;
    return text.slice(start, end).replaceAll('""', '"');
  }

  private codes(): string | undefined {
    const [, asBytes, list] = this.match(CODES) ?? [];
    const codes = list?.split(",").map(Number);
    if (this.utf8 && !asBytes)
      return codes?.every(isCodePoint)
        ? toBytes(codes.map((code) => String.fromCodePoint(code)).join(""))
        : undefined;
    return codes?.every((code) => code < 256) ? Buffer.from(codes).toString("latin1") : undefined;
  }

  private match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }
}

export function parseName(text: string, utf8 = false): VariableName | undefined {
  const reader = new QuotedReader(text, utf8);
  const name = reader.name();
  return reader.ended ? name : undefined;
}

export function unquote(text: string, utf8 = false): Value | undefined {
  const reader = new QuotedReader(text, utf8);
  const value = reader.value();
  return reader.ended ? value : undefined;
}
