// How a collection file holds a record: as JSON that keeps every type and digit, and has no marks.
import { programError } from "../../errors/errors";
import type { Value } from "../value";
import { buildJson, NoJsonForm } from "./builder";
import { type Container, toContainer } from "./collection";
import { JsonSyntaxError, parseJson } from "./parser";

/** Anything but a collection, or one that holds a file variable or the like, is a run-time error. */
export function encodeCollection(collection: Value): string {
  try {
    return buildJson(toContainer(collection), 0, String);
  } catch (error) {
    if (error instanceof NoJsonForm)
      throw programError("DATATYPE.INVALID", `A record cannot hold ${error.message}`);
    throw error;
  }
}

export function decodeCollection(record: string): Container {
  try {
    return parseJson(record);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    throw programError("DATATYPE.NOT_COLLECTION", `The record is not a collection: ${error.message}`);
  }
}
