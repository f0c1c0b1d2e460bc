// The text of HELP, made from the declarations of verbs, builtins and topics.
import type { Builtin, Example } from "../src/builtins/declare";
import { topics } from "../src/builtins/library";
import { installPath } from "../src/host/install-path";
import { defaultDialect } from "../src/session/accounts/account-dialect";
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { DOT_COMMAND_HELP } from "./dot-commands";
import { topicGroups } from "./help-topics";
import { firstSentence, search } from "./help-topics/search";
import type { Topic } from "./help-topics/topic";

const INDENT = "  ";
const NAME_COLUMN = 18;
const VARIABLES = ["@", "VARIABLES", "@VARIABLES", "@-VARIABLES"];

type Page = Topic & { kind: string };

/** The others are the compiler's own. */
export const isDocumented = ({ name }: { name: string }): boolean => /^[A-Z!@]/.test(name);

const namesOf = ({ name, aliases = [] }: Page): string[] => [name, ...aliases];
const builtins = (): Builtin[] => Object.values(topics).flat().filter(isDocumented);

/** Those that the account's dialect adds, or gives another meaning. */
function vendorBuiltins(session: Session): Builtin[] {
  const name = defaultDialect(session);
  if (name === "QM") return [];
  const { VENDORS } = require("../src/dialects/vendors") as typeof import("../src/dialects/vendors");
  const latest = new Map(VENDORS[name].builtins.map((each) => [each.kind + each.name, each]));
  return [...latest.values()].filter(isDocumented);
}

const pagesOf = (session: Session): Page[] => [
  ...session.commands.verbs.map((verb): Page => ({
    ...verb,
    kind: "verb",
    examples: verb.example ? [[verb.example, ""]] : [],
  })),
  ...[...vendorBuiltins(session), ...builtins()].map((declared) => ({
    ...declared,
    kind: `QMBasic ${kindOf(declared)}`,
    syntax: syntaxOf(declared),
    examples: declared.examples.slice(0, 1),
  })),
  ...topicGroups().flatMap(({ kind, topics }) => topics.map((topic) => ({ ...topic, kind }))),
];

export const helpNames = (session: Session): string[] => [
  ...pagesOf(session).flatMap(namesOf),
  ...topicGroups().map(({ subjects }) => subjects[0]!),
  "VERBS",
  "QMBASIC",
  "VARIABLES",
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

const showExample = ([source, result]: Example): string[] => [
  "",
  "Example:",
  ...indented(source),
  ...(result === "" ? [] : ["gives", ...indented(result)]),
];

function describe({ name, aliases = [], kind, syntax, doc, examples }: Page, width: number): string[] {
  const also = aliases.length > 0 ? `, also ${aliases.join(", ")}` : "";
  return [
    `${name} (${kind}${also})`,
    "",
    ...indented(syntax),
    "",
    ...wrap(doc, width),
    ...examples.flatMap(showExample),
  ];
}

/** A line for each, with as much of its first sentence as fits. */
function summaries(pages: { name: string; doc: string }[], width: number): string[] {
  return pages.map(({ name, doc }) => {
    const line = `${INDENT}${name.padEnd(NAME_COLUMN)} ${firstSentence(doc).replaceAll("\n", " ")}`;
    return line.length < width
      ? line
      : `${line.slice(0, Math.max(width - 4, NAME_COLUMN)).replace(/\s+\S*$/, "")}...`;
  });
}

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

  HELP name              any verb, statement, function, keyword, code or topic
  HELP SEARCH words      everything that mentions them
  HELP VERBS             every verb
  HELP QMBASIC           every statement, function and @-variable
  HELP KEYWORDS          the keywords of queries
  HELP CONVERSIONS       conversion codes; also DIRECTIVES, VARIABLES and TOPICS
  HELP STACK             the dot commands, which edit and rerun earlier commands`;

export const whereTheManualIs = (): string =>
  `Queries, dictionaries and the rest are in the manual. Start with\n${installPath("docs", "tutorial.md")}`;

/** A directive or an @-variable is found without its first character, if nothing else has the name. */
function pagesNamed(pages: Page[], typed: string): Page[] {
  const named = (...spellings: string[]) =>
    pages.filter((page) => namesOf(page).some((name) => spellings.includes(name)));
  const tries = [
    named(typed, typed.replaceAll("-", ".")),
    named(`$${typed.replace(/^#/, "")}`, `@${typed}`),
    pages.filter(({ forms }) => forms?.test(typed)),
  ];
  return tries.find((found) => found.length > 0) ?? [];
}

function searchResults(pages: Page[], words: string, width: number): string[] {
  const found = search(pages, words);
  return found.length === 0
    ? []
    : [`These mention ${words}. HELP and a name explains one.`, "", ...summaries(found, width)];
}

/** The lines of help on a subject, or the overview. None if nothing even mentions the subject. */
export function helpOn(session: Session, subject: string): string[] {
  const { commands, terminal } = session;
  const { width } = terminal;
  const typed = upcase(subject.replace(/^(["'])(.+)\1$/, "$2")).replace(/\(\)$/, "");
  if (typed === "") return `${OVERVIEW}\n\n${whereTheManualIs()}`.split("\n");
  if (typed === "VERBS") return listTopics(commands.topics, width);
  if (typed === "QMBASIC") return listTopics(topics, width);
  if (typed === "STACK") return DOT_COMMAND_HELP.split("\n");
  const pages = pagesOf(session);
  const sought = /^SEARCH +(.+)/.exec(typed)?.[1];
  if (sought !== undefined) return searchResults(pages, sought, width);
  const sections = pagesNamed(pages, typed).map((page) => describe(page, width));
  const group = topicGroups().find(({ subjects }) => subjects.includes(typed));
  if (group) sections.push([group.title, ...summaries(group.topics, width)]);
  if (VARIABLES.includes(typed)) {
    const variables = builtins().filter((declared) => kindOf(declared) === "@-variable");
    sections.push([
      "@-variables",
      ...summaries(
        variables.sort((a, b) => (a.name < b.name ? -1 : 1)),
        width,
      ),
    ]);
  }
  if (sections.length === 0) return searchResults(pages, typed, width);
  return sections.flatMap((lines, at) => (at === 0 ? lines : ["", ...lines]));
}
