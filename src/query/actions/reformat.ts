import { CommandError } from "../../errors/command-error";
import type { DataFile } from "../../store/store";
import { endOfElement } from "../../values/arrays/elementwise";
import { FM } from "../../values/marks";
import { Report } from "../report/report";
import { type Act, countLines, type Job, missingLines } from "./action";

function writeRecords(job: Job, target: DataFile): number {
  const { session, query, selection } = job;
  const report = new Report(session, query, selection);
  let overwritten = 0;
  for (const line of report.lines()) {
    if (line.kind !== "detail" && line.kind !== "break") continue;
    const [key = "", ...fields] = line.cells;
    const id = key.slice(0, endOfElement(key, 0));
    if (id === "") {
      if (line.kind === "detail")
        session.terminal.writeLine(`'${line.id}' has nothing to use as an id, and is left out`);
      continue;
    }
    target.lock(id, "update", true);
    if (target.read(id) !== undefined) overwritten++;
    target.write(id, fields.join(FM));
    target.unlock(id);
  }
  const message = `${report.rows} record(s) reformated, ${overwritten} record(s) overwritten`;
  for (const line of [...countLines(query, message), ...missingLines(job)]) session.terminal.writeLine(line);
  return report.rows;
}

/** REFORMAT and SREFORMAT: each detail or break line is a record, with its first column as the id. */
export const reformat: Act = (job) => {
  const { session, query } = job;
  const name = query.target ?? session.terminal.ask("Output file: ");
  const target = session.files.open(name) ?? session.files.open(name.toUpperCase());
  if (!target) throw new CommandError(`Cannot open ${name}`);
  try {
    return writeRecords(job, target);
  } finally {
    target.close();
  }
};
