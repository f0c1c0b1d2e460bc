import type { Session } from "../../../src/session/session";
import { keysIn } from "../../../src/store/index-scan";
import type { Index } from "../../../src/store/store";
import { extract } from "../../../src/values/arrays/dynamic-array";
import { DEFAULT_PRECISION, formatNumber } from "../../../src/values/numbers";
import { verb } from "../../verb";
import { takeIndices } from "./operands";

function summary({ name, built, definition, noNulls, multivalued, rightJustified }: Index): string {
  const type = definition.slice(0, 1).toUpperCase();
  const isPickStyle = type === "A" || type === "S";
  const source = (isPickStyle && extract(definition, 8)) || extract(definition, 2);
  const flags = `${built ? "Y" : "N"}  ${type}    ${noNulls ? "No " : "Yes"}   ${multivalued ? "M" : "S"}`;
  return `${name.padEnd(17)} ${flags}   ${rightJustified ? "R" : "L"}  ${source}`;
}

function showStatistics({ terminal, vm }: Session, index: Index, detail: boolean): void {
  if (detail) {
    terminal.writeLine("Alternate key details:");
    terminal.writeLine(`Records...  ${"Key value".padEnd(63, ".")}`);
  }
  let [entries, keys, fewest, most] = [0, 0, Infinity, 0];
  for (const [key, records] of keysIn(index)) {
    if (detail) terminal.writeLine(`${`${records}`.padStart(10)}  ${key}`);
    entries += records;
    keys++;
    fewest = Math.min(fewest, records);
    most = Math.max(most, records);
    vm.poll();
  }
  const average = formatNumber(entries / (keys || 1), DEFAULT_PRECISION);
  const figures = [entries, keys, keys && fewest, average, most];
  terminal.writeLine("Index entries      Key values     Min Recs       Avg Recs       Max Recs");
  terminal.writeLine([13, 16, 13, 15, 15].map((width, at) => `${figures[at]}`.padStart(width)).join(""));
}

export const listIndex = verb({
  name: "LIST.INDEX",
  syntax: "LIST.INDEX {DICT} file {field... | ALL} {STATISTICS} {DETAIL}",
  doc: "Describes a file's indices. STATISTICS counts their keys and records, and DETAIL also lists every key.",
  example: "LIST.INDEX ORDERS ALL",
  run({ session, args }) {
    const { terminal } = session;
    const { name, dict, file } = args.takeFile();
    const [statistics, stats, detail] = ["STATISTICS", "STATS", "DETAIL"].map((option) =>
      args.takeOption(option),
    );
    args.takeOption("NO.PAGE");
    if (file.indices().size === 0) return terminal.writeLine("File has no indices");
    const indices = takeIndices(session, args, file);
    terminal.writeLine(`Alternate key indices for file ${dict ? "DICT " : ""}${name}`);
    terminal.writeLine(`Number of indices = ${file.indices().size}`);
    terminal.writeLine();
    terminal.writeLine("Index name...... En Type Nulls S/M Fmt Field/Expression");
    for (const index of indices) {
      terminal.writeLine(summary(index));
      if (index.built && (statistics || stats || detail)) showStatistics(session, index, detail!);
      terminal.writeLine();
    }
  },
});
