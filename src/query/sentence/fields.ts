// Fields in a sentence, and the qualifiers that may follow one.
import { CommandError } from "../../errors/command-error";
import { didYouMean } from "../../errors/suggest";
import { type Field, makeField, parseHeading } from "../dictionary/field";
import type { Column } from "../query";
import { compiling, isLiteral, type Word, type Words } from "./words";

export const startsField = (word: Word | undefined): boolean =>
  word?.field !== undefined || word?.keyword === "EVAL" || word?.keyword === "ELEMENT";

const unexpected = ({ text }: Word): CommandError =>
  new CommandError(`Unexpected K type item (${text}) in query sentence.`);

/** A line to add to a message about a word that is not a field, if someone is there to read it. */
export function fieldHint({ session, dictionary }: Words, word: string): string {
  return session.terminal.interactive && session.commands.level === 1
    ? didYouMean(word, dictionary.items?.ids() ?? [])
    : "";
}

/** Takes a field name, an EVAL or an ELEMENT. */
export function requireField(words: Words, complaint: (word: string | undefined) => string): Field {
  const word = words.next();
  if (word?.field) return word.field;
  if (word?.keyword === "EVAL") {
    const text = words.requireLiteral("EVAL expression not found where expected");
    return compiling(`EVAL expression ${text}`, () => words.dictionary.expressionField(text));
  }
  if (word?.keyword === "ELEMENT") {
    const path = words.requireLiteral("Element path not found where expected");
    return { ...makeField(path, { kind: "element", path }, "10L"), multivalued: path.includes("*") };
  }
  if (word?.keyword && !/^[(),]$/.test(word.keyword)) throw unexpected(word);
  throw new CommandError(complaint(word?.text) + (word ? fieldHint(words, word.text) : ""));
}

function modelField(words: Words, missing: string, unsuitable: (name: string) => string): Field {
  const word = words.next();
  if (word?.field) return word.field;
  throw new CommandError(!word || isLiteral(word) ? missing : unsuitable(word.text));
}

function displayLike(words: Words): Partial<Field> {
  const { heading, conversion, format, multivalued, association } = modelField(
    words,
    "Field name or synonym required after DISPLAY.LIKE",
    (name) => `${name} is not a D or I-type dictionary item`,
  );
  return { heading, conversion, format, multivalued, association };
}

/** Each gives what it changes in the field. */
const QUALIFIERS: Readonly<Record<string, (words: Words) => Partial<Field>>> = {
  FMT: (words) => ({ format: words.requireLiteral("Format specification not found where expected") }),
  CONV: (words) => ({
    conversion: words.requireLiteral("Conversion specification not found where expected"),
  }),
  "COL.HDG": (words) => ({
    heading: parseHeading(
      words.requireLiteral("Literal column heading text not found where expected"),
      /'L'|\xfd/,
    ),
  }),
  "MULTI.VALUE": () => ({ multivalued: true }),
  "SINGLE.VALUE": () => ({ multivalued: false }),
  ASSOC: (words) => ({ association: words.requireName("Association name required after ASSOC") }),
  "ASSOC.WITH": (words) => ({
    association: modelField(
      words,
      "Associated field name required after ASSOC.WITH",
      (name) => `Associated field ${name} not found in dictionary`,
    ).association,
  }),
  "DISPLAY.LIKE": displayLike,
};

function takeSynonym(words: Words, field: Field): string {
  const name = words.requireName(`Synonym required for ${field.name}`);
  if (words.synonyms.has(name)) throw new CommandError(`Duplicated synonym in ${field.name}`);
  return name;
}

/** A field as BY names it, which AS may give a name to for the rest of the sentence. */
export function withSynonym(words: Words, field: Field): Field {
  if (words.take("AS")) words.synonyms.set(takeSynonym(words, field), field);
  return field;
}

/** Takes the qualifiers that follow a column. */
export function qualify(words: Words, column: Column): Column {
  let synonym: string | undefined;
  for (;;) {
    const keyword = words.peek()?.keyword ?? "";
    const qualifier = QUALIFIERS[keyword];
    if (qualifier) {
      words.next();
      column.field = { ...column.field, ...qualifier(words) };
      column.titled ||= keyword === "COL.HDG";
    } else if (words.take("AS")) column.name = synonym = takeSynonym(words, column.field);
    else if ((column.summary === "AVERAGE" || column.summary === "MIN") && words.take("NO.NULLS"))
      column.noNulls = true;
    else return column;
    // The next word is looked up as soon as it is seen, and may be this name.
    if (synonym !== undefined) words.synonyms.set(synonym, column.field);
  }
}
