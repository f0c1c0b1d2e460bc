// A definition as text files: one for the account, and one for each hashed file. The same account gives the same bytes.
import fs from "node:fs";
import path from "node:path";
import { CommandError } from "../../errors/command-error";
import { makeDirectory, readBytes, removeFile, replaceFile, statOf } from "../../host/files";
import { CATALOGUE_SCOPES, isCallName } from "../../session/programs/catalogue";
import { fileNameOf } from "../../store/file-names";
import { type Trigger, TriggerMode } from "../../store/store";
import { decodeText } from "../../values/characters/encodings";
import { FM, swapMarks } from "../../values/marks";
import {
  type Definition,
  DEFINITION_FOLDER,
  emptyDefinition,
  emptyDesign,
  type HashedDesign,
  inAccount,
  type Site,
} from "./definition";
import { type ReadStatement, readStatements, statementLines } from "./notation";

const FORMAT = "1";
const ACCOUNT_TEXT = "account.txt";
const FILES_FOLDER = "files";
/** Paragraphs, PROCs and sentences. */
const SCRIPT = /^(PA|PQ|S)/i;
/** More fields than an item has. */
const MOST_NUMBERED = 30;

const byName = <T>(entries: Iterable<[string, T]>) => [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
const line = (...words: (string | false)[]): string =>
  statementLines({ words: words.filter((word) => word !== false) })[0]!;
const paragraphs = (groups: string[][]): string =>
  swapMarks(groups.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n"));

export const triggerWords = ({ name, modes }: Trigger): string[] => [
  name,
  ...Object.entries(TriggerMode).flatMap(([event, mode]) => (modes & mode ? event : [])),
];

function accountText({ directories, withheld, programs, catalogue }: Definition): string {
  const groups = [
    [...directories].map((pathname) => line("directory", pathname)),
    [...withheld].map((id) => line("without", id)),
    programs.map(({ file, record }) => line("program", file, record)),
    catalogue.map(({ name, scope, file, record }) => line("catalogue", name, scope, file, record)),
  ];
  const heading = ["# Written by fieldmark describe, and read by fieldmark build.", line("format", FORMAT)];
  return paragraphs([heading, ...groups.map((lines) => lines.sort())]);
}

export function fileText(pathname: string, design: HashedDesign, holdsPrograms = false): string {
  const { noCase, collection, trigger, indices, records } = design;
  const isScript = (record: string) =>
    holdsPrograms || (pathname === "VOC" && SCRIPT.test(record)) || record.split(FM).length > MOST_NUMBERED;
  return paragraphs([
    [
      line("hashed", pathname, noCase && "NO.CASE", collection && "COLLECTION", !!records && "RECORDS"),
      ...(trigger ? [line("trigger", ...triggerWords(trigger))] : []),
      ...byName(indices).flatMap(([name, { noNulls, built, item }]) => {
        const options = [...(noNulls ? ["NO.NULLS"] : []), ...(built ? [] : ["UNBUILT"])];
        return statementLines({ words: ["index", name, ...options], record: item });
      }),
    ],
    ...byName(records ?? []).map(([id, record]) =>
      statementLines({ words: ["record", id], record }, !isScript(record)),
    ),
  ]);
}

/** The names of the texts that are there, from the definition's folder. */
function textNames(directory: string): string[] {
  const files = path.join(directory, DEFINITION_FOLDER, FILES_FOLDER);
  const names = statOf(files)?.isDirectory() ? fs.readdirSync(files).sort() : [];
  return names.filter((name) => /^[^.].*\.txt$/s.test(name)).map((name) => path.join(FILES_FOLDER, name));
}

/** Whatever line ends and encoding it has been given since. */
function linesOf(directory: string, name: string): string[] | undefined {
  const bytes = readBytes(path.join(directory, DEFINITION_FOLDER, name));
  return bytes && decodeText(bytes).split(/\r\n?|\n/);
}

export interface TextChange {
  /** From the account's directory. */
  name: string;
  /** There is none for a text that is no longer wanted. */
  text?: string;
}

export function changedTexts(directory: string, definition: Definition, sources: Set<string>): TextChange[] {
  const texts = new Map([[ACCOUNT_TEXT, accountText(definition)]]);
  const taken = new Set<string>();
  for (const [pathname, design] of byName(definition.hashed)) {
    let name = fileNameOf(pathname);
    // The clone may be on a disk that ignores case.
    while (taken.has(name.toLowerCase())) name += "+";
    taken.add(name.toLowerCase());
    texts.set(path.join(FILES_FOLDER, `${name}.txt`), fileText(pathname, design, sources.has(pathname)));
  }
  return [...new Set([...textNames(directory), ...texts.keys()])].sort().flatMap((name) => {
    const text = texts.get(name);
    const isSame = text !== undefined && swapMarks(linesOf(directory, name)?.join("\n") ?? "") === text;
    return isSame ? [] : { name: path.join(DEFINITION_FOLDER, name), text };
  });
}

export function writeTexts(directory: string, changes: TextChange[]): void {
  makeDirectory(path.join(directory, DEFINITION_FOLDER, FILES_FOLDER));
  for (const { name, text } of changes) if (text === undefined) removeFile(path.join(directory, name));
  for (const { name, text } of changes)
    if (text !== undefined) replaceFile(path.join(directory, name), Buffer.from(text));
}

/** Checks a statement against its form, in which the words in capitals are options. */
function operands({ words, refuse }: ReadStatement, form: string): string[] {
  const parts = form.split(" ");
  const required = parts.filter((part) => !part.startsWith("{")).length;
  const isOption = (word: string) => parts.includes(`{${word}}`);
  if (words.length < required || !words.slice(required).every(isOption)) refuse(`expected ${form}`);
  return words.slice(1);
}

const ownPath = (site: Site, { refuse }: ReadStatement, pathname: string): string =>
  (!/^\.(git|fieldmark)(\/|$)/i.test(inAccount(site, pathname) ?? "") && inAccount(site, pathname)) ||
  refuse(`${pathname} is not a place for a file of the account`);

function readAccountStatement(site: Site, definition: Definition, statement: ReadStatement): void {
  const { words, refuse } = statement;
  if (statement.record !== undefined) refuse(`${words[0]} has no fields`);
  if (words[0] === "format") {
    if (words[1] !== FORMAT) refuse(`format ${words[1]} needs a later release of Fieldmark`);
  } else if (words[0] === "directory") {
    definition.directories.add(ownPath(site, statement, operands(statement, "directory pathname")[0]!));
  } else if (words[0] === "without") definition.withheld.add(operands(statement, "without id")[0]!);
  else if (words[0] === "program") {
    const [file = "", record = ""] = operands(statement, "program file record");
    definition.programs.push({ file, record });
  } else if (words[0] === "catalogue") {
    const [name = "", where, file = "", record = ""] = operands(
      statement,
      "catalogue name scope file record",
    );
    const scope = CATALOGUE_SCOPES.find((each) => each === where);
    if (!isCallName(name)) refuse(`${name} is not a call name`);
    definition.catalogue.push({
      name,
      file,
      record,
      scope: scope ?? refuse("expected local, private or global"),
    });
  } else refuse(`expected directory, without, program or catalogue, not ${words[0]}`);
}

function readFileStatement(design: HashedDesign, statement: ReadStatement): void {
  const { words, record, refuse } = statement;
  const add = <T>(map: Map<string, T>, name: string, value: T) =>
    map.has(name) ? refuse(`${words[0]} ${name} is given twice`) : map.set(name, value);
  if (words[0] === "record")
    add((design.records ??= new Map()), operands(statement, "record id")[0]!, record ?? "");
  else if (words[0] === "index") {
    const [name = "", ...options] = operands(statement, "index name {NO.NULLS} {UNBUILT}");
    add(design.indices, name, {
      noNulls: options.includes("NO.NULLS"),
      built: !options.includes("UNBUILT"),
      item: record,
    });
  } else if (words[0] === "trigger") {
    const events = Object.entries(TriggerMode);
    const [name = "", ...chosen] = operands(
      statement,
      `trigger name ${events.map(([event]) => `{${event}}`).join(" ")}`,
    );
    const modes = events.reduce((sum, [event, mode]) => sum + (chosen.includes(event) ? mode : 0), 0);
    design.trigger = { name, modes: modes || refuse("a trigger needs an event, such as PRE.WRITE") };
  } else refuse(`expected trigger, index or record, not ${words[0]}`);
}

const statementsOf = (directory: string, name: string): ReadStatement[] =>
  readStatements(linesOf(directory, name) ?? [], path.join(DEFINITION_FOLDER, name));

export function readDefinition(site: Site): Definition {
  const { directory } = site;
  const definition = emptyDefinition();
  if (!linesOf(directory, ACCOUNT_TEXT)) {
    const missing = path.join(directory, DEFINITION_FOLDER, ACCOUNT_TEXT);
    throw new CommandError(`There is no ${missing}. In the original account, fieldmark describe writes it`);
  }
  for (const statement of statementsOf(directory, ACCOUNT_TEXT))
    readAccountStatement(site, definition, statement);
  for (const name of textNames(directory)) {
    const [first, ...rest] = statementsOf(directory, name);
    if (!first) throw new CommandError(`${path.join(DEFINITION_FOLDER, name)} is empty`);
    if (first.words[0] !== "hashed") first.refuse("expected hashed, and the file's pathname");
    const [given = "", ...options] = operands(first, "hashed pathname {NO.CASE} {COLLECTION} {RECORDS}");
    const pathname = ownPath(site, first, given);
    if (definition.hashed.has(pathname) || definition.directories.has(pathname))
      first.refuse(`${pathname} is described twice`);
    const design = emptyDesign();
    design.noCase = options.includes("NO.CASE");
    design.collection = options.includes("COLLECTION");
    if (options.includes("RECORDS")) design.records = new Map();
    for (const statement of rest) readFileStatement(design, statement);
    definition.hashed.set(pathname, design);
  }
  return definition;
}

/** The files whose records the texts hold. This must work while they have faults, so that they can be written afresh. */
export const filesWithRecords = (directory: string): string[] =>
  textNames(directory).flatMap((name) => {
    const heading = linesOf(directory, name)?.find((text) => /^hashed .* RECORDS\s*$/.test(text));
    return heading === undefined ? [] : readStatements([heading], name)[0]!.words[1]!;
  });
