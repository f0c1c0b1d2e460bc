import { hasElements, type Operand } from "../arrays/elementwise";
import { FM, SM, splitText, VM } from "../marks";
import { PACKED_LENGTH, packedOnto } from "../memory";
import { isTrue } from "../value";

/** An operand's parts at one level. Past the end it gives null strings, or its last part if it is reused. */
function partsOf({ text, reuse }: Operand, mark: string) {
  const parts = splitText(text, mark);
  const beyond = reuse ? parts.at(-1)! : "";
  return { count: parts.length, at: (index: number): Operand => ({ text: parts[index] ?? beyond, reuse }) };
}

const lastElement = (text: string): string => text.split(/[\xfc-\xfe]/).at(-1)!;

/** IFS(). A condition with no marks chooses the whole of the matching field or value. */
export function chooseElements(
  conditions: Operand,
  ifTrue: Operand,
  ifFalse: Operand,
  marks = FM + VM + SM,
): string {
  const mark = marks[0];
  if (mark === undefined || !hasElements(conditions.text))
    return (isTrue(conditions.text) ? ifTrue : ifFalse).text;
  if (
    !conditions.reuse &&
    !conditions.text.includes(mark) &&
    !ifTrue.text.includes(mark) &&
    !ifFalse.text.includes(mark)
  )
    return chooseElements(conditions, ifTrue, ifFalse, marks.slice(1));
  const tests = splitText(conditions.text, mark);
  const standIn = conditions.reuse ? lastElement(conditions.text) : "";
  const trueParts = partsOf(ifTrue, mark);
  const falseParts = partsOf(ifFalse, mark);
  const length = Math.max(tests.length, (isTrue(standIn) ? trueParts : falseParts).count);
  const inner = marks.slice(1);
  let done = "";
  let result = "";
  for (let index = 0; index < length; index++) {
    const test = { text: tests[index] ?? standIn, reuse: conditions.reuse };
    result +=
      (index > 0 ? mark : "") + chooseElements(test, trueParts.at(index), falseParts.at(index), inner);
    if (result.length > PACKED_LENGTH) [done, result] = [packedOnto(done, result), ""];
  }
  return done + result;
}
