// Which sequence of characters means which function, and QM's notation for that in &SED.BINDINGS&.
import { decodeKey } from "../src/host/terminal/keys";
import { readRecord } from "../src/session/files/read-record";
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { splitOn, VM, FM } from "../src/values/marks";
import { BINDINGS_FILE } from "./settings";
import { type Action, type Bindable, fromNotation, toNotation, UNBOUND } from "./strokes";
import type { Bindings } from "./workbench";

/** The functions after this one are Fieldmark's own, which a bindings record from QM does not mention. */
const LAST_QM_FUNCTION = 68;
const NAME_WIDTH = 16;

const normalised = (sequence: string): string => sequence.replace(/[a-z]/g, (letter) => letter.toUpperCase());

export class Keymap implements Bindings {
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

  bind(typed: string, action: Action): Keymap | undefined {
    const sequence = normalised(typed);
    // Escape and a digit start a repeat count.
    if (!/^[\0-\x1f]/.test(sequence) || /^\x1b\d/.test(sequence)) return undefined;
    const clashes = (other: string) => other.startsWith(sequence) || sequence.startsWith(other);
    if ([...this.bindings.keys()].some(clashes)) return undefined;
    return new Keymap(this.functions, new Map(this.bindings).set(sequence, action), this.name);
  }

  lookUp(typed: string): Action | undefined {
    const sequence = normalised(typed);
    const bound = this.bindings.get(sequence);
    if (bound !== undefined) return bound;
    if ([...this.bindings.keys()].some((other) => other.startsWith(sequence))) return undefined;
    const { name, text } = decodeKey(typed);
    return (text === typed && this.functions.find(({ named }) => named?.includes(name))?.number) || UNBOUND;
  }
}

/** The first of the named bindings records that there is. If its sequences clash, the defaults stand. */
export function loadKeymap(
  session: Session,
  functions: readonly Bindable[],
  names: string[],
): { keymap: Keymap; fault?: string } | undefined {
  for (const name of names.flatMap((typed) => [typed, upcase(typed)]).filter(Boolean)) {
    const record = readRecord(session, BINDINGS_FILE, name);
    if (record === undefined) continue;
    const keymap = Keymap.ofRecord(functions, name, record.split(FM));
    if (keymap) return { keymap };
    const fault = `Key bindings ${name} have sequences that clash, so the defaults are in use`;
    return { keymap: Keymap.fundamental(functions), fault };
  }
  return undefined;
}
