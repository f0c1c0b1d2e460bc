// A report of all that a session holds, for finding out afterwards what went wrong.
import fs from "node:fs";
import path from "node:path";
import { removeFile, withOsFaults } from "../../host/files";
import { installPath } from "../../host/install-path";
import type { Cell } from "../../values/cell";
import { encodeText } from "../../values/characters/encodings";
import { compareText } from "../../values/compare";
import { swapMarks } from "../../values/marks";
import { Matrix } from "../../values/matrices/matrix";
import type { FrameView } from "../../vm/machine";
import { readVariable } from "../commands/command-state";
import { timeAndDate } from "../conversions/convert";
import { osPath, systemDirectory } from "../files/file-paths";
import { FileVariable } from "../files/file-variable";
import type { Session } from "../session";

const AT_VARIABLES = `ABORT.CODE ABORT.MESSAGE ANS COMMAND EXCEPTION EXCEPTION.DATA EXCEPTION.ORIGIN FILENAME ID LEVEL
  OPTION PARASENTENCE PATH RECORD SELECTED SENTENCE SYSTEM.RETURN.CODE TRIGGER.RETURN.CODE USER.RETURN.CODE WHO`;

/** Marks and control characters become \nn, so that each value is one line. */
const printable = (text: string): string =>
  text.replace(/[\0-\x1f\x7f-\x9f\xfb-\xff\\]/g, (character) =>
    character === "\\" ? "\\\\" : `\\${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );

const indented = (lines: string[]): string[] => lines.map((line) => `   ${line}`);

function environment(session: Session): string[] {
  const { users, transactions } = session.store;
  const { version } = JSON.parse(fs.readFileSync(installPath("package.json"), "utf8")) as { version: string };
  const { opened } = transactions;
  return [
    `Fieldmark version: ${version}`,
    `Licence: MIT, site ${(require("node:os") as typeof import("node:os")).hostname()}`,
    `Dumped at: ${timeAndDate(session)}`,
    `User number: ${users.self.number}`,
    `Process id: ${process.pid}`,
    `Parent user number: ${users.self.parent}`,
    `User name: ${users.self.name}`,
    `STATUS(): ${session.status}`,
    `OS.ERROR(): ${session.osError}`,
    ...(opened === undefined
      ? []
      : [
          `Transaction id: ${transactions.id}`,
          `Command processor level: ${session.commands.level}`,
          `Transaction started: ${new Date(opened).toISOString()}`,
        ]),
  ];
}

const atVariables = (session: Session): string[] =>
  AT_VARIABLES.split(/\s+/).flatMap((name) => {
    const cell = session.library.atCells.has(`@${name}`) && session.vm.at(`@${name}`);
    if (cell) return describe(session, `@${name}`, cell);
    const value = readVariable(session, name);
    return value === undefined ? [] : `@${name}: "${printable(value)}"`;
  });

function selectLists({ lists }: Session): string[] {
  return lists.activeNumbers().map((number) => {
    const entries = lists.take(number);
    lists.set(number, entries);
    return `List ${number} (${entries.length} left): ${entries.map(printable).join("\\FE")}`;
  });
}

function locks({ store }: Session): string[] {
  const tasks = [...store.locks.tasks()].filter(([, user]) => user === store.userNumber);
  const own = store.locks.list().filter(({ user }) => user === store.userNumber);
  return [
    ...tasks.map(([number]) => `Task lock ${number}`),
    ...own.map(({ path, id, mode, waiting }) => {
      const lock =
        id === "" ? "File lock" : `${mode === "update" ? "Update" : "Shared"} lock on ${printable(id)}`;
      return `${lock} in ${swapMarks(path)}${waiting ? " (waiting)" : ""}`;
    }),
  ];
}

function describe(session: Session, name: string, cell: Cell): string[] {
  const value = cell.peek();
  if (value === undefined) return [`${name}: Unassigned`];
  if (typeof value === "number") return [`${name}: ${value}`];
  if (typeof value === "string") return [`${name}: "${printable(value)}"`];
  if (value instanceof FileVariable) return [`${name}: File ${swapMarks(value.file.path)}`];
  if (!(value instanceof Matrix)) return [`${name}: ${value.typeName}`];
  const { rows, columns } = value;
  const elements = value
    .values()
    .flatMap((element, at) =>
      element === undefined ? [] : describe(session, `${name}(${value.subscripts(at)})`, value.cell(at)),
    );
  return [`${name}: Matrix (${columns ? `${rows},${columns}` : rows})`, ...indented(elements)];
}

/** @param dumpedIn The program under which each common block has been shown. */
function program(
  session: Session,
  frame: FrameView,
  number: number,
  dumpedIn: Map<string, number>,
): string[] {
  const variables = frame.variables();
  const describeAll = (block: string | undefined) =>
    variables.filter(({ common }) => common === block).map(({ name, cell }) => describe(session, name, cell));
  const blocks = [...new Set(variables.flatMap(({ common }) => common ?? []))].flatMap((block) => {
    const title = block === "" ? "Unnamed common" : `Common /${block}/`;
    if (dumpedIn.has(block)) return `${title}: see program ${dumpedIn.get(block)}`;
    dumpedIn.set(block, number);
    return [`${title}:`, ...indented(describeAll(block).flat())];
  });
  const locals = describeAll(undefined).sort(([a], [b]) => compareText(a!.split(":")[0]!, b!.split(":")[0]!));
  const address = frame.offset.toString(16).toUpperCase().padStart(6, "0");
  return [
    `Program ${number}: ${frame.program} at ${address}, line ${frame.line}`,
    ...indented([
      `Flags: ${[frame.object.type, ...(frame.routine === "" ? [] : [`in ${frame.routine}`])].join(", ")}`,
      ...(frame.gosubs.length > 0 ? [`GOSUB return stack: lines ${frame.gosubs.join(", ")}`] : []),
      "Variables:",
      ...indented(locals.flat()),
      ...blocks,
    ]),
  ];
}

function programStack(session: Session): string[] {
  const frames = session.vm.stack();
  const dumpedIn = new Map<string, number>();
  return frames.flatMap((frame, at) => program(session, frame, frames.length - at, dumpedIn));
}

/** Gives the path of the file. */
export function writeProcessDump(session: Session): string {
  const { status } = session;
  const sections = {
    "Environment data": environment(session),
    "@-variables": atVariables(session),
    "Active select lists": selectLists(session),
    Locks: locks(session),
    "Program stack": programStack(session),
  };
  const lines = Object.entries(sections).flatMap(([title, body]) => [
    `===== ${title} =====`,
    ...(body.length > 0 ? body : ["None"]),
    "",
  ]);
  const configured = session.config.get("DUMPDIR");
  const directory = configured ? osPath(session, configured) : systemDirectory(session.home);
  const file = path.join(directory, `qmdump.${session.store.userNumber}`);
  // It holds the user's data, so only the user may read it. The last with this number may be another user's.
  removeFile(file);
  withOsFaults(`write ${file}`, () => fs.writeFileSync(file, encodeText(lines.join("\n")), { mode: 0o600 }));
  session.status = status;
  return file;
}
