// The steps that bring the VOC, the dictionaries and any other described records up to date.
import { CommandError } from "../../errors/command-error";
import { saveCompiled, withoutCompiledPart } from "../../query/dictionary/compiled-items";
import { Dictionary } from "../../query/dictionary/dictionary";
import { ExpressionError, itemType } from "../../query/dictionary/field";
import { allVerbTopics } from "../../login/verbs";
import { newVoc } from "../../session/accounts/new-voc";
import { vocTypeOf } from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { FM, VM } from "../../values/marks";
import { type FileParts, filesAmong, inAccount, ownEntries } from "./definition";
import { statementLines } from "./notation";
import { type Comparison, keep, NOT_DEFINED, type Step, surplus } from "./step";
import { withFile } from "./survey";

type Kind = "VOC" | "dictionary" | "source" | "data";

/** A type code, any description, and then more fields. A counter such as INV1005 is not that. */
const ENTRY_TYPE = /^(V|K|F|Q|R|S|M|D|I|PA|PH|PQ)[a-z]*([ ,:-][^\xfe]*)?\xfe/i;
const ITEM_TYPE = /^(D|I|A|S|C|E|L|V|PH)[a-z]*([ ,:-][^\xfe]*)?\xfe/i;
const MOST_DETAIL = 8;

export const standardEntries = (): Map<string, string> => newVoc(Object.values(allVerbTopics).flat());

/** Programs keep counters and settings in the VOC and in dictionaries too. Setting a counter back would cost records. */
function mayBeData(kind: Kind, id: string, record: string): boolean {
  if (kind === "VOC") return !ENTRY_TYPE.test(record) && !/^[$&@]/.test(id);
  return kind === "dictionary" ? !ITEM_TYPE.test(record) && !id.startsWith("@") : kind === "data";
}

function differences(before: string, after: string): string[] {
  const [old, fresh] = [before, after].map((record) => statementLines({ words: [], record }).slice(1));
  const only = (sign: string, lines: string[], others: Set<string>) =>
    lines.filter((line) => !others.has(line)).map((line) => `${sign} ${line.trim()}`);
  const lines = [...only("-", old!, new Set(fresh)), ...only("+", fresh!, new Set(old))];
  return lines.length > MOST_DETAIL ? [`${lines.length} lines differ`] : lines;
}

const asWritten = (file: DataFile, id: string): string => withoutCompiledPart(file.read(id) ?? "");

/** @param seen What the plan was made from, and what has been saved. */
function change(
  session: Session,
  pathname: string,
  id: string,
  record: string | undefined,
  seen?: string,
): void {
  const done = withFile(session, pathname, (file) => {
    const user = file.lock(id, "update", false);
    if (user !== 0) throw new CommandError(`It is locked by user ${user}`);
    if (seen !== undefined && asWritten(file, id) !== seen)
      throw new CommandError("Someone has changed it meanwhile");
    if (record === undefined) file.delete(id);
    else file.write(id, record);
    return true;
  });
  if (!done) throw new CommandError(`There is no file ${pathname}`);
}

/** The files that an entry leads to now, and that would be out of reach without it. */
function partsLost(id: string, before: string, after: string): string[] {
  const parts = (record: string) => filesAmong([[id, record]]).flatMap(({ data }) => data);
  return parts(before).filter((pathname) => !parts(after).includes(pathname));
}

function stepsForFile(
  comparison: Comparison,
  pathname: string,
  kind: Kind,
  wanted: Map<string, string>,
): Step[] {
  const { present, session, overwrite } = comparison;
  const held = present.hashed.get(pathname)?.records ?? new Map<string, string>();
  const standard = kind === "VOC" ? standardEntries() : new Map<string, string>();
  function write(id: string, record: string | undefined, old?: string): Omit<Step, "action"> {
    const seen = session && withFile(session, pathname, (file) => asWritten(file, id));
    return {
      subject: `${pathname} ${id}`,
      loses: old === undefined ? undefined : { pathname, id, record: old },
      apply: (live) => change(live, pathname, id, record, seen),
    };
  }
  const steps: Step[] = [];
  for (const [id, record] of wanted) {
    // A file that ignores case may have the record under another spelling.
    const old = held.get(id) ?? (session && withFile(session, pathname, (file) => file.read(id)));
    if (old === record) continue;
    const lost = kind === "VOC" && old !== undefined ? partsLost(id, old, record) : [];
    const isOwn = old !== undefined && old !== standard.get(id);
    const doubt = lost.length > 0 ? `here it leads to ${lost.join(", ")}` : "its value here may be data";
    if (old === undefined) steps.push({ action: "add", ...write(id, record) });
    else if (isOwn && !overwrite && (lost.length > 0 || mayBeData(kind, id, old)))
      steps.push(keep(`${pathname} ${id}`, `${doubt} (--overwrite replaces it)`));
    else steps.push({ action: "replace", ...write(id, record, old), detail: differences(old, record) });
  }
  if (kind === "data") return steps;
  for (const [id, old] of held) {
    if (wanted.has(id) || (kind === "VOC" && comparison.wanted.withheld.has(id))) continue;
    const isKept =
      kind === "source" || mayBeData(kind, id, old) || (kind === "VOC" && vocTypeOf(old) === "F");
    // No such record means QM's dialect, so its absence is part of the definition.
    if (kind === "VOC" && id === "$DIALECT") steps.push({ action: "remove", ...write(id, undefined, old) });
    else if (isKept) steps.push(keep(`${pathname} ${id}`, NOT_DEFINED));
    else steps.push(surplus(comparison, write(id, standard.get(id), old)));
  }
  if (kind !== "VOC") return steps;
  for (const id of comparison.wanted.withheld) {
    if (held.has(id)) steps.push(keep(`VOC ${id}`, NOT_DEFINED));
    else if (standard.has(id) && !present.withheld.has(id))
      steps.push({ action: "remove", ...write(id, undefined) });
  }
  for (const id of present.withheld) {
    if (!comparison.wanted.withheld.has(id) && !wanted.has(id))
      steps.push({ action: "add", ...write(id, standard.get(id)) });
  }
  return steps;
}

/** The files as they will be. */
export const wantedFiles = ({ wanted }: Comparison): FileParts[] =>
  filesAmong(new Map([...standardEntries(), ...ownEntries(wanted)]));

function kindsOfFiles(comparison: Comparison): Map<string, Kind> {
  const files = wantedFiles(comparison);
  const names = new Set(files.map(({ name }) => name));
  const kinds = new Map<string, Kind>();
  const note = (pathname: string, kind: Kind) => kinds.set(inAccount(comparison.site, pathname) ?? "", kind);
  for (const { name, data, dictionary } of files) {
    note(dictionary, "dictionary");
    if (names.has(`${name}.OUT`)) for (const pathname of data) note(pathname, "source");
  }
  return kinds.set("VOC", "VOC");
}

/** ITYPE() needs that. An item that has a fault is left for a query to report, as it is in the original. */
function compileItems(session: Session, pathname: string): void {
  withFile(session, pathname, (file) => {
    const dictionary = new Dictionary(session, file);
    for (const [id, item] of [...file.records()]) {
      if (!["I", "C"].includes(itemType(item)) || !item.split(FM)[1]?.replaceAll(VM, "")) continue;
      try {
        saveCompiled(dictionary, file, dictionary.field(id)!);
      } catch (error) {
        if (!(error instanceof ExpressionError)) throw error;
      }
    }
  });
}

export interface RecordPlan {
  steps: Step[];
  /** For when the programs that dictionary items call are catalogued. */
  later: Step[];
  /** The pathnames of the files in which a record is replaced. */
  altered: Set<string>;
  /** Whether programs may compile differently afterwards. */
  affectsPrograms: boolean;
}

export function planRecords(comparison: Comparison): RecordPlan {
  const plan: RecordPlan = { steps: [], later: [], altered: new Set(), affectsPrograms: false };
  const kinds = kindsOfFiles(comparison);
  for (const [pathname, { records }] of comparison.wanted.hashed) {
    if (!records) continue;
    const kind = kinds.get(pathname) ?? "data";
    const steps = stepsForFile(comparison, pathname, kind, records);
    plan.steps = plan.steps.concat(steps);
    const changes = steps.filter(({ apply }) => apply);
    if (changes.some(({ loses }) => loses)) plan.altered.add(pathname);
    if (changes.some(({ subject }) => kind === "source" || /^VOC \$(DIALECT|BASIC\.OPTIONS)$/.test(subject)))
      plan.affectsPrograms = true;
    const isComputed = [...records.values()].some((item) => ["I", "C"].includes(itemType(item)));
    if (kind === "dictionary" && changes.length > 0 && isComputed)
      plan.later.push({
        action: "compile",
        subject: pathname,
        apply: (session) => compileItems(session, pathname),
      });
  }
  return plan;
}
