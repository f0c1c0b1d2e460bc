// QM's named keys. Each is kept in QMSYS, wrapped by the key in the key file, which serves as the master key.
import path from "node:path";
import { statOf } from "../../host/files";
import { readJson, writeJson } from "../../store/archive/json-file";
import { keyFault, keyOfPhrase, makeKeyFile, readKeyFile, refuseInside, unwrap, wrap } from "../../store/encryption/key-file";
import { canonical } from "../../store/open-accounts";
import { keyFileOf } from "../config";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";

export interface VaultKey {
  name: string;
  /** As it was asked for. Records are always sealed with AES-256. */
  algorithm: string;
  /** Who may use it, in upper case. */
  users: string[];
  groups: string[];
  wrapped: string;
}

/** Of this process, by name. */
function ownGroups(): string[] {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  return (spawnSync("id", ["-Gn"], { encoding: "utf8" }).stdout ?? "").toUpperCase().split(/\s+/);
}

export class KeyVault {
  private readonly file: string;

  constructor(private readonly session: Session) {
    this.file = path.join(systemDirectory(session.home), "vault.json");
  }

  /** In order of name. */
  keys(): VaultKey[] {
    return readJson<{ keys: VaultKey[] }>(this.file, ({ keys }) => Array.isArray(keys))?.keys ?? [];
  }

  find(name: string): VaultKey {
    const key = this.keys().find((each) => each.name === name);
    if (key) return key;
    throw keyFault(`The key ${name} is not in the key vault`);
  }

  /** The same name and string always make the same key, so a vault that is lost can be made again. */
  create(name: string, algorithm: string, phrase: string): void {
    const keys = this.keys();
    if (keys.some((key) => key.name === name)) throw keyFault(`The key ${name} already exists`);
    if (keys.length === 0) makeKeyFile(this.keyFile());
    const master = readKeyFile(this.keyFile());
    if (keys[0]) this.unwrap(keys[0], master, this.keyFile());
    const wrapped = wrap(keyOfPhrase(phrase, `fieldmark ${name}`), master);
    this.save([...keys, { name, algorithm, users: [this.user], groups: [], wrapped }]);
  }

  /** With no new key, it is deleted. */
  change(name: string, changed: (key: VaultKey) => VaultKey | undefined): void {
    // Only one who has the master key may.
    this.unwrap(this.find(name), readKeyFile(this.keyFile()), this.keyFile());
    this.save(this.keys().flatMap((key) => (key.name === name ? (changed(key) ?? []) : key)));
  }

  /** Wraps every key by the session's key file, in the place of another. */
  resetMaster(oldKeyFile: string): void {
    const keys = this.keys();
    const secrets = keys.map((key) => this.unwrap(key, readKeyFile(oldKeyFile), oldKeyFile));
    makeKeyFile(this.keyFile());
    const master = readKeyFile(this.keyFile());
    this.save(keys.map((key, at) => ({ ...key, wrapped: wrap(secrets[at]!, master) })));
  }

  secretOf(name: string): Buffer {
    const key = this.find(name);
    const isGranted = key.users.includes(this.user) || (key.groups.length > 0 && ownGroups().some((group) => key.groups.includes(group)));
    if (!isGranted) throw keyFault(`The user ${this.user} has not been granted the key ${name}`);
    return this.unwrap(key, readKeyFile(this.keyFile()), this.keyFile());
  }

  private get user(): string {
    return this.session.store.users.self.name.toUpperCase();
  }

  private keyFile(): string {
    const file = keyFileOf(this.session.config);
    if (!file) throw keyFault("The key vault needs a key file for its master key. Set FIELDMARK_KEY_FILE, or KEYFILE in QMSYS/config");
    refuseInside(file, canonical(path.dirname(this.file)));
    return file;
  }

  private unwrap({ wrapped }: VaultKey, master: Buffer, keyFile: string): Buffer {
    const secret = unwrap(wrapped, master);
    if (secret) return secret;
    throw keyFault(`The key in ${keyFile} is the wrong key for the key vault`);
  }

  private save(keys: VaultKey[]): void {
    const folder = statOf(path.dirname(this.file))!;
    const model = statOf(this.file) ?? { uid: folder.uid, gid: folder.gid, mode: folder.mode & 0o666 };
    keys.sort((a, b) => (a.name < b.name ? -1 : 1));
    this.session.store.changeFile(this.file, () => writeJson(this.file, { keys }, model));
  }
}
