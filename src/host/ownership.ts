// Several Unix users may share an account, so what one of them makes in it must not depend on who it was.
import fs from "node:fs";
import path from "node:path";

export interface Ownership {
  uid: number;
  gid: number;
  mode: number;
}

const READ_WRITE = 0o666;
const PERMISSIONS = 0o777;
const GROUP = 0o070;
const STICKY = 0o1000;
const SET_GROUP = 0o2000;
const CANNOT_CHANGE = ["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"];

const STORE = ".fieldmark";
const DATA_FILE = "data.mdb";
/** A folder is an account, or a Fieldmark home, if it holds one of the first. It becomes one by getting one of the second. */
const MARKS = [`${STORE}/${DATA_FILE}`, `QMSYS/${STORE}`];
const FIRST_FOLDERS = [STORE, "QMSYS", ".sessions"];

/** Set by UMASK, and so inherited just as a umask is. */
const CHOSEN_MASK = "FIELDMARK_UMASK";

/** In an account the umask that a user happened to log in with counts for nothing, but one that a program sets does. */
export function chooseUmask(mask: number): number {
  process.env[CHOSEN_MASK] = mask.toString(8);
  return process.umask(mask);
}

/** Gives what puts the umask back as it is now. */
export function rememberUmask(): () => void {
  const [mask, chosen] = [process.umask(), process.env[CHOSEN_MASK]];
  return () => {
    process.umask(mask);
    if (chosen === undefined) delete process.env[CHOSEN_MASK];
    else process.env[CHOSEN_MASK] = chosen;
  };
}

const chosenMask = (): number => parseInt(process.env[CHOSEN_MASK] ?? "0", 8) || 0;

/** Gives false if this user, or this file system, may not. */
function ifAllowed(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (CANNOT_CHANGE.includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** Makes an open file like the model, as far as this user may. Gives whether it was so already. */
function takeOwnership(descriptor: number, model: Ownership): boolean {
  const found = fs.fstatSync(descriptor);
  let mode = model.mode & (found.isDirectory() ? PERMISSIONS | SET_GROUP | STICKY : PERMISSIONS);
  // Only root can give a file away, but anybody can give it to a group of their own.
  const owner = process.geteuid?.() === 0 ? model.uid : found.uid;
  const isOwnedAright = found.uid === owner && found.gid === model.gid;
  const giveTo = (uid: number) => ifAllowed(() => fs.fchownSync(descriptor, uid, model.gid));
  // Some other group must get no more than the model gives to everybody.
  if (!isOwnedAright && !giveTo(owner) && !giveTo(found.uid)) mode &= ~GROUP | (mode << 3);
  const hasMode = (found.mode & 0o7777) === mode;
  if (!hasMode) ifAllowed(() => fs.fchmodSync(descriptor, mode));
  return isOwnedAright && hasMode;
}

/** For a file or directory that has just been made. Its owner can always use a directory. */
export function copyOwnership(file: string, { uid, gid, mode }: Ownership): void {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW);
  try {
    takeOwnership(descriptor, {
      uid,
      gid,
      mode: fs.fstatSync(descriptor).isDirectory() ? mode | 0o700 : mode,
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

function isInAccount(folder: string): boolean {
  for (let above = path.resolve(folder); ; above = path.dirname(above)) {
    if (MARKS.some((mark) => fs.existsSync(`${above}/${mark}`))) return true;
    if (above === path.dirname(above)) return false;
  }
}

/** Undefined outside an account, and in a folder such as /tmp, where the umask is right. */
function inheritedFrom(folder: string, isOurs = isInAccount(folder)): Ownership | undefined {
  if (!isOurs) return undefined;
  const { uid, gid, mode } = fs.statSync(folder);
  return mode & STICKY ? undefined : { uid, gid, mode };
}

/** Makes one directory, in one that exists. */
export function createDirectory(directory: string, atMost = PERMISSIONS): void {
  const isFirst = FIRST_FOLDERS.includes(path.basename(directory));
  const model = inheritedFrom(path.dirname(directory), isFirst || undefined);
  if (!model) return fs.mkdirSync(directory, atMost);
  const mode = model.mode & (atMost | SET_GROUP) & ~(isFirst ? 0 : chosenMask());
  fs.mkdirSync(directory, mode | 0o700);
  copyOwnership(directory, { ...model, mode });
}

/** Makes files in one folder. What it learns from the first saves system calls for the rest. */
export class FileMaker {
  private inherited: { model: Ownership | undefined } | undefined;
  /** A file that is opened with this mode is known to come out with this owner, group and mode. */
  private comesOut: (Ownership & { mask: number }) | undefined;

  constructor(private readonly folder: string) {}

  /** What a new file is to be like. */
  usual(atMost = READ_WRITE): Ownership | undefined {
    const { model } = (this.inherited ??= { model: inheritedFrom(this.folder) });
    return model && { ...model, mode: model.mode & atMost & ~chosenMask() };
  }

  /** Gives the descriptor. @param flags They must refuse a file that exists. */
  create(file: string, flags: string | number, model = this.usual()): number {
    if (!model) return fs.openSync(file, flags);
    const { uid, gid, mode } = model;
    const descriptor = fs.openSync(file, flags, mode & PERMISSIONS);
    const [known, mask] = [this.comesOut, chosenMask()];
    if (known?.uid === uid && known.gid === gid && known.mode === mode && known.mask === mask)
      return descriptor;
    try {
      if (takeOwnership(descriptor, model)) this.comesOut = { uid, gid, mode, mask };
      return descriptor;
    } catch (error) {
      fs.closeSync(descriptor);
      fs.rmSync(file, { force: true });
      throw error;
    }
  }
}

function unlessThere(create: () => number): number | undefined {
  try {
    return create();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return undefined;
    throw error;
  }
}

/** As fs.openSync, but a file that it makes is like its folder. */
export function openFile(file: string, flags: number): number {
  const { O_CREAT, O_EXCL } = fs.constants;
  if (!(flags & O_CREAT) || fs.existsSync(file)) return fs.openSync(file, flags);
  const create = () => new FileMaker(path.dirname(file)).create(file, flags | O_EXCL);
  return flags & O_EXCL ? create() : (unlessThere(create) ?? fs.openSync(file, flags));
}

/**
 * Makes a file of a store. The log holds records too, so all are like the data file, and that is like its folder.
 * Gives its descriptor, or undefined if it was there.
 */
export function createInFolder(file: string, flags: "wx" | "ax" = "wx"): number | undefined {
  const folder = path.dirname(file);
  const { uid, gid, mode } =
    fs.statSync(path.join(folder, DATA_FILE), { throwIfNoEntry: false }) ?? fs.statSync(folder);
  return unlessThere(() =>
    new FileMaker(folder).create(file, flags, { uid, gid, mode: (mode & READ_WRITE) | 0o600 }),
  );
}
