// The help pages, which are made from the declarations and the keys now bound.
import { FM } from "../src/values/marks";
import { scratchBuffer } from "./state/buffer";
import { addBuffer, removeBuffer } from "./state/editor";
import { describeSequence } from "./strokes";
import type { Workbench, EditorFunction } from "./workbench";

const HELP_BUFFER = "--Help--";
const FIRST_COLUMN = 28;

export interface Described {
  readonly syntax: string;
  readonly doc: string;
}

export function section(heading: string, entries: readonly Described[]): string[] {
  const lines = entries.flatMap(({ syntax, doc }) =>
    syntax.length < FIRST_COLUMN
      ? `  ${syntax.padEnd(FIRST_COLUMN)}${doc}`
      : [`  ${syntax}`, `  ${"".padEnd(FIRST_COLUMN)}${doc}`],
  );
  return ["", heading, ...lines];
}

/** "C-left" is shown as Ctrl-Left. */
const describeNamedKey = (name: string): string =>
  name
    .replace("C-", "Ctrl-")
    .replace("M-", "Alt-")
    .replace("pageup", "PgUp")
    .replace("pagedown", "PgDn")
    .replace(/\b[a-z]/, (letter) => letter.toUpperCase());

function keysOf({ keymap }: Workbench, { number, named = [] }: EditorFunction): string {
  // The arrows are among the named keys.
  const sequences = keymap.sequencesOf(number).filter((sequence) => !/^\x1b[[O]./.test(sequence));
  return [...sequences.map(describeSequence), ...named.slice(0, 1).map(describeNamedKey)].join(", ");
}

export function keyHelp(sed: Workbench): string[] {
  const sections = Object.entries(sed.topics).flatMap(([heading, functions]) =>
    section(
      heading,
      functions.map((declared) => ({ syntax: keysOf(sed, declared), doc: declared.doc })),
    ),
  );
  return ["^X is Ctrl-X. Esc and a number, before a key, give it a repeat count.", ...sections];
}

/** Shows a page of help or, if help is showing, closes it. */
export function toggleHelp(sed: Workbench, page: string[]): void {
  const text = ["SED help. PgDn shows more, and F1 goes back.", ...page].join(FM);
  const old = sed.state.buffers.find(({ kind, id }) => kind === "scratch" && id === HELP_BUFFER);
  const wasShowing = old === sed.buffer;
  if (old) sed.change(removeBuffer(old.number));
  if (!wasShowing) sed.change(addBuffer({ ...scratchBuffer(HELP_BUFFER, text), readOnly: true }));
}
