// From a file's name in the VOC to its path.
import path from "node:path";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import type { DataFile, OpenOptions } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { vendorRules } from "../accounts/account-dialect";
import { AccountRegister } from "../accounts/account-register";
import { NEWVOC_FIELDS } from "../accounts/standard-files";
import type { Session } from "../session";
import { extendedPath } from "../vfs/names";
import { osPath, resolvePath } from "./file-paths";
import {
  dataPaths,
  type EntryOptions,
  FileField,
  optionsOfEntry,
  partNames,
  readVocEntry,
  type VocEntry,
} from "./voc-entries";

export interface FileLocation {
  path: string;
  options: EntryOptions & Pick<OpenOptions, "account">;
}

/** The values in the FILERULE parameter that allow a file to be named without a VOC entry. */
const FileRule = { ACCOUNT: 1, PATH: 4 } as const;

/** A longer chain of Q-pointers is taken for a loop. */
const MAX_POINTERS = 10;

/** "NAME,PART" as its two names. */
export function splitFileName(name: string): [file: string, part: string | undefined] {
  const comma = name.indexOf(",");
  return comma < 0 ? [name, undefined] : [name.slice(0, comma), name.slice(comma + 1)];
}

/** "DICT NAME" as the name and whether it had that prefix. */
export function splitDictionary(name: string): [file: string, dict: boolean] {
  const prefixed = name.includes(" ") && /^DICT +(.+)/i.exec(name);
  return prefixed ? [prefixed[1]!, true] : [name, false];
}

/** The directory of an account that is given by name or by path. */
export function accountDirectory(session: Session, account: string): string | undefined {
  if (upcase(account) === session.account.name) return session.account.directory;
  return account.includes("/") ? osPath(session, account) : new AccountRegister(session.home).find(account);
}

function withVoc<T>(session: Session, directory: string, use: (voc: DataFile) => T): T | undefined {
  if (directory === session.account.directory) return use(session.files.voc);
  const voc = session.store.open(path.join(directory, "VOC"), { readOnly: true });
  try {
    return voc && use(voc);
  } finally {
    voc?.close();
  }
}

/** The pathname in an F-type entry, or the STATUS() that says why there is none. */
function pathnameIn(fields: string[], id: string, part: string | undefined, dict: boolean): string | number {
  if (dict) return fields[FileField.DICT] || Status.NPN;
  const parts = partNames(fields);
  if (parts.length === 0) return (part ?? id) === id ? fields[FileField.DATA] || Status.NPN : Status.VNF;
  return dataPaths(fields)[parts.indexOf(part ?? id)] ?? Status.CNF;
}

/** `PATH:pathname` or `account:file`. Undefined for any other name, or if FILERULE does not allow it. */
function locateQualified(session: Session, name: string, dict: boolean): FileLocation | number | undefined {
  const [, prefix, rest = ""] = /^([^:]+):(.+)$/s.exec(name) ?? [];
  if (prefix === undefined) return undefined;
  const rules = Number(session.config.get("FILERULE"));
  if (upcase(prefix) === "PATH" && rules & FileRule.PATH) {
    return dict ? Status.NPN : { path: osPath(session, rest), options: {} };
  }
  if (!(rules & FileRule.ACCOUNT) || rest.includes(":") || readVocEntry(session.files.voc, name))
    return undefined;
  const directory = accountDirectory(session, prefix);
  return directory === undefined ? Status.NO_ACC : locateFile(session, rest, dict, directory);
}

/** For a name that the VOC lacks. */
function locateAsVendor(session: Session, name: string, dict: boolean): FileLocation | number {
  const found = vendorRules(session)?.findFile(session, name, dict);
  if (!found) return Status.NVR;
  if ("path" in found) return { path: found.path, options: {} };
  const directory =
    found.account === undefined ? session.account.directory : accountDirectory(session, found.account);
  return directory === undefined
    ? Status.NO_ACC
    : locateFile(session, found.name, found.dict ?? dict, directory);
}

/** Two files need no VOC entry: NEWVOC, and the folder of M's routines if the account has one. */
function standIn(id: string, directory: string): Pick<VocEntry, "id" | "type" | "fields"> | undefined {
  if (id === "NEWVOC") return { id, type: "F", fields: NEWVOC_FIELDS };
  const isRoutines = id === "ROUTINES" && statOf(path.join(directory, id))?.isDirectory();
  return isRoutines ? { id, type: "F", fields: ["F", id] } : undefined;
}

/** Follows Q-pointers from the VOC of the account in `directory`. A number is the STATUS() of a failure. */
export function locateFile(
  session: Session,
  name: string,
  dict = false,
  directory = session.account.directory,
): FileLocation | number {
  if (name === "") return Status.NAM;
  const extended = extendedPath(session, name);
  if (extended !== undefined) return dict ? Status.NPN : { path: extended, options: {} };
  const qualified = locateQualified(session, name, dict);
  if (qualified !== undefined) return qualified;
  let [id, part] = splitFileName(name);
  for (let followed = 0; followed <= MAX_POINTERS; followed++) {
    const entry = withVoc(session, directory, (voc) => readVocEntry(voc, id)) ?? standIn(id, directory);
    if (!entry)
      return followed === 0 && directory === session.account.directory
        ? locateAsVendor(session, name, dict)
        : Status.NVR;
    if (entry.type === "F") {
      const pathname = pathnameIn(entry.fields, id, part, dict);
      if (typeof pathname === "number") return pathname;
      return {
        path: resolvePath(session.home, directory, pathname),
        options: { ...optionsOfEntry(entry.fields, dict), account: directory },
      };
    }
    if (entry.type !== "Q") return Status.VNF;
    const [, account = "", target = "", server = ""] = entry.fields;
    if (server !== "") return Status.NETWORK;
    const next = account === "" ? directory : accountDirectory(session, account);
    if (next === undefined) return Status.VNF;
    const [targetId, targetPart] = splitFileName(target || "VOC");
    [directory, id, part] = [next, targetId, part ?? targetPart];
  }
  return Status.VNF;
}
