// The commands that show and change what a stopped program holds.
import { CommandError } from "../errors/command-error";
import { writeFile } from "../host/files";
import { osPath } from "../session/files/file-paths";
import { encodeText } from "../values/characters/encodings";
import { upcase } from "../values/characters/letter-case";
import { compareText } from "../values/compare";
import { FM, splitOn } from "../values/marks";
import { type DebugCommand, programNamed, wholeNumber } from "./command";
import { asLiteral, describeValue, summarise } from "./describe-value";
import type { Dialogue } from "./dialogue";
import { isAt } from "./goals";
import { assign, type Variables } from "./references";
import { Watch } from "./watch";

const LINES_AROUND = 5;

function textOf(dialogue: Dialogue, name: string): string {
  const value = dialogue.reference(name).peek();
  if (value === undefined) throw new CommandError("The variable is unassigned");
  return dialogue.session.vm.text(value);
}

function listVariables(dialogue: Dialogue, variables: Variables, ifNone: string): void {
  const lines = variables.map(({ name, cell, common }) => {
    const block = common === undefined ? "" : `/${common}/ `;
    return `${block}${name} = ${summarise(cell.peek())}`;
  });
  dialogue.say(lines.join("\n") || ifNone);
}

function listOwnVariables(dialogue: Dialogue): void {
  const own = dialogue.frame.variables().filter(({ common }) => common === undefined);
  listVariables(
    dialogue,
    own.sort((a, b) => compareText(a.name, b.name)),
    "There are no variables",
  );
}

function listCommon(dialogue: Dialogue, operand: string): void {
  const block = upcase(operand.replaceAll("/", ""));
  const wanted = dialogue.frame
    .variables()
    .filter(({ common }) => (operand === "" ? common !== undefined : common === block));
  listVariables(dialogue, wanted, "This program has no such common");
}

function show(dialogue: Dialogue, operand: string): void {
  if (operand === "" || operand === "*") return listOwnVariables(dialogue);
  dialogue.say(...describeValue(dialogue.reference(operand).peek()));
}

function set({ session, frame }: Dialogue, operand: string): void {
  assign(session, frame, operand);
}

function dump(dialogue: Dialogue, operand: string): void {
  const [, name, pathname] = /^(\S+)\s+(.+)/.exec(operand) ?? [];
  if (!name || !pathname) throw new CommandError("Expected a variable and a pathname");
  const bytes = encodeText(textOf(dialogue, name));
  const file = osPath(dialogue.session, pathname);
  dialogue.session.store.changeFile(file, () => writeFile(file, bytes));
}

function watch(dialogue: Dialogue, operand: string): void {
  const { state, frame } = dialogue;
  if (operand === "")
    return dialogue.say(state.watches.map(({ name }) => name).join("\n") || "Nothing is being watched");
  const added = new Watch(upcase(operand), dialogue.reference(operand));
  state.watches = [...state.watches.filter(({ name }) => name !== added.name), added];
  // A common variable or an @-variable outlasts the call. The cell of any other may be used again.
  if (added.reference.variables.some(({ common }) => common === undefined))
    frame.onReturn(() => (state.watches = state.watches.filter((other) => other !== added)));
}

function unwatch({ state }: Dialogue, operand: string): void {
  const kept = state.watches.filter(({ name }) => operand !== "" && name !== upcase(operand));
  if (operand !== "" && kept.length === state.watches.length)
    throw new CommandError(`${upcase(operand)} is not being watched`);
  state.watches = kept;
}

function showStack(dialogue: Dialogue): void {
  for (const [index, { program, routine, line, gosubs }] of dialogue.frames.entries()) {
    const marker = index === dialogue.selected ? ">" : " ";
    dialogue.say(`${marker}${index + 1}: ${program}${routine === "" ? "" : ` (${routine})`} @ ${line}`);
    for (const gosub of gosubs) dialogue.say(`      GOSUB @ ${gosub}`);
  }
}

function select(dialogue: Dialogue, index: number): void {
  const { length } = dialogue.frames;
  if (index < 0 || index >= length) throw new CommandError(`The call stack goes from 1 to ${length}`);
  dialogue.selected = index;
  dialogue.showPlace(true);
}

/** `{program} {line {, count}}`. Given no count, it also shows so many lines on either side. */
function listSource(dialogue: Dialogue, operand: string, around: number): void {
  const words = operand.split(/[\s,]+/).filter((word) => word !== "");
  const object = programNamed(dialogue, /^\D/.test(words[0] ?? "") ? words.shift() : undefined);
  const [line, count] = words.map((word) => wholeNumber(word, "a number"));
  const { frame, state } = dialogue;
  const source = dialogue.sourceOf(object);
  if (!source) throw new CommandError("There is no source to show");
  const middle = line ?? (object === frame.object ? frame.line : 1);
  const [first, last] = count
    ? [middle, middle + count - 1]
    : [Math.max(middle - around, 1), middle + around];
  if (first > source.length) throw new CommandError(`${object.name} has ${source.length} line(s)`);
  for (const [index, text] of source.slice(first - 1, last).entries()) {
    const place = { program: object.name, line: first + index };
    const marker = isAt(place, frame)
      ? ">"
      : state.breakpoints.some((other) => isAt(other, place))
        ? "*"
        : " ";
    dialogue.say(`${marker}${`${place.line}`.padStart(3)}: ${text}`);
  }
}

export const lookingCommands: readonly DebugCommand[] = [
  {
    names: ["/", "SHOW", "PRINT", "P"],
    operands: "expression",
    doc: "Show a variable, or the value of an expression",
    run: show,
  },
  {
    names: ["FIELDS"],
    operands: "variable",
    doc: "Show a dynamic array, a field to a line",
    run(dialogue, operand) {
      for (const [index, field] of splitOn(textOf(dialogue, operand), FM).entries())
        dialogue.say(`<${index + 1}> ${asLiteral(field)}`);
    },
  },
  { names: ["VARS", "VARIABLES"], doc: "Show the program's own variables", run: listOwnVariables },
  { names: ["COMMON"], operands: "{block}", doc: "Show common variables", run: listCommon },
  { names: ["SET"], operands: "variable = value", doc: "Change a variable or a part of one", run: set },
  { names: ["DUMP"], operands: "variable pathname", doc: "Write a variable's text to a file", run: dump },
  { names: ["WATCH", "W"], operands: "{variable}", doc: "Stop when it changes, or list watches", run: watch },
  { names: ["UNWATCH", "UW"], operands: "{variable}", doc: "Cancel a watch, or all of them", run: unwatch },
  { names: ["STACK", "WHERE", "BT"], doc: "Show the call stack", run: showStack },
  {
    names: ["FRAME"],
    operands: "n",
    doc: "Look at this level of the call stack",
    run: (dialogue, operand) => select(dialogue, wholeNumber(operand, "a level of the call stack") - 1),
  },
  { names: ["UP"], doc: "Look at the caller", run: (dialogue) => select(dialogue, dialogue.selected + 1) },
  {
    names: ["DOWN"],
    doc: "Look at what it called",
    run: (dialogue) => select(dialogue, dialogue.selected - 1),
  },
  {
    names: ["SRC"],
    operands: "{program} {line {,count}}",
    doc: "Show a line of source, or several",
    run: (dialogue, operand) => listSource(dialogue, operand, 0),
  },
  {
    names: ["LIST", "L"],
    operands: "{program} {line}",
    doc: "Show the source around a line",
    run: (dialogue, operand) => listSource(dialogue, operand, LINES_AROUND),
  },
];
