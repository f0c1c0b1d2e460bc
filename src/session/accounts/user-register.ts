// The users who may log in over QMClient: a file each in the home's "users" folder, which only its owner can read.
import fs from "node:fs";
import path from "node:path";
import { CommandError } from "../../errors/command-error";
import { makeDirectory, readBytes, removeFile, replaceFile, statOf, withOsFaults } from "../../host/files";
import { decodeText } from "../../values/characters/encodings";

/** Clients send no more of a name or a password. */
export const MAX_CREDENTIAL_BYTES = 32;
export const FAILED_LOGIN_DELAY_MS = 3000;
/** In place of the names of accounts. */
export const EVERY_ACCOUNT = "*";

/** A hash keeps the cost that it was made with, so this can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 1 };
const MAX_SCRYPT_MEMORY = 256 * 2 ** 20;
const SALT_BYTES = 16;
const HASH_BYTES = 32;

export interface PasswordHash {
  cost: typeof COST;
  /** Both in base 64. */
  salt: string;
  hash: string;
}

export interface NetworkUser {
  /** In lower case. */
  name: string;
  accounts: string[];
  scrypt: PasswordHash;
}

const crypto = () => require("node:crypto") as typeof import("node:crypto");

export const isUserName = (name: string): boolean =>
  name.length <= MAX_CREDENTIAL_BYTES && /^[a-z\d][\w.@-]*$/i.test(name);

/** What scrypt takes after the password. */
export const scryptArguments = ({ salt, cost }: Omit<PasswordHash, "hash">) =>
  [Buffer.from(salt, "base64"), HASH_BYTES, { ...cost, maxmem: MAX_SCRYPT_MEMORY }] as const;

export function hashPassword(password: Buffer): PasswordHash {
  const recipe = { cost: COST, salt: crypto().randomBytes(SALT_BYTES).toString("base64") };
  return {
    ...recipe,
    hash: crypto()
      .scryptSync(password, ...scryptArguments(recipe))
      .toString("base64"),
  };
}

export function isHashOf({ hash }: PasswordHash, derived: Buffer): boolean {
  const expected = Buffer.from(hash, "base64");
  return expected.length === derived.length && crypto().timingSafeEqual(expected, derived);
}

export const isPassword = ({ scrypt }: NetworkUser, password: Buffer): boolean =>
  isHashOf(scrypt, crypto().scryptSync(password, ...scryptArguments(scrypt)));

function parseUser(bytes: Buffer): Omit<NetworkUser, "name"> | undefined {
  try {
    const { accounts, scrypt } = JSON.parse(decodeText(bytes)) as NetworkUser;
    const texts: unknown[] = [scrypt.salt, scrypt.hash, ...accounts];
    const isSound = Array.isArray(accounts) && texts.every((text) => typeof text === "string");
    return isSound ? { accounts, scrypt } : undefined;
  } catch {
    // Not JSON, or a part is missing.
    return undefined;
  }
}

export class UserRegister {
  private readonly directory: string;

  constructor(home: string) {
    this.directory = path.join(home, "users");
  }

  names(): string[] {
    if (!statOf(this.directory)) return [];
    const files = withOsFaults(`read ${this.directory}`, () => fs.readdirSync(this.directory));
    return files.flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []).sort();
  }

  has(name: string): boolean {
    return isUserName(name) && statOf(this.fileOf(name)) !== undefined;
  }

  /** The name may be in any case. */
  find(name: string): NetworkUser | undefined {
    const bytes = isUserName(name) ? readBytes(this.fileOf(name)) : undefined;
    if (!bytes) return undefined;
    const user = parseUser(bytes);
    if (!user) throw new CommandError(`${this.fileOf(name)} is damaged: delete the user and create it again`);
    return { name: name.toLowerCase(), ...user };
  }

  save({ name, accounts, scrypt }: NetworkUser): void {
    const file = this.fileOf(name);
    withOsFaults(`write ${file}`, () => {
      makeDirectory(this.directory, 0o700);
      replaceFile(file, Buffer.from(`${JSON.stringify({ accounts, scrypt })}\n`));
      fs.chmodSync(file, 0o600);
    });
  }

  remove(name: string): void {
    removeFile(this.fileOf(name));
  }

  private fileOf(name: string): string {
    return path.join(this.directory, `${name.toLowerCase()}.json`);
  }
}
