// What the verbs for files and lists ask, and how they find the records that they are to work on.
import { CommandError } from "../src/errors/command-error";
import type { Session } from "../src/session/session";
import { confirm } from "../src/session/terminal/confirm";
import type { DataFile } from "../src/store/store";
import type { Arguments } from "./verb";

/** The @SYSTEM.RETURN.CODE of a command that the user thought better of. */
export const DECLINED = -1;

/** Takes select list 0, unless the user says that it is not meant. */
export function takeActiveList(session: Session, noQuery: boolean): string[] | undefined {
  const entries = session.lists.take(0);
  if (noQuery || session.options.has("NO.SEL.LIST.QUERY")) return entries;
  return confirm(session, `Use active select list (First item '${entries[0]}')? `) ? entries : undefined;
}

/** Takes the next word as an id. An unquoted * stands for all the ids of the file. */
export function takeIdOrAll(args: Arguments, file: DataFile | undefined): string[] {
  const { text, quoted } = args.next()!;
  return file && text === "*" && !quoted ? [...file.ids()].sort() : [text];
}

/** Takes the words that are left as ids. With no file, * is an id like any other. */
export function takeIds(args: Arguments, file?: DataFile): string[] {
  const groups: string[][] = [];
  while (args.peek()) groups.push(takeIdOrAll(args, file));
  return groups.flat();
}

/** The ids that were named, or else select list 0. Undefined if the user declines that list. */
export function namedOrListed(
  session: Session,
  named: string[],
  { noQuery = false, missing }: { noQuery?: boolean; missing: string },
): string[] | undefined {
  if (named.length > 0) return named;
  if (!session.lists.active(0)) throw new CommandError(missing);
  return takeActiveList(session, noQuery);
}

export type Renaming = [id: string, newId: string | undefined];

/**
 * Takes what is left as `old,new` pairs and lone ids. Spaces may surround the comma.
 * @param joiner A keyword that does as well as the comma.
 */
export function takeRenamings(args: Arguments, joiner?: string): Renaming[] {
  const renamings: Renaming[] = [];
  let joined = false;
  while (args.peek()) {
    const word = joiner && args.takeKeyword(joiner) ? { text: ",", quoted: false } : args.next()!;
    for (const part of word.quoted ? [word.text] : word.text.split(/(,)/).filter(Boolean)) {
      const last = renamings.at(-1);
      if (part === "," && !word.quoted) joined = true;
      else {
        if (joined && last) last[1] = part;
        else renamings.push([part, undefined]);
        joined = false;
      }
    }
  }
  return renamings;
}

/** As args.takeFile, with a message of the verb's own if the file cannot be opened. */
export function takeFileOr(
  args: Arguments,
  failure: (status: number) => CommandError,
): ReturnType<Arguments["takeFile"]> {
  try {
    return args.takeFile();
  } catch (error) {
    const notFound = error instanceof CommandError && /^File not found/.exec(error.message);
    if (!notFound) throw error;
    const replacement = failure(error.status);
    replacement.message += error.message.slice(notFound[0].length);
    throw replacement;
  }
}

/** Changes a record under its update lock. A lock that the session already had is kept. */
export function withLock<T>(file: DataFile, id: string, change: () => T): T {
  if (id === "" || file.lockState(id).state >= 2) return change();
  file.lock(id, "update", true);
  try {
    return change();
  } finally {
    file.unlock(id);
  }
}
