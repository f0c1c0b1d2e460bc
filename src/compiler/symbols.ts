import type { Macro } from "./macros";
import type { Mode } from "./modes";
import type { Expression } from "./syntax-tree";

/** What the lines read so far have said, where it changes the meaning of those to come. */
export class Symbols {
  /** The vendor's functions, whose brackets may come after a space. QM's may not. */
  spacedFunctions: ((name: string) => boolean) | undefined;
  modes: ReadonlySet<Mode> = new Set();
  readonly equates = new Map<string, Expression>();
  /** The equates that were made with LITERALLY. */
  readonly literals = new Map<string, string>();
  /** The equates that take arguments. */
  readonly macros = new Map<string, Macro>();
  /** The equates that $DEFAULT made. */
  readonly defaults = new Set<string>();
  readonly matrices = new Set<string>();
  /** The names given to DEFFUN. */
  readonly functions = new Set<string>();
  /** The names given to FILE, each with a way to find the number of a field. */
  readonly files = new Map<string, (field: string) => number | undefined>();

  private readonly upperCase = new Map<string, string>();

  /** Changing case is slow, and a name that is always the same string is quicker to look up later. */
  fold(name: string): string {
    if (this.modes.has("CASE.SENSITIVE")) return name;
    let folded = this.upperCase.get(name);
    if (folded === undefined) this.upperCase.set(name, (folded = name.toUpperCase()));
    return folded;
  }

  /** Whether a bracket after the word holds subscripts or arguments, even if a space comes between. */
  takesBrackets(word: string): boolean {
    const name = this.variableFor(this.fold(word));
    return (
      this.matrices.has(name) ||
      this.functions.has(name) ||
      this.macros.has(name) ||
      !!this.spacedFunctions?.(name.toUpperCase())
    );
  }

  isDefined(name: string): boolean {
    return this.equates.has(name) || this.literals.has(name) || this.macros.has(name);
  }

  /** The variable that a name stands for, if it is equated to one, or else the name. */
  variableFor(name: string): string {
    const equated = this.equates.get(name);
    return equated?.kind === "name" ? equated.name : name;
  }
}
