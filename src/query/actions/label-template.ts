import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import { confirm, WITH_REMINDER } from "../../session/terminal/confirm";
import { FM } from "../../values/marks";
import { itemType } from "../dictionary/field";
import type { Query } from "../query";

const MAX_MEASURE = 1000;

/** In the order of a template's fields, each with its prompt and its least value. */
const MEASURES = [
  ["across", "Labels per line", 1],
  ["down", "Labels per column", 1],
  ["width", "Label width (chars)", 1],
  ["height", "Label height (lines)", 1],
  ["indent", "Indentation for first column (chars)", 0],
  ["columnGap", "Horizontal space between labels (chars)", 0],
  ["rowGap", "Vertical space between labels (lines)", 0],
] as const;

type Measures = Record<(typeof MEASURES)[number][0], number>;
export type LabelTemplate = Measures & { omitsBlanks: boolean };

function parseMeasure(text: string, least: number): number | undefined {
  const number = /^ *\d+ *$/.test(text) ? Number(text) : -1;
  return number >= least && number <= MAX_MEASURE ? number : undefined;
}

function askForTemplate(session: Session): LabelTemplate {
  const { terminal } = session;
  const measures = MEASURES.map(([name, prompt, least]) => {
    for (;;) {
      const measure = parseMeasure(terminal.ask(`${prompt}:  `), least);
      if (measure !== undefined) return [name, measure];
      terminal.writeLine("Numeric value required");
    }
  });
  const omitsBlanks = confirm(session, "Omit blank data lines (Y/N):  ", WITH_REMINDER);
  return { ...(Object.fromEntries(measures) as Measures), omitsBlanks };
}

function parseTemplate(record: string): LabelTemplate {
  if (itemType(record) !== "X") throw new CommandError("Label template is not an X-type record");
  const fields = record.split(FM).slice(1);
  const measures = MEASURES.map(([name, , least], at) => {
    const measure = parseMeasure(fields[at] ?? "", least);
    if (measure === undefined) throw new CommandError(`Invalid data on line ${at + 2} of label template`);
    return [name, measure];
  });
  return {
    ...(Object.fromEntries(measures) as Measures),
    omitsBlanks: /^[1Y]/i.test(fields[MEASURES.length] ?? ""),
  };
}

/** The template that the sentence names, or else @LABEL, from the dictionary or the VOC. Failing that it asks. */
export function labelTemplate(session: Session, { dictionary, labelTemplate: named }: Query): LabelTemplate {
  const name = named ?? "@LABEL";
  const record = name === "" ? undefined : (dictionary.items?.read(name) ?? session.files.voc.read(name));
  if (record !== undefined) return parseTemplate(record);
  if (named) throw new CommandError("Label template record not found");
  return askForTemplate(session);
}
