// The names that a user might mean, for completion and for "did you mean".
import { didYouMean } from "../src/errors/suggest";
import { isReleasedVerb } from "../src/session/accounts/released-verbs";
import { readRecord } from "../src/session/files/read-record";
import { vocTypeOf } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { FM } from "../src/values/marks";

const COMMAND_TYPES = ["V", "S", "PA", "PQ", "PQN", "M", "R"];

function vocNames(session: Session, wanted: (type: string, fields: string[]) => boolean): string[] {
  const names: string[] = [];
  for (const [id, record] of session.files.voc.records()) {
    const fields = record.split(FM, 3);
    if (wanted(vocTypeOf(fields[0]!), fields)) names.push(id);
  }
  return names;
}

export const commandNames = (session: Session): string[] => [
  ...vocNames(session, (type, fields) => COMMAND_TYPES.includes(type) || (type === "K" && !!fields[2])),
  ...session.catalogue.names("private"),
  ...session.commands.verbs
    .map(({ name }) => name)
    .filter((name) => !isReleasedVerb(name) && session.files.voc.read(name) === undefined),
];

export const fileNames = (session: Session): string[] =>
  vocNames(session, (type) => type === "F" || type === "Q");

export const keywordNames = (session: Session): string[] => vocNames(session, (type) => type === "K");

/** Whether someone typed the command, and so is there to read advice. */
export const wasTyped = ({ terminal, commands }: Session): boolean =>
  terminal.interactive && commands.level === 1;

/** A line to add to a message, if someone is there to read it. */
export function hint(session: Session, word: string, names: () => Iterable<string>): string {
  return wasTyped(session) ? didYouMean(word, names()) : "";
}

/** A line to add when a word is not a command. */
export function suggestCommand(session: Session, word: string): string {
  if (!wasTyped(session)) return "";
  const name = upcase(word);
  if (name === "EXIT") return "\nType OFF to leave";
  if (readRecord(session, "BP", name) === undefined) return didYouMean(word, commandNames(session));
  return `\nTo make that program a command: BASIC BP ${name}, then CATALOGUE BP ${name}`;
}

export const suggestFile = (session: Session, name: string): string =>
  hint(session, name, () => fileNames(session));
