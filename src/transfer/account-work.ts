// What importing, saving and restoring an account have in common.
import { CommandError } from "../errors/command-error";
import { FileError, QmError } from "../errors/errors";
import { Status } from "../errors/status";
import { compileField } from "../query/compile-field";
import { parseField } from "../query/dictionary/field";
import { isRightJustified } from "../query/selection/sort-order";
import type { Account } from "../session/accounts/accounts";
import type { Session } from "../session/session";
import type { DataFile } from "../store/store";
import { FM } from "../values/marks";

/** The fields of a dictionary item that are its author's. */
const SOURCE_FIELDS = 14;

export function using<Resource extends { close(): void } | undefined, T>(
  resource: Resource,
  use: (resource: Resource) => T,
): T {
  try {
    return use(resource);
  } finally {
    resource?.close();
  }
}

/** As LOGTO and back, but with no login paragraphs: names and subroutines are those of the other account. */
export function inAccount<T>(session: Session, account: Account, work: () => T): T {
  const enter = (next: Account) => {
    session.files.leaveAccount();
    session.account = next;
    session.vm.forgetPrograms();
  };
  const own = session.account;
  if (own.directory === account.directory) return work();
  enter(account);
  try {
    return work();
  } finally {
    enter(own);
  }
}

/** Gives the message of a step that may fail without spoiling the rest. */
export function failureOf(step: () => void): string | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    if (error instanceof CommandError || error instanceof QmError) return error.message.replace("*** ", "");
    throw error;
  }
}

export const isIllegalId = (error: unknown): error is FileError =>
  error instanceof FileError && error.status === Status.IID;

export function joinFields(fields: string[]): string {
  return fields.slice(0, fields.findLastIndex((field) => field !== "") + 1).join(FM);
}

/** QM's object code starts with a byte that tells its byte order, and a revision number. */
export const isQmObject = (text: string): boolean => /^[de][\0-\x08]/.test(text);

/** A dictionary item without what QM or Fieldmark added in compiling it. */
export function withoutCompiledTail(item: string): string {
  const fields = item.split(FM, SOURCE_FIELDS + 2);
  const [mark, code = ""] = fields.slice(SOURCE_FIELDS);
  const compiled = /^[ACIS]/i.test(item) && (mark === "Compiled" || isQmObject(code));
  return compiled ? joinFields(fields.slice(0, SOURCE_FIELDS)) : item;
}

export interface SavedIndex {
  name: string;
  definition: string;
  noNulls: boolean;
  built: boolean;
}

/** Throws if its definition is faulty, or calls a subroutine that is not catalogued. */
export function recreateIndex(
  session: Session,
  file: DataFile,
  dictionary: DataFile | undefined,
  { name, definition, noNulls, built }: SavedIndex,
): void {
  const { design } = file;
  const field = parseField(name, definition);
  if (!design) throw new CommandError("Only a hashed file has indices");
  if (!field) throw new CommandError(`${name} is not a field of the dictionary`);
  compileField(session, dictionary, definition);
  const { multivalued } = field;
  const rightJustified = isRightJustified(field.format);
  design.createIndex({
    name,
    definition,
    multivalued,
    rightJustified,
    noNulls,
    dictionaryPath: dictionary?.path,
  });
  if (built) design.buildIndex(name, () => session.tick());
}
