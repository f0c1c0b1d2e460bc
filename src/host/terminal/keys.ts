// Turns what a terminal sends into keys. It knows the sequences of xterm, the VT series, rxvt and Linux.

export interface Key {
  /**
   * "text" for a character that can be typed into a line. Otherwise "enter", "tab", "backspace", "escape",
   * "up", "home", "pageup", "delete", "f1", "paste.start" and so on, or a letter. "C-", "M-" and "S-" come
   * first, in that order, for Ctrl, Alt and Shift. A sequence that means nothing is "unknown".
   */
  name: string;
  /** What the terminal sent. */
  text: string;
}

const ESCAPE = "\x1b";
const SEQUENCE = /^\x1b(?:\[\[([A-E])|[[O]([\d;]*)([@-Z^-~]))/;
const UNFINISHED = /^\x1b(?:\[\[?|[[O][\d;]*)?$/;

const CONTROLS: Readonly<Record<string, string>> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
  [ESCAPE]: "escape",
};

// prettier-ignore
const BY_LETTER: Readonly<Record<string, string>> = {
  A: "up", B: "down", C: "right", D: "left", H: "home", F: "end", M: "enter", Z: "S-tab",
  P: "f1", Q: "f2", R: "f3", S: "f4",
};

// prettier-ignore
const BY_NUMBER: Readonly<Record<string, string>> = {
  1: "home", 2: "insert", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end",
  11: "f1", 12: "f2", 13: "f3", 14: "f4", 15: "f5", 17: "f6", 18: "f7", 19: "f8", 20: "f9", 21: "f10",
  23: "f11", 24: "f12", 200: "paste.start", 201: "paste.end",
};

function sequenceName(parameters: string, last: string): string {
  const [number = "", modifiers = "1"] = parameters.split(";");
  const name = last === "~" ? BY_NUMBER[number] : BY_LETTER[last];
  if (!name) return "unknown";
  const held = Math.max(Number(modifiers) - 1, 0);
  return `${held & 4 ? "C-" : ""}${held & 2 ? "M-" : ""}${held & 1 ? "S-" : ""}${name}`;
}

function plainKey(input: string): Key {
  const code = input.codePointAt(0)!;
  const text = String.fromCodePoint(code);
  const name = CONTROLS[text] ?? (code < 32 ? `C-${String.fromCharCode(code + 64).toLowerCase()}` : "text");
  return { name, text };
}

/** Whether the input is the start of a sequence, so that more is worth a short wait. */
export const isUnfinishedKey = (input: string): boolean => UNFINISHED.test(input);

/** The first key of the input, which must not be empty. */
export function decodeKey(input: string): Key {
  if (input[0] !== ESCAPE || input.length === 1 || input[1] === ESCAPE) return plainKey(input);
  const match = SEQUENCE.exec(input);
  if (match) {
    const [text, linuxKey, parameters = "", last = ""] = match;
    return { name: linuxKey ? `f${linuxKey.charCodeAt(0) - 64}` : sequenceName(parameters, last), text };
  }
  const { name, text } = plainKey(input.slice(1));
  return { name: `M-${name === "text" ? text : name}`, text: ESCAPE + text };
}
