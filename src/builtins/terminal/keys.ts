// Reading single keys.
import { Status } from "../../errors/status";
import type { Key } from "../../host/terminal/keys";
import type { Session } from "../../session/session";
import { FM, VM } from "../../values/marks";
import { flag } from "../../values/value";
import { builtin, statement } from "../declare";
import { inputIsWaiting, timeoutOf } from "./input";

/** The codes of KEYIN.H. */
// prettier-ignore
const KEY_CODES: Readonly<Record<string, number>> = {
  backspace: 8, enter: 13, left: 203, right: 204, up: 205, down: 206, pageup: 207, pagedown: 208, home: 209,
  end: 210, insert: 211, delete: 212, "S-tab": 213, "C-pageup": 214, "C-pagedown": 215, "C-home": 216,
  "C-end": 217,
};
const F1_CODES: Readonly<Record<string, number>> = { "": 128, "C-": 140, "M-": 152, "S-": 164 };

/** KEYCODE()'s number for a key, if it has one. */
export function keyCode({ name, text }: Key): number | undefined {
  const [, held = "", number] = /^(.-)?f(\d+)$/.exec(name) ?? [];
  if (number) return F1_CODES[held]! + Number(number) - 1;
  return KEY_CODES[name] ?? ([...text].length === 1 ? text.codePointAt(0) : undefined);
}

/** BINDKEY()'s sequences, and the codes that they give. */
class KeyBindings {
  codes = new Map<string, number>();
}

const BindAction = { UNBIND: 0, LIST: -1, RESTORE: -2 } as const;

/** Whether a key has come. If not, STATUS() says why. */
function keyHasCome(session: Session, seconds?: number): boolean {
  const { keyboard, interactive } = session.terminal;
  const timeoutMs = timeoutOf(seconds);
  const found = keyboard.waitForInput(timeoutMs);
  if (found === "end" && (interactive || !timeoutMs)) session.terminal.abortAtEnd();
  session.status = found === "input" ? 0 : found === "end" ? Status.EOF : Status.TIMEOUT;
  session.terminal.display.noteReply(false);
  return found === "input";
}

const readCharacter = (session: Session, seconds?: number): string =>
  keyHasCome(session, seconds) ? session.terminal.keyboard.takeCharacter() : "";

function readKeyCode(session: Session, seconds?: number): string {
  const { keyboard } = session.terminal;
  while (keyHasCome(session, seconds)) {
    for (const [sequence, code] of session.state(KeyBindings).codes) {
      if (keyboard.takeSequence(sequence)) return String.fromCharCode(code);
    }
    const key = keyboard.readKey();
    const code = typeof key === "string" ? undefined : keyCode(key);
    if (code !== undefined) return String.fromCodePoint(code);
  }
  return "";
}

function bindKey(session: Session, text: string, action: number): string | number {
  const bindings = session.state(KeyBindings);
  const { codes } = bindings;
  if (action === BindAction.LIST) return [[...codes.keys()].join(VM), [...codes.values()].join(VM)].join(FM);
  if (action === BindAction.RESTORE) {
    const [sequences = [], numbers = []] = text.split(FM).map((field) => field.split(VM).filter(Boolean));
    bindings.codes = new Map(sequences.map((sequence, index) => [sequence, Number(numbers[index])]));
    return 1;
  }
  if (action === BindAction.UNBIND) return flag(codes.delete(text));
  if (action < 0 || text === "") return 0;
  codes.set(text, action);
  return 1;
}

export const keys = [
  builtin({
    name: "KEYIN",
    aliases: ["KEYINC", "KEYINR"],
    params: ["seconds?: number"],
    returns: "text",
    doc: "Reads one character from the keyboard, without showing it. If the time runs out it gives a null string, with STATUS() ER$TIMEOUT.",
    examples: [["LEN(KEYIN(0.01))", "0"]],
    run: readCharacter,
  }),
  builtin({
    name: "KEYCODE",
    params: ["seconds?: number"],
    returns: "text",
    doc: "As KEYIN(), but an arrow, function or editing key gives the one character whose code KEYIN.H names, such as CHAR(K$UP).",
    examples: [["LEN(KEYCODE(0.01))", "0"]],
    run: readKeyCode,
  }),
  builtin({
    name: "KEYINV",
    aliases: ["KEYINCV"],
    params: ["seconds?: number"],
    returns: "number",
    doc: "As KEYIN(), but gives the character's code, or 0 if the time runs out.",
    examples: [["KEYINV(0.01)", "0"]],
    run: (session, seconds) => readCharacter(session, seconds).codePointAt(0) ?? 0,
  }),
  builtin({
    name: "KEYCODEV",
    params: ["seconds?: number"],
    returns: "number",
    doc: "As KEYCODE(), but gives the character's code, or 0 if the time runs out.",
    examples: [["KEYCODEV(0.01)", "0"]],
    run: (session, seconds) => readKeyCode(session, seconds).codePointAt(0) ?? 0,
  }),
  builtin({
    name: "INPUTBLK",
    params: ["length: int"],
    returns: "text",
    doc: "Reads so many characters, line ends included, without showing them. It gives fewer if the input ends first.",
    examples: [["LEN(INPUTBLK(8))", "0"]],
    run({ terminal: { keyboard } }, length) {
      let block = "";
      while (block.length < length && keyboard.waitForInput() === "input") block += keyboard.takeCharacter();
      return block;
    },
  }),
  builtin({
    name: "KEYREADY",
    params: [],
    returns: "number",
    doc: "Whether anything has been typed ahead or stacked by DATA.",
    examples: [['DATA "x"\nCRT KEYREADY()', "1"]],
    run: (session) => flag(inputIsWaiting(session)),
  }),
  builtin({
    name: "BINDKEY",
    params: ["sequence: text", "action: int"],
    doc: "Makes KEYCODE() give the character numbered action for a sequence of characters, and says whether it could. Action 0 removes the binding, -1 gives all the bindings made, and -2 restores such a list.",
    examples: [['BINDKEY(CHAR(27):"x", 218)', "1"]],
    run: bindKey,
  }),
  statement({
    name: "IN",
    syntax: "IN variable {FOR tenths {THEN ...} {ELSE ...}}",
    params: ["target: variable", "tenths?: number"],
    doc: "Reads one character and gives its code. ELSE is taken if none comes in so many tenths of a second.",
    examples: [['IN CODE FOR 1 ELSE CRT "no key"', "no key"]],
    run(session, target, tenths = 0) {
      const character = readCharacter(session, tenths / 10);
      target.set(character.codePointAt(0) ?? "");
      return character !== "";
    },
  }),
];
