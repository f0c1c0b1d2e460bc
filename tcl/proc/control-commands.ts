// The PROC commands that jump, call, end, and run TCL commands.
import { Abort } from "../../src/errors/errors";
import { FM } from "../../src/values/marks";
import { readEntry } from "../resolve";
import { select, SELECTION } from "./buffer-commands";
import { BadLine } from "./buffers";
import { fileAndRest } from "./file-commands";
import { REFERENCE, valueOrText } from "./references";
import { Frame, type Proc, type ProcCommand } from "./state";

/** For GOSUBs in one PROC, and for PROCs that call each other. */
const MAX_PROC_DEPTH = 1000;

function checkDepth(depth: number): void {
  if (depth >= MAX_PROC_DEPTH) throw new BadLine(`Calls are nested more than ${MAX_PROC_DEPTH} deep`);
}

const labelOf = (proc: Proc, target: string): string =>
  /^A/i.test(target) ? select(proc, target.slice(1)) : valueOrText(proc, target);

function goToMark({ frame }: Proc, direction: string): void {
  const ahead = frame.lines.findIndex(({ command }, at) => at >= frame.next && /^M *$/i.test(command));
  const mark = direction.toUpperCase() === "B" ? frame.mark : ahead;
  if (mark === undefined || mark < 0) throw new BadLine("There is no M to go to");
  frame.next = mark;
}

function gosub(proc: Proc, target: string): void {
  const { frame } = proc;
  checkDepth(frame.returns.push(frame.next));
  frame.goTo(labelOf(proc, target));
}

const skipped = (lines = "1"): number => Math.max(Number(lines) - 1, 0);

function returnFromGosub({ frame }: Proc, lines?: string): void {
  if (frame.returns.length > 0) frame.next = frame.returns.pop()! + skipped(lines);
}

function returnFromCall(proc: Proc, lines?: string): void {
  proc.frames.pop();
  if (proc.frames.length > 0) proc.frame.next += skipped(lines);
}

/** With no record id, the parameter at the pointer is the id. With no file either, it is this PROC. */
function load(proc: Proc, target: string, label: string | undefined): Frame {
  const [file, id = proc.input.current] = fileAndRest(proc, target);
  const own = { id: proc.frame.name, type: proc.type, fields: proc.frame.lines.map(({ source }) => source) };
  const entry = file === undefined ? own : readEntry(proc.session, file, id);
  if (entry === "no file") throw new BadLine(`Cannot open ${file}`);
  if (!entry) throw new BadLine(`Cannot read "${id}" from ${file}`);
  if (entry.type !== proc.type) throw new BadLine("Called Proc is of different type");
  const frame = new Frame(entry.id, entry.fields);
  if (label !== undefined) frame.goTo(label);
  return frame;
}

/** Stacked lines that the command does not read are commands too: that is how a select list is passed on. */
function runWithStack({ session }: Proc, command: string, stack: string[]): void {
  const { commands, terminal } = session;
  const run = (sentence: string) => commands.execute(sentence, { currentLevel: true });
  if (stack.length === 0) return void run(command);
  const outer = terminal.data.splice(0);
  for (const line of stack) terminal.data.push(line);
  run(command);
  while (terminal.data.length > 0) run(terminal.ask("?"));
  for (const line of outer) terminal.data.push(line);
}

function hushed({ session }: Proc, action: () => void): void {
  const endCapture = session.terminal.capture();
  try {
    action();
  } finally {
    endCapture();
  }
}

/** PW shows the command and asks first: N or X ends the PROC, and S skips the command. */
function isConfirmed(proc: Proc): boolean {
  const reply = proc.session.terminal.ask("?").toUpperCase();
  if (reply === "N" || reply === "X") proc.frames.length = 0;
  return !/^[NXS]$/.test(reply);
}

/** Options: H hides the output, P shows the buffers first, W asks as well, X ends the PROC, Ln holds a task lock. */
export function runOutput(proc: Proc, letters = "", lock?: string): void {
  const { terminal, commands } = proc.session;
  const has = (letter: string) => letters.toUpperCase().includes(letter);
  const [command, stacked] = [proc.primaryOutput, proc.secondaryOutput].map((text) =>
    text.replaceAll(FM, " "),
  ) as [string, string];
  proc.resetOutput();
  if (has("P") || has("W")) for (const text of [command, stacked]) terminal.writeLine(text);
  if (has("W") && !isConfirmed(proc)) return;
  const run = () => runWithStack(proc, command, stacked === "" ? [] : stacked.replace(/<$/, "").split("<"));
  const quietly = (verb: string) =>
    lock !== undefined && hushed(proc, () => commands.execute(`${verb} ${lock}`));
  quietly("LOCK");
  try {
    if (has("H")) hushed(proc, run);
    else run();
  } finally {
    quietly("CLEAR.LOCKS");
  }
  if (has("X")) proc.frames.length = 0;
}

function exit(proc: Proc, text: string): void {
  if (text !== "") proc.session.terminal.writeLine(text);
  returnFromCall(proc);
}

function quit(proc: Proc, text: string): void {
  if (text !== "") proc.session.terminal.writeLine(text);
  throw new Abort(1);
}

const TARGET = `(\\d+|A(?:${SELECTION})|${REFERENCE})`;

export const controlCommands = (): ProcCommand[] => [
  [/^([C*].*)?$/is, () => {}],
  [new RegExp(`^GOSUB *${TARGET} *$`, "i"), gosub],
  [/^(?:GOTO|GO|G) *([BF]) *$/i, goToMark],
  [new RegExp(`^(?:GOTO|GO|G) *${TARGET} *$`, "i"), (proc, target) => proc.frame.goTo(labelOf(proc, target))],
  [/^M *$/i, ({ frame }) => void (frame.mark = frame.next)],
  [/^RSUB *(\d+)? *$/i, returnFromGosub],
  [/^RTN *(\d+)? *$/i, returnFromCall],
  [/^\[(.*)\] *(\d+)? *$/, (proc, target, label) => checkDepth(proc.frames.push(load(proc, target, label)))],
  [
    /^\((.+)\) *(\d+)? *$/,
    (proc, target, label) => void proc.frames.splice(-1, 1, load(proc, target, label)),
  ],
  [/^P([HPWX]*)(?:L(\d+))? *$/i, runOutput],
  [/^U(\S+) *$/i, ({ session }, name) => session.vm.call(name)],
  [/^X(.*)/is, exit],
  [/^Q(.*)/is, quit],
];
