// REMOVE walks a dynamic array with a pointer that the variable keeps until it is changed, other than by an overlay.
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { endOfElement } from "../../values/arrays/elementwise";
import { editableIn } from "../../values/arrays/variable-text";
import { type Cell, EditableText } from "../../values/cell";
import { builtin, statement } from "../declare";

function removeNext({ vm }: Session, array: Cell, code: Cell): string {
  const held = editableIn(vm, array);
  const text = held.text();
  const start = Math.min(held.removeAt, text.length);
  const end = endOfElement(text, start);
  held.removeAt = end + 1;
  code.set(end < text.length ? 256 - text.charCodeAt(end) : 0);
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
    run: removeNext,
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
];
