// ITYPE() is given an item without its dictionary. So compiling an item leaves in it, where QM keeps object
// code, a copy of the other items that it names.
import { CommandError } from "../../errors/command-error";
import { FileError, programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { FM } from "../../values/marks";
import { Dictionary } from "./dictionary";
import { ExpressionError, type Field, parseField } from "./field";

/** The fields of an item that are its author's. */
const SOURCE_FIELDS = 14;
const COMPILED_MARK = "Compiled";
const MAX_KEPT_ITEMS = 500;

const sourceFields = (definition: string): string[] => definition.split(FM, SOURCE_FIELDS);

export const needsCompiling = ({ type }: Field): boolean => type === "I" || type === "C";

function compiledForm(dictionary: Dictionary, field: Field, definition: string): string {
  const names = [...dictionary.compile(field).uses].map(({ name }) => name.split("%")[0]!);
  const copies = names.map((name) => [name, sourceFields(dictionary.items?.read(name) ?? "")]);
  const fields = sourceFields(definition);
  while (fields.length < SOURCE_FIELDS) fields.push("");
  return [...fields, COMPILED_MARK, JSON.stringify(copies)].join(FM);
}

/** Compiles an I or C item, and saves that unless someone is editing it. Throws ExpressionError. */
export function saveCompiled(dictionary: Dictionary, file: DataFile, field: Field): void {
  const definition = file.read(field.name);
  if (definition === undefined || file.readOnly) return;
  const compiled = compiledForm(dictionary, field, definition);
  if (compiled === definition) return;
  const alreadyHeld = file.lockState(field.name).state > 0;
  if (file.lock(field.name, "update", false) !== 0) return;
  if (file.read(field.name) === definition) file.write(field.name, compiled);
  if (!alreadyHeld) file.unlock(field.name);
}

/** A query has no need of the saved form, so it keeps it out of transactions and runs on if it cannot be written. */
export function saveCompiledIfFree(dictionary: Dictionary, file: DataFile, field: Field): void {
  if (dictionary.session.store.transactions.level > 0) return;
  try {
    saveCompiled(dictionary, file, field);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
}

/** Undefined unless the item was compiled, and by Fieldmark. */
function copiedItems(definition: string): Map<string, string> | undefined {
  const [mark, copies = ""] = definition.split(FM).slice(SOURCE_FIELDS);
  if (mark !== COMPILED_MARK) return undefined;
  try {
    const pairs = JSON.parse(copies) as [string, string[]][];
    return new Map(pairs.map(([name, fields]) => [name, fields.join(FM)]));
  } catch {
    return undefined;
  }
}

/** The items that ITYPE() has been given, ready to run. */
export class CompiledItems {
  private readonly kept = new Map<string, () => string>();

  constructor(private readonly session: Session) {}

  /** The item's value for @ID and @RECORD. */
  evaluate(definition: string): string {
    const { kept } = this;
    let run = kept.get(definition);
    if (!run) {
      if (kept.size >= MAX_KEPT_ITEMS) kept.clear();
      kept.set(definition, (run = this.load(definition)));
    }
    return run();
  }

  private load(definition: string): () => string {
    const copies = copiedItems(definition);
    try {
      const field = parseField("given to ITYPE()", definition);
      if (!field) throw new ExpressionError("it is not a dictionary item that gives a value");
      if (!copies && needsCompiling(field)) throw new ExpressionError("COMPILE.DICT has not compiled it");
      const items = copies && { read: (name: string) => copies.get(name), ids: () => copies.keys() };
      return new Dictionary(this.session, items).compile(field).run;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      throw programError("INVALID_ITYPE", `Invalid I-type: ${error.message.replace("*** ", "")}`);
    }
  }
}

/** An item as its author wrote it, for an editor. */
export const withoutCompiledPart = (definition: string): string =>
  copiedItems(definition)
    ? sourceFields(definition)
        .join(FM)
        .replace(/\xfe{1,14}$/, "")
    : definition;
