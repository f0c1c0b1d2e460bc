// Copies of an account and of QMSYS, in which a test may change anything.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { draftNamer, sweepDrafts } from "../../host/drafts";
import { isWithin, statOf, withOsFaults } from "../../host/files";
import { AccountRegister } from "../../session/accounts/account-register";
import { systemDirectory } from "../../session/files/file-paths";
import { copyAccount } from "../../store/backup/account-copy";
import { walk } from "../../store/backup/directory-copy";
import { swapMarks } from "../../values/marks";
import { namesIn } from "../analysis/account-view";
import type { Site } from "../definition/definition";
import { inSession } from "../definition";
import { bringFilesIn, copyRecordFiles } from "./outside-files";

const PREFIX = "fieldmark-test-";
/** No program uses these, and they can be large. */
const LEFT_OUT = [".git", "node_modules"];

const remove = (file: string): void => fs.rmSync(file, { recursive: true, force: true });

/** A write through a symbolic link would reach the original. */
function replaceLinks(original: string, copy: string): void {
  for (const [name] of [...walk(copy)].filter(([, stats]) => stats.isSymbolicLink())) {
    const [from, to] = [path.join(original, name), path.join(copy, name)];
    fs.unlinkSync(to);
    if (!statOf(from)) continue;
    const target = fs.realpathSync(from);
    if (isWithin(target, original)) fs.symlinkSync(path.relative(path.dirname(from), target) || ".", to);
    else if (statOf(target)?.isFile()) fs.copyFileSync(target, to);
    else if (statOf(target)?.isDirectory()) copyRecordFiles(target, to);
  }
}

function copyWhole(original: string, copy: string): void {
  fs.mkdirSync(copy, { recursive: true });
  copyAccount(original, copy);
  for (const name of LEFT_OUT) remove(path.join(copy, name));
  replaceLinks(fs.realpathSync(original), copy);
}

export class Scratch {
  /** What every test starts from. It is copied at one moment, while others go on using the original. */
  readonly master: Site;
  private readonly root: string;
  private copies = 0;

  constructor(
    private readonly original: Site,
    private readonly name: string,
  ) {
    // A run that was interrupted has left a copy of real data.
    sweepDrafts(os.tmpdir(), namesIn(os.tmpdir()), PREFIX);
    const prefix = path.join(os.tmpdir(), `${PREFIX}${draftNamer()()}`);
    this.root = fs.realpathSync(withOsFaults(`create ${prefix}`, () => fs.mkdtempSync(prefix)));
    this.master = this.siteIn("master");
  }

  fill(): void {
    const { original, master } = this;
    const system = systemDirectory(master.home);
    withOsFaults("copy the account", () => {
      copyWhole(systemDirectory(original.home), system);
      if (master.directory !== system) copyWhole(original.directory, master.directory);
      // Other accounts and servers are out of a test's reach.
      for (const folder of ["ACCOUNTS", "vfs-servers"]) remove(path.join(system, folder));
    });
    const register = new AccountRegister(master.home);
    register.add({ name: "QMSYS", directory: system });
    register.add({ name: this.name, directory: master.directory });
    inSession(original, (real) => inSession(master, (copy) => bringFilesIn(real, copy)));
  }

  withCopy<T>(use: (site: Site) => T): T {
    const site = this.siteIn(`${++this.copies}`);
    try {
      const options = { recursive: true, verbatimSymlinks: true, mode: fs.constants.COPYFILE_FICLONE };
      withOsFaults("copy the account", () => fs.cpSync(this.master.home, site.home, options));
      return use(site);
    } finally {
      remove(site.home);
    }
  }

  close(): void {
    remove(this.root);
  }

  /** The register finds an account in the home by its name alone, so a copy of the home is complete. */
  private siteIn(folder: string): Site {
    const home = path.join(this.root, folder);
    return { home, directory: path.join(home, swapMarks(this.name)) };
  }
}
