// Fills in each <<control, prompt text, check>> of a sentence.
import { Abort } from "../src/errors/errors";
import { callFunction, readVariable } from "../src/session/commands/command-state";
import { iconv } from "../src/session/conversions/convert";
import { readRecord } from "../src/session/files/read-record";
import type { Session } from "../src/session/session";
import { extract } from "../src/values/arrays/dynamic-array";
import { upcase } from "../src/values/characters/letter-case";
import { swapMarks } from "../src/values/marks";
import { matches } from "../src/values/patterns";
import { TclState } from "./flow";
import { splitParameters } from "./words";

interface Prompt {
  text: string;
  check: string | undefined;
  /** Set by a control that supplies the value, so that nobody is asked. */
  value: string | undefined;
  always: boolean;
  upper: boolean;
  /** Set if replies are to be collected until a null one. */
  separator: string | undefined;
  /** Screen control codes to send first. */
  display: string;
}

type Control = (session: Session, prompt: Prompt, ...groups: string[]) => void;

const commandWords = (session: Session): string[] =>
  splitParameters(session.state(TclState).paragraphSentence);
const unquote = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

/** A control that supplies a value. Its last group, if it has one for that, is the default. */
const supplies =
  (value: (session: Session, ...groups: string[]) => string | undefined): Control =>
  (session, prompt, ...groups) => {
    prompt.value =
      value(session, ...groups) || (groups.at(-1)?.startsWith(":") ? groups.at(-1)!.slice(1) : "");
  };

function readField(session: Session, list: string): string {
  const [name = "", id = "", ...positions] = splitElements(list).map(unquote);
  const record = readRecord(session, name, id) ?? "";
  const [field = 0, value = 0, subvalue = 0] = positions.map((position) => parseInt(position) || 0);
  return positions.length === 0 ? record : extract(record, field, value, subvalue);
}

function callSubroutine({ vm }: Session, list: string): string {
  const [name = "", ...args] = splitElements(list).map(unquote);
  return vm.text(vm.evaluate(name, ...args));
}

function screenCode(session: Session, code: string): string {
  if (code === "BELL") return "\x07";
  const position =
    code === "CLR" ? [-1] : code === "TOF" ? [0, 0] : code.split(",").map((part) => parseInt(part));
  return `${callFunction(session, "@", ...position)}`;
}

const CONTROLS: readonly (readonly [RegExp, Control])[] = [
  [/^A$/, (_, prompt) => (prompt.always = true)],
  [/^U$/, (_, prompt) => (prompt.upper = true)],
  [/^R(?:\((.*)\))?$/s, (_, prompt, separator = " ") => (prompt.separator = separator)],
  [
    /^@\((CLR|BELL|TOF|-?\d+(?:, *\d+)?)\)$/,
    (session, prompt, code) => (prompt.display += screenCode(session, code)),
  ],
  [/^I(\d+)$/, (session, prompt, n) => (prompt.value = commandWords(session)[+n - 1])],
  [/^C#$/, supplies((session) => `${commandWords(session).length}`)],
  [/^C(\d+)(:.*)?$/s, supplies((session, n) => commandWords(session)[+n - 1])],
  [
    /^C(\d+)-(\d+)(:.*)?$/s,
    supplies((session, m, n) =>
      commandWords(session)
        .slice(Math.max(+m - 1, 0), +n)
        .join(" "),
    ),
  ],
  [
    /^C(\d+)\+(:.*)?$/s,
    supplies((session, n) =>
      commandWords(session)
        .slice(Math.max(+n - 1, 0))
        .join(" "),
    ),
  ],
  [/^S(\d+)(:.*)?$/s, supplies((session, n) => splitParameters(readVariable(session, "@COMMAND")!)[+n - 1])],
  [/^L(10|\d)?$/, supplies((session, list = "0") => session.lists.next(+list))],
  [/^F\((.*)\)(:.*)?$/s, supplies(readField)],
  [/^SUBR\((.*)\)(:.*)?$/s, supplies(callSubroutine)],
  [/^SYSTEM\((\d+)\)$/, supplies((session, key) => `${callFunction(session, "SYSTEM", +key)}`)],
  [/^@([\w.$%-]+)(:.*)?$/s, supplies(readVariable)],
  [/^\$(\w+)(:.*)?$/s, supplies((_, name) => swapMarks(process.env[name] ?? ""))],
];

/** Splits at the commas that are outside brackets and outside quotes that start an element. */
function splitElements(text: string): string[] {
  const elements: string[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at]!;
    if (at === start && `"'`.includes(character)) at = Math.max(at, text.indexOf(character, at + 1));
    else if (character === "(") depth++;
    else if (character === ")" && depth > 0) depth--;
    else if (character === "," && depth === 0) {
      elements.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...elements, text.slice(start)];
}

function applyControl(session: Session, prompt: Prompt, element: string): boolean {
  for (const [pattern, control] of CONTROLS) {
    const match = pattern.exec(element.trim());
    if (!match) continue;
    control(session, prompt, ...match.slice(1));
    return true;
  }
  return false;
}

function parsePrompt(session: Session, source: string): Prompt {
  const prompt: Prompt = {
    text: "",
    check: undefined,
    value: undefined,
    always: false,
    upper: false,
    separator: undefined,
    display: "",
  };
  const elements = splitElements(source);
  let at = 0;
  // A last A, U or R can only be the prompt text.
  const isText = () => at === elements.length - 1 && /^[AUR]$/.test(elements[at]!);
  while (at < elements.length && !isText() && applyControl(session, prompt, elements[at]!)) at++;
  prompt.text = unquote(elements[at] ?? "");
  prompt.check =
    elements
      .slice(at + 1)
      .join(",")
      .trim() || undefined;
  return prompt;
}

/** A check is a conversion code in brackets, or patterns with OR between them. */
function passes(session: Session, reply: string, check: string): boolean {
  const code = /^\((.*)\)$/s.exec(check)?.[1];
  if (code === undefined) return check.split(" OR ").some((pattern) => matches(reply, pattern.trim()));
  iconv(session, reply, code);
  return session.status === 0;
}

function askOnce(session: Session, { text, check, upper, display, separator }: Prompt): string {
  const { terminal } = session;
  // Stacked DATA is for the command, not for its prompts.
  const stacked = terminal.data.splice(0);
  try {
    for (;;) {
      terminal.write(display);
      const typed = terminal.ask(`${text}=`);
      if (typed === "QUIT") throw new Abort();
      const reply = upper ? upcase(typed) : typed;
      if (check === undefined || (reply === "" && separator !== undefined)) return reply;
      if (passes(session, reply, check)) return reply;
      terminal.error("Invalid data");
    }
  } finally {
    for (const item of stacked) terminal.data.push(item);
  }
}

function ask(session: Session, prompt: Prompt): string {
  if (prompt.separator === undefined) return askOnce(session, prompt);
  const replies: string[] = [];
  for (let reply; (reply = askOnce(session, prompt)) !== "";) replies.push(reply);
  return replies.join(prompt.separator);
}

function valueOf(session: Session, source: string): string {
  const { replies } = session.state(TclState);
  const prompt = parsePrompt(session, source);
  const found =
    prompt.value ?? (prompt.always ? undefined : replies.get(prompt.text)) ?? ask(session, prompt);
  const value = prompt.upper ? upcase(found) : found;
  if (prompt.text !== "") replies.set(prompt.text, value);
  return value;
}

/** Inner prompts are filled in first. A value is never searched for further prompts. */
export function expandPrompts(session: Session, sentence: string): string {
  if (!sentence.includes("<<")) return sentence;
  const open = [""];
  for (const piece of sentence.split(/(<<(?!<)|>>)/)) {
    if (piece === "<<") open.push("");
    else {
      const text = piece === ">>" && open.length > 1 ? valueOf(session, open.pop()!) : piece;
      open[open.length - 1] += text;
    }
  }
  if (open.length > 1) session.terminal.error("Unterminated inline prompt");
  return open.join("<<");
}
