// The command line. Logging in is by far its commonest use, so that does not wait for commander to load.
import { homeDirectory } from "../login/home";
import { describeFailure } from "../../tcl/processor";
import { chosenEngine, runSession, type SessionOptions } from "./run-session";

/** Undefined unless the arguments are no more than `-a ACCOUNT` and `-c COMMAND`. */
function plainLogin(words: string[]): SessionOptions | undefined {
  const options: SessionOptions = {};
  for (let at = 0; at < words.length; at += 2) {
    const name = words[at] === "-a" ? "account" : words[at] === "-c" ? "command" : undefined;
    if (name === undefined || name in options || at + 1 === words.length) return undefined;
    options[name] = words[at + 1];
  }
  return options;
}

/** `-Q -Cw!r` is how QMClient starts a server of its own, which writes to descriptor w and reads from r. */
const CLIENT_LOGIN = /^-Q -C(\d+)!(\d+)$/;

function serveClient([, output, input]: RegExpExecArray): void {
  const { Channel } = require("../server/qmclient/channel") as typeof import("../server/qmclient/channel");
  const { Conversation } =
    require("../server/qmclient/conversation") as typeof import("../server/qmclient/conversation");
  const channel = new Channel(Number(input), Number(output));
  new Conversation({ home: homeDirectory(), engine: chosenEngine() }, channel).start();
}

/** M's processes are many and short, so they do not wait for commander either. */
const runM = (words: string[]): number =>
  (require("./m-session") as typeof import("./m-session")).runM(words);

function runSubcommand(): void {
  const { commandLine } = require("./commands") as typeof import("./commands");
  commandLine().parseAsync().catch(fail);
}

function fail(error: unknown): void {
  process.stderr.write(`fieldmark: ${describeFailure(error)}\n`);
  process.exit(1);
}

process.on("uncaughtException", fail);
try {
  const options = plainLogin(process.argv.slice(2));
  const client = CLIENT_LOGIN.exec(process.argv.slice(2).join(" "));
  // Exiting at once skips the timers that libraries queue while a session blocks the event loop.
  if (options) process.exit(runSession(options));
  else if (process.argv[2] === "m" && (process.argv[3] ?? "-run") === "-run")
    process.exit(runM(process.argv.slice(3)));
  else if (client) serveClient(client);
  else runSubcommand();
} catch (error) {
  fail(error);
}
