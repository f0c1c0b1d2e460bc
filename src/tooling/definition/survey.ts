// Reads the definition of a live account. It runs no paragraph and no trigger.
import { objectFileName } from "../../../tcl/verbs/programs/object-files";
import { statOf } from "../../host/files";
import { withoutCompiledPart } from "../../query/dictionary/compiled-items";
import { newVoc } from "../../session/accounts/new-voc";
import { FileField, vocTypeOf, YIELDING_VERB } from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import type { DataFile, Trigger } from "../../store/store";
import { FM, swapMarks, VM } from "../../values/marks";
import {
  absolute,
  type Definition,
  dictionaryOf,
  filesAmong,
  giveSameKeys,
  type HashedDesign,
  inAccount,
  type IndexDesign,
  type Site,
} from "./definition";
import { siteOf, surveyPrograms } from "./programs";

/** Git keeps no empty folder, and this one has no VOC entry. */
const M_ROUTINES = "ROUTINES";
/** The spooler counts its jobs in this item of $HOLD's dictionary. */
const JOB_COUNTER = "$NEXT";

export function withFile<T>(session: Session, pathname: string, use: (file: DataFile) => T): T | undefined {
  const file = session.store.open(absolute(siteOf(session), pathname), { untriggered: true });
  try {
    return file && use(file);
  } finally {
    file?.close();
  }
}

/** A file that was opened without its trigger does not say that it has one. */
export function triggerOf({ store }: Session, file: string): Trigger | undefined {
  const opened = store.open(file, { readOnly: true });
  try {
    return opened?.trigger;
  } finally {
    opened?.close();
  }
}

export function itemIn(session: Session, dictionary: string, name: string): string | undefined {
  const item = withFile(session, dictionary, (file) => file.read(name));
  return item && withoutCompiledPart(item);
}

/** A clone must name its own files, and not the original's. */
function portable(site: Site, record: string): string {
  if (vocTypeOf(record) !== "F") return record;
  const relative = (pathname: string) => (pathname.startsWith("/") && inAccount(site, pathname)) || pathname;
  return record
    .split(FM)
    .map((field, at) =>
      at === FileField.DATA || at === FileField.DICT ? field.split(VM).map(relative).join(VM) : field,
    )
    .join(FM);
}

export interface Survey extends Definition {
  /** The pathnames of the hashed files that hold programs. */
  sources: Set<string>;
}

/** @param withRecords The pathnames of data files whose records are part of the definition. */
export function survey(
  session: Session,
  withRecords: string[],
  warn: (text: string) => void = () => {},
): Survey {
  const site = siteOf(session);
  const entries = new Map(session.files.voc.records());
  const standard = newVoc(session.commands.verbs);
  const files = filesAmong(entries);
  const own = (pathnames: string[]) => new Set(pathnames.flatMap((each) => inAccount(site, each) ?? []));
  const dictionaries = own(files.map(({ dictionary }) => dictionary));
  const sources = own(files.flatMap(({ name, data }) => (entries.has(objectFileName(name)) ? data : [])));
  const { programs, catalogue } = surveyPrograms(session, warn);
  const local = new Set(catalogue.flatMap(({ name, scope }) => (scope === "local" ? name : [])));

  function recordsOf(pathname: string, file: DataFile): HashedDesign["records"] {
    if (pathname === "VOC") {
      const isOwn = ([id, record]: [string, string]) =>
        record !== standard.get(id) && !record.startsWith(YIELDING_VERB) && !local.has(id);
      return new Map([...entries].filter(isOwn).map(([id, record]) => [id, portable(site, record)]));
    }
    if (dictionaries.has(pathname)) {
      const items = [...file.records()].filter(([id]) => id !== JOB_COUNTER);
      return new Map(items.map(([id, item]) => [id, withoutCompiledPart(item)]));
    }
    return sources.has(pathname) || withRecords.includes(pathname) ? new Map(file.records()) : undefined;
  }

  function designOf(pathname: string, file: DataFile): HashedDesign {
    const indices = new Map<string, IndexDesign>();
    for (const { name, definition, noNulls, built } of file.indices().values()) {
      const isAsItem = giveSameKeys(definition, itemIn(session, dictionaryOf(site, files, pathname), name));
      indices.set(name, { noNulls, built, item: isAsItem ? undefined : withoutCompiledPart(definition) });
    }
    const { noCase, collection } = file;
    const trigger = triggerOf(session, file.path);
    return { noCase, collection, trigger, indices, records: recordsOf(pathname, file) };
  }

  const hashed = new Map<string, HashedDesign>();
  for (const pathname of session.store.hashedFiles(site.directory).map(swapMarks))
    withFile(
      session,
      pathname,
      (file) => file.kind === "hashed" && hashed.set(pathname, designOf(pathname, file)),
    );
  const named = own([M_ROUTINES, ...files.flatMap(({ data, dictionary }) => [...data, dictionary])]);
  const directories = new Set([...named].filter((each) => statOf(absolute(site, each))?.isDirectory()));
  const isWithheld = ([id, record]: [string, string]) =>
    !entries.has(id) && !record.startsWith(YIELDING_VERB);
  const withheld = new Set([...standard].filter(isWithheld).map(([id]) => id));
  return { directories, hashed, withheld, programs, catalogue, sources };
}
