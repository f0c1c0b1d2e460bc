// Most criteria only compare stored fields with literals. Those need no bytecode, which takes longer to compile
// than a small query takes to run.
import { delimitedPart } from "../../values/arrays/dynamic-array";
import { endOfElement } from "../../values/arrays/elementwise";
import { compareValues } from "../../values/compare";
import { FM } from "../../values/marks";
import type { OfRecord } from "../dictionary/current-record";
import { dataLocation } from "../dictionary/field";
import type { Criterion, Test } from "../query";

type Accepts = (value: string) => boolean;

function acceptorOf({ operator, operands, noCase }: Test): Accepts | undefined {
  if (noCase || !operands.every((operand) => typeof operand === "string")) return undefined;
  const [first = "", second = ""] = operands;
  switch (operator) {
    case "EQ":
      return (value) => compareValues(value, first) === 0;
    case "NE":
      return (value) => compareValues(value, first) !== 0;
    case "LT":
      return (value) => compareValues(value, first) < 0;
    case "LE":
      return (value) => compareValues(value, first) <= 0;
    case "GT":
      return (value) => compareValues(value, first) > 0;
    case "GE":
      return (value) => compareValues(value, first) >= 0;
    case "BETWEEN":
      return (value) => compareValues(value, first) >= 0 && compareValues(value, second) <= 0;
    default:
      return undefined;
  }
}

/** Whether any element gives the verdict. */
function hasElement(text: string, accepts: Accepts, verdict: boolean): boolean {
  for (let start = 0, end; start <= text.length; start = end + 1) {
    end = endOfElement(text, start);
    if (accepts(text.slice(start, end)) === verdict) return true;
  }
  return false;
}

function plainTest(test: Test): OfRecord<boolean> | undefined {
  const { field, every } = test;
  const { multivalued } = field;
  const location = dataLocation(field);
  const accepts = acceptorOf(test);
  if (location === undefined || !accepts) return undefined;
  return (id, record) => {
    const text = location === 0 ? id : delimitedPart(record, FM, location);
    if (!multivalued) return accepts(text);
    return every ? !hasElement(text, accepts, false) : hasElement(text, accepts, true);
  };
}

/** Gives undefined for a criterion that must be compiled. */
export function plainCriterion(criterion: Criterion): OfRecord<boolean> | undefined {
  if (criterion.kind === "test") return plainTest(criterion);
  if (criterion.kind === "not") {
    const part = plainCriterion(criterion.part);
    return part && ((id, record) => !part(id, record));
  }
  const parts = criterion.parts.map(plainCriterion);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const decisive = criterion.kind === "or";
  return (id, record) => {
    for (let at = 0; at < parts.length; at++) if (parts[at]!(id, record) === decisive) return decisive;
    return !decisive;
  };
}
