import { CommandError } from "../../src/errors/command-error";
import { QmError } from "../../src/errors/errors";
import type { Dictionary } from "../../src/query/dictionary/dictionary";
import { type Field, itemType } from "../../src/query/dictionary/field";
import type { Session } from "../../src/session/session";
import { extract } from "../../src/values/arrays/dynamic-array";
import { takeActiveList, takeIds } from "../asking";
import { Form } from "./form";
import { dictionaryItems, type Item, itemsOf, labelOf, locationOf } from "./layout";
import { pickId } from "./pick";
import { Screen } from "./screen";
import type { Arguments } from "../verb";
import type { NamedFile } from "../verbs/files/copy";
import { fileTitle, keepingUnsaved, withRecordLocked, writeRecord } from "../verbs/editors/records";

interface Job {
  session: Session;
  source: NamedFile;
  screen: Screen;
  items: Item[];
  /** What the record id is called. */
  idLabel: string;
}

/** Gives what went wrong to the user, who can then try again. */
function reporting<T>(screen: Screen, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof CommandError || error instanceof QmError)) throw error;
    screen.tell(error.message);
    return undefined;
  }
}

function editForm({ session, source, screen }: Job, id: string, form: Form): string {
  for (;;) {
    const action = form.edit();
    if (action !== "FI") return action;
    const filed = reporting(screen, () => {
      writeRecord(session, source, id, form.record);
      return true;
    });
    if (filed) return action;
  }
}

/** Gives false if the user wants no more records. */
function modifyRecord(job: Job, id: string): boolean {
  const { session, source, screen } = job;
  const edit = (record: string | undefined): string => {
    const form = new Form(session, screen, job.items, `${job.idLabel}: ${id}`, record ?? "");
    const unsaved = () => (form.changed ? form.record : undefined);
    return keepingUnsaved(session, source, id, unsaved, () => {
      if (record === undefined) form.fillIn();
      return editForm(job, id, form);
    });
  };
  return reporting(screen, () => withRecordLocked(source, id, edit)) !== "X";
}

function* askedIds({ screen, source, idLabel }: Job): Iterable<string> {
  for (;;) {
    screen.show([]);
    const reply = screen.ask(`${idLabel} (? for list): `);
    if (reply === "") return;
    const id = reply === "?" ? pickId(screen, fileTitle(source), [...source.file.ids()].sort()) : reply;
    if (id !== undefined) yield id;
  }
}

/** The fields that a name stands for: one, or those of a phrase. */
function fieldsNamed(dictionary: Dictionary, name: string): Field[] {
  const definition = dictionary.items?.read(name) ?? "";
  const names = itemType(definition) === "PH" ? extract(definition, 2).split(" ") : [name];
  return names.flatMap((each) => (each && dictionary.field(each)) || []);
}

function usualFields(dictionary: Dictionary): Field[] {
  const phrase = ["@MODIFY", "@"]
    .map((name) => fieldsNamed(dictionary, name))
    .find((fields) => fields.some(locationOf));
  return phrase ?? dictionary.storedFields().sort((a, b) => (locationOf(a) ?? 0) - (locationOf(b) ?? 0));
}

function takeFields(dictionary: Dictionary, args: Arguments): Field[] {
  const named: Field[] = [];
  for (let word; (word = args.peek()) && !word.quoted; args.next()) {
    const fields = fieldsNamed(dictionary, word.text);
    if (fields.length === 0) break;
    named.push(...fields);
  }
  return named.length > 0 ? named : usualFields(dictionary);
}

/** An association is offered whole, or inserting and deleting rows would put its fields out of step. */
function withAssociates(dictionary: Dictionary, fields: Field[]): Field[] {
  const associations = new Set(fields.map(({ association }) => association));
  const isAssociate = ({ association, multivalued }: Field) =>
    multivalued && association !== "" && associations.has(association);
  return [...fields, ...dictionary.storedFields().filter(isAssociate)];
}

export function modifyRecords(
  session: Session,
  source: NamedFile,
  dictionary: Dictionary,
  args: Arguments,
): void {
  const noQuery = args.takeOption("NO.QUERY");
  const items = source.dict
    ? dictionaryItems()
    : itemsOf(withAssociates(dictionary, takeFields(dictionary, args)));
  if (items.length === 0) throw new CommandError("No fields to modify");
  const idField = source.dict ? undefined : dictionary.field("@ID");
  const screen = new Screen(session.terminal, `MODIFY ${fileTitle(source)}`);
  const job = { session, source, screen, items, idLabel: idField ? labelOf(idField) : "Id" };
  const named = takeIds(args, source.file);
  const ids =
    named.length > 0
      ? named
      : session.lists.active(0)
        ? (takeActiveList(session, noQuery) ?? [])
        : askedIds(job);
  for (const id of ids) if (!modifyRecord(job, id)) break;
  screen.close();
}
