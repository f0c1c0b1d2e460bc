// QM's verbs for named keys, and for the files that are encrypted with them.
import { CommandError } from "../../../src/errors/command-error";
import type { KeyVault } from "../../../src/session/accounts/key-vault";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import type { DataFile } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { DECLINED } from "../../asking";
import { type Arguments, type Verb, verb } from "../../verb";
import { requireSystemAccount } from "../sharing/operands";

const MAX_KEY_STRING = 64;

export function vaultOf(session: Session): KeyVault {
  const { KeyVault } =
    require("../../../src/session/accounts/key-vault") as typeof import("../../../src/session/accounts/key-vault");
  return new KeyVault(session);
}

const takeOrAsk = (session: Session, args: Arguments, what: string, hidden = false): string =>
  args.next()?.text ?? session.terminal.ask(`${what}: `, { hidden });

function takeKeyName(session: Session, args: Arguments): string {
  const name = upcase(takeOrAsk(session, args, "Key name"));
  if (name.includes(","))
    throw new CommandError("Fields cannot have keys of their own. Give one key, for whole records");
  if (!/^[A-Z\d.-]{1,64}$/.test(name))
    throw new CommandError("A key's name is up to 64 letters, digits, periods and hyphens");
  return name;
}

/** Gives the number of records. */
export function encryptWith(session: Session, file: DataFile, key: string): number {
  if (!file.design?.encrypt) throw new CommandError("Only a hashed file can be encrypted");
  file.lockFile(true);
  try {
    return file.design.encrypt(key, () => session.tick());
  } finally {
    file.unlockFile();
  }
}

function changeAccess(
  session: Session,
  args: Arguments,
  change: (held: string[], names: string[]) => string[],
): void {
  requireSystemAccount(session);
  const name = takeKeyName(session, args);
  const kind = args.takeKeyword("GROUP") ? "groups" : "users";
  const names = [upcase(args.require(kind === "users" ? "a user name" : "a group name"))];
  while (args.peek()) names.push(upcase(args.next()!.text));
  vaultOf(session).change(name, (key) => ({ ...key, [kind]: change(key[kind], names) }));
}

export const keys: Verb[] = [
  verb({
    name: "CREATE.KEY",
    syntax: "CREATE.KEY {name {algorithm {string}}}",
    doc:
      "Makes a named key, in QMSYS, and grants it to its maker. The key file is the vault's master key. Any of AES128, " +
      "AES192 and AES256 is taken, with or without an X, and means AES-256. What is left out is asked for.",
    example: "CREATE.KEY CARDS AES256",
    run({ session, args }) {
      requireSystemAccount(session);
      const name = takeKeyName(session, args);
      const algorithm = upcase(takeOrAsk(session, args, "Algorithm"));
      if (!/^X?AES(128|192|256)$/.test(algorithm))
        throw new CommandError("The algorithm must be AES128, AES192 or AES256, or one of those after an X");
      const phrase = takeOrAsk(session, args, "Key string", true);
      // A word that is left over is not repeated, as it may be the rest of the string.
      if (args.peek()) throw new CommandError("Quote a key string that has spaces");
      if (phrase === "" || phrase.length > MAX_KEY_STRING)
        throw new CommandError(`A key string is 1 to ${MAX_KEY_STRING} characters`);
      vaultOf(session).create(name, algorithm, phrase);
      session.terminal.writeLine(`Key ${name} created`);
    },
  }),
  verb({
    name: "DELETE.KEY",
    syntax: "DELETE.KEY name {NO.QUERY}",
    doc: "Deletes a named key, in QMSYS. Its files cannot be read until it is made again from the same string.",
    example: "DELETE.KEY CARDS NO.QUERY",
    run({ session, args }) {
      requireSystemAccount(session);
      const noQuery = args.takeOption("NO.QUERY");
      const { name } = vaultOf(session).find(takeKeyName(session, args));
      args.expectEnd();
      if (!noQuery && !confirm(session, `Files that use ${name} will be unreadable. Delete it (Y/N)? `))
        return DECLINED;
      vaultOf(session).change(name, () => undefined);
      session.terminal.writeLine(`Key ${name} deleted`);
    },
  }),
  verb({
    name: "GRANT.KEY",
    syntax: "GRANT.KEY name {GROUP} user...",
    doc: "Lets users, or groups, use a named key. It is run in QMSYS.",
    example: "GRANT.KEY CARDS GROUP accounts",
    run: ({ session, args }) =>
      changeAccess(session, args, (held, names) => [...new Set([...held, ...names])]),
  }),
  verb({
    name: "REVOKE.KEY",
    syntax: "REVOKE.KEY name {GROUP} user...",
    doc: "Undoes GRANT.KEY, from each user's next login.",
    example: "REVOKE.KEY CARDS GROUP accounts",
    run: ({ session, args }) =>
      changeAccess(session, args, (held, names) => held.filter((each) => !names.includes(each))),
  }),
  verb({
    name: "LIST.KEYS",
    syntax: "LIST.KEYS {file}",
    doc: "Shows the named keys and who may use them, in QMSYS. Given a file, it shows how that is encrypted.",
    example: "LIST.KEYS ORDERS",
    run({ session, args }) {
      const { terminal } = session;
      if (args.peek()) {
        const { name, file } = args.takeFile();
        args.expectEnd();
        const key = file.design?.keyName;
        const how =
          key === undefined
            ? "not encrypted"
            : `encrypted with ${key === "" ? "the account's key" : `the key ${key}`}`;
        return terminal.writeLine(`${name} is ${how}`);
      }
      requireSystemAccount(session);
      const all = vaultOf(session).keys();
      const width = Math.max(20, ...all.map(({ name }) => name.length));
      terminal.writeLine(all.length === 0 ? "There are no keys" : `${"Key".padEnd(width)}  Algorithm  Users`);
      for (const { name, algorithm, users, groups } of all)
        terminal.writeLine(
          `${name.padEnd(width)}  ${algorithm.padEnd(9)}  ${[...users, ...groups.map((group) => `GROUP ${group}`)].join(", ")}`,
        );
    },
  }),
  verb({
    name: "RESET.MASTER.KEY",
    syntax: "RESET.MASTER.KEY old.key.file",
    doc: "Makes the session's key file the master key of the vault, in the place of an earlier one. It is run in QMSYS.",
    example: "RESET.MASTER.KEY /srv/old.key",
    run({ session, args }) {
      requireSystemAccount(session);
      const old = osPath(session, takeOrAsk(session, args, "Old key file"));
      args.expectEnd();
      vaultOf(session).resetMaster(old);
      session.terminal.writeLine("The master key has been changed");
    },
  }),
  verb({
    name: "ENCRYPT.FILE",
    syntax: "ENCRYPT.FILE {DICT} file key",
    doc: "Encrypts the records of a hashed file with a named key. Its ids and indices stay as they are.",
    example: "ENCRYPT.FILE CUSTOMERS CARDS",
    run({ session, args }) {
      const { file } = args.takeFile();
      const key = takeKeyName(session, args);
      args.expectEnd();
      session.terminal.writeLine(`${encryptWith(session, file, key)} record(s) encrypted`);
      session.store.reclaim(file.path);
    },
  }),
];
