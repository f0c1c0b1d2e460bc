import os from "node:os";
import path from "node:path";
import { CommandState } from "../../session/commands/command-state";
import { Conversions } from "../../session/conversions/conversion-context";
import { systemDirectory } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { SECONDS_PER_DAY, type WallClock } from "../../values/conversions/calendar";
import { FM, swapMarks, VM } from "../../values/marks";
import { flag, type Scalar } from "../../values/value";
import { callStackText } from "../../vm/exceptions";
import { builtin } from "../declare";
import { clientAddress, systemPath } from "./at-variables";

/** Programs test the revision to learn what they may use, and this is the QM that Fieldmark is checked against. */
const QM_REVISION = "2.6-6";

const now = (session: Session): WallClock => session.state(Conversions).now();

const internalSeconds = ({ date, time }: WallClock): number => date * SECONDS_PER_DAY + Math.floor(time);

/** Two associated fields. */
const pairs = (rows: Scalar[][]): string =>
  [0, 1].map((column) => rows.map((row) => swapMarks(`${row[column]}`)).join(VM)).join(FM);

function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return Math.floor((user + system) / 1000);
}

function takePendingBreak({ terminal: { breakKey } }: Session): number {
  const { pending } = breakKey;
  breakKey.pending = false;
  return flag(pending);
}

/** Output that is not being paged always has a whole page left. */
const linesLeft = ({ printer }: Session): number =>
  Math.min(printer.unit(0).linesLeft, printer.unit(0).depth);

const userLimit = ({ config }: Session): number => Number(config.get("NUMUSERS"));

const loginSeconds = (session: Session): number =>
  internalSeconds(now(session)) -
  Math.floor(Date.now() / 1000) +
  Math.floor(session.store.users.self.loginTime / 1000);

type Key = readonly [meaning: string, read: (session: Session) => Scalar];

const KEYS: Readonly<Record<number, Key>> = {
  1: ["PRINTER ON is in force", ({ printer }) => flag(printer.on)],
  2: ["page width", ({ printer }) => printer.unit(0).width],
  3: ["page depth", ({ printer }) => printer.unit(0).depth],
  4: ["lines left on the page", linesLeft],
  5: ["page number", ({ printer }) => printer.unit(0).pageNumber],
  6: ["line number", ({ printer }) => printer.unit(0).lineNumber],
  7: ["terminal type", ({ terminal }) => terminal.type],
  9: ["processor milliseconds", processorMilliseconds],
  10: ["DATA is waiting", ({ terminal }) => flag(terminal.data.length > 0)],
  11: ["select list 0 is active", ({ lists }) => flag(lists.active(0))],
  12: ["seconds since midnight", (session) => Math.floor(now(session).time)],
  18: ["user number", ({ store }) => store.userNumber],
  23: ["the break key is enabled", ({ terminal }) => flag(terminal.breakKey.enabled)],
  24: ["input is echoed", ({ terminal }) => flag(terminal.echo)],
  25: ["this is a phantom", ({ store }) => flag(store.users.self.phantom !== undefined)],
  26: ["prompt character", ({ terminal }) => terminal.prompt],
  27: ["uid", () => process.getuid?.() ?? 0],
  28: ["effective uid", () => process.geteuid?.() ?? 0],
  29: ["gid", () => process.getgid?.() ?? 0],
  30: ["effective gid", () => process.getegid?.() ?? 0],
  32: ["system account's pathname", systemPath],
  38: ["temporary directory", ({ config }) => config.get("TEMPDIR") || os.tmpdir()],
  42: ["client's address", clientAddress],
  91: ["this is Windows", () => flag(process.platform === "win32")],
  1000: ["output is being captured", ({ terminal }) => flag(terminal.output.capturing)],
  1002: ["call stack", ({ vm }) => callStackText(vm.stack())],
  1003: [
    "open files",
    ({ store }) =>
      store
        .openPaths()
        .map((file, index) => index + 1 + VM + swapMarks(file))
        .join(FM),
  ],
  1005: ["date and time in seconds", (session) => internalSeconds(now(session))],
  1007: ["transaction number", ({ store }) => store.transactions.id],
  1008: ["transaction level", ({ store }) => store.transactions.level],
  1009: ["the processor is big-endian", () => flag(os.endianness() === "BE")],
  1010: ["platform", () => (process.platform === "darwin" ? "Mac" : os.type())],
  1011: ["configuration file", ({ home }) => swapMarks(path.join(systemDirectory(home), "config"))],
  1012: ["QM revision", () => QM_REVISION],
  1013: ["user limit", userLimit],
  1014: ["user limit with phantoms", userLimit],
  1015: ["host name", () => os.hostname()],
  1020: ["milliseconds since midnight", (session) => Math.round(now(session).time * 1000)],
  1024: ["working directory at login", () => swapMarks(process.cwd())],
  1025: ["environment names and values", () => pairs(Object.entries(process.env) as string[][])],
  1026: ["the command given with -c", (session) => session.state(CommandState).startupCommand],
  1029: ["GOSUB depth", ({ vm }) => vm.stack()[0]?.gosubs.length ?? 0],
  1030: ["login time in seconds", loginSeconds],
  1031: ["process id", () => process.pid],
  1032: ["a break is pending, which this clears", takePendingBreak],
  1050: ["the user is root", () => flag(process.geteuid?.() === 0)],
  2000: [
    "live user numbers and names",
    ({ store }) => pairs(store.users.all().map(({ number, name }) => [number, name])),
  ],
};

/** Keys for serial ports and the like, which QM answers with a null string where it has none. */
const NULL_KEYS = [1021, 1022, 1023, 1027];

export const systemFunction = builtin({
  name: "SYSTEM",
  params: ["key: int"],
  doc: `A fact about the session or the computer: ${Object.entries(KEYS)
    .map(([key, [meaning]]) => `${key} ${meaning}`)
    .join(", ")}. As in QM, other keys give zero.`,
  examples: [["SYSTEM(18) = @USERNO", "1"]],
  run: (session, key) => KEYS[key]?.[1](session) ?? (NULL_KEYS.includes(key) ? "" : 0),
});
