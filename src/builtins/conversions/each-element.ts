import { mapElements } from "../../values/arrays/elementwise";
import { toScalar, type Scalar, type Value } from "../../values/value";

/** Converts what lies between marks. */
export function eachElement(array: Value, convert: (element: Scalar) => string): string {
  const data = toScalar(array);
  return typeof data === "number" ? convert(data) : mapElements(data, convert);
}
