// REMOVE walks a dynamic array with a pointer that the variable keeps until it is changed, other than by an overlay.
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { endOfElement } from "../../values/arrays/elementwise";
import { editableIn } from "../../values/arrays/variable-text";
import { type Cell, EditableText } from "../../values/cell";
import { FM, IM, TM } from "../../values/marks";
import { builtin, statement } from "../declare";

function removeNext({ vm }: Session, array: Cell, code: Cell, endOf = endOfElement): string {
  const held = editableIn(vm, array);
  const text = held.text();
  const start = Math.min(held.removeAt, text.length);
  const end = endOf(text, start);
  held.removeAt = end + 1;
  code.set(end < text.length ? 256 - text.charCodeAt(end) : 0);
  return text.slice(start, end);
}

function endOfSubvalue(text: string, start: number): number {
  let end = endOfElement(text, start);
  while (text[end] === TM || text[end] === IM) end = endOfElement(text, end + 1);
  return end;
}

/** STATUS() after REMOVEF(). */
const NULL_STRING = 1;
const PAST_END = 2;

function removeParts(session: Session, array: Cell, delimiter = "", count = 1): string {
  const held = editableIn(session.vm, array);
  const text = held.text();
  const start = held.removeAt;
  session.status = text === "" ? NULL_STRING : start > text.length ? PAST_END : 0;
  if (session.status !== 0) return "";
  let end = start - 1;
  do end = text.indexOf(delimiter[0] ?? FM, end + 1);
  while (--count > 0 && end >= 0);
  if (end < 0) end = text.length;
  held.removeAt = end + 1;
  return text.slice(start, end);
}

const CODES =
  "The code is that of the mark after it: 1 item, 2 field, 3 value, 4 subvalue, 5 text, or 0 at the end.";
const LIST = 'L = "ab":@VM:"c"';

export const remove = [
  statement({
    name: "REMOVE",
    syntax: "REMOVE item FROM array SETTING code",
    params: ["target: variable", "array: variable", "code: variable"],
    doc: `Takes the next element of a dynamic array, without changing it. ${CODES}`,
    examples: [[`${LIST}\nREMOVE ITEM FROM L SETTING CODE\nCRT ITEM:" ":CODE`, "ab 3"]],
    run: (session, target, array, code) => target.set(removeNext(session, array, code)),
  }),
  builtin({
    name: "REMOVE",
    params: ["array: variable", "code: variable"],
    returns: "text",
    doc: `The next element of a dynamic array. ${CODES}`,
    examples: [[`${LIST}\nCRT REMOVE(L, CODE):REMOVE(L, CODE):CODE`, "abc0"]],
    run: (session, array, code) => removeNext(session, array, code),
  }),
  builtin({
    name: "GETREM",
    params: ["array: source"],
    returns: "number",
    doc: "How many characters of the variable REMOVE has passed.",
    examples: [[`${LIST}\nX = REMOVE(L, CODE)\nCRT GETREM(L)`, "3"]],
    run: (_session, { held }) => (held instanceof EditableText ? held.removeAt : 0),
  }),
  statement({
    name: "SETREM",
    syntax: "SETREM offset ON array",
    params: ["offset: int", "array: variable"],
    doc: "Moves the variable's REMOVE pointer; 0 is the start. An offset outside the text only sets STATUS().",
    examples: [[`${LIST}\nSETREM 3 ON L\nCRT REMOVE(L, CODE)`, "c"]],
    run(session, offset, array) {
      const held = editableIn(session.vm, array);
      const valid = offset >= 0 && offset <= held.length + 1;
      if (valid) held.removeAt = offset;
      session.status = valid ? 0 : Status.LENGTH;
    },
  }),
  builtin({
    name: "RMVD",
    params: ["array: variable", "code: variable"],
    returns: "text",
    doc: "As REMOVE(), but only a field, value or subvalue mark ends an element.",
    examples: [['L = "a":@TM:"b":@VM:"c"\nCRT LEN(RMVD(L, CODE)):" ":CODE', "3 3"]],
    run: (session, array, code) => removeNext(session, array, code, endOfSubvalue),
  }),
  builtin({
    name: "REMOVEF",
    params: ["text: variable", "delimiter?: text", "count?: int"],
    returns: "text",
    doc: "The next part, or count of parts, of a delimited string, from its REMOVE pointer. The delimiter is a field mark by default. STATUS() is 1 if the string is null, and 2 past its end.",
    examples: [
      ['L = "a,b,c"\nCRT REMOVEF(L, ",", 2):"/":REMOVEF(L, ","):"/":REMOVEF(L, ","):STATUS()', "a,b/c/2"],
    ],
    run: removeParts,
  }),
];
