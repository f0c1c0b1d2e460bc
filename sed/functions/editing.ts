import { downcase, upcase } from "../../src/values/characters/letter-case";
import { queryReplace, replaceEverywhere } from "../actions/finding";
import { deleteListedRecord, dive } from "../actions/lists";
import { readQuoted } from "../prompt";
import { isList, times } from "../state/buffer";
import {
  alignText,
  capitaliseWord,
  caseOfRegion,
  closeSpaces,
  erase,
  insert,
  lowerCaseWord,
  newline,
  setMark,
  swapMark,
  tab,
  toggleCharacters,
  upperCaseWord,
} from "../state/editing";
import { copyRegion, deleteRegion, inBuffer, killLines, toggleMode } from "../state/editor";
import { redo, undo } from "../state/history";
import { nextCharacter, previousCharacter, wordEnd, wordStart } from "../state/motion";
import type { Workbench } from "../workbench";
import { actionFunction, bufferFunction, lineFunction, stateFunction } from "./declare";

/** A macro must do the same wherever it is run, so in one Tab only moves. */
function completes(sed: Workbench): boolean {
  if (!sed.buffer.isProgram || sed.buffer.readOnly || sed.input.macroState !== "none") return false;
  const { completeName } = require("../actions/completing") as typeof import("../actions/completing");
  return completeName(sed);
}

function splitLine(sed: Workbench, count = 1): void {
  if (isList(sed.buffer)) dive(sed);
  else sed.edit(times(count, newline(sed.state.modes.indent)));
}

function killLine(sed: Workbench, count = 1): void {
  const followsKill = sed.lastStroke !== undefined && sed.functionOf(sed.lastStroke)?.token === "kill.line";
  if (sed.buffer.kind === "explore") deleteListedRecord(sed);
  else sed.change(killLines(count, followsKill));
}

export const editing = [
  stateFunction({ number: 69, token: "undo", keys: ["@_"], doc: "Undo" }, (count) => inBuffer(undo(count))),
  stateFunction({ number: 70, token: "redo", keys: ["@[_"], doc: "Redo" }, (count) => inBuffer(redo(count))),
  actionFunction(
    {
      number: 1,
      token: "newline",
      keys: ["@M", "@J"],
      named: ["enter"],
      doc: "Split the line; in a list, open the entry",
    },
    splitLine,
  ),
  lineFunction(
    { number: 12, token: "del.char", keys: ["@D"], named: ["delete"], doc: "Delete this character" },
    erase(nextCharacter),
  ),
  lineFunction(
    {
      number: 13,
      token: "backspace",
      keys: ["@H"],
      named: ["backspace"],
      doc: "Delete the character before",
    },
    erase(previousCharacter),
  ),
  lineFunction(
    {
      number: 33,
      token: "delete.word",
      keys: ["@[D"],
      named: ["C-delete"],
      doc: "Delete to the end of a word",
    },
    erase(wordEnd),
  ),
  lineFunction(
    {
      number: 40,
      token: "del.back.word",
      keys: ["@[@H"],
      named: ["M-backspace"],
      doc: "Delete back to the start of a word",
    },
    erase(wordStart),
  ),
  actionFunction(
    {
      number: 14,
      token: "kill.line",
      keys: ["@K"],
      doc: "Cut to the line end; in a list, delete the record",
    },
    killLine,
  ),
  bufferFunction(
    { number: 28, token: "set.mark", keys: ["@[."], doc: "Set the mark, where a region starts" },
    setMark,
  ),
  bufferFunction(
    { number: 24, token: "swap.mark", keys: ["@X@X"], doc: "Swap the cursor and the mark" },
    swapMark,
  ),
  stateFunction(
    { number: 29, token: "delete.region", keys: ["@W"], doc: "Cut the region" },
    () => deleteRegion,
  ),
  stateFunction(
    { number: 30, token: "copy.region", keys: ["@[W"], doc: "Copy the region" },
    () => copyRegion,
  ),
  stateFunction(
    { number: 31, token: "insert.killed", keys: ["@Y", "@[Y"], doc: "Paste what was cut or copied" },
    (count, { killed }) => inBuffer(insert(killed.repeat(count))),
  ),
  actionFunction(
    { number: 22, token: "replace", keys: ["@XR"], doc: "Replace every match from here on" },
    replaceEverywhere,
  ),
  actionFunction(
    { number: 23, token: "query.replace", keys: ["@XQ"], doc: "Replace, asking at each match" },
    queryReplace,
  ),
  stateFunction(
    { number: 17, token: "overlay", keys: ["@O"], named: ["insert"], doc: "Turn overtyping on or off" },
    () => toggleMode("overlay"),
  ),
  actionFunction(
    { number: 18, token: "tab", keys: ["@I"], doc: "Complete a name, or go to the next tab stop" },
    (sed, count) => {
      if (count !== undefined || !completes(sed)) sed.edit(tab(sed.state.modes.tabInterval, count ?? 1));
    },
  ),
  bufferFunction(
    { number: 61, token: "align.text", keys: ["@[@I"], doc: "Indent like the line above" },
    alignText,
  ),
  lineFunction(
    { number: 41, token: "close.spaces", keys: ["@[ "], doc: "Shrink a run of spaces to one" },
    closeSpaces,
  ),
  lineFunction(
    { number: 20, token: "toggle.chars", keys: ["@T"], doc: "Swap this character and the one before" },
    toggleCharacters,
  ),
  lineFunction(
    { number: 36, token: "lowercase", keys: ["@[L"], doc: "Put a word in lower case" },
    lowerCaseWord,
  ),
  lineFunction(
    { number: 37, token: "uppercase", keys: ["@[U"], doc: "Put a word in upper case" },
    upperCaseWord,
  ),
  lineFunction(
    { number: 38, token: "capital.init", keys: ["@[C"], doc: "Give a word an initial capital" },
    capitaliseWord,
  ),
  bufferFunction(
    { number: 62, token: "upcase.region", keys: ["@X@U"], doc: "Put the region in upper case" },
    caseOfRegion(upcase),
  ),
  bufferFunction(
    { number: 63, token: "downcase.region", keys: ["@X@L"], doc: "Put the region in lower case" },
    caseOfRegion(downcase),
  ),
  actionFunction(
    {
      number: 49,
      token: "quote.char",
      keys: ["@Q", "@[Q"],
      doc: "Insert a key, a mark (V, S, T) or a 3-digit code",
    },
    (sed, count = 1) => sed.edit(insert(readQuoted(sed).repeat(count))),
  ),
];
