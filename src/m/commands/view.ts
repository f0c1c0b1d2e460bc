// VIEW and $VIEW. Keywords that only tune GT.M's own workings are accepted, and change nothing.
import fs from "node:fs";
import { command, mFunction, type Topic } from "../compiler/declarations";
import { call, list } from "../engine/operation";
import { fail } from "../errors/m-error";
import { Debugger } from "../runtime/debugger";
import { DirectMode } from "../runtime/direct-mode";
import type { MProcess, Settings } from "../runtime/process";
import { PatternTables } from "../runtime/pattern-tables";
import { toBytes } from "../values/utf8";
import { fromTruth, toInteger, toText, toTruth, type Value } from "../values/value";
import { countHolders } from "../variables/aliases";

type Action = (m: MProcess, ...args: (Value | undefined)[]) => void;
type Question = (m: MProcess, argument: string) => Value;

const TUNING = `DBFLUSH DBSYNC EPOCH FLUSH GDSCERT GVDUPSETNOOP GVSRESET JOBPID LABELS LINK LOGNONTP NOLOGNONTP LOGTPRESTART
  NOLOGTPRESTART LV_GCOL LV_REHASH STP_GCOL NOISOLATION POOLLIMIT RESETGVSTATS STATSHARE NOSTATSHARE DMTERM NODMTERM YLCT
  ZDIR_FORM JNLERROR`;

/** Fieldmark has one region, which GT.M would call this. */
const REGION = "DEFAULT";

const BLOCK_SIZE = 4096;

const FIXED_ANSWERS: Readonly<Record<string, Value>> = {
  ...{
    GVFIRST: REGION,
    REGION,
    GVACCESS_METHOD: "BG",
    JNLACTIVE: 2,
    JNLFILE: "",
    JNLTRANSACTION: 0,
    GDSCERT: 0,
  },
  ...{
    LABELS: 1,
    LINK: "RECURSIVE",
    NOISOLATION: 0,
    POOLLIMIT: 0,
    STATSHARE: 0,
    STKSIZ: 278464,
    GVSTATS: "",
  },
  ...{ SPSIZE: "0,0,0", LV_GCOL: 0, YLCT: 0, DMTERM: 0, JOBPID: 0, TRANSACTIONID: "" },
  ...{ LOGTPRESTART: 0, LOGNONTP: 0, ZDIR_FORM: 0 },
};

type Switch = { [Name in keyof Settings]: Settings[Name] extends boolean ? Name : never }[keyof Settings];

const turn =
  (setting: Switch, on: boolean): Action =>
  (m) =>
    void (m.settings[setting] = on);
const named = (m: MProcess, name: Value | undefined) =>
  name === undefined ? undefined : m.texts.variables.get(toText(name)).run();
const needed = (argument: Value | undefined): Value => argument ?? fail("VIEWARGCNT");
const sync: Action = (m) => m.session.store.sync();

const ACTIONS: Readonly<Record<string, Action>> = {
  UNDEF: turn("undefinedIsError", true),
  NOUNDEF: turn("undefinedIsError", false),
  LVNULLSUBS: turn("nullSubscripts", true),
  NOLVNULLSUBS: turn("nullSubscripts", false),
  NEVERLVNULLSUBS: turn("nullSubscripts", false),
  BADCHAR: turn("badCharacterIsError", true),
  NOBADCHAR: turn("badCharacterIsError", false),
  FULL_BOOLEAN: turn("fullBoolean", true),
  FULL_BOOLWARN: turn("fullBoolean", true),
  NOFULL_BOOLEAN: turn("fullBoolean", false),
  BREAKMSG: (m, mask) => void (m.state(DirectMode).breakMessages = toInteger(needed(mask))),
  PATLOAD: (m, file) => m.state(PatternTables).load(toText(needed(file))),
  PATCODE: (m, name) => m.state(PatternTables).choose(toText(needed(name))),
  ZDATE_FORM: (m, form) => void (m.settings.dateForm = toInteger(needed(form))),
  JNLFLUSH: sync,
  JNLWAIT: sync,
  TRACE: (m, on, name) =>
    toTruth(needed(on))
      ? m.state(Debugger).startTrace(named(m, name))
      : m.state(Debugger).endTrace(named(m, name)),
  ...Object.fromEntries(TUNING.split(/\s+/).map((keyword) => [keyword, () => {}])),
};

function holders(m: MProcess, name: string, withNames: boolean): number {
  const { names, containers } = countHolders(m.locals);
  const { node } = m.texts.symbols.get(name).run();
  return (containers.get(node) ?? 0) + (withNames ? (names.get(node) ?? 0) : 0);
}

function blocksOnDisk({ session }: MProcess, which: "bavail" | "blocks"): number {
  const disk = fs.statfsSync(session.account.directory);
  return Math.floor((disk[which] * disk.bsize) / BLOCK_SIZE);
}

function deviceState(m: MProcess, name: string): string {
  const device = m.devices.find(name);
  return device ? `${device.type}:OPEN` : "";
}

const QUESTIONS: Readonly<Record<string, Question>> = {
  UNDEF: (m) => fromTruth(m.settings.undefinedIsError),
  LVNULLSUBS: (m) => fromTruth(m.settings.nullSubscripts),
  BADCHAR: (m) => fromTruth(m.settings.badCharacterIsError),
  FULL_BOOLEAN: (m) =>
    m.settings.fullBoolean ? "Standard Boolean evaluation side effects" : "GT.M Boolean short-circuit",
  BREAKMSG: (m) => m.state(DirectMode).breakMessages,
  PATCODE: (m) => m.settings.patternTable.name,
  ZDATE_FORM: (m) => m.settings.dateForm,
  DEVICE: deviceState,
  RTNNEXT: (m, name) => m.routines.linked().find((routine) => routine.name > name)?.name ?? "",
  GVNEXT: (_m, region) => (region === "" ? REGION : ""),
  GVFILE: (m) => toBytes(m.session.account.directory),
  FREEBLOCKS: (m) => blocksOnDisk(m, "bavail"),
  TOTALBLOCKS: (m) => blocksOnDisk(m, "blocks"),
  // Fieldmark's own, for %RSEL.
  RTNDIRS: (m) => toBytes(m.routines.allDirectories.join("\0")),
  LV_REF: (m, name) => holders(m, name, true),
  LV_CREF: (m, name) => holders(m, name, false),
  ...Object.fromEntries(Object.entries(FIXED_ANSWERS).map(([keyword, answer]) => [keyword, () => answer])),
};

/** A keyword may be cut short, while that leaves only one. */
function lookUp<T>(table: Readonly<Record<string, T>>, word: string): T {
  const keyword = word.toUpperCase();
  const found = Object.hasOwn(table, keyword)
    ? [keyword]
    : Object.keys(table).filter((each) => each.startsWith(keyword));
  return found.length === 1 ? table[found[0]!]! : fail("VIEWNOTFOUND", word);
}

const view = (m: MProcess, [keyword = "", ...args]: Value[]): void =>
  lookUp(ACTIONS, toText(keyword))(m, ...args);

export const viewTopic: Topic = {
  title: "Settings",
  commands: [
    command({
      name: "VIEW",
      short: ["V"],
      syntax: "VIEW keyword{:argument...}",
      doc: 'Changes a setting: "[NO]UNDEF", "[NO]LVNULLSUBS", "[NO]BADCHAR", "[NO]FULL_BOOLEAN", "PATLOAD", "PATCODE", "BREAKMSG" or "TRACE". Keywords that only tune GT.M are accepted.',
      examples: [['VIEW "NOUNDEF" WRITE "[",missing,"]"', "[]"]],
      argument: "Values",
      compile: (c, values) => call(view, c.m, list(values.map((value) => c.value(value)))),
    }),
  ],
  functions: [
    mFunction({
      name: "VIEW",
      short: ["V"],
      params: ["keyword: text", "argument?: text"],
      doc: 'A setting of VIEW, the state of a "DEVICE", or with "RTNNEXT" the next routine that has been linked.',
      examples: [['$VIEW("UNDEF")', "1"]],
      run: (m, keyword, argument = "") => lookUp(QUESTIONS, keyword)(m, argument),
    }),
  ],
};
