// Reads and runs commands until the user leaves the record.
import { CommandError } from "../../src/errors/command-error";
import { QmError } from "../../src/errors/errors";
import { keepingUnsaved } from "../verbs/editors/records";
import { EditError, type Ending } from "./command";
import { editCommands } from "./commands";
import { inputLines } from "./commands/editing";
import { advance } from "./commands/moving";
import { remember } from "./commands/stack";
import { type Editor, lineNumber } from "./editor";
import { decode, hasNonPrinting } from "./notation";

const PROMPT = "----: ";

/** Says what is wrong, and stops any prestored sequence. */
function refuse(editor: Editor, message: string): void {
  const { running } = editor;
  editor.say(running ? `${message} at line ${running.line} of prestored commands` : message);
  if (running) editor.sequence = undefined;
}

/** An unknown command is often a line of text, typed in the belief that I was still in force. */
function offerToInsert(editor: Editor, text: string): void {
  refuse(editor, "Error - Unrecognised command");
  let reply: string;
  do reply = editor.ask("Did you mean to insert this text (Y/N)? ");
  while (!/^([YN]|$)/i.test(reply));
  if (!/^Y/i.test(reply)) return;
  editor.say(`${lineNumber(editor.buffer.line + 1)}= ${text}`);
  inputLines(editor, editor.buffer.line, text);
}

function dispatch(editor: Editor, typed: string): Ending | void {
  if (typed === "") return advance(editor);
  const text = typed.startsWith(".") ? typed : decode(typed);
  editor.command = text.replace(/^ +/, "");
  for (const command of editCommands) {
    const operands = command.pattern.exec(editor.command);
    if (!operands || (command.prestoredOnly && !editor.running)) continue;
    if (command.wholeRecord && editor.outer.length > 0)
      throw new EditError("This edit command is not allowed in EV mode");
    return command.run(editor, ...operands.slice(1));
  }
  offerToInsert(editor, text);
}

/** A command that was not typed: one that .X repeats, or the next of a prestored sequence. */
function waitingCommand(editor: Editor): string | undefined {
  const { repeated, running } = editor;
  editor.repeated = undefined;
  if (repeated !== undefined || !running) return repeated;
  if (running.line < running.lines.length) return running.lines[running.line++];
  editor.sequence = undefined;
  return undefined;
}

function askCommand(editor: Editor): string {
  if (editor.sequence) editor.say("Paused");
  const typed = editor.ask(PROMPT);
  if (hasNonPrinting(typed) && !editor.modes.nonPrinting)
    throw new EditError("Command contains non-printing characters");
  if (typed !== "" && !typed.startsWith(".")) remember(editor, typed);
  return typed;
}

function showPosition(editor: Editor, previous: string): void {
  const { line, size } = editor.buffer;
  if (previous.startsWith(".") || line < size) return;
  if (size > 0) editor.say(`Bottom at line ${size}`);
  else if (previous !== "") editor.say("Null record");
}

function runCommands(editor: Editor): Ending {
  for (let command = ""; ;) {
    editor.session.vm.poll();
    try {
      const wasRunning = editor.running;
      const waiting = waitingCommand(editor);
      if (waiting === undefined && !wasRunning) showPosition(editor, command);
      command = waiting ?? askCommand(editor);
      const ending = dispatch(editor, command);
      if (ending) return ending;
    } catch (error) {
      // A write that fails leaves the user in the editor, with the text.
      if (!(error instanceof EditError || error instanceof CommandError || error instanceof QmError))
        throw error;
      refuse(editor, error.message);
    }
  }
}

function unsavedText(editor: Editor): string | undefined {
  while (editor.outer.length > 0) editor.leaveValues(true);
  return editor.changed ? editor.buffer.text : undefined;
}

/** @param record Undefined for a new one. */
export function editRecord(editor: Editor, id: string, record: string | undefined): Ending {
  editor.open(id, record ?? "");
  editor.say(record === undefined ? "New record" : `${editor.buffer.size} line(s)`);
  return keepingUnsaved(
    editor.session,
    editor.source,
    id,
    () => unsavedText(editor),
    () => runCommands(editor),
  );
}
