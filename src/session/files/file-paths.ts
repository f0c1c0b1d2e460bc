// Pathnames as programs and VOC entries give them.
import os from "node:os";
import path from "node:path";
import { installPath } from "../../host/install-path";
import { isVirtualPath } from "../../store/virtual-path";
import { swapMarks } from "../../values/marks";
import type { Session } from "../session";

export const systemDirectory = (home: string): string => path.join(home, "QMSYS");

/** The prefixes that keep a VOC free of the paths of one machine. */
function placeOf(prefix: string, home: string): string {
  switch (prefix.toUpperCase()) {
    case "@QMSYS":
      return systemDirectory(home);
    case "@FIELDMARK":
      return installPath("accounts");
    case "@TMP":
      return os.tmpdir();
    default:
      return os.homedir();
  }
}

/** The absolute operating system path. That of a virtual file is left as it is. */
export function resolvePath(home: string, directory: string, pathname: string): string {
  if (isVirtualPath(pathname)) return pathname;
  const prefix = /^@(QMSYS|FIELDMARK|TMP|HOME)(?=\/|$)/i;
  return path.resolve(
    directory,
    swapMarks(pathname).replace(prefix, (found) => placeOf(found, home)),
  );
}

/** A relative pathname starts at the current account. */
export const osPath = (session: Session, pathname: string): string =>
  resolvePath(session.home, session.account.directory, pathname);
