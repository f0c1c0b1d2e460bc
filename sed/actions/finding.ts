// Going to a place that the user names, and replacing what is found there.
import { MAX_POSITION } from "../../src/values/arrays/split-array";
import { demand, insist, prompt } from "../prompt";
import { Cancelled, refuse } from "../refusal";
import { currentLine, moveTo, type Position, replace, requireWritable } from "../state/buffer";
import { insert } from "../state/editing";
import { setModes } from "../state/editor";
import { findFrom, type findNext, replaceAll, type Search, SEARCH_MODES } from "../state/search";
import { elementAtCursor, locateElement } from "../state/values";
import type { Workbench } from "../workbench";

const NOT_FOUND = "Not found.";
const REPLACE_QUESTION = "Replace? (Space = replace, Return = skip, Cancel = abort)";

const goTo = (sed: Workbench, position: Position): void => sed.edit((buffer) => moveTo(buffer, position));

function askForSearch(sed: Workbench, label: string): Search {
  const cycle = (step: number) => {
    const at = SEARCH_MODES.indexOf(sed.state.modes.search) + step;
    sed.change(setModes({ search: SEARCH_MODES.at(at % SEARCH_MODES.length) }));
  };
  const text = demand(sed, label, { offer: sed.replies.get("search"), place: "file line", cycle });
  sed.replies.set("search", text);
  return { text, mode: sed.state.modes.search };
}

/** The repeat function finds the same text again, without asking. */
export const search =
  (find: typeof findNext) =>
  (sed: Workbench, count = 1, isRepeat = false): void => {
    const text = isRepeat ? sed.replies.get("search") : undefined;
    const wanted = text ? { text, mode: sed.state.modes.search } : askForSearch(sed, "Search: ");
    for (let done = 0; done < count; done++) goTo(sed, find(sed.buffer, wanted) ?? refuse(NOT_FOUND));
  };

function askForReplacement(sed: Workbench): { wanted: Search; by: string } {
  requireWritable(sed.buffer);
  const wanted = askForSearch(sed, "Replace: ");
  const by = prompt(sed, "Replace by: ", { offer: sed.replies.get("replacement") });
  sed.replies.set("replacement", by);
  return { wanted, by };
}

export function replaceEverywhere(sed: Workbench): void {
  const { wanted, by } = askForReplacement(sed);
  const { buffer, count } = replaceAll(sed.buffer, wanted, by);
  sed.edit(() => buffer);
  sed.say(count > 0 ? `Replaced ${count}` : NOT_FOUND);
}

function wantsReplacing(sed: Workbench): boolean {
  const question = { place: "file line", label: REPLACE_QUESTION, reply: "" } as const;
  for (;;) {
    const stroke = sed.showing({ question }, () => sed.input.readStroke());
    const token = sed.functionOf(stroke)?.token;
    if (token === "cancel") throw new Cancelled();
    if (stroke.text === " " || token === "newline") return stroke.text === " ";
    sed.console.beep();
  }
}

export function queryReplace(sed: Workbench): void {
  const { wanted, by } = askForReplacement(sed);
  let found: Position | undefined = findFrom(sed.buffer, sed.buffer.cursor, wanted) ?? refuse(NOT_FOUND);
  while (found) {
    const start: Position = found;
    const end = { ...start, column: start.column + wanted.text.length };
    goTo(sed, start);
    const replacing = wantsReplacing(sed);
    if (replacing) sed.edit((buffer) => replace(buffer, start, end, by));
    found = findFrom(sed.buffer, replacing ? sed.buffer.cursor : end, wanted);
  }
}

/** Goes to `field{,value{,subvalue}}`, where `*` is the one that the cursor is in. */
export function goToElement(sed: Workbench): void {
  const current = elementAtCursor(sed.buffer);
  const parts = demand(sed, "Line: ").split(",");
  const numbers = parts.map((part, at) => (part.trim() === "*" ? current[at]! : Number(part)));
  if (
    parts.length > current.length ||
    !numbers.every((n) => Number.isInteger(n) && n > 0 && n <= MAX_POSITION)
  )
    refuse("A position is a line number, or field,value,subvalue");
  const [field = 1, value = 1, subvalue = 1] = numbers;
  goTo(sed, { row: field - 1, column: 0 });
  const { column, missing } = locateElement(currentLine(sed.buffer), value, subvalue);
  goTo(sed, { row: field - 1, column });
  if (missing === "") return;
  requireWritable(sed.buffer);
  insist(sed, "Value/subvalue not present. Extend item?");
  sed.edit(insert(missing));
}
