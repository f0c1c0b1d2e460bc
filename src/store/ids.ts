// What a record id may be.
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";

const SHOWN_LENGTH = 40;

/** @param size How long an id may be in this kind of file. */
export function illegalId(id: string, size: string): FileError {
  const shown = id.length > SHOWN_LENGTH ? `${id.slice(0, SHOWN_LENGTH)}...` : id;
  const rule = id === "" ? "" : ` (an id has ${size}, and no mark or NUL)`;
  return new FileError(Status.IID, `Illegal record id "${shown}"${rule}`, 0, "SYS.FILESYS.INVALID_RECORD_ID");
}

export const MAX_ID_LENGTH = 255;
const NOT_IN_IDS = /[\0\xfb-\xff]/;

/** No file of any kind has a record whose id fails this. */
export const isPossibleId = (id: string): boolean => id !== "" && id.length <= MAX_ID_LENGTH;

export const isLegalId = (id: string): boolean => isPossibleId(id) && !NOT_IN_IDS.test(id);

export function checkId(id: string): void {
  if (isLegalId(id)) return;
  throw illegalId(id, `at most ${MAX_ID_LENGTH} characters`);
}
