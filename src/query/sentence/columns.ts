// The columns of a report: plain fields, fields with totals and the like, and breakpoints.
import { CommandError } from "../../errors/command-error";
import { upcase } from "../../values/characters/letter-case";
import type { Field } from "../dictionary/field";
import type { Caption, Column, Query, Summary } from "../query";
import { qualify, requireField } from "./fields";
import type { Word, Words } from "./words";

const DEFAULT_PERCENT_PLACES = 2;
const MAX_PERCENT_PLACES = 9;

export const columnOf = (field: Field): Column => ({ field, name: field.name });

/** Letters in single quotes are options, and two quotes together are one quote. */
export function parseCaption(text: string): Caption {
  const caption: Caption = { pieces: [""], options: new Set() };
  const { pieces, options } = caption;
  for (const [at, part] of text.split("'").entries()) {
    if (at % 2 === 0 || part === "") pieces[pieces.length - 1] += at % 2 === 0 ? part : "'";
    else {
      for (const [, letter, digit] of upcase(part).matchAll(/([A-Z])(\d?)/g)) {
        if (letter === "B" && options.has("B"))
          throw new CommandError("Multiple B control codes on a single breakpoint");
        if (letter === "B") caption.headingSlot = Number(digit);
        if (letter === "V") pieces.push("");
        options.add(letter!);
      }
    }
  }
  return caption;
}

/** A percentage is shown with its own places, in a column just wide enough for 100. */
function asPercentage(field: Field, places: number): Field {
  if (places > MAX_PERCENT_PLACES)
    throw new CommandError(`PERCENT takes at most ${MAX_PERCENT_PLACES} decimal places`);
  return { ...field, conversion: `MD${places}0`, format: `${places ? places + 4 : 3}R` };
}

/** What follows TOTAL, AVERAGE and their kin, before any qualifiers. */
export function takeSummary(words: Words, { keyword, text }: Word): Column {
  const summary = keyword as Summary;
  const places = summary === "PERCENT" ? (words.takeNumber() ?? DEFAULT_PERCENT_PLACES) : undefined;
  const field = requireField(words, () => `Expected field name after ${text}`);
  return { ...columnOf(places === undefined ? field : asPercentage(field, places)), summary };
}

/** The text of a break comes before its field in QM, and after it in Pick. */
export function takeBreakpoint(words: Words, query: Query, hidden: boolean): Column {
  const pickStyle = words.session.options.has("PICK.BREAKPOINT");
  const before = pickStyle ? undefined : words.takeLiteral();
  const field = requireField(words, (word) => `Invalid field name '${word ?? before ?? ""}'`);
  const after = pickStyle && words.peek()?.quoted ? words.takeLiteral() : undefined;
  const breakpoint = parseCaption(before ?? after ?? "");
  const slot = breakpoint.headingSlot;
  if (slot !== undefined && query.columns.some((column) => column.breakpoint?.headingSlot === slot)) {
    throw new CommandError("Conflicting use of breakpoint B control option");
  }
  return qualify(words, { ...columnOf(field), breakpoint, hidden });
}
