// What the verbs of this topic take from their sentences.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import type { DataFile, FileDesign, Index } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import type { Arguments } from "../../verb";

export function takeWords(args: Arguments): string[] {
  const words: string[] = [];
  for (let word; (word = args.next());) words.push(word.text);
  return words;
}

export function requireNumber(args: Arguments, what: string): number {
  const number = args.takeNumber();
  if (number === undefined) throw new CommandError(`${what} required`);
  return number;
}

export function designOf(file: DataFile, refusal = "Inappropriate file type"): FileDesign {
  if (!file.design) throw new CommandError(refusal);
  if (file.readOnly) throw new CommandError("File is read-only", Status.RDONLY);
  return file.design;
}

/** The rest of the sentence is index names, or ALL. With neither, the user is asked. */
export function takeIndices(session: Session, args: Arguments, file: DataFile): Index[] {
  const indices = file.indices();
  const all = args.takeOption("ALL");
  const names = takeWords(args);
  if (!all && names.length === 0)
    names.push(...session.terminal.ask("Index name: ").split(" ").filter(Boolean));
  if (all || (names.length === 1 && upcase(names[0]!) === "ALL" && !indices.has("ALL")))
    return [...indices.values()];
  const named = names.map((name) => {
    const index = indices.get(name) ?? indices.get(upcase(name));
    if (!index) throw new CommandError(`Unrecognised index name (${name})`);
    return index;
  });
  return [...new Set(named)];
}

export function requireSystemAccount(session: Session): void {
  if (session.account.name !== "QMSYS")
    throw new CommandError("Command can only be executed from QMSYS account");
}
