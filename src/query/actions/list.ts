// LIST, SORT and SUM.
import { CommandError } from "../../errors/command-error";
import type { Export } from "../query";
import { delimitedLines } from "../report/delimited";
import { writeBytes, writeExport } from "../report/destinations";
import { jsonLines } from "../report/objects";
import { withPages } from "../report/pages";
import { PrintedReport } from "../report/printed";
import { Report } from "../report/report";
import { type Act, countLines, type Job, missingLines } from "./action";

export function listedLines({ query, selection }: Job, { rows }: Report): string[] {
  const values = query.exploded && query.action !== "sum" ? `, ${rows} value(s)` : "";
  return countLines(
    query,
    `${selection.count} record(s)${values} ${query.action === "sum" ? "summed" : "listed"}`,
  );
}

function print(job: Job, report: Report): void {
  const { session, query } = job;
  withPages(session, query, (pages) => {
    const printed = new PrintedReport(session, query, pages);
    for (const line of report.lines()) printed.print(line);
    if (report.rows > 0 || query.flags.has("FORCE")) pages.start();
    pages.writeClosing(listedLines(job, report), missingLines(job));
  });
}

function exportLines(job: Job, report: Report, format: Exclude<Export, { kind: "xlsx" }>): void {
  const { session, query } = job;
  const { destination } = query;
  const lines =
    format.kind === "json" ? jsonLines(query, report.lines()) : delimitedLines(query, format, report.lines());
  withPages(session, query, (pages) => {
    if (destination) writeExport(session, query, destination, lines);
    else for (const line of lines) pages.writePlain(line);
    // JSON on the screen is all that is there, so that a pipe can take it.
    if (format.kind === "json" && !destination)
      missingLines(job).forEach((line) => session.terminal.error(line));
    else pages.writeClosing(listedLines(job, report), missingLines(job));
  });
}

function exportWorkbook(job: Job, report: Report): void {
  const { session, query } = job;
  const { destination } = query;
  if (!destination || !("path" in destination)) throw new CommandError("XLSX needs TO and a pathname");
  const { workbookOf } = require("../report/workbook") as typeof import("../report/workbook");
  withPages(session, query, (pages) => {
    writeBytes(session, destination.path, workbookOf(session, query, report.lines()));
    pages.writeClosing(listedLines(job, report), missingLines(job));
  });
}

export const list: Act = (job) => {
  const { session, query, selection } = job;
  const report = new Report(session, query, selection);
  if (query.export?.kind === "xlsx") exportWorkbook(job, report);
  else if (query.export) exportLines(job, report, query.export);
  else print(job, report);
  return report.rows;
};
