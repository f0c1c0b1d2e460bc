import { DIALECT_NAMES, type DialectName, dialectNamed, notADialect } from "../bytecode/dialects";
import { CommandError } from "../errors/command-error";

export const DIALECTS = DIALECT_NAMES.join(", ");

export function parseDialect(word: string): DialectName {
  const name = dialectNamed(word);
  if (!name) throw new CommandError(notADialect(word));
  return name;
}
