// The commands that move the program on, and say where it is to stop.
import { CommandError } from "../errors/command-error";
import { upcase } from "../values/characters/letter-case";
import { type DebugCommand, programNamed, wholeNumber } from "./command";
import type { Dialogue } from "./dialogue";
import { type Breakpoint, type Goal, isAt, NEXT_LINE, NEXT_STATEMENT, outOf, overCalls } from "./goals";
import { checkSyntax } from "./references";
import { lineWithCode, statementsOf } from "./sources";

/** Reached on the last of so many times that the other goal is. */
function repeated(operand: string, goal: Goal): Goal {
  let left = operand === "" ? 1 : wholeNumber(operand, "a number of steps");
  return (frame, startsLine) => goal(frame, startsLine) && --left === 0;
}

/** `{program} line`, moved on to a line that has a statement. */
function placeIn(dialogue: Dialogue, operand: string): Breakpoint {
  const words = operand.split(/[\s:]+/);
  const wanted = wholeNumber(words.pop()!, "a line number");
  const object = programNamed(dialogue, words.join(" ") || undefined);
  const line = lineWithCode(object, wanted);
  if (line === undefined)
    throw new CommandError(`${object.name} has no statement at or after line ${wanted}`);
  return { program: object.name, line };
}

const describe = ({ program, line, condition }: Breakpoint): string =>
  `Breakpoint at line ${line} of ${program}${condition ? `, if ${condition}` : ""}`;

function goTo(dialogue: Dialogue, operand: string): void {
  const wanted = wholeNumber(operand, "a line number");
  if (dialogue.failed) throw new CommandError("The program cannot go on after an error");
  const frame = dialogue.frames[0]!;
  const statement = statementsOf(frame.statements).find(({ line }) => line === wanted);
  if (!statement) throw new CommandError(`This routine has no statement on line ${wanted}`);
  if (statement.offset === frame.offset) return dialogue.showPlace(false);
  frame.jumpTo(statement.offset);
  dialogue.proceed(NEXT_STATEMENT);
}

function setBreakpoint(dialogue: Dialogue, operand: string): void {
  const { breakpoints } = dialogue.state;
  if (operand === "") return dialogue.say(breakpoints.map(describe).join("\n") || "There are no breakpoints");
  const [, where = operand, condition] = /^(.*?\d)\s+(?:IF|WHEN)\b\s*(.*)$/is.exec(operand) ?? [];
  const place = { ...placeIn(dialogue, where), condition };
  if (condition !== undefined) checkSyntax(dialogue.session, dialogue.frame.object, condition);
  dialogue.state.breakpoints = [...breakpoints.filter((other) => !isAt(other, place)), place];
  dialogue.say(describe(place));
}

function clearBreakpoint(dialogue: Dialogue, operand: string): void {
  const { state } = dialogue;
  const place = operand === "" || upcase(operand) === "ALL" ? undefined : placeIn(dialogue, operand);
  const kept = state.breakpoints.filter((other) => place && !isAt(other, place));
  if (place && kept.length === state.breakpoints.length)
    throw new CommandError(`There is no breakpoint at line ${place.line} of ${place.program}`);
  state.breakpoints = kept;
}

export const runningCommands: readonly DebugCommand[] = [
  {
    names: ["STEP", "S", "INTO"],
    operands: "{n | .n}",
    doc: "Run n lines, or .n statements, going into calls",
    repeats: true,
    run: (dialogue, operand) =>
      dialogue.proceed(
        operand.startsWith(".") ? repeated(operand.slice(1), NEXT_STATEMENT) : repeated(operand, NEXT_LINE),
      ),
  },
  {
    names: ["NEXT", "N", "OVER", "STEP OVER"],
    operands: "{n}",
    doc: "Run n lines, without stopping in calls",
    repeats: true,
    run: (dialogue, operand) => dialogue.proceed(repeated(operand, overCalls(dialogue.frame.depth))),
  },
  {
    names: ["EXIT", "EX", "OUT", "STEP OUT", "FINISH"],
    doc: "Run until this GOSUB or call returns",
    run: (dialogue) => dialogue.proceed(outOf(dialogue.frame.depth)),
  },
  {
    names: ["EP"],
    doc: "Run until this call returns, GOSUBs and all",
    run: (dialogue) => dialogue.proceed(outOf(dialogue.frame.depth - dialogue.frame.gosubs.length)),
  },
  {
    names: ["RUN", "R", "CONTINUE", "C"],
    operands: "{{program} line}",
    doc: "Run on, to a breakpoint or this line",
    run(dialogue, operand) {
      const place = operand === "" ? undefined : placeIn(dialogue, operand);
      dialogue.proceed(place && ((frame, startsLine) => startsLine && isAt(place, frame)));
    },
  },
  { names: ["GOTO", "G"], operands: "line", doc: "Make this line the next to run", run: goTo },
  {
    names: ["BRK", "B", "BREAK"],
    operands: "{{program} line {IF test}}",
    doc: "Set a breakpoint, or list them",
    run: setBreakpoint,
  },
  {
    names: ["CLR", "CLEAR"],
    operands: "{{program} line}",
    doc: "Clear a breakpoint, or all of them",
    run: clearBreakpoint,
  },
  { names: ["STOP"], doc: "End the program, as STOP does", run: (dialogue) => dialogue.abandon("stop") },
  {
    names: ["QUIT", "Q", "ABORT"],
    doc: "End the program, as ABORT does",
    run: (dialogue) => dialogue.abandon("abort"),
  },
];
