// A trigger's definition, as GT.M writes it: +^name(subscripts) -commands=S,K -xecute="code"
import { quote, QuotedReader } from "../../values/names";
import { toText } from "../../values/value";

export const COMMANDS = ["S", "K", "ZK", "ZTR"] as const;
export type TriggerCommand = (typeof COMMANDS)[number];

/** A range may be open at either end, and one value is a range of one. */
export type Choice = { pattern: string } | { from?: string; to?: string };

export interface Selector {
  /** The local that is given the subscript. */
  variable?: string;
  choices: Choice[];
}

/** It is stored as JSON. */
export interface Definition {
  global: string;
  selectors: Selector[];
  commands: TriggerCommand[];
  code: string;
  name?: string;
  options?: string;
  delimiter?: string;
  /** The delimiter was given by -zdelim. */
  inBytes?: boolean;
  pieces?: [from: number, to: number][];
}

export class DefinitionError extends Error {}

function refuse(message: string): never {
  throw new DefinitionError(message);
}

const COMMAND_NAMES: [RegExp, TriggerCommand][] = [
  [/^S(ET?)?$/, "S"],
  [/^(K(I(LL?)?)?|ZTK(I(LL?)?)?)$/, "K"],
  [/^(ZK(I(LL?)?)?|ZWI(THDRAW)?)$/, "ZK"],
  [/^ZTR(IGGER)?$/, "ZTR"],
];
const QUALIFIERS = ["commands", "delim", "name", "options", "pieces", "xecute", "zdelim"];
const OPTIONS = ["ISOLATION", "NOISOLATION", "CONSISTENCYCHECK", "NOCONSISTENCYCHECK"];
const MAX_PIECE = 32_767;

class DefinitionReader extends QuotedReader {
  constructor(
    private readonly source: string,
    utf8: boolean,
  ) {
    super(source, utf8);
  }

  /** Takes what a pattern that starts with ^ matches. */
  takeMatch(pattern: RegExp): RegExpExecArray | undefined {
    const found = pattern.exec(this.source.slice(this.at)) ?? undefined;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  selectors(): Selector[] {
    const selectors: Selector[] = [];
    if (!this.take("(")) return selectors;
    do {
      const variable = this.takeMatch(/^([%A-Za-z][A-Za-z0-9]*)=/)?.[1];
      const choices: Choice[] = [];
      do choices.push(this.choice());
      while (this.take(";"));
      selectors.push({ variable, choices });
    } while (this.take(","));
    return this.take(")") ? selectors : refuse("A subscript is not valid");
  }

  private choice(): Choice {
    if (this.take("*")) return {};
    const pattern = this.take("?") && this.takeMatch(/^(?:"[^"]*"|\((?:"[^"]*"|[^()"])*\)|[\w.])+/)?.[0];
    if (pattern) return { pattern };
    const from = this.bound();
    if (this.take(":")) return { from, to: this.bound() };
    return from === undefined ? refuse("A subscript is not valid") : { from, to: from };
  }

  private bound(): string | undefined {
    const value = this.value();
    return value === undefined ? undefined : toText(value);
  }
}

function piecesOf(text: string): [number, number][] {
  return text.split(";").map((range) => {
    const [, from, to = from] =
      /^(\d+)(?::(\d+))?$/.exec(range) ?? refuse(`The pieces ${text} are not valid`);
    if (Number(from) < 1 || Number(to) < Number(from) || Number(to) > MAX_PIECE)
      refuse(`The pieces ${text} are not valid`);
    return [Number(from), Number(to)];
  });
}

function commandsOf(text: string): TriggerCommand[] {
  const given = text
    .toUpperCase()
    .split(",")
    .map(
      (word) =>
        COMMAND_NAMES.find(([pattern]) => pattern.test(word))?.[1] ??
        refuse(`${word} is no command of a trigger`),
    );
  return COMMANDS.filter((command) => given.includes(command));
}

function optionsOf(text: string): string {
  const short = (word: string) => {
    const option = OPTIONS.find((each) => /^(NO)?[IC]/.test(word) && each.startsWith(word));
    return /^(NO)?./.exec(option ?? refuse(`${word} is no option`))![0];
  };
  return text.toUpperCase().split(",").map(short).join();
}

/** @param text What follows the + or -. Code of several lines follows `-xecute=<<` and a newline. */
export function parseDefinition(text: string, utf8: boolean): Definition {
  const reader = new DefinitionReader(text, utf8);
  const global =
    reader.takeMatch(/^\^[%A-Za-z][A-Za-z0-9]*/)?.[0].slice(0, 32) ?? refuse("A global's name is missing");
  const selectors = reader.selectors();
  const given = new Map<string, string>();
  while (!reader.takeMatch(/^\s*$/)) {
    const word =
      reader.takeMatch(/^\s+-([A-Za-z]+)=/)?.[1] ??
      refuse(`A qualifier is expected at column ${reader.at + 2}`);
    const name =
      QUALIFIERS.find((each) => each.startsWith(word.toLowerCase())) ?? refuse(`-${word} is no qualifier`);
    const value = /delim|xecute/.test(name)
      ? (reader.takeMatch(/^<<[ \t]*\n([^]*?\n)(?:>>\s*)?$/)?.[1] ?? reader.value())
      : reader.takeMatch(/^\S+/)?.[0];
    if (value === undefined || value === "") refuse(`The value of -${name} is not valid`);
    if (given.has(name)) refuse(`-${name} is given twice`);
    given.set(name, toText(value));
  }
  const [name, options, pieces] = [given.get("name"), given.get("options"), given.get("pieces")];
  const commands = commandsOf(given.get("commands") ?? refuse("COMMANDS value missing"));
  const delimiter = given.get("delim") ?? given.get("zdelim");
  if (name && !/^[%A-Za-z][A-Za-z0-9]{0,27}$/.test(name)) refuse(`${name} cannot be a trigger's name`);
  if (given.has("delim") && given.has("zdelim")) refuse("-delim and -zdelim cannot both be given");
  if (pieces && !delimiter) refuse("-pieces needs -delim or -zdelim");
  if (delimiter && !commands.includes("S")) refuse("A delimiter needs the command SET");
  return {
    global,
    selectors,
    commands,
    code: given.get("xecute") ?? refuse("XECUTE value missing"),
    name,
    options: options && optionsOf(options),
    delimiter,
    inBytes: given.has("zdelim"),
    pieces: pieces === undefined ? undefined : piecesOf(pieces),
  };
}

function formatChoice(choice: Choice, utf8: boolean): string {
  if ("pattern" in choice) return `?${choice.pattern}`;
  const [from, to] = [choice.from, choice.to].map((bound) => (bound === undefined ? "" : quote(bound, utf8)));
  return from === to ? from || "*" : `${from}:${to}`;
}

export function formatDefinition(definition: Definition, utf8: boolean): string {
  const { global, selectors, commands, code, name, options, delimiter, inBytes, pieces } = definition;
  const subscripts = selectors.map(
    ({ variable, choices }) =>
      (variable ? `${variable}=` : "") + choices.map((choice) => formatChoice(choice, utf8)).join(";"),
  );
  return [
    `+${global}${subscripts.length > 0 ? `(${subscripts.join()})` : ""}`,
    name && !name.includes("#") && `-name=${name}`,
    `-commands=${commands.join()}`,
    options && `-options=${options}`,
    delimiter && `-${inBytes ? "z" : ""}delim=${quote(delimiter, utf8)}`,
    pieces && `-pieces=${pieces.map(([from, to]) => (from === to ? from : `${from}:${to}`)).join(";")}`,
    `-xecute=${code.includes("\n") ? `<<\n${code}>>` : `"${code.replaceAll('"', '""')}"`}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The code as the lines of a routine. */
export const linesOf = ({ code }: Definition): string[] =>
  code.includes("\n") ? code.slice(0, -1).split("\n") : [` ${code}`];
