// Questions on the two bottom lines. A reply is a buffer of one line, edited with the usual functions.
import { upcase } from "../src/values/characters/letter-case";
import { FM, SM, TM, VM } from "../src/values/marks";
import { Cancelled, refuse } from "./refusal";
import { currentLine, type EditBuffer, scratchBuffer } from "./state/buffer";
import { erase, insert } from "./state/editing";
import { lineEnd, move } from "./state/motion";
import type { Question } from "./state/overlay";
import { INSERT, toNotation, type Stroke } from "./strokes";
import type { Workbench } from "./workbench";

const MAX_HISTORY = 100;
const QUOTED_MARKS: Readonly<Record<string, string>> = { V: VM, S: SM, T: TM };

export interface PromptOptions {
  /** A ready-made reply, which can be taken as it is, edited, or typed over. */
  offer?: string;
  place?: Question["place"];
  /** Newest first. Up and down walk it, and the reply is added to it. */
  history?: string[];
  /** What up (1) and down (-1) do instead. */
  cycle?(step: number): void;
}

/** Reads what follows the quote key, and gives the text to insert. */
export function readQuoted(sed: Workbench): string {
  const read = (message: string, what: () => string) => (sed.say(message), what());
  return sed.input.readText(() => {
    const next = () => read("Quote char", () => sed.readKey().text);
    const first = next();
    if (upcase(first) === "K")
      return read("Press key for which encoding is to be inserted", () =>
        toNotation(sed.input.readStroke().text),
      );
    if (!/^\d$/.test(first)) return QUOTED_MARKS[upcase(first)] ?? first;
    const digits = first + next() + next();
    if (!/^\d{3}$/.test(digits) || Number(digits) >= FM.charCodeAt(0))
      refuse("A character code is three digits, below 254");
    return String.fromCharCode(Number(digits));
  });
}

function textOf(sed: Workbench, stroke: Stroke): string | undefined {
  const token = sed.functionOf(stroke)?.token;
  if (token === "quote.char") return readQuoted(sed);
  const text =
    stroke.action === INSERT ? stroke.text : token === "insert.killed" ? sed.state.killed : undefined;
  return text?.split(FM, 1)[0];
}

function editReply(sed: Workbench, reply: EditBuffer, stroke: Stroke): EditBuffer {
  const declared = sed.functionOf(stroke);
  const edit = declared?.token === "kill.line" ? erase(lineEnd) : declared?.inPrompt;
  if (!edit) sed.console.beep();
  const edited = edit?.(reply) ?? reply;
  return edited.cursor.row === 0 ? edited : move(lineEnd)({ ...edited, cursor: reply.cursor });
}

function readReply(sed: Workbench, label: string, options: PromptOptions): string {
  const { offer = "", place = "status line", history = [], cycle } = options;
  let reply = scratchBuffer("", offer);
  let isOffer = true;
  let age = history[0] === offer ? 0 : -1;
  for (;;) {
    const question = { place, label, reply: currentLine(reply), cursor: reply.cursor.column };
    const stroke = sed.showing({ question }, () => sed.input.readStroke());
    const token = sed.functionOf(stroke)?.token;
    if (token === "newline") return currentLine(reply);
    if (token === "cancel") throw new Cancelled();
    if (token === "up.line" || token === "down.line") {
      const step = token === "up.line" ? 1 : -1;
      if (cycle) cycle(step);
      else if (history[age + step] !== undefined)
        [reply, isOffer] = [scratchBuffer("", history[(age += step)]), true];
      continue;
    }
    const text = textOf(sed, stroke);
    // Backspace on an offer takes its last character, as if it had just been typed.
    if (isOffer && token === "backspace") reply = move(lineEnd)(reply);
    reply =
      text === undefined ? editReply(sed, reply, stroke) : insert(text)(isOffer ? scratchBuffer("") : reply);
    isOffer = false;
  }
}

/** Throws Cancelled if the user abandons it. */
export function prompt(sed: Workbench, label: string, options: PromptOptions = {}): string {
  const reply = sed.input.readText(() => readReply(sed, label, options));
  const { history } = options;
  if (history && reply !== "") {
    const older = history.filter((entry) => entry !== reply).slice(0, MAX_HISTORY - 1);
    history.splice(0, history.length, reply, ...older);
  }
  return reply;
}

/** As prompt, but an empty reply abandons it too. */
export function demand(sed: Workbench, label: string, options?: PromptOptions): string {
  const reply = prompt(sed, label, options);
  if (reply === "") throw new Cancelled();
  return reply;
}

export function confirm(sed: Workbench, question: string): boolean {
  for (;;) {
    const reply = upcase(prompt(sed, `${question} `).trim());
    if (/^(Y|YES|N|NO)$/.test(reply)) return reply.startsWith("Y");
    sed.complain("Reply Y or N");
  }
}

/** Goes no further unless the user says yes. */
export function insist(sed: Workbench, question: string): void {
  if (!confirm(sed, question)) throw new Cancelled();
}
