// The process and the system around it.
import fs from "node:fs";
import { logMessage } from "../../session/processes/error-log";
import { runShell } from "../../session/terminal/shell";
import { swapMarks } from "../../values/marks";
import { command, mFunction, type SpecialVariable, storedText, type Topic } from "../compiler/declarations";
import { call, NOTHING } from "../engine/operation";
import { fail } from "../errors/m-error";
import { Interrupts } from "../runtime/interrupts";
import type { MProcess } from "../runtime/process";
import { fromBytes, toBytes } from "../values/utf8";
import { fromTruth, type Value } from "../values/value";

const [EPERM, EINVAL] = [1, 22];

/** How M was started. */
export class Startup {
  /** $STACK(0) */
  how = "-direct";
  /** $ZCMDLINE */
  words = "";
  /** $ZMODE */
  mode = "INTERACTIVE";
}

class Shell {
  status = 0;
}

function system(m: MProcess, command: string): void {
  m.devices.flush();
  const script = `cd -- "$1" || exit\nshift\n${fromBytes(command) || 'exec "${SHELL:-/bin/sh}"'}`;
  m.state(Shell).status = runShell(m.session, swapMarks(script), { args: [swapMarks(m.directory)] }).status;
}

/** Gives the operating system's error number, or 0. */
function signal(m: MProcess, pid: number, which: string): number {
  const name = /^\d+$/.test(which) ? Number(which) : `SIG${which.toUpperCase().replace(/^SIG/, "")}`;
  if (pid === process.pid && (name === 10 || name === "SIGUSR1")) {
    m.state(Interrupts).interrupt();
    return 0;
  }
  try {
    m.devices.flush();
    m.session.outside(() => process.kill(pid, name));
    return 0;
  } catch (error) {
    return Math.abs((error as NodeJS.ErrnoException).errno ?? EINVAL);
  }
}

/** A process that has ended is still there to signal, until its parent has heard of it. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch {
    return false;
  }
}

function processFact(m: MProcess, pid: number, word: string): Value {
  const keyword = word.toUpperCase();
  if (keyword === "ISPROCALIVE")
    return fromTruth(pid === 0 || (pid > 0 && signal(m, pid, "0") <= EPERM && !isZombie(pid)));
  const { user, system } = process.cpuUsage();
  const times: Record<string, number> = {
    CPUTIM: user + system,
    UTIME: user,
    STIME: system,
    CUTIME: 0,
    CSTIME: 0,
  };
  return Object.hasOwn(times, keyword) ? Math.floor(times[keyword]! / 10_000) : fail("BADJPIPARAM", word);
}

const heapSize = (name: string, short: string[], part: "heapUsed" | "heapTotal"): SpecialVariable => ({
  name,
  short,
  doc: `The bytes of memory that the process has ${part === "heapUsed" ? "in use" : "taken"}.`,
  get: () => process.memoryUsage()[part],
});

/** A variable that only tunes GT.M. It keeps what it is given. */
function tuning(name: string, short: string[] = []): SpecialVariable {
  class Kept {
    value = "0";
  }
  return storedText(
    { name, short, doc: "Only tunes GT.M. It keeps what it is given." },
    (m) => m.state(Kept),
    "value",
  );
}

const fence = (name: string, short: string) =>
  command({
    name,
    short: [short],
    syntax: name,
    doc: "Only marks GT.M's journal, and is accepted.",
    argument: "Expression",
    bare: () => NOTHING,
    compile: () => NOTHING,
  });

export const processTopic: Topic = {
  title: "The process",
  commands: [
    command({
      name: "ZSYSTEM",
      short: ["ZSY"],
      syntax: "ZSYSTEM {command}",
      doc: "Runs a shell command, or a shell, and sets $ZSYSTEM to its exit status.",
      argument: "Expression",
      bare: (c) => call(system, c.m, ""),
      compile: (c, text) => call(system, c.m, c.text(text)),
    }),
    fence("ZTSTART", "ZTS"),
    fence("ZTCOMMIT", "ZTC"),
  ],
  functions: [
    mFunction({
      name: "RANDOM",
      short: ["R"],
      params: ["count: integer"],
      doc: "A whole number from 0 to one below the count.",
      examples: [["$RANDOM(1)", "0"]],
      run: (_m, count) =>
        count < 1 ? fail("RANDARGNEG") : Math.floor(Math.random() * Math.min(count, Number.MAX_SAFE_INTEGER)),
    }),
    mFunction({
      name: "ZTRNLNM",
      params: ["name: text", "table?: text", "index?: text", "mode?: text", "case?: text", "item?: text"],
      doc: 'The value of an environment variable, or with the item "LENGTH" its length.',
      run(m, name, _table, _index, _mode, _case, item) {
        const value = Object.hasOwn(m.environment, name) ? toBytes(m.environment[name] ?? "") : "";
        return item?.toUpperCase() === "LENGTH" && value !== "" ? value.length : value;
      },
    }),
    mFunction({
      name: "ZGETJPI",
      params: ["process: integer", "keyword: text"],
      doc: 'Whether a process "ISPROCALIVE", or this one\'s "CPUTIM" in hundredths of a second.',
      run: processFact,
    }),
    mFunction({
      name: "ZSIGPROC",
      params: ["process: integer", "signal: text"],
      doc: "Sends a signal. Gives 0, or the operating system's error number.",
      run: (m, pid, which) => (pid > 0 ? signal(m, pid, which) : EINVAL),
    }),
    mFunction({
      name: "ZSYSLOG",
      params: ["message: text"],
      doc: "Adds the message to the system's error log, and gives 1.",
      run(m, message) {
        logMessage(m.session, swapMarks(fromBytes(message)));
        return 1;
      },
    }),
    mFunction({
      name: "ZQGBLMOD",
      params: ["variable: variable"],
      doc: "1, which is what GT.M gives when it cannot say that a global is unchanged since a failover.",
      run: () => 1,
    }),
  ],
  specialVariables: [
    {
      name: "SYSTEM",
      short: ["SY"],
      doc: "47, which portable code takes to mean GT.M, and the system's name.",
      get: (m) => `47,${toBytes(m.environment.gtm_sysid ?? "gtm_sysid")}`,
    },
    {
      name: "ZVERSION",
      short: ["ZV"],
      doc: "The version of GT.M that Fieldmark follows.",
      get: () => "GT.M V7.0-005 Linux x86_64",
    },
    { name: "ZRELDATE", doc: "The date of that version.", get: () => "20221122 16:34" },
    {
      name: "ZCHSET",
      short: ["ZCH"],
      doc: "`UTF-8` if the environment variable `gtm_chset` is that, or else `M`.",
      get: (m) => (m.utf8 ? "UTF-8" : "M"),
    },
    {
      name: "ZPATNUMERIC",
      short: ["ZPATN"],
      doc: "`M`: the pattern code N matches only 0 to 9.",
      get: () => "M",
    },
    storedText(
      { name: "ZCMDLINE", short: ["ZCM"], doc: "The words after the entryref on the command line." },
      (m) => m.state(Startup),
      "words",
    ),
    {
      name: "ZMODE",
      short: ["ZMO"],
      doc: "`INTERACTIVE`, or `OTHER` in a process that JOB started.",
      get: (m) => m.state(Startup).mode,
    },
    {
      name: "ZSYSTEM",
      short: ["ZSY"],
      doc: "The exit status of the last ZSYSTEM.",
      get: (m) => m.state(Shell).status,
    },
    storedText(
      { name: "ZINTERRUPT", short: ["ZINT"], doc: "Code that runs when the process is sent SIGUSR1." },
      (m) => m.state(Interrupts),
      "action",
    ),
    {
      name: "ZININTERRUPT",
      short: ["ZINI"],
      doc: "1 while $ZINTERRUPT is running.",
      get: (m) => fromTruth(m.state(Interrupts).running),
    },
    storedText(
      { name: "ZTEXIT", short: ["ZTE"], doc: "Kept, for programs that set it." },
      (m) => m.state(Interrupts),
      "exitAction",
    ),
    storedText(
      {
        name: "ZTIMEOUT",
        short: ["ZTIM"],
        doc: "`seconds:code`. When the time is up the code runs, or without any there is an error. -1 cancels it.",
      },
      (m) => m.state(Interrupts),
      "timeout",
    ),
    {
      name: "STORAGE",
      short: ["S"],
      doc: "A large number: memory has no fixed limit.",
      get: () => 2147483647,
    },
    heapSize("ZUSEDSTOR", ["ZUSED"], "heapUsed"),
    heapSize("ZALLOCSTOR", ["ZALLOC"], "heapUsed"),
    heapSize("ZREALSTOR", ["ZREAL"], "heapTotal"),
    tuning("ZSTRPLLIM", ["ZSTRP"]),
    tuning("ZMALLOCLIM", ["ZMAL"]),
    { name: "ZONLNRLBK", doc: "0: the database is never rolled back under a running process.", get: () => 0 },
  ],
};
