import { type DialectName, dialectNamed } from "../bytecode/dialects";
import type { PhraseReader } from "./phrase-reader";
import { LineSource } from "./logical-line";
import { sourceLines } from "./source-text";

/** Options for QM's listings, and for tables that Fieldmark's object code always has. */
const WITHOUT_EFFECT = new Set(["DEBUGGING", "LISTING", "XREF", "NOXREF", "NO.XREF", "NO.PAGE", "NOPAGE"]);
const DIRECTIVES = new Set(["CATALOG", "CATALOGUE", "DEFINE", "DIALECT", "MODE", "NOCASE.STRINGS"]);

/** The default dialect that a $BASIC.OPTIONS record sets. */
export const dialectInOptions = (record: string): DialectName | undefined =>
  dialectNamed(/[\n\xfe] *DIALECT +(\w+)/i.exec(record)?.[1] ?? "");

/** Applies a $BASIC.OPTIONS record. After its type in field 1, each field is a directive without the $. */
export function applyBasicOptions(reader: PhraseReader, record: string): { warningsAreErrors: boolean } {
  const source = new LineSource("$BASIC.OPTIONS", sourceLines(record), 1);
  let warningsAreErrors = false;
  source.next();
  for (let line; (line = source.nextCode());) {
    const at = { line, column: 1 };
    const [word = "", ...rest] = line.text.trim().split(" ");
    const name = word.toUpperCase();
    // The record gives a default, which the program's own $DIALECT may differ from.
    if (name === "DIALECT" && dialectNamed(rest.join(""))) continue;
    if (name === "OPTIONS" || name === "BASICTYPE") {
      // An account's flavour is only for the programs of its own vendor.
      const isOwn =
        reader.dialect !== undefined && (reader.dialect.name === "UNIDATA") === (name === "BASICTYPE");
      const problem =
        isOwn && reader.dialect.obey({ ...at, name, text: rest.join(" "), words: rest }, reader);
      if (problem) reader.reporter.error(at, problem);
    } else if (DIRECTIVES.has(name)) reader.directives.obey(at, name, rest.join(" "));
    else if (name === "WARNINGS.AS.ERRORS") warningsAreErrors = true;
    else if (!WITHOUT_EFFECT.has(name)) reader.reporter.warning(at, `${word} is not a compiler option`);
  }
  return { warningsAreErrors };
}
