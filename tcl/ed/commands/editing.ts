// Commands that add, alter and remove lines.
import { formatSource } from "../../../src/compiler/format-source";
import { timeAndDate } from "../../../src/session/conversions/convert";
import { FM, SM, VM } from "../../../src/values/marks";
import { LineBuffer } from "../buffer";
import { type EditCommand, EditError } from "../command";
import { type Editor, lineNumber } from "../editor";
import { decode, hasNonPrinting } from "../notation";

const MAX_COPIES = 1_000_000;

/** Gives undefined for the null reply that ends input. A lone space is an empty line. */
function askLine(editor: Editor, line: number): string | undefined {
  for (;;) {
    const typed = editor.ask(`${lineNumber(line)}= `);
    if (typed === "") return undefined;
    try {
      if (hasNonPrinting(typed) && !editor.modes.nonPrinting) {
        throw new EditError("Data contains non-printing characters. Please re-enter.");
      }
      return typed === " " ? "" : decode(typed);
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      editor.say(error.message);
    }
  }
}

/** Inserts lines as they are typed, after any that is given. */
export function inputLines(editor: Editor, after: number, first?: string): void {
  const { buffer } = editor;
  let text = first ?? askLine(editor, after + 1);
  if (text !== undefined) editor.checkpoint();
  for (let line = after; text !== undefined; text = askLine(editor, line + 1)) {
    buffer.insert(line, [text], buffer.line);
    buffer.line = ++line;
  }
}

function insert(editor: Editor, after: number, text: string | undefined): void {
  const { buffer } = editor;
  if (text !== undefined) {
    if (editor.running) editor.say(`${lineNumber(buffer.line)}: ${text}`);
    editor.checkpoint().insert(after, [text], buffer.line);
    buffer.line = after + 1;
  } else if (editor.running) editor.say("**** Multi-line insert ignored in prestored sequence ****");
  else inputLines(editor, after);
}

function rewrite(editor: Editor, edit: (text: string) => string): void {
  const line = editor.currentLine();
  editor.checkpoint().set(line, edit(editor.buffer.at(line)));
  editor.show();
}

/** Adds lines below the current one, and goes to the first of them. */
export function addLines(editor: Editor, lines: string[]): void {
  const { line } = editor.buffer;
  editor.checkpoint().insert(line, lines);
  editor.goTo(line + 1);
}

function announceLevel(editor: Editor): void {
  const { mark } = editor.buffer;
  if (mark === FM) return editor.say("Returned from EV mode");
  editor.say(
    `Editing ${mark === VM ? "values" : "subvalues"}. Use SV to save changes or QV to discard changes`,
  );
}

function leaveValues(editor: Editor, save: boolean): void {
  if (editor.outer.length === 0) throw new EditError("You are not in EV mode");
  editor.leaveValues(save);
  editor.say(`EV mode changes ${save ? "saved" : "discarded"}`);
  announceLevel(editor);
}

export const editing: EditCommand[] = [
  {
    syntax: "I {text}",
    doc: "Inserts the text below the current line. With no text, takes lines until a null one; a lone space makes an empty line.",
    pattern: /^I(?: (.*))?$/is,
    run: (editor, text) => insert(editor, editor.buffer.line, text),
  },
  {
    syntax: "IB {text}",
    doc: "As I, but above the current line.",
    pattern: /^IB(?: (.*))?$/is,
    run: (editor, text) => insert(editor, Math.max(editor.buffer.line - 1, 0), text),
  },
  {
    syntax: "A {text}",
    doc: "Adds the text, or the last that was added, to the end of the line.",
    pattern: /^A(?: (.*))?$/is,
    run: (editor, text) =>
      rewrite(editor, (line) => line + (editor.last.append = text ?? editor.last.append)),
  },
  {
    syntax: "R {text}",
    doc: "Replaces the line with the text, or with the last replacement.",
    pattern: /^R(?: (.*))?$/is,
    run: (editor, text) => rewrite(editor, () => (editor.last.replace = text ?? editor.last.replace)),
  },
  {
    syntax: "D{n}, DE{n}",
    doc: "Deletes n lines, starting with the current one.",
    pattern: /^DE?(\d+)?$/i,
    run(editor, count = "1") {
      const { buffer } = editor;
      if (buffer.size === 0) return;
      const first = (buffer.line ||= 1);
      editor.checkpoint().remove(first, Math.min(first + Number(count) - 1, buffer.size));
      buffer.line = first - 1;
    },
  },
  {
    syntax: "B text",
    doc: "Breaks the line in two after the text.",
    pattern: /^B (.+)$/is,
    run(editor, text = "") {
      const line = editor.currentLine();
      const whole = editor.buffer.at(line);
      if (!whole.includes(text)) throw new EditError("String not found");
      const cut = whole.indexOf(text) + text.length;
      rewrite(editor, () => whole.slice(0, cut));
      editor.buffer.insert(line, [whole.slice(cut)]);
    },
  },
  {
    syntax: "CAT {text}",
    doc: "Joins the next line to this one, with the text between them.",
    pattern: /^CAT(?: (.*))?$/is,
    run(editor, text = "") {
      const { buffer } = editor;
      const next = editor.currentLine() + 1;
      if (next > buffer.size) return;
      rewrite(editor, (line) => line + text + buffer.at(next));
      buffer.remove(next, next);
    },
  },
  {
    syntax: "DUP {n}",
    doc: "Puts n copies of the line below it.",
    pattern: /^DUP(?: ?(\d+))?$/i,
    run(editor, typed = "1") {
      const text = editor.buffer.at(editor.currentLine());
      const count = Number(typed);
      if (count > MAX_COPIES) throw new EditError(`DUP makes at most ${MAX_COPIES} copies`);
      if (count > 0) addLines(editor, Array<string>(count).fill(text));
    },
  },
  {
    syntax: "STAMP",
    doc: "Inserts a comment that says who changed the record, and when.",
    pattern: /^STAMP$/i,
    wholeRecord: true,
    run(editor) {
      const { session } = editor;
      addLines(editor, [
        `* Updated by ${session.account.name} (${session.store.users.self.name}) ${timeAndDate(session)}`,
      ]);
    },
  },
  {
    syntax: "FORMAT",
    doc: "Indents the record as a QMBasic program.",
    pattern: /^FORMAT$/i,
    wholeRecord: true,
    run(editor) {
      if (editor.source.dict) throw new EditError("Cannot format dictionary item");
      const buffer = editor.checkpoint();
      formatSource(buffer.range(1, buffer.size), {}).lines.forEach((text, at) => buffer.set(at + 1, text));
    },
  },
  {
    syntax: "OOPS",
    doc: "Undoes the last change.",
    pattern: /^OOPS$/i,
    run(editor) {
      const { buffer } = editor;
      if (buffer.lastEdit === undefined) throw new EditError("There is no edit to undo");
      editor.say(`Undoing '${buffer.lastEdit}'`);
      editor.say();
      buffer.rollBack();
      editor.show();
    },
  },
  {
    syntax: "EV",
    doc: "Edits the values of the line as lines. Used again, edits subvalues.",
    pattern: /^EV$/i,
    run(editor) {
      const { buffer } = editor;
      if (buffer.mark === SM) throw new EditError("Maximum depth for EV reached");
      editor.buffer = new LineBuffer(buffer.at(editor.currentLine()), buffer.mark === FM ? VM : SM);
      editor.outer.push(buffer);
      announceLevel(editor);
    },
  },
  {
    syntax: "SV",
    doc: "Ends EV and keeps its changes.",
    pattern: /^SV$/i,
    run: (editor) => leaveValues(editor, true),
  },
  {
    syntax: "QV",
    doc: "Ends EV and drops its changes.",
    pattern: /^QV$/i,
    run: (editor) => leaveValues(editor, false),
  },
];
