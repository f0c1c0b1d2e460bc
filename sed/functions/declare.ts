// A keyboard function is declared once. The default keymap, the help and the key tokens all read this.
import { type Edit, times } from "../state/buffer";
import type { Change, Editor } from "../state/editor";
import type { Declaration, EditorFunction } from "../workbench";

/** A function of the current buffer alone. A repeat count repeats it. */
export const bufferFunction = (declaration: Declaration, edit: Edit): EditorFunction => ({
  ...declaration,
  run: (sed, count = 1) => sed.edit(times(count, edit)),
});

/** A bufferFunction that works in prompts too. */
export const lineFunction = (declaration: Declaration, edit: Edit): EditorFunction => ({
  ...bufferFunction(declaration, edit),
  inPrompt: edit,
});

/** A function of the editor's state alone. */
export const stateFunction = (
  declaration: Declaration,
  changeFor: (count: number, editor: Editor) => Change,
): EditorFunction => ({
  ...declaration,
  run: (sed, count = 1) => sed.change(changeFor(count, sed.state)),
});

/** A function that asks the user something, or reaches files. */
export const actionFunction = (declaration: Declaration, run: EditorFunction["run"]): EditorFunction => ({
  ...declaration,
  run,
});
