// Waiting, and reaching the operating system.
import { Status } from "../../errors/status";
import { HostError } from "../../host/bridge";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { linesToFields } from "../../session/terminal/output";
import { runShell } from "../../session/terminal/shell";
import { callHost, secondsToSleep, sleep } from "../../session/terminal/waiting";
import { Matrix } from "../../values/matrices/matrix";
import { notNumeric, Resource, type Value } from "../../values/value";
import { builtin, statement } from "../declare";
import { timeoutOf } from "./input";

class FileEvent extends Resource {
  readonly typeName = "file event";
  readonly vartype = 17;

  constructor(
    private readonly session: Session,
    readonly handle: number,
  ) {
    super();
  }

  override scalar(): number {
    return this.handle;
  }

  override dispose(): void {
    const { host } = this.session.terminal;
    if (host.running) host.call("fileEvents", "close", [this.handle]);
  }
}

function fileEvent(session: Session, directory: string, events: number): Value {
  const place = osPath(session, directory);
  try {
    const handle = callHost(session, "fileEvents", "watch", place, events);
    session.status = 0;
    return new FileEvent(session, handle);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    session.status = error.code === "ENOENT" || error.code === "ENOTDIR" ? Status.NOT_FOUND : Status.FAILED;
    session.osError = error.osError;
    return -1;
  }
}

function waitFileEvent(session: Session, events: Value, seconds: number): number {
  const values = events instanceof Matrix ? events.values().slice(1) : [events];
  const handles = values.map((value) => (value instanceof FileEvent ? value.handle : 0));
  return callHost(session, "fileEvents", "wait", handles, timeoutOf(seconds) ?? Infinity) + 1;
}

export const system = [
  statement({
    name: "SLEEP",
    aliases: ["RQM"],
    syntax: "SLEEP {seconds | time}",
    params: ["time?: text"],
    doc: "Waits for some seconds, one by default, or until a time of day given as hh:mm{:ss}. The break key ends the wait.",
    examples: [['SLEEP 0.01\nCRT "awake"', "awake"]],
    run(session, time = "1") {
      const seconds = time === "" ? 0 : secondsToSleep(session, time);
      if (seconds === undefined) throw notNumeric(time);
      sleep(session, seconds * 1000);
    },
  }),
  statement({
    name: "NAP",
    syntax: "NAP milliseconds",
    params: ["milliseconds: number"],
    doc: "Waits for some thousandths of a second.",
    examples: [['NAP 5\nCRT "awake"', "awake"]],
    run: sleep,
  }),
  statement({
    name: "OS.EXECUTE",
    syntax: "OS.EXECUTE command {CAPTURING variable}",
    params: ["command: text", "capturing?: variable"],
    doc: "Runs a command with sh in the account's directory. CAPTURING collects its output and errors, a line to a field. OS.ERROR() is its exit status.",
    examples: [['OS.EXECUTE "echo a; echo b; exit 3" CAPTURING OUT\nCRT OUT<2>:" ":OS.ERROR()', "b 3"]],
    run(session, command, capturing) {
      const { status, output } = runShell(session, command, { capture: capturing !== undefined });
      capturing?.set(linesToFields(output.replaceAll("\r\n", "\n")));
      session.status = 0;
      session.osError = status;
    },
  }),
  builtin({
    name: "FILE.EVENT",
    params: ["directory: text", "events: int"],
    doc: "Starts watching a directory for the changes that a sum of the FE$ keys of KEYS.H names, and gives a value for WAIT.FILE.EVENT(). The watch lasts while a variable holds that value. If it cannot be watched, gives -1 and sets STATUS().",
    examples: [['FILE.EVENT("NO.SUCH.PLACE", 1)', "-1"]],
    run: fileEvent,
  }),
  builtin({
    name: "WAIT.FILE.EVENT",
    params: ["events: value", "seconds: number"],
    returns: "number",
    doc: "Waits for a change that a FILE.EVENT() value, or any in a matrix of them, is watching for. Gives 1 or the element's number, or 0 if the time runs out. A time of zero or less waits for ever. A change since the last wait counts.",
    examples: [['WAIT.FILE.EVENT(FILE.EVENT("BP", 2), 0.01)', "0"]],
    run: waitFileEvent,
  }),
];
