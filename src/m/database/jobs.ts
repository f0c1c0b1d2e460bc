// JOB
import fs from "node:fs";
import path from "node:path";
import { installPath } from "../../host/install-path";
import { openFile } from "../../host/ownership";
import { command, type Topic } from "../compiler/declarations";
import { compileActuals, compileEntryName } from "../compiler/entries";
import { compileParameters, type Setting } from "../compiler/parameters";
import { call } from "../engine/operation";
import { fail, MError, mError } from "../errors/m-error";
import { type EntryName, findLine } from "../routines/entry-names";
import { fileNameOf } from "../routines/library";
import type { Passed } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import { fromBytes, toBytes } from "../values/utf8";
import { toText } from "../values/value";
import { Node } from "../variables/node";
import { walk } from "../variables/tree";

/** What a job is told, on its file descriptor 3. */
export interface JobOrder {
  entry: EntryName;
  actuals: (string | null)[] | undefined;
  commandLine: string;
  routines: string;
  globals: string;
  locals: [name: string, keys: string[], value: string][];
}

class Jobs {
  /** $ZJOB */
  last = 0;
}

/** A name may be cut to three letters. Those of the last line are for other systems, and do nothing. */
const PARAMETERS = `CMDLINE= DEFAULT= ERROR= GBLDIR= INPUT= OUTPUT= STARTUP= PASSCURLVN
  ACCOUNT NOACCOUNT DETACHED NODETACHED IMAGE LOGFILE PRIORITY PROCESS_NAME SCHEDULE SWAPPING NOSWAPPING`.split(
  /\s+/,
);

/** The shell starts it and ends, so that a session which never turns its event loop is left no zombie. */
const LAUNCHER = 's=$1; shift; (eval "$s"; exec "$@") <&4 >&5 2>&6 4<&- 5>&- 6>&- & echo $!';

const SOCKET = "SOCKET:";

interface Stream {
  name: string;
  flags: number;
}

function parametersOf(settings: Setting[]): Map<string, string> {
  const entries = settings.map(({ name, value }): [string, string] => {
    const known =
      PARAMETERS.find((each) => name.length >= 3 && each.startsWith(name)) ?? fail("JOBPARUNK", name);
    if (known.endsWith("=") && value === undefined) fail("JOBPARVALREQ", name);
    return [known.replace("=", ""), toText(value ?? "")];
  });
  return new Map(entries);
}

function localsOf(m: MProcess): JobOrder["locals"] {
  const locals: JobOrder["locals"] = [];
  for (const { name, node } of m.locals.all())
    walk(node, (keys, value) => locals.push([name, keys.map(toText), toText(value)]));
  return locals;
}

/** Lends each of the sockets, or opens each of the files, until `use` has returned. */
function withStreams<T>(
  m: MProcess,
  names: Stream[],
  use: (descriptors: number[]) => T,
  opened: number[] = [],
): T {
  const stream = names[opened.length];
  if (!stream) return use(opened);
  const next = (descriptor: number) => withStreams(m, names, use, [...opened, descriptor]);
  if (stream.name.startsWith(SOCKET)) {
    const { SocketPool } =
      require("../devices/sockets/socket-device") as typeof import("../devices/sockets/socket-device");
    const same = opened[names.findIndex(({ name }) => name === stream.name)];
    return same === undefined
      ? m.state(SocketPool).handOver(stream.name.slice(SOCKET.length), next)
      : next(same);
  }
  const descriptor = openFile(stream.name, stream.flags);
  try {
    return next(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function launch(m: MProcess, order: JobOrder, parameters: Map<string, string>): number {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { tmpdir } = require("node:os") as typeof import("node:os");
  const { session } = m;
  const cwd = m.pathOf(parameters.get("DEFAULT") ?? ".");
  const { O_RDONLY, O_WRONLY, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
  const streamOf = (
    parameter: string,
    usual: string,
    flags = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND,
  ): Stream => {
    const name = parameters.get(parameter) ?? usual;
    if (name.startsWith(SOCKET)) return { name, flags };
    return { name: m.pathOf(/^[/$]/.test(name) ? name : path.join(toBytes(cwd), name)), flags };
  };
  const stem = fileNameOf(order.entry.routine!);
  const folder = fs.mkdtempSync(path.join(tmpdir(), "fieldmark-job-"));
  try {
    const orderFile = { name: path.join(folder, "order"), flags: O_RDONLY };
    fs.writeFileSync(orderFile.name, JSON.stringify(order));
    const streams = [
      orderFile,
      streamOf("INPUT", "/dev/null", O_RDONLY),
      streamOf("OUTPUT", `${stem}.mjo`),
      streamOf("ERROR", `${stem}.mje`),
    ];
    const program = [
      process.execPath,
      installPath("bin", "fieldmark.js"),
      "-a",
      session.account.directory,
      "m",
      "-job",
    ];
    const words = ["-c", LAUNCHER, "sh", fromBytes(parameters.get("STARTUP") ?? ""), ...program];
    const options = { cwd, env: { ...m.environment, FIELDMARK_HOME: session.home }, detached: true };
    const { error, stdout } = withStreams(m, streams, (descriptors) =>
      session.outside(() =>
        spawnSync("/bin/sh", words, { ...options, stdio: ["ignore", "pipe", "ignore", ...descriptors] }),
      ),
    );
    if (error) throw error;
    return Number(stdout);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function job(
  m: MProcess,
  name: EntryName,
  actuals: Passed[] | undefined,
  settings: Setting[],
  timeoutMs: number | undefined,
): void {
  const parameters = parametersOf(settings);
  const passed = actuals?.map((actual) =>
    actual instanceof Node ? fail("JOBACTREF") : actual === undefined ? null : toText(actual),
  );
  m.devices.flush();
  m.transaction?.beforeWait();
  try {
    const order: JobOrder = {
      entry: { ...name, routine: findLine(m, name).routine!.name },
      actuals: passed,
      commandLine: parameters.get("CMDLINE") ?? "",
      routines: m.routines.searchPath,
      globals: toBytes(m.globals.accountOf(parameters.get("GBLDIR")).table.account.directory),
      locals: parameters.has("PASSCURLVN") ? localsOf(m) : [],
    };
    m.state(Jobs).last = launch(m, order, parameters);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw mError("JOBFAIL", error instanceof MError ? error.message : toBytes(error.message));
  }
  if (timeoutMs !== undefined) m.test = true;
}

export const jobTopic: Topic = {
  title: "Jobs",
  commands: [
    command({
      name: "JOB",
      short: ["J"],
      syntax: "JOB entryref{(arguments)}{:(parameters){:timeout}}",
      doc:
        "Runs a routine in a new process. The parameters are CMDLINE, DEFAULT, ERROR, GBLDIR, INPUT, OUTPUT, " +
        "PASSCURLVN and STARTUP.",
      argument: "Job",
      compile: (c, { entry, actuals, parameters, timeout }) =>
        call(
          job,
          c.m,
          compileEntryName(c, entry),
          compileActuals(c, actuals),
          compileParameters(c, parameters),
          c.timeout(timeout),
        ),
    }),
  ],
  specialVariables: [
    { name: "JOB", short: ["J"], doc: "The number of this process.", get: () => process.pid },
    {
      name: "ZJOB",
      short: ["ZJ"],
      doc: "The number of the process that JOB last started.",
      get: (m) => m.state(Jobs).last,
    },
  ],
};
