// An external VFS handler: a JavaScript module in QMSYS/bin, which runs on the host thread.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { HostError } from "../../host/bridge";
import { statOf } from "../../host/files";
import type { ModuleMethod } from "../../host/services/vfs-modules";
import type { Handler, LockTaken } from "../../store/vfs/handler-file";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";
import { callHost } from "../terminal/waiting";
import type { Server } from "./servers";

type Guard = <T>(call: () => T) => T;

function findModule(home: string, handler: string): string | undefined {
  const names = [handler, handler.toLowerCase()].flatMap((name) =>
    ["js", "mjs", "cjs"].map((type) => `vfs_${name}.${type}`),
  );
  return names
    .map((name) => path.join(systemDirectory(home), "bin", name))
    .find((file) => statOf(file)?.isFile());
}

class ModuleHandler implements Handler {
  constructor(
    private readonly session: Session,
    private readonly handle: number,
    private readonly methods: ModuleMethod[],
    private readonly guard: Guard,
  ) {}

  read(id: string): string | undefined {
    return this.call("read", id) as string | undefined;
  }

  change(id: string, record: string | undefined): boolean {
    if (record === undefined) this.call("delete", id);
    else this.call("write", id, record);
    return false;
  }

  clear(): void {
    this.call("clear");
  }

  *ids(): Iterable<string> {
    const { session } = this;
    this.require("ids");
    const scan = callHost(session, "vfsModules", "startScan", this.handle);
    try {
      for (let ids; (ids = this.guard(() => callHost(session, "vfsModules", "nextIds", scan))).length > 0;)
        yield* ids;
    } finally {
      session.terminal.host.call("vfsModules", "endScan", [scan]);
    }
  }

  lock(id: string, { mode, wait }: LockTaken): number {
    return this.methods.includes("lock") && this.call("lock", id, mode, wait) === false ? Status.LCK : 0;
  }

  unlock(id: string): void {
    if (this.methods.includes("unlock")) this.call("unlock", id);
  }

  fileInfo(key: number): string | undefined {
    const answer = this.methods.includes("fileInfo") ? this.call("fileInfo", key) : undefined;
    return answer === undefined ? undefined : `${typeof answer === "boolean" ? Number(answer) : answer}`;
  }

  close(): void {
    this.guard(() => callHost(this.session, "vfsModules", "call", this.handle, "close", []));
  }

  private call(method: ModuleMethod, ...args: unknown[]): string | number | boolean | undefined {
    this.require(method);
    return this.guard(() => callHost(this.session, "vfsModules", "call", this.handle, method, args));
  }

  private require(method: ModuleMethod): void {
    if (!this.methods.includes(method))
      throw new FileError(Status.UNSUPPORTED, `The handler of this virtual file has no ${method} method`);
  }
}

/** A number is the STATUS() of a failure. */
export function openByModule(
  session: Session,
  server: Server,
  password: string,
  qualifier: string,
): Handler | number {
  const { handler, address, port, user } = server;
  const module = findModule(session.home, handler);
  if (module === undefined) return Status.VFS_CLASS;
  const guard: Guard = (call) => {
    try {
      return call();
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      // A client library's message may well quote what it was connecting with.
      const message = password === "" ? error.message : error.message.replaceAll(password, "****");
      throw new FileError(Number(error.code) || Status.IOE, `The VFS handler ${handler} failed: ${message}`);
    }
  };
  const opened = guard(() =>
    callHost(session, "vfsModules", "open", module, { address, port, user, password, qualifier }),
  );
  return opened ? new ModuleHandler(session, opened.handle, opened.methods, guard) : Status.FNF;
}
