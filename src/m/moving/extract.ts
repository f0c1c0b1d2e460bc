// Writes globals, as they are at one moment, in a form that GT.M's MUPIP LOAD and %GI read.
import fs from "node:fs";
import { CommandError } from "../../errors/command-error";
import { draftBeside } from "../../host/drafts";
import { statOf, withOsFaults } from "../../host/files";
import { openFile } from "../../host/ownership";
import { type Entry, Table } from "../../store/lmdb/tables";
import type { CommitLog } from "../../store/log/commit-log";
import { decodeKey } from "../database/keys";
import type { MProcess } from "../runtime/process";
import { formatName, quote } from "../values/names";
import { fromBytes } from "../values/utf8";
import { isCanonicalNumber } from "../values/value";
import type { Format, Progress } from "./load";

export interface Extraction {
  format: Format;
  /** Names, in which * stands for any text, and ranges such as A:M. None selects all. */
  select: string[];
  label: string;
}

function testOf(pattern: string): (name: string) => boolean {
  const [from = "", to] = pattern.replaceAll("^", "").split(":");
  if (!/^\^?[%*A-Za-z][\w*]*(:\^?[%A-Za-z]\w*)?$/.test(pattern))
    throw new CommandError(`${pattern} is not a global's name, a pattern or a range`);
  if (to !== undefined) return (name) => name >= from && name <= to;
  const expression = new RegExp(`^${from.replaceAll("*", ".*")}$`);
  return (name) => expression.test(name);
}

function namesIn(data: CommitLog): string[] {
  const names: string[] = [];
  for (;;) {
    const [first] = data.scan(Table.GLOBALS, { from: `${names.at(-1) ?? ""}\x01`, keysOnly: true });
    if (!first) return names;
    names.push(first[0].slice(0, first[0].indexOf("\0")));
  }
}

function header({ utf8 }: MProcess, { format, label }: Extraction): string {
  const now = new Date();
  const [, month = "", day, year] = now.toDateString().split(" ");
  const date = `${day}-${month.toUpperCase()}-${year}  ${now.toTimeString().slice(0, 8)}`;
  return `${label.replace(/[\r\n]/g, " ")}${utf8 ? " UTF-8" : ""}\n${date}${format === "ZWR" ? " ZWR" : ""}\n`;
}

function linesOf([key, value]: Entry, format: Format, utf8: boolean): string {
  const name = formatName(decodeKey(key), utf8);
  if (format === "ZWR") return `${name}=${isCanonicalNumber(value) ? `"${value}"` : quote(value, utf8)}\n`;
  if (value.includes("\n"))
    throw new CommandError(`${fromBytes(name)} holds a newline, which a GO file cannot. Use ZWR`);
  return `${name}\n${value}\n`;
}

function writeAll(m: MProcess, descriptor: number, extraction: Extraction, progress: Progress) {
  const { data } = m.globals.accountOf(undefined).table;
  const tests = extraction.select.map(testOf);
  const write = (text: string) => fs.writeFileSync(descriptor, text, "latin1");
  return data.atOneMoment(() => {
    const all = namesIn(data);
    const unmatched = extraction.select.filter((_, at) => !all.some(tests[at]!));
    if (unmatched.length > 0) throw new CommandError(`No global matches ${unmatched.join(", ")}`);
    const names = all.filter((name) => tests.length === 0 || tests.some((test) => test(name)));
    let nodes = 0;
    write(header(m, extraction));
    for (const name of names) {
      for (const batch of data.batches(Table.GLOBALS, { from: name, before: `${name}\x01` })) {
        write(batch.map((entry) => linesOf(entry, extraction.format, m.utf8)).join(""));
        progress("Extracted", (nodes += batch.length));
      }
    }
    return { nodes, globals: names.length };
  });
}

/** The file appears only when it is whole. A pipe or a device is written as it is. */
export function extractGlobals(m: MProcess, file: string, extraction: Extraction, progress: Progress) {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
  const isDirect = statOf(file)?.isFile() === false || file.startsWith("/dev/");
  return withOsFaults(`write ${file}`, () => {
    const draft = isDirect ? file : draftBeside(file);
    const descriptor = openFile(draft, O_WRONLY | (isDirect ? O_APPEND : O_CREAT | O_TRUNC));
    try {
      const totals = writeAll(m, descriptor, extraction, progress);
      if (isDirect) return totals;
      m.session.store.sync();
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, file);
      return totals;
    } finally {
      fs.closeSync(descriptor);
      if (!isDirect) fs.rmSync(draft, { force: true });
    }
  });
}
