// The commands that edit the command stack: .L, .X and their kin.
import { CommandError } from "../src/errors/command-error";
import type { VocEntry } from "../src/session/files/voc-entries";
import { readVocEntry } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { confirm } from "../src/session/terminal/confirm";
import { upcase } from "../src/values/characters/letter-case";
import { FM } from "../src/values/marks";
import { CommandStack } from "./command-stack";
import { readEntry } from "./resolve";

interface DotCommand {
  session: Session;
  stack: CommandStack;
  /** The number after the letter, if there is one. */
  number: number | undefined;
  /** What follows the number, with any space before it. */
  tail: string;
  words: string[];
}

export const DOT_COMMAND_HELP = `.An text       Append the text to entry n
.Cn/old/new/G  Change old to new in entry n; with G, wherever it occurs
.Dn            Delete entry n
.D name        Delete a sentence or paragraph from the VOC
.In text       Insert the text as entry n
.Ln            List the last n entries, 20 by default
.L name        List a VOC entry
.Rn            Copy entry n to the top of the stack
.R name        Put the lines of a sentence or paragraph on the stack
.S name m n    Save entries m to n in the VOC, as a sentence or paragraph
.Un            Put entry n in upper case
.Xn            Run entry n
.X file id     Run the sentence, paragraph or PROC in a record
n is 1 if it is left out. A command that ends with ? goes on the stack without being run.`;

const LISTED_BY_DEFAULT = 20;

const formatError = (): CommandError => new CommandError("Format error in stack command");
const numbered = (position: number, text: string): string => `${`${position}`.padStart(2, "0")}  ${text}`;

function entryAt(stack: CommandStack, position = 1): string {
  const entry = stack.entries[position - 1];
  if (entry === undefined) throw new CommandError("Stack position error");
  return entry;
}

function edit({ session, stack, number = 1 }: DotCommand, change: (entry: string) => string): void {
  const changed = change(entryAt(stack, number));
  stack.splice(number, 1, [changed]);
  session.terminal.writeLine(numbered(number, changed));
}

function namedEntry({ session, words }: DotCommand): VocEntry {
  const entry = session.files.vocEntry(words[0]!);
  if (!entry) throw new CommandError(`'${words[0]}' not found in VOC`);
  return entry;
}

function checkIsStored(entry: VocEntry): VocEntry {
  if (entry.type === "S" || entry.type === "PA") return entry;
  throw new CommandError(`VOC record '${entry.id}' is not a sentence or a paragraph`);
}

function change(command: DotCommand): void {
  const [delimiter] = command.tail;
  const [old, replacement, flags = ""] = delimiter ? command.tail.slice(1).split(delimiter) : [];
  if (old === undefined || replacement === undefined || !/^G?$/i.test(flags.trim())) throw formatError();
  const everywhere = flags.trim() !== "" && old !== "";
  edit(command, (entry) =>
    everywhere ? entry.split(old).join(replacement) : entry.replace(old, () => replacement),
  );
}

function remove(command: DotCommand): void {
  const { session, stack, number = 1, words } = command;
  if (words.length === 0) {
    entryAt(stack, number);
    return stack.splice(number, 1);
  }
  const { id } = checkIsStored(namedEntry(command));
  if (confirm(session, `Delete VOC record '${id}'? `)) session.files.voc.delete(id);
}

function insert({ stack, number = 1, tail }: DotCommand): void {
  if (tail.trim() === "") throw formatError();
  if (number !== 1) entryAt(stack, number - 1);
  stack.splice(number, 0, [tail.trimStart()]);
}

function list(command: DotCommand): void {
  const { session, stack, number = LISTED_BY_DEFAULT, words } = command;
  const entry = words.length > 0 ? namedEntry(command) : undefined;
  const lines = entry
    ? [entry.id, ...entry.fields.map((field, at) => `${`${at + 1}`.padStart(3, "0")}  ${field}`)]
    : stack.entries
        .slice(0, number)
        .map((text, at) => numbered(at + 1, text))
        .reverse();
  for (const line of lines) session.terminal.writeLine(line);
}

function recall(command: DotCommand): void {
  const { session, stack, number, words } = command;
  if (words.length === 0) {
    stack.splice(1, 0, [entryAt(stack, number)]);
    return session.terminal.writeLine(numbered(number ?? 1, entryAt(stack)));
  }
  const { id, fields } = checkIsStored(namedEntry(command));
  stack.splice(1, 0, fields.slice(1).reverse());
  session.terminal.writeLine(`${fields.length - 1} lines loaded from VOC record '${id}'`);
}

function save({ session, stack, number = 1, words }: DotCommand): void {
  const [name, first = `${number}`, last = first, ...extra] = words;
  if (name === undefined || extra.length > 0 || !/^\d+ \d+$/.test(`${first} ${last}`)) throw formatError();
  const [newest, oldest] = [Math.min(+first, +last), Math.max(+first, +last)];
  for (const position of [newest, oldest]) entryAt(stack, position);
  const lines = stack.entries.slice(newest - 1, oldest).reverse();
  const { voc } = session.files;
  if (readVocEntry(voc, name) && !confirm(session, `Overwrite VOC record '${name}'? `)) return;
  voc.write(name, [lines.length === 1 ? "S" : "PA", ...lines].join(FM));
}

function execute({ session, stack, number, words }: DotCommand): string {
  if (words.length === 0) {
    const sentence = entryAt(stack, number);
    stack.push(sentence);
    if (session.terminal.interactive) session.terminal.writeLine(sentence);
    return sentence;
  }
  if (words.length !== 2) throw formatError();
  const entry = readEntry(session, words[0]!, words[1]!);
  if (typeof entry !== "object")
    throw new CommandError(entry ? "File not found" : "Command record not found");
  return [entry.type === "S" ? "PA" : entry.type, ...entry.fields.slice(1)].join(FM);
}

const DOT_COMMANDS: Readonly<Record<string, (command: DotCommand) => string | void>> = {
  A: (command) => edit(command, (entry) => entry + command.tail.replace(/^ /, "")),
  C: change,
  D: remove,
  I: insert,
  L: list,
  R: recall,
  S: save,
  U: (command) => edit(command, upcase),
  X: execute,
  "?": ({ session }) => DOT_COMMAND_HELP.split("\n").forEach((line) => session.terminal.writeLine(line)),
};

/** Gives the commands to run, if it calls for any. */
export function runDotCommand(session: Session, typed: string): string | undefined {
  const [, letter = "", digits = "", tail = ""] = /^\.(.)(\d*)(.*)/s.exec(typed)!;
  const run = DOT_COMMANDS[letter.toUpperCase()];
  if (!run || (!/[AC]/i.test(letter) && /^\S/.test(tail))) throw formatError();
  const number = digits === "" ? undefined : Number(digits);
  const words = tail.split(" ").filter(Boolean);
  return run({ session, stack: session.state(CommandStack), number, tail, words }) ?? undefined;
}
