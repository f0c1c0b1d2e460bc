// What keys may mean, and how sequences of them are written.

/** The number of a function, or the name of an extension. */
export type Action = number | string;

export const UNBOUND = 0;
/** What every data character is bound to. */
export const INSERT = 501;

export interface Bindable {
  readonly number: number;
  readonly token: string;
  /** The default sequences, in the notation of a bindings record. */
  readonly keys: readonly string[];
  /** Keys of today's terminals, by decodeKey's names. They work whatever the bindings, unless those take them. */
  readonly named?: readonly string[];
}

/** One use of a function: its whole key sequence, and any repeat count before it. */
export interface Stroke {
  readonly action: Action;
  readonly count?: number;
  /** What was typed or pasted. */
  readonly text: string;
  readonly pasted?: boolean;
  /** It is the repeat function that is doing it again. */
  readonly repeated?: boolean;
}

/** `@A` is Ctrl-A, `@[` is Escape and `@@` is an at sign. Any text ahead of the first key is ignored. */
export function fromNotation(text: string): string {
  const control = (_: string, letter: string) =>
    letter === "@" ? letter : String.fromCharCode(letter.charCodeAt(0) & 31);
  return text.includes("@") ? text.slice(text.indexOf("@")).replace(/@(.)/g, control) : "";
}

const caret = (character: string): string => String.fromCharCode(character.charCodeAt(0) ^ 64);

export const toNotation = (sequence: string): string =>
  sequence.replace(/[\x01-\x1f@]/g, (character) => `@${character === "@" ? "@" : caret(character)}`);

/** As the help shows it: `^X^S`, `Esc <`. */
export const describeSequence = (sequence: string): string =>
  sequence.replace(/[\0- ]/g, (key) => (key === "\x1b" ? "Esc " : key === " " ? "Space" : `^${caret(key)}`));
