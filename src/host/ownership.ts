// Several Unix users may share an account, so what one of them makes in it must not depend on who it was.
import fs from "node:fs";
import path from "node:path";

const READ_WRITE = 0o666;

/** Gives an open file the owner and group of the model, as far as this user may, and then the mode. */
export function takeOwnership(descriptor: number, model: fs.Stats, mode: number): void {
  const { uid, gid } = fs.fstatSync(descriptor);
  if (uid !== model.uid || gid !== model.gid) {
    // Only root can give a file away, but anybody can give it to a group of their own.
    for (const owner of [model.uid, uid]) {
      try {
        fs.fchownSync(descriptor, owner, model.gid);
        break;
      } catch (error) {
        if (!["EPERM", "EINVAL", "ENOTSUP"].includes((error as NodeJS.ErrnoException).code ?? ""))
          throw error;
      }
    }
  }
  fs.fchmodSync(descriptor, mode);
}

/** Makes a file that whoever may use its folder may use. Gives its descriptor, or undefined if it was there. */
export function createInFolder(file: string, flags: "wx" | "ax" = "wx"): number | undefined {
  const folder = fs.statSync(path.dirname(file));
  const mode = folder.mode & READ_WRITE;
  let descriptor: number;
  try {
    descriptor = fs.openSync(file, flags, mode);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return undefined;
    throw error;
  }
  try {
    takeOwnership(descriptor, folder, mode);
    return descriptor;
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}
