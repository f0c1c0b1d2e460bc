// The debugger's commands, and those that look at routines.
import path from "node:path";
import { runShell } from "../../session/terminal/shell";
import { command, storedText, type Topic } from "../compiler/declarations";
import { compileEntryName } from "../compiler/entries";
import { call, list } from "../engine/operation";
import { describeError } from "../errors/describe";
import { fail, mError } from "../errors/m-error";
import { type EntryName, formatEntry, lineNumber } from "../routines/entry-names";
import { fileNameOf } from "../routines/library";
import { outline } from "../routines/outline";
import type { Line, Routine } from "../routines/routine";
import { execute } from "../runtime/calls";
import { Debugger } from "../runtime/debugger";
import { DirectMode, report } from "../runtime/direct-mode";
import { type Flow, SKIP } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import { fromBytes } from "../values/utf8";
import { toText } from "../values/value";
import { helpOn } from "./help";
import { jobExamFunction, zshowCommand } from "./zshow";
import { toDevice, zwriteCommand } from "./zwrite";

/** $ZCSTATUS after a routine with errors, as in GT.M. */
const COMPILE_ERRORS = 150372730;

class Compilation {
  status = 1;
  qualifiers = "";
}

const breakHere = (m: MProcess): Flow => m.state(DirectMode).breakHere(m.state(Debugger).cause);

function resume(m: MProcess): Flow {
  m.state(DirectMode).resume();
  return SKIP;
}

function goOn(m: MProcess): Flow {
  m.state(Debugger).stepTo(undefined);
  return resume(m);
}

function step(m: MProcess, how: string, action: string | undefined): Flow {
  const { level } = m.frame;
  const word =
    ["INTO", "OVER", "OUTOF"].find((each) => each.startsWith(how.toUpperCase())) ?? fail("INVZSTEP", how);
  m.state(Debugger).stepTo(word === "INTO" ? Infinity : word === "OVER" ? level : level - 1, action);
  return resume(m);
}

function setBreakpoint(m: MProcess, line: Line, action = "B", count = 1): void {
  m.texts.lines.get(action);
  m.state(Debugger).setBreakpoint(line, action, count);
}

function removeBreakpoint(m: MProcess, line: Line | undefined): void {
  if (!m.state(Debugger).removeBreakpoint(line)) fail("NOZBRK", line?.place);
}

function print(m: MProcess, from: EntryName | undefined, to: EntryName | undefined): void {
  const routine =
    from?.routine === undefined ? (m.routine ?? fail("NOPLACE")) : m.routines.require(from.routine);
  const numberOf = (name: EntryName) => lineNumber(routine, name) ?? fail("ZPRTLABNOTFND", formatEntry(name));
  const isWhole = !from || (from.label === undefined && from.offset === undefined);
  const first = isWhole ? 1 : numberOf(from);
  const last = to ? numberOf(to) : isWhole ? Infinity : first;
  for (const line of routine.lines.slice(Math.max(first - 1, 0), Math.max(last, 0))) toDevice(m)(line.shown);
}

function reportErrors(m: MProcess, { lines }: Routine, qualifiers: string): void {
  const compilation = m.state(Compilation);
  const { errors } = outline(lines.map((line) => line.text));
  compilation.status = errors.length > 0 ? COMPILE_ERRORS : 1;
  if (/-nowarn/i.test(qualifiers + compilation.qualifiers)) return;
  for (const { mnemonic, message, line: number, column } of errors) {
    const line = lines[number - 1]!;
    report(
      m,
      describeError(
        Object.assign(mError(mnemonic).at(line.text, column), { message, line, place: line.place }),
      ),
    );
  }
}

function sourceFile(m: MProcess, name: string): string {
  m.devices.flush();
  m.routines.lastSource = name;
  return m.routines.locate(name) ?? fail("ZLINKFILE", `${name} is not in ${m.routines.searchPath}`);
}

function link(m: MProcess, [name = "", qualifiers = ""]: string[]): void {
  reportErrors(m, m.routines.linkFile(sourceFile(m, name || m.routines.lastSource)), qualifiers);
}

function check(m: MProcess, text: string): void {
  for (const name of text.split(" ").filter((word) => /^[^-]/.test(word)))
    reportErrors(m, m.routines.load(sourceFile(m, name)), text);
}

function edit(m: MProcess, text: string): void {
  const name = (m.routines.lastSource =
    text || m.routines.lastSource || fail("FILENOTFND", "no routine is named"));
  const made = path.resolve(
    m.routines.sourceDirectories[0]!,
    `${fileNameOf(fromBytes(name).replace(/\.m$/, ""))}.m`,
  );
  m.devices.flush();
  runShell(m.session, '${EDITOR:-vi} "$1"', { args: [m.routines.locate(name) ?? made] });
}

const help = (m: MProcess, word: string): void => helpOn(m.vocabulary, word).forEach(toDevice(m));

export const debuggingTopic: Topic = {
  title: "Routines and debugging",
  commands: [
    command({
      name: "BREAK",
      short: ["B"],
      syntax: "BREAK {text{:condition}}",
      doc: "Stops in direct mode, with the routine's variables there to look at. With a text, runs that as XECUTE would.",
      argument: "Execution",
      bare: (c) => call(breakHere, c.m),
      compile: (c, { subject, condition }) => c.when(condition, call(execute, c.m, c.text(subject))),
    }),
    command({
      name: "ZCONTINUE",
      short: ["ZC"],
      syntax: "ZCONTINUE",
      doc: "Goes on from a break, or tries again the line that failed.",
      bare: (c) => call(goOn, c.m),
    }),
    command({
      name: "ZSTEP",
      short: ["ZST"],
      syntax: "ZSTEP {INTO|OVER|OUTOF}{:action}",
      doc: "Goes on to the start of the next line: at any level, at this one, or in the caller. There it runs the action, or $ZSTEP.",
      argument: "Stepping",
      single: "SPOREOL",
      bare: (c) => call(step, c.m, "OVER", undefined),
      compile: (c, { how = "OVER", action }) => call(step, c.m, how, action && c.text(action)),
    }),
    command({
      name: "ZBREAK",
      short: ["ZB"],
      syntax: "ZBREAK entryref{:action{:count}} | -entryref | -*",
      doc: "Sets a breakpoint, which runs the action or else BREAKs, from the count-th time that the line is reached. With `-`, removes one or all.",
      argument: "Breakpoint",
      compile(c, { removes, entry, action, count }) {
        if (entry === "*" || removes)
          return call(removeBreakpoint, c.m, entry === "*" ? undefined : c.line(entry));
        return call(setBreakpoint, c.m, c.line(entry), action && c.text(action), count && c.integer(count));
      },
    }),
    command({
      name: "ZPRINT",
      short: ["ZP"],
      syntax: "ZPRINT {entryref{:label{+offset}}}",
      doc: "Shows a routine, one of its lines, or a range of them.",
      argument: "Listing",
      bare: (c) => call(print, c.m, undefined, undefined),
      compile: (c, { from, to }) =>
        call(print, c.m, compileEntryName(c, from), to && compileEntryName(c, to)),
    }),
    zwriteCommand,
    zshowCommand,
    command({
      name: "ZLINK",
      short: ["ZL"],
      syntax: "ZLINK {routine{:qualifiers}}",
      doc: "Reads a routine's file again, and shows its syntax errors. Calls that are under way finish in the old text.",
      argument: "Values",
      bare: (c) => call(link, c.m, []),
      compile: (c, values) => call(link, c.m, list(values.map((value) => c.text(value)))),
    }),
    command({
      name: "ZCOMPILE",
      short: ["ZCOM"],
      syntax: "ZCOMPILE files",
      doc: "Shows the syntax errors of routines, and sets $ZCSTATUS.",
      argument: "Expression",
      compile: (c, files) => call(check, c.m, c.text(files)),
    }),
    command({
      name: "ZEDIT",
      short: ["ZED"],
      syntax: "ZEDIT {routine}",
      doc: "Edits a routine's file with $EDITOR. ZLINK then takes the change.",
      argument: "Expression",
      bare: (c) => call(edit, c.m, ""),
      compile: (c, name) => call(edit, c.m, c.text(name)),
    }),
    command({
      name: "ZHELP",
      short: ["ZH"],
      syntax: "ZHELP {word}",
      doc: "Lists the commands, functions and special variables, or describes one.",
      argument: "Expression",
      bare: (c) => call(help, c.m, ""),
      compile: (c, word) => call(help, c.m, c.text(word)),
    }),
  ],
  functions: [jobExamFunction],
  specialVariables: [
    storedText(
      { name: "ZSTEP", short: ["ZSTE"], doc: "What ZSTEP runs at each stop." },
      (m) => m.state(Debugger),
      "stepAction",
    ),
    storedText(
      { name: "ZPROMPT", short: ["ZPROM"], doc: "The prompt of direct mode." },
      (m) => m.state(DirectMode),
      "prompt",
    ),
    storedText(
      { name: "ZSOURCE", short: ["ZSO"], doc: "The routine that ZLINK and ZEDIT take by default." },
      (m) => m.routines,
      "lastSource",
    ),
    storedText(
      { name: "ZCOMPILE", short: ["ZCO"], doc: "Qualifiers for ZLINK. Only `-nowarning` has an effect." },
      (m) => m.state(Compilation),
      "qualifiers",
    ),
    {
      name: "ZCSTATUS",
      short: ["ZC"],
      doc: "1 if the last ZLINK or ZCOMPILE found no error.",
      get: (m) => m.state(Compilation).status,
    },
    { name: "ZEDITOR", short: ["ZED"], doc: "0.", get: () => 0 },
    {
      name: "ZROUTINES",
      short: ["ZRO"],
      doc: "The directories in which routines are looked for, with spaces between. The utilities come after them.",
      get: (m) => m.routines.searchPath,
      set: (m, value) => m.routines.setSearchPath(toText(value)),
    },
  ],
};
