// What it takes to make an account match its definition. No step deletes a file or empties one.
import fs from "node:fs";
import { CommandError } from "../../errors/command-error";
import { makeDirectory, statOf } from "../../host/files";
import { compileField } from "../../query/compile-field";
import { parseField } from "../../query/dictionary/field";
import { isRightJustified } from "../../query/selection/sort-order";
import type { Session } from "../../session/session";
import type { DataFile, FileDesign } from "../../store/store";
import {
  absolute,
  type CatalogueEntry,
  dictionaryOf,
  giveSameKeys,
  type HashedDesign,
  type IndexDesign,
  nameOfSource,
} from "./definition";
import { planRecords, wantedFiles } from "./plan-records";
import { addEntry, cataloguedAs, isSameCode, isUpToDate, objectOf, rebuild } from "./programs";
import { type Comparison, keep, NOT_DEFINED, type Step, surplus } from "./step";
import { itemIn, withFile } from "./survey";
import { triggerWords } from "./texts";

function createHashed(session: Session, file: string, design: HashedDesign, isNewAccount: boolean): void {
  // Every new account is given a directory BP.
  if (isNewAccount && statOf(file)?.isDirectory() && fs.readdirSync(file).length === 0) fs.rmdirSync(file);
  if (session.store.kindOf(file) !== "hashed") session.store.createHashedFile(file, design);
}

function planFiles({ site, wanted, present, session }: Comparison): Step[] {
  const steps: Step[] = [];
  for (const pathname of wanted.directories) {
    const directory = absolute(site, pathname);
    if (present.hashed.has(pathname))
      steps.push(keep(pathname, "it is a hashed file here, and not a directory"));
    else if (!statOf(directory)?.isDirectory())
      steps.push({
        action: "create",
        subject: `directory ${pathname}`,
        apply: () => makeDirectory(directory),
      });
  }
  for (const [pathname, design] of wanted.hashed) {
    const held = present.hashed.get(pathname);
    const apply = (live: Session) => createHashed(live, absolute(site, pathname), design, !session);
    if (!held) steps.push({ action: "create", subject: `hashed file ${pathname}`, apply });
    else if (held.noCase !== design.noCase || held.collection !== design.collection)
      steps.push(keep(pathname, "it differs in NO.CASE or COLLECTION, which would change its records"));
  }
  for (const pathname of present.hashed.keys())
    if (!wanted.hashed.has(pathname)) steps.push(keep(pathname, NOT_DEFINED));
  return steps;
}

function planPrograms(comparison: Comparison, compileAll: boolean): Step[] {
  const { wanted, present, session } = comparison;
  const programs = new Map(
    [...wanted.programs, ...wanted.catalogue].map((each) => [nameOfSource(each), each]),
  );
  const stale = new Map(
    [...programs].filter(([, each]) => compileAll || !session || !isUpToDate(session, each)),
  );
  const steps = [...stale].map(([subject, program]): Step => ({
    action: "compile",
    subject,
    apply: (live) => rebuild(live, program),
  }));
  const subjectOf = ({ name, scope }: CatalogueEntry) => `${name} in the ${scope} catalogue`;
  for (const entry of wanted.catalogue) {
    const held = session && cataloguedAs(session, entry.name, entry.scope);
    const isSame = held && isSameCode(held, objectOf(session, entry));
    if (isSame && (entry.scope === "local" || !stale.has(nameOfSource(entry)))) continue;
    steps.push({
      action: held ? "replace" : "add",
      subject: subjectOf(entry),
      apply: (live) => addEntry(live, entry),
    });
  }
  const listed = new Set(wanted.catalogue.map(subjectOf));
  for (const entry of present.catalogue.filter((each) => !listed.has(subjectOf(each)))) {
    const apply = (live: Session) => void live.catalogue.remove(entry.name, entry.scope);
    steps.push(surplus(comparison, { subject: subjectOf(entry), apply }));
  }
  return steps;
}

function redesign(
  session: Session,
  pathname: string,
  alter: (design: FileDesign, file: DataFile) => void,
): void {
  const done = withFile(session, pathname, (file) => {
    if (file.design) alter(file.design, file);
    return file.design;
  });
  if (!done) throw new CommandError(`There is no hashed file ${pathname}`);
}

function planTrigger(comparison: Comparison, pathname: string, { trigger }: HashedDesign): Step[] {
  const held = comparison.present.hashed.get(pathname)?.trigger;
  if (held?.name === trigger?.name && held?.modes === trigger?.modes) return [];
  const subject = `trigger of ${pathname}: ${triggerWords((trigger ?? held)!).join(" ")}`;
  function apply(session: Session): void {
    // Every write would fail.
    if (trigger && !session.catalogue.scopeOf(trigger.name))
      throw new CommandError(`${trigger.name} is not catalogued`);
    redesign(session, pathname, (design) => design.setTrigger(trigger));
  }
  return [
    trigger ? { action: held ? "replace" : "add", subject, apply } : surplus(comparison, { subject, apply }),
  ];
}

function makeIndex(
  session: Session,
  pathname: string,
  dictionary: string,
  name: string,
  index: IndexDesign,
): void {
  const definition = index.item ?? itemIn(session, dictionary, name) ?? "";
  const field = parseField(name, definition);
  if (!field) throw new CommandError(`${dictionary} has no item ${name} that gives a value`);
  // A faulty expression must be found while the old index is still there.
  const dictionaryPath = withFile(session, dictionary, (file) => {
    compileField(session, file, definition);
    return file.path;
  });
  const { noNulls } = index;
  redesign(session, pathname, (design, file) => {
    const held = file.indices().get(name);
    const isSame = held?.noNulls === noNulls && giveSameKeys(held.definition, definition);
    if (held && !(isSame && field.source.kind === "data")) design.deleteIndex(name);
    if (!file.indices().has(name)) {
      const [multivalued, rightJustified] = [field.multivalued, isRightJustified(field.format)];
      design.createIndex({ name, definition, multivalued, rightJustified, noNulls, dictionaryPath });
    }
    if (index.built) design.buildIndex(name, () => session.tick());
  });
}

function planIndices(
  comparison: Comparison,
  pathname: string,
  { indices }: HashedDesign,
  altered: Set<string>,
): Step[] {
  const { site, wanted, present, session } = comparison;
  const held = present.hashed.get(pathname)?.indices ?? new Map<string, IndexDesign>();
  if (indices.size + held.size === 0) return [];
  const dictionary = dictionaryOf(site, wantedFiles(comparison), pathname);
  const subjectOf = (name: string) => `index ${name} of ${pathname}`;
  const steps: Step[] = [];
  for (const [name, index] of indices) {
    const old = held.get(name);
    const inUse = session && itemIn(session, dictionary, name);
    const item = index.item ?? wanted.hashed.get(dictionary)?.records?.get(name) ?? inUse ?? "";
    // An expression's keys change with the items that it names.
    const mayHaveChanged = altered.has(dictionary) && parseField(name, item)?.source.kind !== "data";
    const isSame = old?.noNulls === index.noNulls && giveSameKeys(item, old.item ?? inUse);
    if (isSame && !mayHaveChanged && (old.built || !index.built)) continue;
    const apply = (live: Session) => makeIndex(live, pathname, dictionary, name, index);
    steps.push({ action: old ? "replace" : "add", subject: subjectOf(name), apply });
  }
  for (const name of [...held.keys()].filter((each) => !indices.has(each))) {
    const apply = (live: Session) => redesign(live, pathname, (design) => design.deleteIndex(name));
    steps.push(surplus(comparison, { subject: subjectOf(name), apply }));
  }
  return steps;
}

/** In an order in which each step has what it needs. */
export function plan(comparison: Comparison): Step[] {
  const records = planRecords(comparison);
  return [
    ...planFiles(comparison),
    ...records.steps,
    ...planPrograms(comparison, records.affectsPrograms),
    ...records.later,
    ...[...comparison.wanted.hashed].flatMap(([pathname, design]) => [
      ...planTrigger(comparison, pathname, design),
      ...planIndices(comparison, pathname, design, records.altered),
    ]),
  ];
}
