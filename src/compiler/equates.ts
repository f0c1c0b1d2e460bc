import { MAX_EQUATE_SIZE, MAX_LITERAL_GROWTH } from "./limits";
import type { Expansion } from "./logical-line";
import { expandMacros } from "./macros";
import type { Definition } from "./phrases";
import { replaceWords } from "./source-text";
import type { Symbols } from "./symbols";
import type { Expression } from "./syntax-tree";

/** Equates made of equates can double in size at each step, so the count stops at the limit. */
export function isTooLarge(value: unknown): boolean {
  const waiting = [value];
  for (let parts = 0; parts <= MAX_EQUATE_SIZE; parts++) {
    const part = waiting.pop();
    if (part === undefined) return false;
    for (const inner of Object.values(part as object)) if (typeof inner === "object") waiting.push(inner);
  }
  return true;
}

const meaningOf = (value: unknown): string =>
  JSON.stringify(value, (key, inner: unknown) => (key === "column" ? undefined : inner));

/** Puts in the equates that were not yet known when an expression was built. */
function withEquates<Part>(symbols: Symbols, names: ReadonlySet<string>, part: Part): Part {
  if (typeof part !== "object" || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => withEquates(symbols, names, item)) as Part;
  const entries = Object.entries(part).map(([key, inner]) => [key, withEquates(symbols, names, inner)]);
  const node = Object.fromEntries(entries) as Expression;
  if (node.kind === "name" && names.has(node.name)) return (symbols.equates.get(node.name) ?? node) as Part;
  if (node.kind === "call" && names.has(node.name)) node.name = symbols.variableFor(node.name);
  return node as Part;
}

/** Defines the names of one EQUATE statement, each of which may use those before it. Gives what is wrong. */
export function defineAll(symbols: Symbols, definitions: Definition[]): string[] {
  const earlier = new Set<string>();
  return definitions.flatMap(({ name, value, params }) => {
    const isComplete = earlier.size === 0 || typeof value === "string" || isTooLarge(value);
    const problem = define(symbols, {
      name,
      params,
      value: isComplete ? value : withEquates(symbols, earlier, value),
    });
    earlier.add(name);
    return problem ?? [];
  });
}

/** Gives the reason if it cannot be defined. Saying the same thing again is allowed. */
export function define(symbols: Symbols, { name, value, params }: Definition): string | undefined {
  if (typeof value !== "string" && isTooLarge(value)) return `${name} has more than ${MAX_EQUATE_SIZE} parts`;
  const taken = params?.find((param) => symbols.isDefined(param));
  if (taken) return `${taken} is an equate, so it cannot name an argument of ${name}`;
  if (symbols.defaults.delete(name)) symbols.equates.delete(name);
  const macro = params && { name, value, params };
  const before = symbols.equates.get(name) ?? symbols.literals.get(name) ?? symbols.macros.get(name);
  if (
    before !== undefined &&
    (symbols.modes.has("STRICT.EQUATE") || meaningOf(before) !== meaningOf(macro ?? value))
  ) {
    return `${name} is already defined`;
  }
  if (macro) symbols.macros.set(name, macro);
  else if (typeof value === "string") symbols.literals.set(name, value);
  else symbols.equates.set(name, value);
  return undefined;
}

/** $DEFAULT: the program's own definition wins, whichever comes first. So a standard include record can grow. */
export function defineDefault(symbols: Symbols, definition: Definition): string | undefined {
  if (symbols.isDefined(definition.name)) return undefined;
  const problem = define(symbols, definition);
  symbols.defaults.add(definition.name);
  return problem;
}

/** Puts in the text of the names that are equated LITERALLY. Gives undefined if that makes too much. */
export function expandLiterals(
  symbols: Symbols,
  code: string,
): { text: string; expansions: Expansion[] } | undefined {
  const expanding = new Set<string>();
  let growth = 0;
  let declaring = false;
  const expand = (word: string): string => {
    const name = symbols.fold(word);
    const text = symbols.literals.get(name);
    // What EQUATE is about to define must reach it as written.
    if (declaring || text === undefined || expanding.has(name) || growth > MAX_LITERAL_GROWTH) {
      declaring = /^EQU(ATE)?$/i.test(word);
      return word;
    }
    growth += text.length + 1;
    expanding.add(name);
    const expanded = replaceWords(text, expand);
    expanding.delete(name);
    return expanded;
  };
  const expansions: Expansion[] = [];
  const applied = symbols.macros.size > 0 ? expandMacros(symbols, code) : code;
  if (applied === undefined) return undefined;
  const text = replaceWords(applied, (word, at) => {
    const expanded = expand(word);
    if (expanded !== word) expansions.push({ at, removed: word.length, added: expanded.length });
    return expanded;
  });
  return growth > MAX_LITERAL_GROWTH ? undefined : { text, expansions };
}
