import os from "node:os";
import { twoDigits } from "../../errors/wording";
import { Conversions } from "../../session/conversions/conversion-context";
import { systemDirectory } from "../../session/files/file-paths";
import { FileVariable } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import { CalendarDate } from "../../values/conversions/calendar";
import { swapMarks } from "../../values/marks";
import type { Value } from "../../values/value";
import { atCell, builtin, type Example } from "../declare";

/** @param names The name, then its synonyms. */
function computed(names: string, doc: string, example: Example, run: (session: Session) => Value) {
  const [name, ...aliases] = names.split(" ");
  return builtin({ name: name!, aliases, params: [], doc, examples: [example], run });
}

/** The session keeps its VOC open, whatever programs do with their copies. */
class SessionVoc extends FileVariable {
  override dispose(): void {}
}

const commandDate = ({ vm }: Session): CalendarDate => new CalendarDate(vm.int(vm.at("@DATE").get()));
const ofDate = (name: string, result: string): Example => [`@DATE = 10000\nCRT ${name}`, result];

/** A session that came through sshd has the client's address first in this variable. */
export const clientAddress = ({ terminal }: Session): string =>
  terminal.device.address ?? process.env.SSH_CONNECTION?.split(" ", 1)[0] ?? "";

export const systemPath = (session: Session): string => swapMarks(systemDirectory(session.home));

function terminalName({ store, terminal }: Session): string {
  if (store.users.self.phantom !== undefined) return "phantom";
  return terminal.interactive ? (process.env.SSH_TTY ?? "console") : (terminal.device.name ?? "");
}

/** The command processor calls this as each command begins. */
export function stampCommand(session: Session): void {
  const { date, time } = session.state(Conversions).now();
  session.vm.at("@DATE").set(date);
  session.vm.at("@TIME").set(Math.floor(time));
}

export const atVariables = [
  atCell({
    name: "@DATE",
    writable: true,
    initial: 0,
    doc: "The internal date on which the current command began. @DAY, @MONTH and @YEAR follow it.",
    examples: [["@DATE <= DATE()", "1"]],
  }),
  atCell({
    name: "@TIME",
    writable: true,
    initial: 0,
    doc: "The internal time at which the current command began.",
    examples: [["@TIME < 86400", "1"]],
  }),
  computed("@DAY", "The day of the month of @DATE, as two digits.", ofDate("@DAY", "18"), (session) =>
    twoDigits(commandDate(session).day),
  ),
  computed("@MONTH", "The month of @DATE, as two digits.", ofDate("@MONTH", "05"), (session) =>
    twoDigits(commandDate(session).month),
  ),
  computed("@YEAR", "The last two digits of the year of @DATE.", ofDate("@YEAR", "95"), (session) =>
    twoDigits(commandDate(session).year),
  ),
  computed("@YEAR4", "The year of @DATE.", ofDate("@YEAR4", "1995"), (session) => commandDate(session).year),
  computed(
    "@WHO @ACCOUNT",
    "The name of the current account.",
    ["@WHO = UPCASE(@WHO)", "1"],
    ({ account }) => account.name,
  ),
  computed("@PATH", "The pathname of the current account.", ["@PATH[1, 1]", "/"], ({ account }) =>
    swapMarks(account.directory),
  ),
  computed("@QMSYS", "The pathname of the system account.", ["@QMSYS[5]", "QMSYS"], systemPath),
  computed("@DS", "The character between the directories of a pathname.", ["@DS", "/"], () => "/"),
  computed(
    "@VOC",
    "A file variable for the current account's VOC.",
    ['READ REC FROM @VOC, "VOC" THEN CRT REC[1, 1]', "F"],
    (session) => new SessionVoc(session.files.voc),
  ),
  computed(
    "@USERNO @USER.NO",
    "This session's user number.",
    ["@USERNO > 0", "1"],
    ({ store }) => store.userNumber,
  ),
  computed(
    "@LOGNAME @USER",
    "The user's login name.",
    ['@LOGNAME = SUBR("!USERNAME", @USERNO)', "1"],
    ({ store }) => store.users.self.name,
  ),
  computed(
    "@UID",
    "The operating system's number for the user.",
    ["@UID = SYSTEM(27)", "1"],
    () => process.getuid?.() ?? 0,
  ),
  computed(
    "@GID",
    "The operating system's number for the user's group.",
    ["@GID = SYSTEM(29)", "1"],
    () => process.getgid?.() ?? 0,
  ),
  computed("@HOSTNAME", "The name of this computer.", ["@HOSTNAME = SYSTEM(1015)", "1"], () => os.hostname()),
  computed(
    "@IP.ADDR",
    "The address that the user has logged in from with ssh or QMClient, or a null string.",
    ["@IP.ADDR = SYSTEM(42)", "1"],
    clientAddress,
  ),
  computed(
    "@TTY",
    'The terminal device of an ssh login, "console" for another terminal, "phantom" in a phantom, ' +
      '"vbsrvr" in a server, or a null string.',
    ['@TTY = "phantom"', "0"],
    terminalName,
  ),
  computed(
    "@TERM.TYPE",
    "The terminal type.",
    ["@TERM.TYPE = SYSTEM(7)", "1"],
    ({ terminal }) => terminal.type,
  ),
  computed(
    "@CRTWIDE",
    "The width of the screen.",
    ['EXECUTE "TERM 100,40"\nCRT @CRTWIDE', "100"],
    ({ terminal }) => terminal.width,
  ),
  computed(
    "@CRTHIGH",
    "The depth of the screen.",
    ['EXECUTE "TERM 100,40"\nCRT @CRTHIGH', "40"],
    ({ terminal }) => terminal.depth,
  ),
  computed(
    "@LPTRWIDE",
    "The page width of print unit 0.",
    ["PRINTER ON\nCRT @LPTRWIDE", "80"],
    ({ printer }) => printer.unit(0).width,
  ),
  computed(
    "@LPTRHIGH",
    "The page depth of print unit 0.",
    ["PRINTER ON\nCRT @LPTRHIGH", "66"],
    ({ printer }) => printer.unit(0).depth,
  ),
  computed(
    "@SYS.BELL",
    "The character that sounds the bell, or a null string after BELL OFF.",
    ["SEQ(@SYS.BELL)", "7"],
    ({ terminal }) => (terminal.bell ? "\x07" : ""),
  ),
  computed(
    "@DRIVE",
    "The drive letter of QMSYS on Windows, so here a null string.",
    ["@DRIVE", ""],
    () => "",
  ),
  computed(
    "@QM.GROUP",
    "The user's QM group. Fieldmark has none, so a null string.",
    ["@QM.GROUP", ""],
    () => "",
  ),
  atCell({
    name: "@SEQNO",
    initial: 0,
    doc: "The sequence number of the last print job that AS NEXT sent to a record.",
    examples: [
      ['EXECUTE "SETPTR 1,80,66,0,0,3,AS NEXT,BRIEF"\nPRINT ON 1 "x"\nPRINTER CLOSE ON 1\nCRT @SEQNO', "1"],
    ],
  }),
];
