// What the compiler asks of another system's dialect. src/dialects provides these, and loads one only when it is named.
import { type DialectName, dialectNamed, notADialect, type VendorName } from "../bytecode/dialects";
import type { Library } from "../bytecode/signature";
import type { Reporter } from "./diagnostics";
import type { Directive, DirectiveHost } from "./directives";
import type { TreeBuilders } from "./listener";
import type { Mode } from "./modes";
import type { PlacedPhrase } from "./phrases";
import type { Symbols } from "./symbols";
import type { Module } from "./syntax-tree";

/** A generated matcher, with its grammar. */
export type Syntax = Pick<typeof import("./generated"), "createMatcher" | "grammarRecipe" | "TooDeep">;

export type IncludeReader = (file: string | undefined, record: string) => string | undefined;

/** Its builtins are QM's, with the vendor's in place of some and added to the rest. */
export interface Dialect extends Library {
  readonly name: VendorName;
  /** Those that a program starts in. */
  readonly modes: readonly Mode[];
  /** The names that $IFDEF finds defined. */
  readonly predefined: readonly string[];
  readonly syntax: Syntax;
  /** Whether a name, in upper case, is a function of the vendor's, even one that Fieldmark lacks. */
  hasFunction(name: string): boolean;
  /** The same lines, with the vendor's comments and continuations in the forms that the grammar has. */
  prepare(lines: string[]): string[];
  builders(usual: TreeBuilders, symbols: Symbols): TreeBuilders;
  /** Carries out a directive of the vendor's, and gives what is wrong with it. False if it is not one. */
  obey(directive: Directive, host: DirectiveHost): string | void | false;
  /** Adds the vendor's ways of naming a file, and its standard include records. */
  includes(read: IncludeReader): IncludeReader;
  /** Before the phrases are put into blocks. */
  arrange(phrases: PlacedPhrase[], reporter: Reporter): PlacedPhrase[];
  /** Rewrites the module into what the code generator knows. */
  lower(module: Module, reporter: Reporter): void;
}

/** QM's builtins, and the way to the other dialects. */
export interface CompilerLibrary extends Library {
  dialect?(name: VendorName): Dialect;
}

/** The words of $OPTIONS that only one vendor has. The others are UniVerse's. */
const OPTIONS_OF: [RegExp, VendorName][] = [
  [/\bJABBA\b/i, "JBASE"],
  [/^(EXT|AP|GA|R83|MVBASE|D3)$/i, "D3"],
];

/** Which dialect a program is in: what $DIALECT says, or else what a vendor's directive implies, or else the default. */
export class DialectChoice {
  private stated = false;
  private implied = false;

  constructor(public name: DialectName) {}

  /** Takes note of $DIALECT, $OPTIONS or $BASICTYPE. Gives what is wrong. */
  hear({ name: directive, text }: Directive): string | void {
    if (directive === "DIALECT") {
      const named = dialectNamed(text.replace(/['"]/g, ""));
      if (!named) return text === "" ? "$DIALECT needs the name of a dialect" : notADialect(text);
      if (this.stated && named !== this.name) return `This program's dialect is ${this.name} already`;
      this.stated = true;
      this.name = named;
    } else if (this.stated || this.implied) {
      if (this.name === "QM") return `$${directive} is another system's, and this program's dialect is QM`;
    } else {
      this.implied = true;
      const only =
        directive === "BASICTYPE" ? "UNIDATA" : OPTIONS_OF.find(([words]) => words.test(text))?.[1];
      // Three vendors have $OPTIONS, with words such as PICK and DEFAULT in common.
      if (only) this.name = only;
      else if (this.name === "QM" || this.name === "UNIDATA") this.name = "UNIVERSE";
    }
  }
}
