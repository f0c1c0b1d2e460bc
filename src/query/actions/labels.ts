// LIST.LABEL and SORT.LABEL.
import { cutToWidth, padToWidth } from "../../values/characters/display-width";
import { cellFormatter, linesOf, spaces } from "../report/cell-format";
import { type Pages, withPages } from "../report/pages";
import { Report } from "../report/report";
import { type Act, missingLines } from "./action";
import { labelTemplate, type LabelTemplate } from "./label-template";
import { listedLines } from "./list";

/** Fills sheets of labels, across and then down. */
class Sheets {
  private labels: string[][] = [];
  private printed = 0;

  constructor(
    private readonly template: LabelTemplate,
    private readonly pages: Pages,
  ) {}

  /** What does not fit on one label runs on to the next. */
  add(lines: string[]): void {
    const { across, down, height, omitsBlanks } = this.template;
    const kept = omitsBlanks ? lines.filter((line) => line.trim() !== "") : lines;
    for (let start = 0; start < kept.length; start += height) {
      if (this.labels.push(kept.slice(start, start + height)) === across * down) this.print();
    }
  }

  print(): void {
    const { template, pages, labels } = this;
    if (labels.length === 0) return;
    if (this.printed++ > 0) pages.newPage();
    for (let row = 0; row < template.down; row++) {
      const beside = labels.slice(row * template.across, (row + 1) * template.across);
      if (row > 0) pages.write(Array(template.rowGap).fill(""));
      pages.write(Array.from({ length: template.height }, (_, number) => this.line(beside, number)));
    }
    pages.fillPage();
    this.labels = [];
  }

  private line(labels: string[][], number: number): string {
    const { width, indent, columnGap } = this.template;
    const pieces = labels.map((label) => padToWidth(cutToWidth(label[number] ?? "", width), width));
    return (spaces(indent) + pieces.join(spaces(columnGap))).trimEnd();
  }
}

export const listLabels: Act = (job) => {
  const { session, query, selection } = job;
  const template = labelTemplate(session, query);
  const report = new Report(session, query, selection);
  const formatters = query.columns.map((column) => {
    // Text is wrapped to the label, where other formats are cut off at its edge.
    const format = column.field.format.replace(/^\d+T$/i, `${template.width}T`);
    return cellFormatter(session, { ...column, field: { ...column.field, format } });
  });
  query.flags.add("HDR.SUP");
  withPages(session, query, (pages) => {
    const sheets = new Sheets(template, pages);
    for (const line of report.lines()) {
      if (line.kind === "detail")
        sheets.add(line.cells.flatMap((cell, at) => linesOf(formatters[at]!(cell!))));
    }
    sheets.print();
  });
  // Labels cost money, so what there is to say goes to the screen.
  for (const line of [...listedLines(job, report), ...missingLines(job)]) session.terminal.writeLine(line);
  return report.rows;
};
