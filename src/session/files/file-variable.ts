import { programError, QmError } from "../../errors/errors";
import type { DataFile, TextOptions } from "../../store/store";
import { Resource, type Value } from "../../values/value";

/** What OPEN puts in a variable. The file closes, and its locks go, with the last copy. */
export class FileVariable extends Resource {
  readonly typeName = "file variable";
  readonly vartype = 6;
  /** The id of the last record read. */
  lastId = "";
  /** Whether each change is on disk before the program goes on. */
  synchronous = false;
  private closed = false;

  /**
   * @param name The VOC name that it was opened by, if any.
   * @param text What MARK.MAPPING and ENCODING have set.
   */
  constructor(
    readonly file: DataFile,
    readonly name = "",
    readonly text: TextOptions = {},
  ) {
    super();
  }

  /** For a statement that deals in fields, which the records of a collection file do not have. */
  withFields(): this {
    if (!this.file.collection) return this;
    throw new QmError("SYS.FILESYS.INVALID_FILE_TYPE", "The records of a collection file have no fields");
  }

  override dispose(): void {
    if (this.closed) return;
    this.closed = true;
    this.file.close();
  }
}

export function toFileVariable(value: Value): FileVariable {
  if (value instanceof FileVariable) return value;
  throw programError("DATATYPE.NOT_FILE", "An open file variable is needed here");
}

export const toFile = (value: Value): DataFile => toFileVariable(value).file;
