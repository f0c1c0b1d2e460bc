// The records of a collection file are stored as text, and reach programs as data collections.
import type { DataFile } from "../../store/store";
import { Collection } from "../../values/collections/collection";
import { decodeCollection, encodeCollection } from "../../values/collections/text";
import type { Coercion, Value } from "../../values/value";

export const recordValue = (file: DataFile, record: string): Value =>
  file.collection ? decodeCollection(record) : record;

export const recordText = (coerce: Coercion, file: DataFile, value: Value): string =>
  file.collection ? encodeCollection(value) : coerce.text(value);

/** What a READ that finds nothing gives. */
export const emptyRecordOf = (file: DataFile): Value => (file.collection ? new Collection() : "");
