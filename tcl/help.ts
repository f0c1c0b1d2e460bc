// The text of HELP, made from the declarations of verbs and builtins.
import type { Builtin, Example } from "../src/builtins/declare";
import { topics } from "../src/builtins/library";
import { installPath } from "../src/host/install-path";
import type { VerbHelp } from "../src/session/commands/command-processor";
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { DOT_COMMAND_HELP } from "./dot-commands";

const INDENT = "  ";

/** The others are the compiler's own. */
export const isDocumented = ({ name }: { name: string }): boolean => /^[A-Z!@]/.test(name);

const namesOf = ({ name, aliases = [] }: VerbHelp | Builtin): string[] => [name, ...aliases];
const builtins = (): Builtin[] => Object.values(topics).flat().filter(isDocumented);

export const helpNames = (session: Session): string[] => [
  ...[...session.commands.verbs, ...builtins()].flatMap(namesOf),
  "VERBS",
  "QMBASIC",
  "STACK",
];

export function syntaxOf(declared: Builtin): string {
  if ("syntax" in declared) return declared.syntax;
  if (declared.kind === "atCell" || /^@./.test(declared.name)) return declared.name;
  const written = declared.params.filter(({ type }) => type !== "mode" && type !== "clause");
  const params = written.map(({ name, optional, list }, at) => {
    const text = `${at > 0 ? ", " : ""}${name}${list ? "..." : ""}`;
    return optional ? `${at > 0 ? " " : ""}{${text}}` : text;
  });
  return `${declared.name}(${params.join("")})`;
}

export const kindOf = ({ kind, name }: Builtin): string =>
  /^@./.test(name) ? "@-variable" : kind === "function" ? "function" : "statement";

function wrap(text: string, width: number, indent = ""): string[] {
  return text.split("\n").flatMap((paragraph) => {
    const lines = [indent];
    for (const word of paragraph.split(" ")) {
      const line = lines.at(-1)!;
      if (line !== indent && line.length + word.length >= width - 1) lines.push(indent + word);
      else lines[lines.length - 1] = line === indent ? line + word : `${line} ${word}`;
    }
    return lines;
  });
}

const indented = (text: string): string[] => text.split("\n").map((line) => INDENT + line);

function describe(declared: VerbHelp | Builtin, kind: string, syntax: string, width: number): string[] {
  const { name, aliases = [], doc } = declared;
  const also = aliases.length > 0 ? `, also ${aliases.join(", ")}` : "";
  return [`${name} (${kind}${also})`, "", ...indented(syntax), "", ...wrap(doc, width)];
}

const showExample = ([source, result]: Example): string[] => [
  "",
  "Example:",
  ...indented(source),
  ...(result === "" ? [] : ["gives", ...indented(result)]),
];

const describeVerb = (verb: VerbHelp, width: number): string[] => [
  ...describe(verb, "verb", verb.syntax, width),
  ...(verb.example === undefined ? [] : showExample([verb.example, ""])),
];

const describeBuiltin = (declared: Builtin, width: number): string[] => [
  ...describe(declared, `QMBasic ${kindOf(declared)}`, syntaxOf(declared), width),
  ...declared.examples.slice(0, 1).flatMap(showExample),
];

function listTopics(groups: Readonly<Record<string, readonly { name: string }[]>>, width: number): string[] {
  return Object.entries(groups).flatMap(([topic, members]) => {
    const names = [...new Set(members.filter(isDocumented).map(({ name }) => name))].sort();
    return names.length === 0
      ? []
      : [upcase(topic[0]!) + topic.slice(1), ...wrap(names.join(" "), width, INDENT)];
  });
}

const OVERVIEW = `Type a command, in upper or lower case. Tab completes names, Up and Ctrl-R find earlier commands.

  LISTF                  the files of this account
  LIST file              the records of a file; LIST DICT file gives its fields
  SED BP name            edit a program
  BASIC BP name          compile it
  RUN BP name            run it
  OFF                    log out

  HELP name              any verb, QMBasic statement, function or @-variable
  HELP VERBS             every verb
  HELP QMBASIC           every statement, function and @-variable
  HELP STACK             the dot commands, which edit and rerun earlier commands`;

export const whereTheManualIs = (): string =>
  `Queries, dictionaries, conversion codes and the rest are in the manual. Start with\n${installPath("docs", "tutorial.md")}`;

/** The lines of help on a subject, or the overview. None if there is no such subject. */
export function helpOn(session: Session, subject: string): string[] {
  const { commands, terminal } = session;
  const { width } = terminal;
  const typed = upcase(subject).replace(/\(\)$/, "");
  if (typed === "") return `${OVERVIEW}\n\n${whereTheManualIs()}`.split("\n");
  if (typed === "VERBS") return listTopics(commands.topics, width);
  if (typed === "QMBASIC") return listTopics(topics, width);
  if (typed === "STACK") return DOT_COMMAND_HELP.split("\n");
  const isWanted = (declared: VerbHelp | Builtin) =>
    namesOf(declared).some((name) => name === typed || name === typed.replaceAll("-", "."));
  const pages = [
    ...commands.verbs.filter(isWanted).map((verb) => describeVerb(verb, width)),
    ...builtins()
      .filter(isWanted)
      .map((declared) => describeBuiltin(declared, width)),
  ];
  return pages.flatMap((page, at) => (at === 0 ? page : ["", ...page]));
}
