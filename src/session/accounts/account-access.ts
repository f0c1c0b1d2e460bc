// Keeps a network user to the accounts that have been granted. Any other session may go anywhere.
import path from "node:path";
import { isWithin } from "../../host/files";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";
import { AccountRegister } from "./account-register";
import { EVERY_ACCOUNT, type NetworkUser } from "./user-register";

/** The files of QMSYS that every account's VOC points to. */
const SHARED_SYSTEM_FILES = /^(ACCOUNTS|ERRMSG|MESSAGES|.+\.DIC)$/;

export const isGranted = ({ accounts }: NetworkUser, account: string): boolean =>
  accounts.includes(EVERY_ACCOUNT) || accounts.includes(account);

export class AccountAccess {
  /** As the register had it at login. */
  user: NetworkUser | undefined;

  constructor(private readonly session: Session) {}

  get isRestricted(): boolean {
    return this.user !== undefined && !isGranted(this.user, EVERY_ACCOUNT);
  }

  mayEnter(directory: string): boolean {
    if (!this.isRestricted) return true;
    const register = new AccountRegister(this.session.home);
    return this.user!.accounts.some((name) => register.find(name) === directory);
  }

  /** A file belongs to the innermost account that it lies in. The rest of the home is nobody's to open. */
  rightsTo(file: string): "all" | "read" | "none" {
    if (!this.isRestricted) return "all";
    const { home } = this.session;
    const register = new AccountRegister(home);
    const [owner] = [home, ...register.names().flatMap((name) => register.find(name) ?? [])]
      .filter((directory) => isWithin(file, directory))
      .sort((a, b) => b.length - a.length);
    if (owner === undefined || this.mayEnter(owner)) return "all";
    const isShared =
      path.dirname(file) === systemDirectory(home) && SHARED_SYSTEM_FILES.test(path.basename(file));
    return isShared ? "read" : "none";
  }
}
