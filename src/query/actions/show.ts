// SHOW: the user picks records from numbered pages, to make a select list.
import type { Terminal } from "../../session/terminal/terminal";
import type { Query } from "../query";
import { spaces } from "../report/cell-format";
import { Grid } from "../report/grid";
import { Report } from "../report/report";
import type { Act } from "./action";
import { leaveList } from "./select";

const NUMBER_WIDTH = 6;
const GUTTER = NUMBER_WIDTH + 3;
/** For the count and the prompt. */
const SPARE_LINES = 4;
const PROMPT = "Numbers or ALL to select, C numbers to clear, N(ext), P(revious), T(op), Q(uit), QC: ";

interface Choice {
  id: string;
  lines: string[];
  chosen: boolean;
}

export class Picker {
  /** The first choice of each page up to the one on show. */
  private readonly tops = [0];

  constructor(
    private readonly terminal: Terminal,
    private readonly limits: Pick<Query, "atLeast" | "atMost">,
    private readonly headings: string[],
    private readonly choices: Choice[],
  ) {}

  pick(): string[] {
    for (;;) {
      const next = this.showPage();
      const reply = this.terminal.ask(PROMPT).trim().toUpperCase();
      if (reply === "QC") return [];
      if (reply === "Q") {
        const complaint = this.complaint();
        if (!complaint) return this.chosen();
        this.terminal.writeLine(complaint);
      } else if (reply === "N" || reply === "") {
        if (next < this.choices.length) this.tops.push(next);
      } else if (reply === "P" || reply === "T")
        this.tops.length = reply === "P" ? Math.max(1, this.tops.length - 1) : 1;
      else if (!this.mark(reply.replace(/^[SC]/, ""), !reply.startsWith("C")))
        this.terminal.writeLine("Invalid selection");
    }
  }

  private chosen(): string[] {
    return this.choices.filter(({ chosen }) => chosen).map(({ id }) => id);
  }

  private complaint(): string | undefined {
    const { atLeast = 0, atMost = Infinity } = this.limits;
    const { length } = this.chosen();
    if (length >= atLeast && length <= atMost) return undefined;
    if (atLeast === atMost) return `Must select exactly ${atLeast} item(s)`;
    return length < atLeast
      ? `Must select at least ${atLeast} item(s)`
      : `Must select no more than ${atMost} item(s)`;
  }

  /** Gives the number of the first choice that did not fit. */
  private showPage(): number {
    const { terminal, choices, headings } = this;
    for (const heading of headings) terminal.writeLine(spaces(GUTTER) + heading);
    const top = this.tops.at(-1)!;
    let room = terminal.depth - headings.length - SPARE_LINES;
    let at = top;
    for (; at < choices.length && (at === top || choices[at]!.lines.length <= room); at++) {
      const { lines, chosen } = choices[at]!;
      const gutter = `${`${at + 1}`.padStart(NUMBER_WIDTH)} ${chosen ? "*" : " "} `;
      lines.forEach((line, number) => terminal.writeLine((number === 0 ? gutter : spaces(GUTTER)) + line));
      room -= lines.length;
    }
    terminal.writeLine(`${this.chosen().length} items selected${at < choices.length ? " (more)" : ""}`);
    return at;
  }

  /** Takes ALL, or numbers and ranges such as "1,4-7". Gives false, and marks none, if any is wrong. */
  private mark(list: string, chosen: boolean): boolean {
    const { choices } = this;
    const ranges = list
      .trim()
      .replace(/^ALL$/, `1-${choices.length}`)
      .split(/[ ,]+/)
      .map((range) => /^(\d+)(?:-(\d+))?$/.exec(range))
      .map((found) => [Number(found?.[1]), Number(found?.[2] ?? found?.[1])] as const);
    if (!ranges.every(([first, last]) => first >= 1 && first <= last && last <= choices.length)) return false;
    for (const [first, last] of ranges)
      for (const choice of choices.slice(first - 1, last)) choice.chosen = chosen;
    return true;
  }
}

export const show: Act = (job) => {
  const { session, query, selection } = job;
  const grid = new Grid(session, query, session.terminal.width - GUTTER - 1);
  const choices: Choice[] = [];
  for (const line of new Report(session, query, selection).lines()) {
    if (line.kind === "detail")
      choices.push({ id: line.id, lines: grid.detailLines(line.cells), chosen: false });
  }
  const headings = query.flags.has("COL.SUP") ? [] : grid.headingLines();
  return leaveList(
    job,
    choices.length === 0 ? [] : new Picker(session.terminal, query, headings, choices).pick(),
  );
};
