// `fieldmark serve`: starts the listeners that are asked for, and drains them when the process is told to end.
import fs from "node:fs";
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { withOsFaults } from "../host/files";
import { locate } from "../login/locations";
import { HTTP_DEFAULTS, serveHttp } from "../server/http/server";
import type { Listener, ServerContext } from "../server/listener";
import { serveQmclient } from "../server/qmclient/server";
import { RequestLog } from "../server/request-log";
import { decodeText } from "../values/characters/encodings";
import { chosenEngine } from "./run-session";

interface Options {
  account?: string;
  host: string;
  tlsCert?: string;
  tlsKey?: string;
  http?: number;
  qmclient?: number;
  static?: string;
  sessions: number;
  timeout: number;
  maxBody: number;
  maxQueue: number;
}

type Start = (context: ServerContext) => Promise<Listener>;

/** One entry for each kind of listener. */
function listenersWanted(options: Options): Start[] {
  const { http, qmclient } = options;
  const starts: Start[] = [];
  if (http !== undefined) starts.push((context) => serveHttp(context, http, options));
  if (qmclient !== undefined) starts.push((context) => serveQmclient(context, qmclient));
  return starts;
}

function numberFrom(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const { InvalidArgumentError } = require("commander") as typeof import("commander");
    const form = Number.isInteger(lowest) ? /^\d+$/ : /^\d*\.?\d+$/;
    if (form.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}

function readTls({ tlsCert, tlsKey }: Options): ServerContext["tls"] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw new CommandError("TLS needs both --tls-cert and --tls-key");
  const read = (file: string) =>
    Buffer.from(decodeText(withOsFaults(`read ${file}`, () => fs.readFileSync(file))));
  const tls = { cert: read(tlsCert), key: read(tlsKey) };
  try {
    (require("node:tls") as typeof import("node:tls")).createSecureContext(tls);
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    throw new CommandError(
      `${tlsCert} and ${tlsKey} are not a PEM certificate and its unencrypted key: ${reason ?? message}`,
    );
  }
  return tls;
}

/** A second signal is not caught, and so ends the process at once. */
function nextStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      process.off("SIGTERM", stop).off("SIGINT", stop);
      resolve();
    };
    process.on("SIGTERM", stop).on("SIGINT", stop);
  });
}

async function serve(options: Options): Promise<void> {
  const starts = listenersWanted(options);
  if (starts.length === 0) throw new CommandError("Say what to serve, as in: fieldmark serve --http 8080");
  // Node would take that to mean every interface.
  if (options.host === "") throw new CommandError("--host needs an address");
  const tls = readTls(options);
  const log = new RequestLog();
  const place = { ...locate(options.account), engine: chosenEngine() };
  const stopped = nextStopSignal();
  const listeners: Listener[] = [];
  try {
    for (const start of starts) listeners.push(await start({ place, host: options.host, tls, log }));
    for (const { url } of listeners) log.notice(`Listening on ${url}`);
    await stopped;
    log.notice("Finishing the work in hand");
  } finally {
    await Promise.all(listeners.map((listener) => listener.drain()));
  }
  log.notice("Stopped");
}

export function addServeCommand(program: Command): void {
  const port = numberFrom(0, 65535);
  const { sessions, timeout, maxBody, maxQueue } = HTTP_DEFAULTS;
  program
    .command("serve")
    .description("serve the account over the network, until SIGTERM or Ctrl-C")
    .option("-a, --account <name-or-directory>", "the account to use")
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--tls-cert <file>", "use TLS, with this PEM certificate chain")
    .option("--tls-key <file>", "the certificate's private key")
    .option("--http <port>", "serve web pages on this port", port)
    .option("--qmclient <port>", "serve QMClient connections on this port, usually 4243", port)
    .option("--static <directory>", "the folder of static files")
    .option("--sessions <count>", "how many web requests can run at once", numberFrom(1, 256), sessions)
    .option("--timeout <seconds>", "stop a handler that runs for longer", numberFrom(0.1, 86400), timeout)
    .option("--max-body <megabytes>", "refuse a larger request body", numberFrom(0.001, 64), maxBody)
    .option("--max-queue <count>", "how many web requests may wait", numberFrom(1, 100_000), maxQueue)
    .action((options: Options) => serve({ account: program.opts<Options>().account, ...options }));
}
