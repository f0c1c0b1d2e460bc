// OPENTEMP: a hashed file that lasts as long as a variable holds it.
import path from "node:path";
import { checksum } from "../../bytecode/object-format";
import { Status } from "../../errors/status";
import { AccountAccess } from "../../session/accounts/account-access";
import { osPath } from "../../session/files/file-paths";
import { FileVariable } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { statement } from "../declare";

class TemporaryFiles {
  private count = 0;
  /** A transaction may have writes to a file still to make, so the file outlasts it. */
  private readonly unwanted: string[] = [];

  /** Removes the files that killed sessions have left. */
  constructor(private readonly session: Session) {
    const { store, account } = session;
    const names = store.hashedFiles(account.directory);
    const others = store.users
      .all()
      .map(({ number }) => number)
      .filter((number) => number !== store.userNumber);
    for (const name of names) {
      const [, user, home] = /^\$TEMP\.(\d+)\.\d+\.(\w+)$/.exec(name) ?? [];
      if (home === this.homeMark && !others.includes(Number(user)))
        this.discard(path.join(account.directory, name));
    }
  }

  newPath(): string {
    const { store, account } = this.session;
    for (;;) {
      const pathname = path.join(
        account.directory,
        `$TEMP.${store.userNumber}.${++this.count}.${this.homeMark}`,
      );
      if (!store.kindOf(pathname)) return pathname;
    }
  }

  discard(pathname: string): void {
    this.unwanted.push(pathname);
    this.close();
  }

  close(): void {
    const { store } = this.session;
    if (store.transactions.level > 0) return;
    for (const pathname of this.unwanted.splice(0)) if (store.kindOf(pathname)) store.deleteFile(pathname);
  }

  /** Being kept between web requests, it looks for what others have left only once. */
  reset(): void {
    this.close();
  }

  /** User numbers belong to a home, and an account may be used from several. */
  private get homeMark(): string {
    return checksum(Buffer.from(this.session.home)).toString(36);
  }
}

class TemporaryFile extends FileVariable {
  constructor(
    file: DataFile,
    private owner: TemporaryFiles | undefined,
  ) {
    super(file);
  }

  override dispose(): void {
    super.dispose();
    this.owner?.discard(this.file.path);
    this.owner = undefined;
  }
}

export const temporary = [
  statement({
    name: "OPENTEMP",
    syntax: "OPENTEMP {path} {NON.TRANSACTIONAL} TO file {ON ERROR ...} {THEN ...} {ELSE ...}",
    doc: "Makes and opens a hashed file, which is deleted when the last variable lets go of it. ELSE is taken if something is at the path already.",
    examples: [
      [
        "OPENTEMP TO F ELSE STOP\nWRITE 'a' TO F, 1\nP = FILEINFO(F, 2)\nCLOSE F\nOPENPATH P TO F ELSE CRT 'gone'",
        "gone",
      ],
    ],
    params: ["path?: text", "file: variable", "nonTransactional: bool"],
    run(session, given, target, nonTransactional) {
      const { store } = session;
      const files = session.state(TemporaryFiles);
      const pathname = given ? osPath(session, given) : files.newPath();
      const rights = session.state(AccountAccess).rightsTo(pathname);
      session.status =
        rights === "none" || rights === "read" ? Status.PERM : store.kindOf(pathname) ? Status.EXISTS : 0;
      if (session.status !== 0) return false;
      store.createHashedFile(pathname);
      target.set(new TemporaryFile(store.open(pathname, { nonTransactional })!, files));
      return true;
    },
  }),
];
