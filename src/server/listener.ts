// What every listener of `fieldmark serve` is given, and gives back.
import type { AddressInfo, Server } from "node:net";
import { CommandError } from "../errors/command-error";
import type { Engine } from "../vm/machine";
import type { RequestLog } from "./request-log";

/** Where the server's sessions log in. */
export interface Place {
  directory: string;
  home: string;
  engine: Engine;
}

export interface ServerContext {
  place: Place;
  /** The address to listen on. */
  host: string;
  /** In PEM form, and known to belong together. */
  tls: { cert: Buffer; key: Buffer } | undefined;
  log: RequestLog;
}

export interface Listener {
  /** Such as http://127.0.0.1:8080 */
  readonly url: string;
  /** Takes no more work, finishes what is in hand, and lets go of everything. */
  drain(): Promise<void>;
}

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: "another program is using that port",
  EACCES: "this user may not use that port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "there is no such host",
};

/** Gives the address as a URL has it. Port 0 takes any that is free. */
export function listen(server: Server, { host, log }: ServerContext, port: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = ({ code = "", message }: NodeJS.ErrnoException) =>
      reject(new CommandError(`Cannot listen on ${host} port ${port}: ${REASONS[code] ?? message}`));
    server.once("error", refuse).listen(port, host, () => {
      server.off("error", refuse).on("error", ({ message }) => log.problem(message));
      const { address, family, port } = server.address() as AddressInfo;
      resolve(`${family === "IPv6" ? `[${address}]` : address}:${port}`);
    });
  });
}
