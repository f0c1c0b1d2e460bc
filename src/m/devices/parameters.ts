import type { Value } from "../values/value";

/** Device parameters by their whole names, in the order in which they were written. One with no value has a null string. */
export type Parameters = ReadonlyMap<string, Value>;
