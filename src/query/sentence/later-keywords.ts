// Keywords that the first release took for record ids or values, and that older accounts have no VOC entry for.
// Each is a keyword only where it would have made no sense as anything else.
import { upcase } from "../../values/characters/letter-case";

const EXPORTS = ["CSV", "DELIMITER", "JSON"];
/** What a value follows. */
const OPERATORS = ["EQ", "NE", "LT", "LE", "GT", "GE", "LIKE", "UNLIKE", "SAID", "BETWEEN", "OR", "AND"];

/** The words around one, as their keywords or as null strings. */
export interface Surroundings {
  before: string[];
  after: string[];
}

export function laterKeyword(word: string, surroundings: () => Surroundings): string | undefined {
  const name = upcase(word);
  if (name !== "XLSX" && name !== "TYPED" && name !== "VERBATIM") return undefined;
  const { before, after } = surroundings();
  if (OPERATORS.includes(before.at(-1) ?? "")) return undefined;
  const has = (...keywords: string[]) => [...before, ...after].some((keyword) => keywords.includes(keyword));
  const fits = { XLSX: has("TO") && !has(...EXPORTS), TYPED: has("JSON"), VERBATIM: has("CSV", "DELIMITER") };
  return fits[name] ? name : undefined;
}
