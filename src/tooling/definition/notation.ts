// The lines of a definition: statements of words, each of which may have a record below it, a field to a line.
import { CommandError } from "../../errors/command-error";
import { FM, IM, SM, TM, VM } from "../../values/marks";

export interface Statement {
  words: string[];
  record?: string;
}

export interface ReadStatement extends Statement {
  refuse(cause: string): never;
}

const MARKS: Readonly<Record<string, string>> = { IM, FM, VM, SM, TM };
const ESCAPE = /\{([IFVST]M|\d{1,5})\}/g;
/** Marks, what an editor or git might change or hide, and a brace that would be read as one of those. */
const UNWRITABLE = /[\xfb-\xff\p{Cc}\p{Cs}\u2028\u2029\ufeff]|\{(?=([IFVST]M|\d{1,5})\})|\s$/gu;
const HIGHEST_FIELD = 1_000_000;

const escapeOf = (character: string): string =>
  `{${Object.keys(MARKS).find((name) => MARKS[name] === character) ?? character.charCodeAt(0)}}`;

const escaped = (text: string): string => text.replace(UNWRITABLE, escapeOf);

const unescaped = (text: string): string =>
  text.replace(ESCAPE, (_, name: string) => MARKS[name] ?? String.fromCharCode(Number(name)));

/** Numbers suit an item, whose fields have meanings. In a paragraph, one new line would change all after it. */
function fieldLines(record: string, numbered: boolean): string[] {
  const fields = record === "" ? [] : record.split(FM);
  return fields.flatMap((field, at) => {
    if (numbered && field === "" && at < fields.length - 1) return [];
    return `  ${numbered ? `${at + 1}:` : "|"} ${escaped(field)}`.trimEnd();
  });
}

export const statementLines = ({ words, record = "" }: Statement, numbered = true): string[] => [
  words.map((word) => escaped(word).replace(/\s/g, escapeOf)).join(" "),
  ...fieldLines(record, numbered),
];

/** @param source What to call the text in messages. */
export function readStatements(lines: string[], source: string): ReadStatement[] {
  const statements: ReadStatement[] = [];
  let count = 0;
  lines.forEach((line, at) => {
    const refuse = (cause: string): never => {
      throw new CommandError(`${source}:${at + 1}: ${cause}`);
    };
    if (/^\s*(#|$)/.test(line)) return;
    if (/^([<=>|])\1{6}/.test(line)) refuse("a merge conflict has not been resolved");
    const field = /^\s*(?:(\d+):|\|) ?(.*)$/s.exec(line);
    if (!field) {
      count = 0;
      return void statements.push({ words: line.trim().split(/\s+/).map(unescaped), refuse });
    }
    const owner = statements.at(-1) ?? refuse("this field belongs to no record");
    const number = field[1] === undefined ? count + 1 : Number(field[1]);
    if (number <= count || number > HIGHEST_FIELD) refuse(`field ${number} is out of order`);
    owner.record =
      (owner.record ?? "") + FM.repeat(number - Math.max(count, 1)) + unescaped(field[2]!.trimEnd());
    count = number;
  });
  return statements;
}
