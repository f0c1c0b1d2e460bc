// The register of VFS servers: a file for each in QMSYS, with its password encrypted.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { makeDirectory, readBytes, removeFile, replaceFile, statOf, syncPath } from "../../host/files";
import { systemDirectory } from "../files/file-paths";
import { seal, unseal } from "./passwords";

/** The handler that is built in. */
export const POSTGRESQL = "POSTGRESQL";

export interface Server {
  /** In upper case. */
  name: string;
  handler: string;
  /** Whether the handler is a JavaScript module, and not a class. */
  external: boolean;
  address: string;
  /** 0 if none was given. */
  port: number;
  user: string;
  /** These two are for PostgreSQL alone. */
  database?: string;
  tls?: { authority?: string };
}

type StoredServer = Server & { password: string };

export const isServerName = (name: string): boolean => /^[A-Z\d][A-Z\d._-]{0,14}$/.test(name);

/** A password opens only for the handler and place that it was given for, whatever is done to the file. */
const purposeOf = ({ handler, external, address, port, user, tls }: Server): string =>
  JSON.stringify([handler, external, address, port, user, tls]);

export class ServerRegister {
  private readonly directory: string;

  constructor(private readonly home: string) {
    this.directory = path.join(systemDirectory(home), "vfs-servers");
  }

  all(): Server[] {
    const names = statOf(this.directory) ? fs.readdirSync(this.directory).sort() : [];
    return names.flatMap((name) => this.find(name) ?? []);
  }

  has(name: string): boolean {
    return isServerName(name) && statOf(path.join(this.directory, name)) !== undefined;
  }

  find(name: string): StoredServer | undefined {
    const bytes = isServerName(name) ? readBytes(path.join(this.directory, name)) : undefined;
    try {
      return bytes && { ...(JSON.parse(bytes.toString()) as StoredServer), name };
    } catch {
      throw new FileError(
        Status.HOST_TABLE,
        `The definition of server ${name} is damaged: use SET.VFS.SERVER`,
      );
    }
  }

  passwordOf(server: StoredServer): string {
    const password = unseal(this.home, server.password, purposeOf(server));
    if (password !== undefined) return password;
    const message = `The password of server ${server.name} cannot be decrypted here: use SET.VFS.SERVER`;
    throw new FileError(Status.HOST_TABLE, message);
  }

  set(server: Server, password: string): void {
    const stored: StoredServer = { ...server, password: seal(this.home, password, purposeOf(server)) };
    const file = path.join(this.directory, server.name);
    makeDirectory(this.directory);
    replaceFile(file, Buffer.from(`${JSON.stringify(stored, undefined, 2)}\n`));
    syncPath(file);
    syncPath(this.directory);
  }

  remove(name: string): boolean {
    return isServerName(name) && removeFile(path.join(this.directory, name));
  }
}
