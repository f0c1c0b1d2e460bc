// Makes accounts. Every step only adds what is missing, so it is safe to repeat, and for two processes at once.
import path from "node:path";
import type { Store } from "../../store/store";
import { addMissing, ensurePart, idItem, type Records } from "../files/file-creation";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";
import { AccountRegister } from "./account-register";
import { newVoc, type VerbNames } from "./new-voc";
import { systemRecords, systemVoc } from "./system-records";

export interface Account {
  readonly name: string;
  /** Absolute. */
  readonly directory: string;
}

/** What it takes to make an account. */
export interface Installation {
  store: Store;
  home: string;
  verbs: Iterable<VerbNames>;
}

export const installationOf = ({ store, home, commands }: Session): Installation => ({
  store,
  home,
  verbs: commands.verbs,
});

export const isAccountName = (name: string): boolean =>
  /^[\p{L}\d$\uf8fb-\uf8ff][\p{L}\d$._\uf8fb-\uf8ff-]*$/u.test(name);

const DIRECTORY_FILES = ["BP", "$HOLD", "$SAVEDLISTS", "$COMO"];

export const isAccount = (store: Store, directory: string): boolean =>
  store.kindOf(path.join(directory, "VOC")) === "hashed";

/** What NEWVOC holds, which a site may have changed or added to. */
function templateEntries(store: Store, home: string): Records {
  const template = store.open(path.join(systemDirectory(home), "NEWVOC"), { readOnly: true });
  try {
    return [...(template?.records() ?? [])];
  } finally {
    template?.close();
  }
}

/** Gives the ids that were added to the VOC. */
function furnish(
  { store, verbs, home }: Installation,
  directory: string,
  more: Record<string, Records> = {},
): string[] {
  store.initialise(directory);
  // An account that came from elsewhere may have a hashed BP, which a directory would hide.
  for (const name of DIRECTORY_FILES) ensurePart(store, path.join(directory, name), { directory: true });
  const fill = (name: string, records: Records) => {
    ensurePart(store, path.join(directory, name));
    return addMissing(store, path.join(directory, name), records);
  };
  fill("BP.DIC", [idItem("BP", { directory: true })]);
  fill("$HOLD.DIC", [idItem("$HOLD", { directory: true })]);
  const added = fill("VOC", new Map([...newVoc(verbs), ...templateEntries(store, home)]));
  for (const [name, records] of Object.entries(more)) fill(name, records);
  store.sync();
  return added;
}

const furnishSystem = (installation: Installation): string[] =>
  furnish(installation, systemDirectory(installation.home), { ...systemRecords(), VOC: systemVoc() });

/** Makes QMSYS if the home lacks it. Its entry in the register comes last, and shows that it is complete. */
export function ensureSystemAccount(installation: Installation): void {
  const register = new AccountRegister(installation.home);
  if (register.find("QMSYS") !== undefined) return;
  furnishSystem(installation);
  register.add({ name: "QMSYS", directory: systemDirectory(installation.home) }, "System account");
}

/** Makes a directory an account, and registers it unless another account has the name. */
export function makeAccount(installation: Installation, directory: string, name?: string): Account {
  ensureSystemAccount(installation);
  furnish(installation, directory);
  const register = new AccountRegister(installation.home);
  const account = name === undefined ? register.accountAt(directory) : { name, directory };
  if (!register.isTaken(account) && register.find(account.name) !== directory) register.add(account);
  return account;
}

/** Adds what later releases have brought, and changes nothing that is there. Gives the new VOC ids. */
export function updateAccount(installation: Installation, directory: string): string[] {
  const addedToSystem = furnishSystem(installation);
  return directory === systemDirectory(installation.home) ? addedToSystem : furnish(installation, directory);
}
