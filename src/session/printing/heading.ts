// Headings and footings, whose options stand between single quotes.
import { displayWidth, padToWidth } from "../../values/characters/display-width";

export interface PageFacts {
  width: number;
  page: number;
  /** The time and the date, with a space between. */
  now(): string;
}

/** A line as the pieces of text between its gaps. */
interface HeadingLine {
  pieces: string[];
  centred: boolean;
}

const OPTION = /([A-Z])(\d*)/g;
const PAGE_NUMBER_WIDTH = 4;
const MAX_FIELD_WIDTH = 1000;

/** Calls back with each run of text, and with each option and the number after it. */
function scan(
  heading: string,
  text: (text: string) => void,
  option: (letter: string, size?: number) => void,
) {
  const parts = heading.split("'");
  parts.forEach((part, index) => {
    if (index % 2 === 0) text(part);
    else if (part === "" && index < parts.length - 1) text("'");
    else {
      for (const [, letter, digits] of part.toUpperCase().matchAll(OPTION)) {
        option(letter!, digits ? Math.min(Number(digits), MAX_FIELD_WIDTH) : undefined);
      }
    }
  });
}

function layOut({ pieces, centred }: HeadingLine, width: number): string {
  const text = pieces.join("");
  const gaps = pieces.length - 1;
  const room = Math.max(width - displayWidth(text), 0);
  const margin = centred && text !== "" ? room >> 1 : 0;
  // Gaps stop short of the last column, where a terminal would wrap.
  let spare = Math.max(room - margin - 1, 0);
  const spread = pieces.reduce((line, piece, index) => {
    const gap = Math.ceil(spare / (gaps - index + 1));
    spare -= gap;
    return line + " ".repeat(gap) + piece;
  });
  return " ".repeat(margin) + spread;
}

export function expandHeading(heading: string, facts: PageFacts): string[] {
  if (heading === "") return [];
  let line: HeadingLine = { pieces: [""], centred: false };
  const lines = [line];
  const add = (text: string) => void line.pieces.push(line.pieces.pop() + text);
  scan(heading, add, (letter, size) => {
    if (letter === "L") lines.push((line = { pieces: [""], centred: false }));
    else if (letter === "C") line.centred = true;
    else if (letter === "G") line.pieces.push("");
    else if (letter === "D") add(facts.now().replace(/^\S+ /, ""));
    else if (letter === "T") add(facts.now().replace(" ", "  "));
    else if (letter === "P") add(`${facts.page}`.padStart(size ?? PAGE_NUMBER_WIDTH));
    else if (letter === "S") add(`${facts.page}`.padEnd(size ?? 1));
    else if (letter === "H") add(padToWidth("", (size ?? 0) - displayWidth(line.pieces.join(""))));
  });
  return lines.map((each) => layOut(each, facts.width));
}

/** How many times a heading has an option. */
export function countOption(heading: string, wanted: string): number {
  let count = 0;
  scan(
    heading,
    () => {},
    (letter) => (count += letter === wanted ? 1 : 0),
  );
  return count;
}
