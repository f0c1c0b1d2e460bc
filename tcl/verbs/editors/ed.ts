import { CommandError } from "../../../src/errors/command-error";
import { splitDictionary } from "../../../src/session/files/file-location";
import type { Session } from "../../../src/session/session";
import { takeActiveList, takeIds } from "../../asking";
import type { Ending } from "../../ed/command";
import type { Editor } from "../../ed/editor";
import { type Arguments, verb } from "../../verb";
import { suggestFile } from "../../vocabulary";
import { openNamed, withRecordLocked } from "./records";

const editors = () => require("../../ed/editor") as typeof import("../../ed/editor");

const editing = () => require("../../ed/edit-record") as typeof import("../../ed/edit-record");

/** ED's @SYSTEM.RETURN.CODE when it has no file to work on. */
const NO_FILE = 1;

function edit(editor: Editor, id: string): Ending {
  editor.say(`${editor.fileName} ${id}`);
  try {
    return withRecordLocked(editor.source, id, (record) => editing().editRecord(editor, id, record));
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    editor.say(error.message);
    return "next";
  }
}

function editList(editor: Editor, ids: string[]): void {
  editor.listed = true;
  for (const id of ids) if (edit(editor, id) === "abandon") return;
}

const editAll = (editor: Editor): void => editList(editor, [...editor.source.file.ids()].sort());

function editAsked(editor: Editor): void {
  for (;;) {
    editor.say(`File name = ${editor.fileName}`);
    const id = editor.ask("Record name? ");
    if (id === "") return;
    if (id === "*") return editAll(editor);
    edit(editor, id);
  }
}

function editRecords(editor: Editor, args: Arguments, noQuery: boolean): void {
  const { session } = editor;
  const first = args.peek();
  if (first?.text === "*" && !first.quoted) editAll(editor);
  else if (first) for (const id of takeIds(args)) edit(editor, id);
  else if (session.lists.active(0)) editList(editor, takeActiveList(session, noQuery) ?? []);
  else editAsked(editor);
}

function takeFileName(session: Session, args: Arguments): [name: string, dict: boolean] {
  if (!args.peek()) return splitDictionary(session.terminal.ask("File name? ").trim());
  const dict = args.takeKeyword("DICT");
  return [args.next()?.text ?? "", dict];
}

export const ed = verb({
  name: "ED",
  aliases: ["EDIT"],
  syntax: "ED {DICT} file {id ... | *} {NO.QUERY}",
  doc: "Edits records a line at a time: those named, all of them, or those of select list 0. HELP at its prompt lists its commands.",
  example: "ED VOC LOGIN",
  run({ session, args }) {
    const noQuery = args.takeOption("NO.QUERY");
    const [name, dict] = takeFileName(session, args);
    if (name === "" && !dict) return NO_FILE;
    const source = openNamed(session, name, dict);
    if (!source) throw new CommandError(`File not found${suggestFile(session, name)}`, -NO_FILE);
    try {
      if (source.file.collection) throw new CommandError("The records of a collection file have no lines");
      // P shows a screenful, which must not end in a question.
      session.terminal.stopPaging();
      const editor = new (editors().Editor)(session, source);
      if (source.file.readOnly) editor.say(`Warning: ${editor.fileName} is a read-only file`);
      editRecords(editor, args, noQuery);
      return 0;
    } finally {
      source.file.close();
    }
  },
});
