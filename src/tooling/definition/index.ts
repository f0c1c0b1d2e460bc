// `fieldmark describe` and `fieldmark build`.
import fs from "node:fs";
import path from "node:path";
import { describeFailure } from "../../../tcl/processor";
import { CommandError } from "../../errors/command-error";
import { QmError } from "../../errors/errors";
import { counted } from "../../errors/wording";
import { makeDirectory, replaceFile, statOf } from "../../host/files";
import { MemoryDevice } from "../../host/terminal/memory-device";
import { createAccount, login } from "../../login";
import type { Session } from "../../session/session";
import { dataPath } from "../../store/account";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { DEFINITION_FOLDER, emptyDefinition, emptyDesign, inAccount, type Site } from "./definition";
import { ignoreData } from "./git-ignore";
import { plan } from "./plan";
import type { BuildOptions, Step } from "./step";
import { survey } from "./survey";
import { changedTexts, filesWithRecords, fileText, readDefinition, writeTexts } from "./texts";

export interface Dialogue {
  say(line: string): void;
  warn(line: string): void;
  /** Is asked before an account that exists is changed. */
  agrees(): boolean;
}

/** No LOGIN paragraph runs. */
export function inSession<T>(site: Site, use: (session: Session) => T): T {
  if (!statOf(dataPath(site.directory))) {
    const command = statOf(path.join(site.directory, DEFINITION_FOLDER)) ? "build" : "init";
    throw new CommandError(
      `${site.directory} is not an account. To make it one: fieldmark ${command} ${site.directory}`,
    );
  }
  const session = login({ ...site, device: new MemoryDevice() });
  try {
    return use(session);
  } finally {
    session.close();
  }
}

function pathnameOfData(session: Session, site: Site, typed: string): string {
  const name = swapMarks(typed);
  const found = [name, upcase(name)]
    .map((each) => session.files.locate(each, false))
    .find((at) => typeof at === "object");
  if (!found) throw new CommandError(`File ${typed} not found`);
  const pathname = inAccount(site, swapMarks(found.path));
  if (pathname === undefined || session.store.kindOf(found.path) !== "hashed")
    throw new CommandError(`${typed} is not a hashed file of this account`);
  return pathname;
}

/** Gives whether the texts match the account, which they always do unless they are only checked. */
export function describeAccount(
  site: Site,
  { check, records = [] }: { check?: boolean; records?: string[] },
  { say, warn }: Dialogue,
): boolean {
  const { directory } = site;
  const found = inSession(site, (session) => {
    const withRecords = [
      ...filesWithRecords(directory),
      ...records.map((name) => pathnameOfData(session, site, name)),
    ];
    return survey(session, withRecords, (text) => warn(swapMarks(text)));
  });
  const changes = changedTexts(directory, found, found.sources);
  if (!check) {
    if (ignoreData(directory)) say("wrote    .gitignore");
    writeTexts(directory, changes);
  }
  for (const { name, text } of changes) say(`${check ? "differs" : text ? "wrote  " : "removed"}  ${name}`);
  if (changes.length === 0) say("The definition is up to date");
  return !check || changes.length === 0;
}

function stepsFor(site: Site, options: BuildOptions): Step[] {
  const wanted = readDefinition(site);
  const comparison = { ...options, site, wanted };
  if (!statOf(dataPath(site.directory)))
    return plan({ ...comparison, present: emptyDefinition(), session: undefined });
  const withRecords = [...wanted.hashed].flatMap(([pathname, { records }]) => (records ? pathname : []));
  return inSession(site, (session) =>
    plan({ ...comparison, present: survey(session, withRecords), session }),
  );
}

/** Gives where it has put the records that the steps overwrite or delete, if there are any. */
function saveLosses(directory: string, steps: Step[]): string | undefined {
  const files = new Map<string, Map<string, string>>();
  for (const { pathname, id, record } of steps.flatMap(({ loses }) => loses ?? []))
    files.set(pathname, (files.get(pathname) ?? new Map<string, string>()).set(id, record));
  if (files.size === 0) return undefined;
  const texts = [...files].map(([pathname, records]) => fileText(pathname, { ...emptyDesign(), records }));
  const name = path.join("$HOLD", `REPLACED.${new Date().toISOString().replace(/[-:]/g, "")}`);
  makeDirectory(path.join(directory, "$HOLD"));
  replaceFile(path.join(directory, name), Buffer.from(texts.join("\n")));
  return name;
}

/** A step that fails does not stop the rest, and building again takes up what is left. Gives how many failed. */
function applySteps(session: Session, steps: Step[], warn: Dialogue["warn"]): number {
  return steps.filter(({ action, subject, apply }) => {
    try {
      apply?.(session);
      return false;
    } catch (error) {
      if (!(error instanceof CommandError || error instanceof QmError)) throw error;
      warn(swapMarks(`Cannot ${action} ${subject}\n${describeFailure(error).replace(/^/gm, "  ")}`));
      return true;
    }
  }).length;
}

/** Gives whether all went well. */
export function buildAccount(
  given: Site,
  options: BuildOptions & { dryRun?: boolean },
  dialogue: Dialogue,
): boolean {
  const site = {
    ...given,
    directory: statOf(given.directory) ? fs.realpathSync(given.directory) : given.directory,
  };
  const { say, warn } = dialogue;
  const steps = stepsFor(site, options);
  const isNew = !statOf(dataPath(site.directory));
  if (isNew) say(`create   account ${site.directory}`);
  for (const { action, subject, detail = [] } of steps) {
    say(swapMarks(`${action.padEnd(9)}${subject}`));
    for (const line of detail) say(swapMarks(`           ${line}`));
  }
  const count = steps.filter(({ apply }) => apply).length + Number(isNew);
  if (count === 0 || options.dryRun) {
    say(count === 0 ? "The account is up to date" : `${counted(count, "change")} would be made`);
    return true;
  }
  if (!isNew && !dialogue.agrees()) {
    say("Nothing has been changed");
    return false;
  }
  if (isNew) createAccount(site.directory, site.home);
  ignoreData(site.directory);
  const saved = saveLosses(site.directory, steps);
  const failures = inSession(site, (session) => applySteps(session, steps, warn));
  if (saved) say(`The records as they were are in ${saved}`);
  say(`${counted(count - failures, "change")} made${failures > 0 ? `, and ${failures} failed` : ""}`);
  return failures === 0;
}
