// Which sequence of characters means which function, and QM's notation for that in &SED.BINDINGS&.
import { decodeKey } from "../src/host/terminal/keys";
import { splitOn, VM } from "../src/values/marks";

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

/** The functions after this one are Fieldmark's own, which a bindings record from QM does not mention. */
const LAST_QM_FUNCTION = 68;
const NAME_WIDTH = 16;

/** `@A` is Ctrl-A, `@[` is Escape and `@@` is an at sign. Any text ahead of the first key is ignored. */
function fromNotation(text: string): string {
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

const normalised = (sequence: string): string => sequence.replace(/[a-z]/g, (letter) => letter.toUpperCase());

export class Keymap {
  private constructor(
    private readonly functions: readonly Bindable[],
    private readonly bindings: ReadonlyMap<string, Action>,
    /** The bindings record that it came from, or a null string. */
    readonly name: string,
  ) {}

  static fundamental(functions: readonly Bindable[]): Keymap {
    const pairs = functions.flatMap(({ number, keys }) =>
      keys.map((key) => [fromNotation(key), number] as const),
    );
    return new Keymap(functions, new Map(pairs), "");
  }

  /** Undefined if two of its sequences clash. */
  static ofRecord(functions: readonly Bindable[], name: string, fields: string[]): Keymap | undefined {
    let keymap: Keymap | undefined = new Keymap(functions, new Map(), name);
    for (const { number, keys } of functions) {
      const field = fields[number - 1];
      if (field === undefined && number > LAST_QM_FUNCTION) {
        for (const key of keys) keymap = keymap.bind(fromNotation(key), number) ?? keymap;
        continue;
      }
      // This leaves out QM's one-byte codes for Home, Delete and the like: `named` stands for those.
      for (const sequence of splitOn(field ?? "", VM)
        .map(fromNotation)
        .filter(Boolean)) {
        keymap = keymap.bind(sequence, number);
        if (!keymap) return undefined;
      }
    }
    return keymap;
  }

  toFields(): string[] {
    return this.functions.map(
      ({ number, token }) => token.padEnd(NAME_WIDTH) + this.sequencesOf(number).map(toNotation).join(VM),
    );
  }

  sequencesOf(action: Action): string[] {
    return [...this.bindings].filter(([, bound]) => bound === action).map(([sequence]) => sequence);
  }

  /** Undefined if the sequence does not start with a control character, or is taken. */
  bind(typed: string, action: Action): Keymap | undefined {
    const sequence = normalised(typed);
    // Escape and a digit start a repeat count.
    if (!/^[\0-\x1f]/.test(sequence) || /^\x1b\d/.test(sequence)) return undefined;
    const clashes = (other: string) => other.startsWith(sequence) || sequence.startsWith(other);
    if ([...this.bindings.keys()].some(clashes)) return undefined;
    return new Keymap(this.functions, new Map(this.bindings).set(sequence, action), this.name);
  }

  /** Undefined if this is only the start of a sequence. */
  lookUp(typed: string): Action | undefined {
    const sequence = normalised(typed);
    const bound = this.bindings.get(sequence);
    if (bound !== undefined) return bound;
    if ([...this.bindings.keys()].some((other) => other.startsWith(sequence))) return undefined;
    const { name, text } = decodeKey(typed);
    return (text === typed && this.functions.find(({ named }) => named?.includes(name))?.number) || UNBOUND;
  }
}
