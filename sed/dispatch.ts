// Obeys strokes, until the user quits.
import { CommandError } from "../src/errors/command-error";
import { Abort, Logout, Unwind } from "../src/errors/errors";
import { describeFailure } from "../tcl/processor";
import { Cancelled, Refusal, refuse } from "./refusal";
import { insert, overtype } from "./state/editing";
import { noteChanges } from "./state/editor";
import { INSERT, type Stroke } from "./strokes";
import type { Workbench } from "./workbench";

function type(sed: Workbench, { text, count = 1, pasted }: Stroke): void {
  sed.edit((sed.state.modes.overlay && !pasted ? overtype : insert)(text.repeat(count)));
}

export function obey(sed: Workbench, stroke: Stroke): void {
  const declared = sed.functionOf(stroke);
  if (declared?.notInMacro && sed.input.macroState !== "none") refuse("Not now");
  // The repeat function leaves the stroke that it repeats as the last one.
  const remembered = declared?.token === "repeat" ? sed.lastStroke : stroke;
  try {
    if (declared) declared.run(sed, stroke.count, stroke.repeated);
    else if (stroke.action === INSERT) type(sed, stroke);
    else if (typeof stroke.action === "string") sed.extensions.run(stroke.action, stroke.count);
    else sed.console.beep();
  } finally {
    sed.lastStroke = remembered;
  }
}

/** Whatever goes wrong, short of a logout, becomes a message: no failure costs the user their text. */
function attempt(sed: Workbench, action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Logout) throw error;
    if (error instanceof Refusal || error instanceof CommandError) sed.complain(error.message);
    else if (!(error instanceof Cancelled)) {
      // A program has ended badly, and may have written on the screen.
      sed.console.forgetScreen();
      if (!(error instanceof Unwind)) sed.complain(describeFailure(error).split("\n", 1)[0]!);
      else sed.complain(error instanceof Abort && error.code === 2 ? "Interrupted" : "Stopped by a program");
    }
    return false;
  }
}

/** Makes one undo step of an action. */
export function perform(sed: Workbench, action: () => void, continuesStep = false): boolean {
  const before = sed.state;
  const succeeded = attempt(sed, action);
  sed.change(noteChanges(before, continuesStep));
  return succeeded;
}

const isTyping = (stroke: Stroke | undefined): stroke is Stroke =>
  stroke?.action === INSERT && !stroke.pasted;

export function obeyUntilQuit(sed: Workbench): void {
  while (!sed.quitting) {
    const last = sed.lastStroke;
    const stroke = sed.input.readStroke();
    // A word and the spaces after it are undone together.
    const continuesWord = isTyping(last) && isTyping(stroke) && (last.text !== " " || stroke.text === " ");
    if (!perform(sed, () => obey(sed, stroke), continuesWord)) sed.input.unrecord(stroke);
  }
}
