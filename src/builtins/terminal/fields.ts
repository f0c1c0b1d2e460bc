// Input at a place on the screen, and the keys and messages that go with it.
import { programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Key } from "../../host/terminal/keys";
import { fmt } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { CLEAR_TO_END_OF_LINE, moveTo } from "../../session/terminal/codes";
import { editField, type Field, type FieldResult } from "../../session/terminal/field-editor";
import { conform, type Question, readPipedReply } from "../../session/terminal/reply";
import type { Cell } from "../../values/cell";
import { cutToWidth, padToWidth } from "../../values/characters/display-width";
import { type Builtin, statement } from "../declare";
import { INPUT_PARAMS, type InputArguments, questionOf } from "./input";
import { keyCode } from "./keys";

type Meaning = ReturnType<NonNullable<Field["interpret"]>>;

class FieldState {
  /** What KEYEDIT, KEYEXIT and KEYTRAP have made of keys, by what the keys send. */
  readonly meanings = new Map<string, Meaning>();
  /** INPUTNULL */
  nullCharacter: string | undefined;
  /** Whether a PRINTERR message is on the bottom line. */
  showingError = false;
}

/** KEYEDIT's actions, as the keys that usually do them. */
const EDIT_ACTIONS: Readonly<Record<number, string>> = {
  2: "left",
  3: "enter",
  4: "backspace",
  6: "right",
  8: "delete",
  13: "insert",
};

/** 1 to 31 is a control key, 32 to 159 Escape and a character, and above that up to four bytes, lowest first. */
function sequenceOf(key: number): string {
  if (key < 32) return String.fromCharCode(key);
  if (key < 160) return `\x1b${String.fromCharCode(key - 32)}`;
  let sequence = "";
  for (let rest = key - 160; rest > 0; rest = Math.floor(rest / 256))
    sequence += String.fromCharCode(rest % 256);
  return sequence;
}

function keyStatement(name: string, doc: string, meaningOf: (action: number) => Meaning): Builtin {
  return statement({
    name,
    syntax: `${name} (action, key) {, (action, key) ...}`,
    params: ["pairs: int[]"],
    doc: `${doc} A key from 1 to 31 is a control key, and one from 32 to 159 is Escape and CHAR(key - 32). A negative action undoes it.`,
    examples: [[`${name} (2, 21)\nCRT "bound"`, "bound"]],
    run(session, pairs) {
      const { meanings } = session.state(FieldState);
      for (let at = 0; at < pairs.length; at += 2) {
        const [action, sequence] = [pairs[at]!, sequenceOf(pairs[at + 1]!)];
        if (action < 0) meanings.delete(sequence);
        else meanings.set(sequence, meaningOf(action));
      }
    },
  });
}

function editAction(action: number): string {
  const key = EDIT_ACTIONS[action];
  if (key) return key;
  throw programError(
    "RANGE",
    `KEYEDIT has no action ${action}: it has ${Object.keys(EDIT_ACTIONS).join(", ")}`,
  );
}

const bottomLine = ({ terminal }: Session): string => moveTo(0, terminal.depth - 1) + CLEAR_TO_END_OF_LINE;

const FIELD_PARAMS = [
  "column?: int",
  "row?: int",
  "target: variable",
  "format?: text",
  "append: bool",
  "edit: bool",
  "overlay: bool",
  "panning: bool",
  ...INPUT_PARAMS,
] as const;

type FieldArguments = [
  column: number | undefined,
  row: number | undefined,
  target: Cell,
  format: string | undefined,
  append: boolean,
  edit: boolean,
  overlay: boolean,
  panning: boolean,
  ...InputArguments,
];

function readField({ terminal }: Session, question: Question): FieldResult | undefined {
  const stacked = terminal.data.shift();
  if (stacked === undefined && terminal.interactive) return editField(terminal, question);
  const text = stacked === undefined ? readPipedReply(terminal, question) : conform(stacked, question);
  return text === undefined ? undefined : { text, exit: 0 };
}

/** @param anyKeyExits As in INPUTFIELD, a control key that does not edit ends the input. */
function inputAt(session: Session, anyKeyExits: boolean, args: FieldArguments): boolean {
  const [given, row, target, format, append, edit, overlay, panning, ...rest] = args;
  const { terminal, vm } = session;
  const state = session.state(FieldState);
  const { prompt, limit = 0, ...asked } = questionOf(session, rest);
  const column = Math.max(given ?? terminal.display.column + prompt.length, 0);
  const place = moveTo(column, row);
  const typed = terminal.interactive && terminal.data.length === 0;
  const old = limit > 0 || format || append || edit || overlay ? vm.text(target.peek() ?? "") : "";
  const width = limit > 0 ? limit : panning ? Math.max(terminal.width - column - 1, 1) : 0;
  const fitted = (text: string, mask?: string): string => {
    const shown = asked.hidden
      ? "*".repeat(text && width ? width : text.length)
      : mask
        ? fmt(session, text, mask)
        : text;
    return width > 0 ? padToWidth(cutToWidth(shown, width), width) : shown;
  };

  terminal.stopPaging();
  const before = column >= prompt.length ? moveTo(column - prompt.length, row) + prompt : place;
  terminal.write(before + (typed ? fitted("") : fitted(old, format)) + place);
  const result = readField(session, {
    ...asked,
    prompt,
    column,
    limit: panning ? 0 : limit,
    panWidth: panning ? width : undefined,
    initial: { text: old, cursor: append ? old.length : 0 },
    keepInitial: append || edit || overlay,
    overlay,
    interpret: (key: Key, edits: boolean) =>
      state.meanings.get(key.text) ?? (anyKeyExits && !edits ? exitBy(key) : undefined),
  });
  const reply = result?.text === state.nullCharacter ? "" : result?.text;
  if (reply !== undefined) target.set(reply);

  if (state.showingError) terminal.write(bottomLine(session) + place);
  state.showingError = false;
  if (terminal.echo) terminal.write(fitted(reply ?? old, typed ? format : undefined));
  if (terminal.echo && !asked.keepLine && !(typed && row === terminal.depth - 1)) terminal.writeLine();
  session.status = result ? result.exit : Status.TIMEOUT;
  return result !== undefined;
}

function exitBy(key: Key): Meaning {
  const exit = keyCode(key);
  return exit === undefined ? undefined : { exit };
}

const FIELD_SYNTAX =
  "@(column, row) {:} variable {, length} {_} {:} {format} {APPEND} {EDIT} {HIDDEN} {OVERLAY} {PANNING} {UPCASE}\n" +
  "  {TIMEOUT seconds} {THEN ...} {ELSE ...}";

/** An example whose cursor movements are kept out of its result. */
const unseen = (statements: string, result: string): string =>
  `HUSH ON\n${statements}\nRESULT = ${result}\nHUSH OFF\nCRT RESULT`;

export const fields = [
  statement({
    name: "INPUT @",
    syntax: `INPUT ${FIELD_SYNTAX}`,
    params: FIELD_PARAMS,
    doc: "Reads a field at a place on the screen. With a length or a format the old value is shown: Return keeps it, typing replaces it and an editing key edits it. EDIT and APPEND keep it in any case, with the cursor at its start or end. OVERLAY types over it, and PANNING lets it be longer than the field. The reply is then shown in the format.",
    examples: [[unseen('DATA "Leeds"\nINPUT @(5, 2) TOWN, 10', "TOWN"), "Leeds"]],
    run: (session, ...args) => inputAt(session, false, args),
  }),
  statement({
    name: "INPUTFIELD",
    aliases: ["INPUTFIELDV"],
    syntax: `INPUTFIELD ${FIELD_SYNTAX}`,
    params: FIELD_PARAMS,
    doc: "As INPUT @, but any function or control key that does not edit also ends the input. STATUS() is then its KEYCODE() number, or 0 for Return.",
    examples: [[unseen('DATA "Leeds"\nINPUTFIELD @(5, 2) TOWN, 10', "STATUS()"), "0"]],
    run: (session, ...args) => inputAt(session, true, args),
  }),
  statement({
    name: "PRINTERR",
    aliases: ["INPUTERR"],
    syntax: "PRINTERR text",
    params: ["text: text"],
    doc: "Shows a message on the bottom line of the screen, until the next INPUT @ has been answered.",
    examples: [[unseen('PRINTERR "No such part"\nDATA "P2"\nINPUT @(5, 2) PART', "PART"), "P2"]],
    run(session, text) {
      session.terminal.stopPaging();
      session.terminal.write(bottomLine(session) + text);
      session.state(FieldState).showingError = true;
    },
  }),
  statement({
    name: "INPUTNULL",
    syntax: "INPUTNULL character",
    params: ["character: text"],
    doc: "Names a character that, as the whole reply to INPUT @, sets the variable to a null string.",
    examples: [[unseen('INPUTNULL "_"\nDATA "_"\nINPUT @(5, 2) TOWN', "LEN(TOWN)"), "0"]],
    run(session, character) {
      session.state(FieldState).nullCharacter = character.slice(0, 1);
    },
  }),
  keyStatement(
    "KEYEDIT",
    "Gives a key an editing action in INPUT @: 2 left, 3 Return, 4 backspace, 6 right, 8 delete, 13 insert or overlay.",
    editAction,
  ),
  keyStatement(
    "KEYEXIT",
    "Makes a key end INPUT @ with what has been typed, and STATUS() the action.",
    (exit) => ({
      exit,
    }),
  ),
  keyStatement("KEYTRAP", "Makes a key end INPUT @ with the old value, and STATUS() the action.", (exit) => ({
    exit,
    discard: true,
  })),
];
