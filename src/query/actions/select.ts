// SELECT, SSELECT, SEARCH and COUNT.
import { makeList } from "../../session/lists/select-lists";
import type { Query } from "../query";
import type { Row } from "../selection/selection";
import { type Act, countLines, type Job, missingLines } from "./action";

const VALUE_MARKS = /[\xfc-\xfe]/;

/** Makes the list that the query names, and says how many records are behind it. */
export function leaveList({ session, query }: Job, list: string[], records = list.length): number {
  const { toList = 0 } = query;
  makeList(session, toList, list);
  for (const line of countLines(query, `${records} record(s) selected to list ${toList}`))
    session.terminal.writeLine(line);
  return records;
}

function selectValues(
  job: Job,
  { field, multivalued, noNulls, unique }: NonNullable<Query["saving"]>,
): number {
  const { query, selection } = job;
  const whole = query.dictionary.reader(field);
  // WHEN picks the records, and leaves their values as they are.
  const read = query.exploded ? selection.reader(field) : ({ id, record }: Row) => whole(id, record);
  const saved: string[] = [];
  let records = 0;
  for (const row of selection.rows()) {
    const values = (multivalued ? read(row).split(VALUE_MARKS) : [read(row)]).filter(
      (value) => value || !noNulls,
    );
    for (const value of values) saved.push(value);
    if (values.length > 0) records++;
  }
  return unique ? leaveList(job, [...new Set(saved)]) : leaveList(job, saved, records);
}

export const select: Act = (job) => {
  const { saving } = job.query;
  return saving ? selectValues(job, saving) : leaveList(job, job.selection.listEntries());
};

export const count: Act = (job) => {
  const { session, query, selection } = job;
  for (const rows = selection.rows()[Symbol.iterator](); !rows.next().done;);
  // The count is all that this verb has to show.
  query.flags.delete("COUNT.SUP");
  const lines = [...countLines(query, `${selection.count} record(s) counted`), ...missingLines(job)];
  for (const line of lines) session.terminal.writeLine(line);
  return selection.count;
};
