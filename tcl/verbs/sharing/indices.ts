import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { compileField } from "../../../src/query/compile-field";
import { parseField } from "../../../src/query/dictionary/field";
import { isRightJustified } from "../../../src/query/selection/sort-order";
import { openLocation } from "../../../src/session/files/files";
import { swapMarks } from "../../../src/values/marks";
import type { Session } from "../../../src/session/session";
import type { DataFile, IndexDefinition } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { type Arguments, type Verb, verb } from "../../verb";
import { designOf, takeIndices, takeWords } from "./operands";

function define(
  session: Session,
  dictionary: DataFile | undefined,
  typed: string,
  noNulls: boolean,
): IndexDefinition {
  const name = dictionary?.read(typed) === undefined ? upcase(typed) : typed;
  const definition = dictionary?.read(name);
  if (definition === undefined) throw new CommandError(`${typed} is not defined in the dictionary`);
  const field = parseField(name, definition);
  if (!field) throw new CommandError(`${name} is not a A, C, D, I or S-type dictionary item`);
  // A faulty expression is better found now than at some later WRITE.
  compileField(session, dictionary, definition);
  const { multivalued } = field;
  const rightJustified = isRightJustified(field.format);
  return { name, definition, multivalued, rightJustified, noNulls, dictionaryPath: dictionary!.path };
}

/** Every name is checked before any index is made. */
function create(session: Session, args: Arguments): { file: DataFile; names: string[] } {
  const noNulls = args.takeOption("NO.NULLS");
  const { name: fileName, dict, file } = args.takeFile();
  const design = designOf(file);
  // Indices are kept with the file's records, wherever QM is told to put them.
  const words = takeWords(args);
  const pathname = words.findIndex((word) => session.files.keyword(word) === "PATHNAME");
  if (pathname >= 0) words.splice(pathname, 2);
  if (words.length === 0) throw new CommandError("No fields specified");
  const dictionary = dict ? session.files.open("DICT.DICT") : session.files.open(fileName, { dict: true });
  try {
    const definitions = words.map((word) => define(session, dictionary, word, noNulls));
    const names = definitions.map(({ name }) => name);
    const repeated = names.find((name, at) => file.indices().has(name) || names.indexOf(name) < at);
    if (repeated !== undefined) throw new CommandError(`Duplicate field name (${repeated})`);
    for (const definition of definitions) {
      design.createIndex(definition);
      session.terminal.writeLine(`Added index for ${definition.name}`);
    }
    return { file, names };
  } finally {
    dictionary?.close();
  }
}

function build(session: Session, file: DataFile, name: string): void {
  const { terminal } = session;
  terminal.writeLine(`Building index '${name}'...`);
  let count: number;
  try {
    count = designOf(file).buildIndex(name, (done) => {
      terminal.progress(`${done} records processed`);
      session.tick();
    });
  } finally {
    terminal.progress("");
  }
  terminal.writeLine(`${count} records processed`);
  terminal.writeLine("Populating index...");
}

function takeIndexedFile(args: Arguments): DataFile {
  const { file } = args.takeFile();
  designOf(file);
  if (file.indices().size === 0) throw new CommandError("File has no indices");
  return file;
}

export const indexVerbs: Verb[] = [
  verb({
    name: "CREATE.INDEX",
    syntax: "CREATE.INDEX {DICT} file field... {NO.NULLS}",
    doc:
      "Defines an alternate key index on each dictionary item. It is not used until BUILD.INDEX has filled it. " +
      "NO.NULLS leaves out null values.",
    example: "CREATE.INDEX ORDERS CUSTOMER",
    run: ({ session, args }) => void create(session, args),
  }),
  verb({
    name: "BUILD.INDEX",
    syntax: "BUILD.INDEX {DICT} file {field... | ALL}",
    doc: "Fills indices from the file's records. Others may go on writing to the file meanwhile.",
    example: "BUILD.INDEX ORDERS ALL",
    run({ session, args }) {
      args.takeOption("CONCURRENT");
      const file = takeIndexedFile(args);
      for (const { name } of takeIndices(session, args, file)) build(session, file, name);
    },
  }),
  verb({
    name: "MAKE.INDEX",
    syntax: "MAKE.INDEX {DICT} file field... {NO.NULLS}",
    doc: "Does CREATE.INDEX and then BUILD.INDEX.",
    example: "MAKE.INDEX ORDERS CUSTOMER",
    run({ session, args }) {
      const { file, names } = create(session, args);
      for (const name of names) build(session, file, name);
    },
  }),
  verb({
    name: "DELETE.INDEX",
    syntax: "DELETE.INDEX {DICT} file {field... | ALL}",
    doc: "Removes indices. The records are not touched.",
    example: "DELETE.INDEX ORDERS CUSTOMER",
    run({ session, args }) {
      const file = takeIndexedFile(args);
      for (const { name } of takeIndices(session, args, file)) {
        designOf(file).deleteIndex(name);
        session.terminal.writeLine(`Deleted index ${name}`);
      }
    },
  }),
  verb({
    name: "REBUILD.ALL.INDICES",
    syntax: "REBUILD.ALL.INDICES {NO.QUERY}",
    doc: "Does BUILD.INDEX for every index of every hashed file in the account.",
    example: "REBUILD.ALL.INDICES",
    run({ session, args }) {
      args.takeOption("NO.QUERY");
      args.expectEnd();
      const { store, account } = session;
      for (const pathname of store.hashedFiles(account.directory)) {
        const file = openLocation(session, { path: path.join(account.directory, pathname), options: {} });
        if (!file) continue;
        try {
          if (file.indices().size > 0) session.terminal.writeLine(swapMarks(pathname));
          for (const name of [...file.indices().keys()]) build(session, file, name);
        } finally {
          file.close();
        }
      }
    },
  }),
];
