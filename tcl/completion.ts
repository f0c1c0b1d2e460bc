// What Tab offers at the prompt.
import { QmError } from "../src/errors/errors";
import { splitWords } from "../src/session/commands/words";
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { commandNames, fileNames, keywordNames } from "./vocabulary";

/** Tab must answer at once, even in a file of millions of records. */
const MAX_IDS_SCANNED = 50_000;

function idsIn(session: Session, fileName: string, dict: boolean): string[] {
  const { files } = session;
  const file = files.open(fileName, { dict }) ?? files.open(upcase(fileName), { dict });
  const ids: string[] = [];
  try {
    for (const id of file?.ids() ?? []) if (ids.push(id) >= MAX_IDS_SCANNED) break;
  } finally {
    file?.close();
  }
  return ids;
}

/** Groups of names for the word after `words`. The first group that has a match is the one offered. */
function candidates(session: Session, words: string[]): (() => string[])[] {
  const [verb, ...rest] = words;
  if (verb === undefined) return [() => commandNames(session)];
  const verbName = session.files.vocEntry(verb)?.id;
  if (verbName === "HELP") return [() => (require("./help") as typeof import("./help")).helpNames(session)];
  const keywords = () => keywordNames(session);
  const isFile = (word: string) =>
    ["F", "Q"].includes(session.files.vocEntry(word.split(",")[0]!)?.type ?? "");
  const fileAt = rest.findIndex(isFile);
  const afterKeyword = ["DICT", "FROM", "TO"].includes(upcase(rest.at(-1) ?? ""));
  if (fileAt < 0 || afterKeyword)
    return [() => fileNames(session), () => idsIn(session, "BP", false), keywords];
  const dict = upcase(rest[fileAt - 1] ?? "") === "DICT";
  const ids = () => idsIn(session, rest[fileAt]!, dict);
  const fields = () => (dict ? idsIn(session, "DICT.DICT", false) : idsIn(session, rest[fileAt]!, true));
  const isQuery = session.commands.topics.queries?.some(({ name }) => name === verbName);
  return isQuery ? [fields, keywords, ids] : [ids, fields, keywords];
}

export function complete(session: Session, before: string): { start: number; choices: string[] } {
  const start = Math.max(...[..." '\""].map((separator) => before.lastIndexOf(separator))) + 1;
  const prefix = upcase(before.slice(start));
  const words = splitWords(before.slice(0, before.lastIndexOf(" ") + 1)).map((word) => word.text);
  try {
    for (const names of candidates(session, words)) {
      const choices = names().filter((name) => upcase(name).startsWith(prefix));
      if (choices.length > 0) return { start, choices: [...new Set(choices)].sort() };
    }
  } catch (error) {
    // A file that cannot be read has nothing to offer.
    if (!(error instanceof QmError)) throw error;
  }
  return { start, choices: [] };
}
