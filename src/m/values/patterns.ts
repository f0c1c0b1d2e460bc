// The ? operator. It follows every place that the pattern could have reached at once, so that no
// pattern takes exponential time.
import { fail } from "../errors/m-error";
import { codePointOf, splitCharacters } from "./utf8";

export type PatternAtom = { least: number; most: number } & (
  { kind: "codes"; codes: string } | { kind: "string"; text: string } | { kind: "choice"; choices: Pattern[] }
);

export type Pattern = PatternAtom[];

/** For each byte, a bit for each letter whose code it matches. */
export interface PatternTable {
  readonly name: string;
  readonly classes: Uint32Array;
  /** The bits of the codes that the table has. */
  readonly defined: number;
}

export const bitOf = (code: string): number => 1 << ((code.charCodeAt(0) & 31) - 1);
const bitsOf = (codes: string): number => [...codes].reduce((bits, code) => bits | bitOf(code), 0);

function codesOfCharacter(character: string): string {
  if (/\p{Lu}|\p{Lt}/u.test(character)) return "EAU";
  if (/\p{Ll}/u.test(character)) return "EAL";
  if (/[0-9]/.test(character)) return "EN";
  if (/\p{L}|\p{M}|\p{Nd}/u.test(character)) return "EA";
  return /\p{C}|\p{Zl}|\p{Zp}/u.test(character) ? "EC" : "EP";
}

function codesOfByte(byte: number): string {
  if (byte < 32 || (byte >= 127 && byte < 160) || byte === 255) return "EC";
  if (byte >= 48 && byte <= 57) return "EN";
  // Past ASCII, the letters are those of DEC's multinational set.
  const character = String.fromCharCode(byte);
  if (/[A-Z\xc0-\xcf\xd1-\xdd]/.test(character)) return "EAU";
  return /[a-z\xaa\xba\xdf-\xef\xf1-\xfd]/.test(character) ? "EAL" : "EP";
}

export const standardTable = (): PatternTable => ({
  name: "M",
  classes: Uint32Array.from({ length: 256 }, (_, byte) => bitsOf(codesOfByte(byte))),
  defined: bitsOf("ACELNPU"),
});

/** A pattern with its codes as bits. All atoms have one shape, which V8 reads quickest. */
export class Atom {
  readonly least: number;
  readonly most: number;
  readonly bits: number;
  readonly text: string | undefined;
  readonly choices: Atom[][] | undefined;

  constructor(atom: PatternAtom) {
    this.least = atom.least;
    this.most = atom.most;
    this.bits = atom.kind === "codes" ? bitsOf(atom.codes) : 0;
    this.text = atom.kind === "string" ? atom.text : undefined;
    this.choices = atom.kind === "choice" ? atom.choices.map(prepare) : undefined;
  }
}

export const prepare = (pattern: Pattern): Atom[] => pattern.map((atom) => new Atom(atom));

/** Ascending, and without repeats. */
type Places = number[];

const union = (places: Iterable<number>): Places => [...new Set(places)].sort((a, b) => a - b);

/** One match of a text whose characters are its bytes. */
class Match {
  constructor(
    protected readonly text: string,
    protected readonly table: PatternTable,
    private readonly poll: () => void,
  ) {}

  get length(): number {
    return this.text.length;
  }

  after(atoms: Atom[], starts: Places): Places {
    let places = starts;
    for (const atom of atoms) {
      if (atom.bits & ~this.table.defined) fail("PATNOTFOUND", this.table.name);
      places = atom.bits ? this.afterCodes(atom, places) : this.afterRepeats(atom, places);
    }
    return places;
  }

  protected classAt(at: number): number {
    return this.table.classes[this.text.charCodeAt(at)]!;
  }

  /** Where the string ends if it comes next, or else -1. */
  protected endOf(text: string, at: number): number {
    return this.text.startsWith(text, at) ? at + text.length : -1;
  }

  private afterCodes({ least, most, bits }: Atom, starts: Places): Places {
    const { length } = this;
    const ends: Places = [];
    let run = 0;
    let next = 0;
    for (const start of starts) {
      const limit = Math.min(start + most, length);
      if (run < start) run = start;
      while (run < limit && this.classAt(run) & bits) run++;
      for (next = Math.max(next, start + least); next <= run; next++) ends.push(next);
    }
    return ends;
  }

  private afterOne({ text, choices }: Atom, starts: Places): Places {
    this.poll();
    if (text !== undefined) return starts.map((start) => this.endOf(text, start)).filter((end) => end >= 0);
    return union(choices!.flatMap((atoms) => this.after(atoms, starts)));
  }

  private afterRepeats(atom: Atom, starts: Places): Places {
    let places = starts;
    for (let count = 0; count < atom.least && places.length > 0; count++) {
      const before = places;
      places = this.afterOne(atom, before);
      if (places.length === before.length && places.every((place, at) => place === before[at])) break;
    }
    if (atom.most === atom.least) return places;
    const reached = new Set(places);
    for (let count = atom.least; count < atom.most && places.length > 0; count++)
      places = this.afterOne(atom, places).filter((place) => !reached.has(place) && reached.add(place));
    return union(reached);
  }
}

class Utf8Match extends Match {
  private readonly characters = splitCharacters(this.text);

  override get length(): number {
    return this.characters.length;
  }

  protected override classAt(at: number): number {
    const code = codePointOf(this.characters[at]!);
    if (code < 0) return bitOf("E");
    return code < 128 ? this.table.classes[code]! : bitsOf(codesOfCharacter(String.fromCodePoint(code)));
  }

  protected override endOf(text: string, at: number): number {
    const wanted = splitCharacters(text);
    return wanted.every((character, index) => this.characters[at + index] === character)
      ? at + wanted.length
      : -1;
  }
}

/** Most patterns have fixed counts up to their last atom, and so only one way to match. */
function matchesDirectly(
  text: string,
  atoms: Atom[],
  { classes, defined }: PatternTable,
): boolean | undefined {
  let at = 0;
  for (let index = 0; index < atoms.length; index++) {
    const { least, most, bits, text: string } = atoms[index]!;
    if (string !== undefined && least === 1 && most === 1) {
      if (!text.startsWith(string, at)) return false;
      at += string.length;
      continue;
    }
    if (bits === 0 || bits & ~defined || (least !== most && index < atoms.length - 1)) return undefined;
    const end = Math.min(at + most, text.length);
    if (end - at < least) return false;
    for (; at < end; at++) if ((classes[text.charCodeAt(at)]! & bits) === 0) return false;
  }
  return at === text.length;
}

/** @param wide Whether the text has UTF-8 characters of several bytes. */
export function matches(
  text: string,
  atoms: Atom[],
  table: PatternTable,
  wide: boolean,
  host: { poll(): void },
): boolean {
  const direct = wide ? undefined : matchesDirectly(text, atoms, table);
  if (direct !== undefined) return direct;
  const match = new (wide ? Utf8Match : Match)(text, table, () => host.poll());
  return match.after(atoms, [0]).at(-1) === match.length;
}
