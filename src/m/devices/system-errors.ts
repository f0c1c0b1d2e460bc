import { HostError } from "../../host/bridge";
import { systemError } from "../errors/m-error";
import { toBytes } from "../values/utf8";

const EIO = 5;
const EAGAIN = 11;
const EINVAL = 22;

/** How long a write waits for room in a pipe or FIFO. The reader may be this same process, so it cannot be for ever. */
export const PATIENCE_MS = 10_000;

export const nobodyReads = () => systemError(EAGAIN, "The other end is not reading what is written");

/** Runs calls to the operating system, and makes their errors M's. */
export function inSystem<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    const { errno, code, message } = thrown as NodeJS.ErrnoException;
    if (thrown instanceof HostError) throw systemError(thrown.osError || EIO, toBytes(message));
    if (code === "ERR_INVALID_ARG_VALUE") throw systemError(EINVAL, "A file name cannot hold $CHAR(0)");
    throw errno === undefined ? thrown : systemError(Math.abs(errno), toBytes(message));
  }
}
