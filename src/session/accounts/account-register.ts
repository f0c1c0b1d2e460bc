// The register of accounts: the directory file ACCOUNTS of QMSYS, with a path and a description to a record.
import path from "node:path";
import { makeDirectory, statOf } from "../../host/files";
import { DirectoryDriver } from "../../store/directory-driver";
import { extract } from "../../values/arrays/dynamic-array";
import { upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import { resolvePath, systemDirectory } from "../files/file-paths";
import type { Account } from "./accounts";

export class AccountRegister {
  private readonly records: DirectoryDriver;

  constructor(private readonly home: string) {
    this.records = new DirectoryDriver(path.join(systemDirectory(home), "ACCOUNTS"));
  }

  names(): string[] {
    return statOf(this.records.directory) ? this.records.ids() : [];
  }

  /** The directory of the account that has this name, in any case. */
  find(name: string): string | undefined {
    const record = this.records.read(upcase(name));
    return record ? resolvePath(this.home, this.home, extract(record, 1)) : undefined;
  }

  /** An account goes by the name it is registered under, or else by that of its directory. */
  accountAt(directory: string): Account {
    const usual = upcase(swapMarks(path.basename(directory)));
    const isHere = (name: string) => this.find(name) === directory;
    return { name: isHere(usual) ? usual : (this.names().find(isHere) ?? usual), directory };
  }

  /** Whether the name belongs to another account that still exists. */
  isTaken({ name, directory }: Account): boolean {
    const registered = this.find(name);
    return registered !== undefined && registered !== directory && statOf(registered) !== undefined;
  }

  add({ name, directory }: Account, description = ""): void {
    const register = this.records.directory;
    makeDirectory(register);
    // An account in the home is found again if the home is moved.
    const inHome = path.dirname(directory) === this.home;
    const location = name === "QMSYS" ? "@QMSYS" : swapMarks(inHome ? path.basename(directory) : directory);
    this.records.write(upcase(name), description === "" ? location : location + FM + description);
    this.records.sync();
  }

  remove(name: string): void {
    this.records.delete(upcase(name));
    this.records.sync();
  }
}
