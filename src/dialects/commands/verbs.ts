// The vendors' everyday commands, as QM would say them.
import type { VendorName } from "../../bytecode/dialects";
import { CommandError } from "../../errors/command-error";
import type { Translated } from "../../session/accounts/account-dialect";
import { splitWords } from "../../session/commands/words";
import type { Session } from "../../session/session";
import { FM } from "../../values/marks";
import type { OptionName } from "../../values/options";
import { onPath } from "./executing";

interface Command {
  vendor: VendorName;
  session: Session;
  /** What follows the verb, as it was typed. */
  tail: string;
  /** The same as words, without the options in brackets, whose letters are here in upper case. */
  words: string[];
  letters: string;
}

type Translate = (command: Command) => string | string[] | undefined;

const say = (...words: (string | false | undefined)[]): string => words.filter(Boolean).join(" ");
const has = (words: string[], pattern: RegExp): boolean => words.some((word) => pattern.test(word));
const without = (words: string[], pattern: RegExp): string[] => words.filter((word) => !pattern.test(word));
const isPick = (vendor: VendorName): boolean => vendor === "D3" || vendor === "JBASE";

/** Sizes and layouts of the vendors' own file formats. */
const TUNING =
  /^(\d+(,\d*)*|TYPE|\w+=.*|DYNAMIC|STATIC|KEYONLY|KEYDATA|WHOLEFILE|RECOVERABLE|OVERFLOW|(32|64)BIT|GENERAL|SEQ\.NUM|RECORD\.SIZE|MINIMIZE\.SPACE|MULTIFILE)$/i;

function createFile({ vendor, words, letters }: Command): string {
  const plain = without(words, /^(DIR|MULTIDIR)$/i);
  const nameAt = plain.findIndex((word) => !/^(DICT|DATA|MULTIFILE)$/i.test(word));
  const settings = plain.slice(nameAt + 1);
  // UniVerse's file types 1 and 19 are directories. The type comes first, or in Pick's form third.
  const type = settings.some((word) => word.includes(",")) ? settings.at(-1)?.split(",")[2] : settings[0];
  const isDirectory =
    plain.length < words.length ||
    has(settings, /^TYPE=(UD|DIR)/i) ||
    (vendor === "UNIVERSE" && (type === "1" || type === "19"));
  const ignoresCase =
    vendor === "D3" && !letters.includes("S") && !has(settings, /^(DIRECTORY|CASE|NO\.CASE)$/i);
  // A word that QM's own settings take keeps its number.
  const kept = settings.filter(
    (word, at) =>
      !TUNING.test(word) ||
      /^(MINIMUM\.MODULUS|GROUP\.SIZE|LARGE\.RECORD|(SPLIT|MERGE)\.LOAD)$/i.test(settings[at - 1] ?? ""),
  );
  return say(
    "CREATE.FILE",
    ...without(plain.slice(0, nameAt), TUNING),
    plain[nameAt],
    ...kept,
    isDirectory && "DIRECTORY",
    ignoresCase && "NO.CASE",
  );
}

const compile = ({ words }: Command): string => say("BASIC", ...without(words, /^[-+][\w$]/));

const withoutSuffix = (id: string): string => id.replace(/\.(b|jabba)$/, "");

function programsNamed({ session }: Command, file: string, named: string[]): string[] {
  if (named.length === 0) return session.lists.take(0);
  const objects = named[0] === "*" ? session.files.open(`${file}.OUT`) : undefined;
  try {
    return objects ? [...objects.ids()].sort() : named;
  } finally {
    objects?.close();
  }
}

/** D3's entry, and UniData's DIRECT one, point at the object code, as QM's LOCAL does. */
function catalogue(command: Command): string | string[] {
  const { vendor, words } = command;
  const [file, ...named] = without(
    words,
    /^(-\w.*|DIRECT|LOCAL|GLOBAL|FORCE|COMPLETE|NEWVERSION|NO\.QUERY)$/i,
  );
  const scope = has(words, /^GLOBAL$/i)
    ? "GLOBAL"
    : (vendor === "D3" || has(words, /^(DIRECT|LOCAL)$/i)) && "LOCAL";
  const ids = file !== undefined && isPick(vendor) ? programsNamed(command, file, named) : [];
  if (ids.length === 0) return say("CATALOGUE", file, ...named, scope, "NO.QUERY");
  return ids.map((id) => say("CATALOGUE", file, withoutSuffix(id), id, scope, "NO.QUERY"));
}

function deletion(session: Session, name: string): string {
  const scope = session.catalogue.scopeOf(name.toUpperCase());
  return say("DELETE.CATALOGUE", name, scope !== "private" && scope);
}

function decatalogue(command: Command): string[] {
  const [file = "", ...named] = command.words;
  return programsNamed(command, file, named).map((id) => deletion(command.session, withoutSuffix(id)));
}

/** D3 and jBASE index a field by its number, where QM needs a dictionary item. */
function createIndex({ vendor, session, words }: Command): string | undefined {
  if (!isPick(vendor)) return undefined;
  const [file = "", name = "", by, written] = without(words, /^-/);
  const [, several, number] = /^(M|A;?)?(\d+)$/i.exec(written ?? name) ?? [];
  if (number === undefined) return say("MAKE.INDEX", ...without(words, /^(-|BY$)/i));
  const dictionary = session.files.open(file, { dict: true });
  if (!dictionary) throw new CommandError(`${file} has no dictionary to hold the definition of the index`);
  try {
    const location = dictionary.read(name)?.split(FM)[1];
    if (location !== undefined && location !== number)
      throw new CommandError(`${name} is in the dictionary already, and is not field ${number}`);
    const format = /R$/i.test(by ?? "") ? "10R" : "10L";
    if (location === undefined)
      dictionary.write(name, ["D", number, "", "", format, several ? "M" : "S"].join(FM));
  } finally {
    dictionary.close();
  }
  return say("MAKE.INDEX", file, name);
}

const sameAs =
  (verb: string): Translate =>
  ({ words }) =>
    say(verb, ...words);

const withoutEffect =
  (verb: string, why: string): Translate =>
  ({ session }) => {
    session.terminal.error(`${verb} has no effect in Fieldmark: ${why}`);
    return [];
  };

// prettier-ignore
const SYNONYMS: Readonly<Record<string, string>> = {
  AE: "ED", BYE: "QUIT", CLEARDATA: "CLEAR.DATA", CLEARPROMPTS: "CLEAR.PROMPTS", CLEARSELECT: "CLEAR.SELECT", ED: "ED", EDIT: "ED",
  "FILE.STAT": "ANALYSE.FILE", ISTAT: "ANALYSE.FILE", JED: "SED", JSTAT: "ANALYSE.FILE", "LIST.DICT": "LISTDICT", LISTFILES: "LISTF",
  LISTUSER: "LISTU", LO: "QUIT", "PORT.STATUS": "PSTAT", "SHOW.ITEM.LOCKS": "LIST.READU", TO: "LOGTO", WHERE: "LISTU",
  "CLEAR.FILE": "CLEAR.FILE", "DELETE.FILE": "DELETE.FILE",
};

const TRANSLATIONS: Readonly<Record<string, Translate>> = {
  ...Object.fromEntries(Object.entries(SYNONYMS).map(([name, verb]) => [name, sameAs(verb)])),
  "CREATE.FILE": createFile,
  CT: ({ tail }) => `CT${tail}`,
  DELETE: ({ tail }) => `DELETE${tail}`,
  BASIC: compile,
  COMPILE: compile,
  CATALOG: catalogue,
  "COMPILE.CATALOG": (command) => [compile(command), catalogue(command)].flat(),
  DECATALOG: decatalogue,
  "CREATE.INDEX": createIndex,
  "LIST.INDEX": ({ words }) => say("LIST.INDEX", ...words, words.length === 1 && "ALL"),
  "DELETE.CATALOG": ({ session, words }) => (words.length === 1 ? deletion(session, words[0]!) : undefined),
  COPY: ({ words, tail }) =>
    /^FROM$/i.test(words[0] ?? "") ? `COPY${tail.replace(/\bSQUAWK\b/i, "REPORTING")}` : `COPYP${tail}`,
  "RENAME.FILE": ({ words }) => (words.length === 2 ? say("CNAME", words[0], "TO", words[1]) : undefined),
  RESIZE: withoutEffect("RESIZE", "files size themselves"),
  "UDT.OPTIONS": withoutEffect("UDT.OPTIONS", "the nearest thing is OPTION"),
  ECLTYPE: withoutEffect("ECLTYPE", "commands are taken in either form"),
  BASICTYPE: withoutEffect("BASICTYPE", "put BASICTYPE P in the VOC record $BASIC.OPTIONS"),
};

const QUERY_VERBS = /^(LIST|SORT|S?SELECT|COUNT|SUM|STAT|S?REFORMAT|SEARCH|(LIST|SORT)\.(ITEM|LABEL))$/;

// prettier-ignore
const QUERY_WORDS: Readonly<Record<string, string>> = {
  CNV: "CONV", "NI.SUPP": "COUNT.SUP", "NI.SUP": "COUNT.SUP", "COUNT.SUPP": "COUNT.SUP", "COL.SUPP": "COL.SUP", NOPAGE: "NO.PAGE",
  SAMPLING: "SAMPLE", "DBL.SPACE": "DBL.SPC", AVERAGING: "AVERAGE",
};

const PICK_QUERIES: OptionName[] = [
  "PICK.WILDCARD",
  "PICK.IMPLIED.EQ",
  "PICK.BREAKPOINT",
  "PICK.GRAND.TOTAL",
  "WITH.IMPLIES.OR",
];

/** A word that names a field stays as it is. */
function query(session: Session, sentence: string): string {
  const [, first = "", second = ""] = sentence.trim().split(/\s+/);
  return sentence.replace(/"[^"]*"|'[^']*'|\S+/g, (word) => {
    const spelling = word.toUpperCase().replaceAll("-", ".");
    if (!Object.hasOwn(QUERY_WORDS, spelling) || word === first || session.files.vocEntry(word)) return word;
    const dictionary = session.files.open(/^DICT$/i.test(first) ? second : first, { dict: true });
    const isField = dictionary?.read(word) !== undefined;
    dictionary?.close();
    return isField ? word : QUERY_WORDS[spelling]!;
  });
}

/** An account's own verb, paragraph or program of the same name is left to mean what it does. */
export function translateCommand(
  vendor: VendorName,
  session: Session,
  sentence: string,
): Translated | undefined {
  const [, word = "", tail = ""] = /^(\S+)(.*)$/s.exec(sentence) ?? [];
  const entry = session.files.vocEntry(word);
  const isBuiltIn = entry?.fields.includes("IN") || (entry?.type === "K" && !entry.fields[2]);
  if (
    entry
      ? !isBuiltIn
      : session.catalogue.scopeOf(word) || session.catalogue.scopeOf(word.replaceAll("-", "."))
  )
    return undefined;
  const name = word.toUpperCase().replaceAll("-", ".");
  if (QUERY_VERBS.test(name))
    return { sentences: [query(session, sentence)], options: isPick(vendor) ? PICK_QUERIES : [] };
  if (!Object.hasOwn(TRANSLATIONS, name)) {
    const isVerb =
      entry || session.commands.verbs.some((verb) => verb.name === name || verb.aliases?.includes(name));
    return vendor === "JBASE" && !isVerb && onPath(session, word)
      ? { sentences: [`SH ${sentence}`] }
      : undefined;
  }
  const [options = "", letters = ""] = /\s\(([^()'"]*)\)?\s*$/.exec(tail) ?? [];
  const words = splitWords(tail.slice(0, tail.length - options.length)).map(({ typed }) => typed);
  const translated = TRANSLATIONS[name]!({ vendor, session, tail, words, letters: letters.toUpperCase() });
  if (translated === undefined) return undefined;
  return { sentences: [translated].flat(), options: isPick(vendor) ? ["NO.SEL.LIST.QUERY"] : [] };
}
