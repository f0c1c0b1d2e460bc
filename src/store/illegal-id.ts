import { FileError } from "../errors/errors";
import { Status } from "../errors/status";

const SHOWN_LENGTH = 40;

/** @param size How long an id may be in this kind of file. */
export function illegalId(id: string, size: string): FileError {
  const shown = id.length > SHOWN_LENGTH ? `${id.slice(0, SHOWN_LENGTH)}...` : id;
  const rule = id === "" ? "" : ` (an id has ${size}, and no mark or NUL)`;
  return new FileError(Status.IID, `Illegal record id "${shown}"${rule}`, 0, "SYS.FILESYS.INVALID_RECORD_ID");
}
