// Prestored sequences: records of editor commands, under a first field that starts with E.
import { timeAndDate } from "../../../src/session/conversions/convert";
import { FM } from "../../../src/values/marks";
import { openNamed, writeRecord } from "../../verbs/editors/records";
import type { NamedFile } from "../../verbs/files/copy";
import { type EditCommand, EditError } from "../command";
import type { Editor, Sequence } from "../editor";
import { wordsOf } from "./filing";
import { nearest, remember } from "./stack";

const USUAL_FILE = "$ED";

const isSequence = (record: string | undefined): boolean => /^E/i.test(record ?? "");

/** Uses the record that `{file} id` names. */
function withSequence(editor: Editor, operands: string, use: (place: NamedFile, id: string) => void): void {
  const words = wordsOf(operands);
  const [name = "", id = ""] = words.length > 1 ? words : [USUAL_FILE, ...words];
  const place = openNamed(editor.session, name, false);
  if (!place) throw new EditError("Prestored command file not found");
  try {
    use(place, id);
  } finally {
    place.file.close();
  }
}

function readSequence({ file }: NamedFile, id: string, missing = "Prestored command not found"): string[] {
  const record = file.read(id);
  if (record === undefined) throw new EditError(missing);
  if (!isSequence(record)) throw new EditError("Record is not a prestored edit sequence");
  return record.split(FM);
}

function list(editor: Editor, place: NamedFile, id: string): void {
  if (id !== "*") {
    return readSequence(place, id).forEach((line, at) =>
      editor.say(`${`${at + 1}`.padStart(3, "0")} ${line}`),
    );
  }
  const ids = [...place.file.ids()].filter((each) => isSequence(place.file.read(each))).sort();
  editor.say(`${ids.length > 0 ? "Edit sequences" : "There are no edit sequences"} in ${place.name}`);
  [...ids, ""].forEach((each) => editor.say(each));
}

function saveSequence(editor: Editor, operands = ""): void {
  const { session } = editor;
  const words = wordsOf(operands.replace(/(\d),(\d)/, "$1 $2"));
  const positions: string[] = [];
  while (words.length > 1 && positions.length < 2 && /^\d+$/.test(words.at(-1)!))
    positions.push(words.pop()!);
  if (words.length === 0) throw new EditError("Invalid syntax");
  const ends = [nearest(editor, positions[0]), nearest(editor, positions.at(-1))];
  const commands = editor.stack.slice(Math.min(...ends), Math.max(...ends) + 1).reverse();
  if (commands.some((command) => /^IB?$/i.test(command)))
    throw new EditError("Multi-line inserts cannot be saved in this way");
  if (words.length === 1 && !session.files.vocEntry(USUAL_FILE)) {
    editor.say(`Creating ${USUAL_FILE} file...`);
    session.commands.execute(`CREATE.FILE DATA ${USUAL_FILE} DIRECTORY`);
  }
  withSequence(editor, words.join(" "), (place, id) => {
    if (place.file.read(id) !== undefined && !editor.mayOverwrite()) return;
    const description = `Edit commands saved by ${session.store.users.self.name} ${timeAndDate(session)}`;
    writeRecord(session, place, id, [description, ...commands].join(FM));
    editor.say(`Saved edit sequence ${id} to ${place.name}`);
  });
}

function pausedSequence({ sequence }: Editor): Sequence {
  if (!sequence?.paused) throw new EditError("There is no paused prestored edit sequence");
  return sequence;
}

function loop(editor: Editor, operands: string | undefined): void {
  const sequence = editor.sequence!;
  if (operands === undefined) return void (editor.sequence = undefined);
  const [, line = 0, count = 0] = /^(\d+) +(\d+)\b/.exec(operands)?.map(Number) ?? [];
  if (line < 1 || line > sequence.lines.length) throw new EditError("Invalid LOOP command");
  const done = sequence.loops.get(sequence.line) ?? 0;
  if (done >= count) return;
  sequence.loops.set(sequence.line, done + 1);
  // Line 1 is the description, which is never run.
  sequence.line = Math.max(line - 1, 1);
}

const onSequence =
  (action: (editor: Editor, place: NamedFile, id: string) => void) =>
  (editor: Editor, operands = "") =>
    withSequence(editor, operands, (place, id) => action(editor, place, id));

export const prestored: EditCommand[] = [
  {
    syntax: ".S {file} id {n {m}}",
    doc: "Saves commands n to m of the stack as a prestored sequence, in $ED unless a file is named.",
    pattern: /^\.S(?: (.*))?$/is,
    run: saveSequence,
  },
  {
    syntax: ".X {file} id",
    doc: "Runs a prestored sequence.",
    pattern: /^\.X (.+)$/is,
    run: onSequence((editor, place, id) => {
      if (!editor.running && editor.stack[0] !== editor.command) remember(editor, editor.command);
      editor.sequence = { lines: readSequence(place, id), line: 1, paused: false, loops: new Map() };
    }),
  },
  {
    syntax: ".L {file} {id | *}",
    doc: "Shows a prestored sequence, or the names of them all.",
    pattern: /^\.L (.+)$/is,
    run: onSequence(list),
  },
  {
    syntax: ".R {file} id",
    doc: "Puts the commands of a prestored sequence on the stack.",
    pattern: /^\.R (.+)$/is,
    run: onSequence((editor, place, id) => {
      for (const command of readSequence(place, id).slice(1)) remember(editor, command);
    }),
  },
  {
    syntax: ".D {file} id",
    doc: "Deletes a prestored sequence.",
    pattern: /^\.D (.+)$/is,
    run: onSequence((editor, place, id) => {
      readSequence(place, id, `Record '${id}' not found`);
      writeRecord(editor.session, place, id, undefined);
      editor.say(`Record deleted from ${place.name}`);
    }),
  },
  {
    syntax: "LOOP line count",
    doc: "In a prestored sequence, goes back to that line of it, count times.",
    pattern: /^LOOP(?: (.*))?$/is,
    prestoredOnly: true,
    run: loop,
  },
  {
    syntax: "PAUSE",
    doc: "In a prestored sequence, returns to the keyboard until .XR or .XK.",
    pattern: /^PAUSE$/i,
    prestoredOnly: true,
    run(editor) {
      editor.sequence!.paused = true;
      editor.say(`Paused at line ${editor.sequence!.line} of prestored command sequence`);
    },
  },
  {
    syntax: ".XR",
    doc: "Resumes a paused sequence.",
    pattern: /^\.XR$/i,
    run: (editor) => void (pausedSequence(editor).paused = false),
  },
  {
    syntax: ".XK",
    doc: "Abandons a paused sequence.",
    pattern: /^\.XK$/i,
    run(editor) {
      pausedSequence(editor);
      editor.sequence = undefined;
    },
  },
];
