// Opens virtual files, through the handler that the register gives their server.
import { Status } from "../../errors/status";
import type { Backend, FileLocks, StoreHost } from "../../store/backend";
import { PostgresLink } from "../../store/postgres/link";
import { PostgresServer } from "../../store/postgres/server";
import { type Handler, handlerBackend, HandlerServer } from "../../store/vfs/handler-file";
import { pathWithin } from "../../store/virtual-path";
import type { Session } from "../session";
import { VfsCache } from "./cache";
import { openByClass } from "./class-handler";
import { openByModule } from "./module-handler";
import { parseVirtualPath, virtualPath, type VirtualName } from "./names";
import { POSTGRESQL, ServerRegister } from "./servers";

const POSTGRESQL_PORT = 5432;

/** What the layers above and below supply for one opening. */
export interface Opening extends Pick<StoreHost, "compileKey"> {
  account: string;
  homeLocks(path: string): FileLocks;
}

export class VirtualFiles {
  readonly register: ServerRegister;
  private readonly cache: VfsCache;
  private readonly handlerServers = new Map<string, HandlerServer>();
  /** By name. The definition shows when a server has been defined anew. */
  private readonly databases = new Map<string, { definition: string; server: PostgresServer }>();

  constructor(private readonly session: Session) {
    this.register = new ServerRegister(session.home);
    this.cache = new VfsCache(() => Number(session.config.get("VFSCACHE")) || 0);
  }

  /** Gives undefined, with STATUS() set, for the ELSE clause. */
  open(path: string, opening: Opening): Backend | undefined {
    const name = parseVirtualPath(path);
    const server = this.postgres(name.server);
    const backend = server ? this.openInPostgres(server, name, opening) : this.openByHandler(name, opening);
    if (typeof backend !== "number") return backend;
    this.session.status = backend;
    return undefined;
  }

  /** Undefined unless the name is that of a PostgreSQL server. Nothing connects until it is used. */
  postgres(name: string): PostgresServer | undefined {
    const { session, register } = this;
    const known = this.databases.get(name);
    // A new definition waits until the locks that were taken under the old one have gone.
    if (known && known.server.link.locks.size > 0) return known.server;
    const stored = register.find(name);
    if (stored?.handler !== POSTGRESQL) return undefined;
    const definition = JSON.stringify(stored);
    if (known?.definition === definition) return known.server;
    const { address: host, port, user, database = user, tls } = stored;
    const login = {
      host,
      port: port || POSTGRESQL_PORT,
      user,
      password: register.passwordOf(stored),
      database,
      tls,
    };
    const link = new PostgresLink(`the PostgreSQL server ${name}`, login, {
      bridge: session.terminal.host,
      store: session.store,
      whileWaiting: () => session.outside(() => session.tick()),
    });
    known?.server.link.close();
    const server = new PostgresServer(link);
    this.databases.set(name, { definition, server });
    return server;
  }

  /** Throws if a lock that has just been freed turns out to have been lost earlier. */
  confirmLocks(): void {
    for (const { server } of this.databases.values()) {
      const loss = server.link.takeLoss();
      if (loss) throw loss;
    }
  }

  flushCache(): void {
    this.cache.flush();
  }

  /** Connections to databases outlast a web request. */
  reset(): void {
    this.endCommand();
  }

  endCommand(): void {
    this.cache.flush();
    this.confirmLocks();
  }

  close(): void {
    try {
      this.cache.flush();
    } finally {
      for (const { server } of this.databases.values()) server.link.close();
    }
  }

  private openInPostgres(
    server: PostgresServer,
    name: VirtualName,
    { account, compileKey }: Opening,
  ): Backend | number {
    const backend = server.open(virtualPath(name), name.qualifier, {
      account,
      compileKey: ({ definition, dictionaryPath }) =>
        compileKey(definition, dictionaryPath && pathWithin(account, dictionaryPath)),
    });
    return backend ?? Status.FNF;
  }

  private openByHandler(name: VirtualName, { homeLocks }: Opening): Backend | number {
    const path = virtualPath(name);
    const handler = this.cache.take(path) ?? this.newHandler(name);
    if (typeof handler === "number") return handler;
    const server = this.handlerServer(name.server);
    return handlerBackend(handler, {
      path,
      server,
      homeLocks: homeLocks(path),
      close: () => this.cache.keep(path, handler),
    });
  }

  private newHandler(name: VirtualName): Handler | number {
    const server = this.register.find(name.server);
    if (!server) return Status.VFS_NAME;
    const openBy = server.external ? openByModule : openByClass;
    return openBy(this.session, server, this.register.passwordOf(server), name.qualifier);
  }

  private handlerServer(name: string): HandlerServer {
    let server = this.handlerServers.get(name);
    if (!server) this.handlerServers.set(name, (server = new HandlerServer(`the VFS server ${name}`)));
    return server;
  }
}
