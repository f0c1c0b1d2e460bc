import path from "node:path";
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { osFault } from "../host/files";
import { writeAll } from "../host/terminal/standard-streams";
import type { Deed, Happening, Unsealer } from "../store/archive/history";
import { happenings } from "../store/archive/listing";
import { GLOBALS } from "../store/archive/notes";
import type { Moment } from "../store/archive/roll-forward";
import { withLog } from "../store/backup/account-copy";
import type { CommitLog } from "../store/log/commit-log";
import { canonical } from "../store/open-accounts";
import { upcase } from "../values/characters/letter-case";
import { FM, SM, swapMarks, VM } from "../values/marks";
import { localTime, parseMoment } from "./moments";
import { ACCOUNT_OPTION, accountAt, placeOf, warn } from "./place";
import { homeDirectory } from "../login/home";
import { keyFileOf, loadConfig } from "../session/config";
import type { Cipher } from "../store/encryption/cipher";
import { accountCipher } from "../store/encryption/unlocking";
import { KEY_SETTING, Table } from "../store/lmdb/tables";

interface Options {
  account?: string;
  archive?: string;
  from?: Moment;
  since?: Moment;
  until?: Moment;
  file?: string;
  id?: string;
  user?: string;
  program?: string;
  action?: string;
  records?: boolean;
  json?: boolean;
}

const ACTIONS = [
  "write",
  "delete",
  "create",
  "clear",
  "rename",
  "alter",
  "delete-file",
  "archive",
  "encrypt",
];
const MOST_IDS_SHOWN = 8;
const WRITTEN_AT_ONCE = 2 ** 16;

function parseAction(text: string): string {
  if (ACTIONS.includes(text.toLowerCase())) return text.toLowerCase();
  throw new CommandError(`--action must be one of ${ACTIONS.join(", ")}`);
}

/** A node of one of M's globals goes by the global's name, and its whole reference. */
function named(deed: Deed): Deed {
  if (deed.file !== GLOBALS) return deed;
  const { decodeKey } = require("../m/database/keys") as typeof import("../m/database/keys");
  const { formatName } = require("../m/values/names") as typeof import("../m/values/names");
  const name = decodeKey(deed.id!);
  return { ...deed, file: name.name, id: formatName(name) };
}

const isSame = (wanted: string | undefined, found: string): boolean =>
  wanted === undefined || upcase(swapMarks(wanted)) === upcase(found);

function chosen(happening: Happening, options: Options): Deed[] {
  const { file, id, user, program, action } = options;
  if (
    !(isSame(user, happening.user) || user === `${happening.userNumber}`) ||
    !isSame(program, happening.program)
  )
    return [];
  // Clearing or deleting a file changes each of its records.
  const hasId = (deed: Deed) =>
    deed.id === undefined
      ? id === undefined || (file !== undefined && ["clear", "delete-file"].includes(deed.action))
      : isSame(id, deed.id);
  return happening.deeds
    .map(named)
    .filter(
      (deed) =>
        (isSame(file, deed.file) || isSame(file, deed.to ?? deed.file)) &&
        isSame(action, deed.action) &&
        hasId(deed),
    );
}

function asJson({ number, time, user, userNumber, program }: Happening, deeds: Deed[]): string {
  const changes = deeds.map(({ record, ...deed }) => ({ ...deed, record: record?.() }));
  return JSON.stringify({ number, time: localTime(time), user, userNumber, program, changes });
}

/** What users have stored must not act on the terminal. */
const printable = (text: string): string =>
  text
    .replaceAll(VM, "]")
    .replaceAll(SM, "\\")
    .replace(/\p{Cc}/gu, "?");

function* asLines(happening: Happening, deeds: Deed[], withRecords: boolean): Generator<string> {
  const { number, time, user, userNumber, program } = happening;
  const start = [
    `${number}`.padStart(8),
    localTime(time),
    `${user || "?"}(${userNumber})`.padEnd(12),
    program.padEnd(14),
  ].join("  ");
  const line = ({ action, file, to }: Deed, ids: string[]) =>
    printable(`${start}  ${action.padEnd(6)}  ${[file, ...(to ? ["to", to] : ids)].join(" ")}`.trimEnd());
  const groups = new Map<unknown, Deed[]>();
  for (const deed of deeds) {
    const key = withRecords ? deed : `${deed.action} ${deed.file}`;
    if (groups.has(key)) groups.get(key)!.push(deed);
    else groups.set(key, [deed]);
  }
  for (const group of groups.values()) {
    const ids = group.slice(0, MOST_IDS_SHOWN).flatMap(({ id }) => id ?? []);
    yield line(
      group[0]!,
      group.length > MOST_IDS_SHOWN ? [...ids, `and ${group.length - MOST_IDS_SHOWN} more`] : ids,
    );
    const fields = withRecords ? (group[0]!.record?.()?.split(FM) ?? []) : [];
    for (const [at, field] of fields.entries()) yield printable(`${`${at + 1}`.padStart(12)}: ${field}`);
  }
}

/** The key is needed only to show what records hold. */
function unsealer(log: CommitLog | undefined): Unsealer {
  const told = new Set<string>();
  const withheld = (why: string) =>
    void (told.has(why) || (told.add(why), warn(`Some records are not shown. ${why}`)));
  let cipher: Cipher | undefined;
  return ({ sealed, number, file }, key, value) => {
    if (!sealed) return value;
    if (sealed === "file") return withheld(`${file} has a key of its own`);
    const wrapped = log?.get(Table.SETTINGS, KEY_SETTING);
    if (wrapped === undefined) return withheld("They are encrypted. Name their account with -a");
    const keyFile = cipher ? undefined : keyFileOf(loadConfig(homeDirectory()));
    cipher ??= accountCipher(path.dirname(path.dirname(log!.stored.path)), wrapped, keyFile);
    return cipher.open(number, key, value);
  };
}

function list(log: CommitLog | undefined, options: Options): void {
  const { archive, from = options.since, until, json, records = options.id !== undefined } = options;
  let waiting = "";
  /** Gives false once nobody is reading. */
  const flush = () => {
    const fault = writeAll(Buffer.from(swapMarks(waiting)), "output");
    waiting = "";
    if (fault && fault.code !== "EPIPE") throw osFault(fault, "write the listing");
    return !fault;
  };
  const unseal = unsealer(log);
  try {
    for (const happening of happenings(log, {
      archive: archive && canonical(archive),
      from,
      until,
      unseal,
      notice: warn,
    })) {
      const deeds = chosen(happening, options);
      if (deeds.length === 0) continue;
      for (const line of json ? [asJson(happening, deeds)] : asLines(happening, deeds, records))
        waiting += `${line}\n`;
      if (waiting.length >= WRITTEN_AT_ONCE && !flush()) return;
    }
  } finally {
    flush();
  }
}

export function addLogCommand(program: Command): void {
  program
    .command("log")
    .description("list who changed what, and when")
    .option("--archive <directory>", "read this archive, and not the account's own")
    .option("--from <time-or-number>", "start at this time (ISO 8601) or entry", parseMoment)
    .option("--since <time-or-number>", "the same as --from", parseMoment)
    .option("--until <time-or-number>", "end at this time or entry", parseMoment)
    .option("--file <name>", "only changes to this file or global")
    .option("--id <id>", "only changes to this record, with what it held after each")
    .option("--user <name-or-number>", "only this user's changes")
    .option("--program <name>", "only those made by this program or verb")
    .option("--action <action>", `only one of ${ACTIONS.join(", ")}`, parseAction)
    .option("--records", "show what was written")
    .option("--json", "give each entry as a line of JSON")
    .option(...ACCOUNT_OPTION)
    .action((options: Options) => {
      // An archive can be read after its account has been lost.
      if (options.archive !== undefined && (options.account ?? program.opts<Options>().account) === undefined)
        list(undefined, options);
      else withLog(accountAt(placeOf(program, options)).directory, (log) => list(log, options));
    });
}
