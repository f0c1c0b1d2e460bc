// SELECT, SSELECT, SEARCH and COUNT.
import type { SelectList } from "../../session/lists/select-list";
import { makeList } from "../../session/lists/select-lists";
import type { Query } from "../query";
import type { Row } from "../selection/selection";
import { type Act, countLines, type Job, missingLines } from "./action";

const VALUE_MARKS = /[\xfc-\xfe]/;

/** Makes the list that the query names, and says how many records are behind it. */
export function leaveList({ session, query }: Job, list: string[] | SelectList, counted?: number): number {
  const { toList = 0 } = query;
  makeList(session, toList, list);
  const records = counted ?? session.lists.count(toList);
  session.vm.at("@SELECTED").set(records);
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
  if (unique) return leaveList(job, [...new Set(saved)]);
  // As in QM, a sorted list is counted by its records, and any other by its entries.
  return leaveList(job, saved, query.sortsById || query.sortKeys.length > 0 ? records : saved.length);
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
