// What Fieldmark needs of the machine, and plain words for a machine that lacks it.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../errors/errors";
import { Status } from "../errors/status";

/** What LMDB's binaries are linked against. */
const OLDEST_GLIBC = "2.34";

/** Linux's numbers for them, from statfs(2) and the file systems' own headers. */
const NETWORK_FILE_SYSTEMS = new Map([
  [0x6969, "NFS"],
  [0x517b, "SMB"],
  [0xff534d42, "SMB"],
  [0xfe534d42, "SMB"],
  [0x5346414f, "AFS"],
  [0x6b414653, "AFS"],
  [0x73757245, "Coda"],
  [0x00c36400, "Ceph"],
  [0x0bd00bd0, "Lustre"],
  [0x47504653, "GPFS"],
  [0x01161970, "GFS2"],
  [0x7461636f, "OCFS2"],
]);
/** FUSE serves local file systems too, so only its mount can say. */
const FUSE = 0x65735546;
const NETWORK_FUSE = /^fuse\.(sshfs|glusterfs|s3fs|rclone|gcsfuse|ceph-fuse|juicefs|davfs)$/;

const unsupported = (message: string): FileError => new FileError(Status.FAILED, message);

export function refuseOtherSystems(platform: string = process.platform): void {
  if (platform === "linux" || platform === "darwin") return;
  const remedy = platform === "win32" ? "On Windows, install it in WSL 2" : `This is ${platform}`;
  throw unsupported(`Fieldmark runs on Linux and macOS. ${remedy}`);
}

/** Explains why LMDB's binary would not load. */
export function loadingFault(error: unknown): FileError {
  const [reason] = String((error as Error).message).split("\n");
  return unsupported(
    /GLIBC(XX)?_[\d.]+' not found/.test(reason!)
      ? `This system's C library is too old: Fieldmark needs glibc ${OLDEST_GLIBC} or later, as in Debian 12, Ubuntu 22.04 and RHEL 9`
      : `Fieldmark cannot load LMDB on ${process.platform} ${process.arch}. Install it again, with its optional dependencies. ${reason}`,
  );
}

function networkFuseOf(directory: string): string | undefined {
  const real = path.join(fs.realpathSync(directory), "/");
  let found = { length: 0, type: "" };
  for (const line of fs.readFileSync("/proc/self/mounts", "utf8").split("\n")) {
    const [, escaped = "", type = ""] = line.split(" ");
    const point = path.join(
      escaped.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8))),
      "/",
    );
    if (escaped !== "" && real.startsWith(point) && point.length >= found.length)
      found = { length: point.length, type };
  }
  return NETWORK_FUSE.exec(found.type)?.[1];
}

function networkFileSystemOf(directory: string): string | undefined {
  try {
    const type = fs.statfsSync(directory).type >>> 0;
    return type === FUSE ? networkFuseOf(directory) : NETWORK_FILE_SYSTEMS.get(type);
  } catch {
    // Whatever uses the directory next will say what is wrong with it.
    return undefined;
  }
}

/** Sessions share memory through the store's files, which two machines cannot do. */
export function refuseNetworkFileSystem(folder: string): void {
  const kind = process.platform === "linux" ? networkFileSystemOf(folder) : undefined;
  if (kind === undefined) return;
  throw unsupported(
    `${folder} is on a network file system (${kind}), where records could be lost. Move it to a local disk`,
  );
}

/** Whether names that differ only in case are one file there, as is usual on macOS. */
export function ignoresCase(directory: string): boolean {
  const name = path.basename(directory);
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (other === name) return name !== "" && ignoresCase(path.dirname(directory));
  try {
    const twin = fs.lstatSync(path.join(path.dirname(directory), other), { throwIfNoEntry: false });
    return twin !== undefined && twin.ino === fs.lstatSync(directory).ino;
  } catch {
    return false;
  }
}
