import { CommandError } from "../errors/command-error";
import type { Session } from "../session/session";
import type { DataFile } from "../store/store";
import { isolated, type OfRecord } from "./dictionary/current-record";
import { Dictionary } from "./dictionary/dictionary";
import { dataLocation, parseField } from "./dictionary/field";

/**
 * Makes a dictionary item into a function that gives its unconverted value in a record, marks and all.
 * The function leaves @ID and @RECORD as it finds them. A faulty item throws a CommandError.
 */
export function compileField(
  session: Session,
  dictionaryFile: DataFile | undefined,
  definition: string,
): OfRecord<string> {
  const field = parseField("of an index", definition);
  if (!field) throw new CommandError("The dictionary item is not one that gives a value");
  const read = new Dictionary(session, dictionaryFile).reader(field);
  return dataLocation(field) === undefined ? isolated(session, read) : read;
}
