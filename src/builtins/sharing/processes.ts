import { FileError, QmError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { launchPhantom, phantomsOf } from "../../session/processes/phantom";
import { waitUntil } from "../../session/processes/requests";
import { TASK_LOCKS } from "../../store/store";
import { flag } from "../../values/value";
import { atCell, type Builtin, builtin, statement } from "../declare";

function taskLock(number: number): number {
  if (number >= 0 && number < TASK_LOCKS) return number;
  throw new QmError(
    "SYS.LOCKS.TASK_LOCK.INVALID",
    `Task lock number ${number} is not between 0 and ${TASK_LOCKS - 1}`,
  );
}

export const processes: Builtin[] = [
  statement({
    name: "LOCK",
    syntax: "LOCK number {THEN ...} {ELSE ...}",
    doc:
      "Takes one of the task locks 0 to 63, which guard nothing but what programs agree on. If another user " +
      "has it, ELSE is taken with STATUS() the user's number; with no ELSE the program waits.",
    examples: [["LOCK 5 THEN CRT 'mine' ELSE CRT 'busy'", "mine"]],
    params: ["number: int", "ELSE: clause"],
    run: (session, number, hasElse) =>
      (session.status = session.store.locks.lockTask(taskLock(number), !hasElse)) === 0,
  }),
  statement({
    name: "UNLOCK",
    syntax: "UNLOCK {number} {THEN ...} {ELSE ...}",
    doc: "Frees a task lock, or all of this session's. ELSE is taken if the session does not have it.",
    examples: [["LOCK 5\nUNLOCK 5 THEN CRT 'freed'\nUNLOCK 5 ELSE CRT STATUS()", "freed\n3012"]],
    params: ["number?: int"],
    run(session, number) {
      const { locks } = session.store;
      session.status = 0;
      if (number === undefined) locks.unlockTasks();
      else if (!locks.unlockTask(taskLock(number)))
        session.status = locks.tasks().has(number) ? Status.LCK : Status.NLK;
      return session.status === 0;
    },
  }),
  statement({
    name: "PAUSE",
    syntax: "PAUSE {seconds}",
    doc:
      "Waits until another process uses WAKE, which may have come already. If the seconds pass first, " +
      "STATUS() is ER$TIMEOUT. Zero or no seconds waits for ever.",
    examples: [["PAUSE 0.01\nCRT STATUS()", "1011"]],
    params: ["seconds?: number"],
    run(session, seconds = 0) {
      const isWoken = () => session.store.users.take("wake").length > 0;
      session.status = waitUntil(session, isWoken, seconds > 0 ? seconds * 1000 : Infinity)
        ? 0
        : Status.TIMEOUT;
    },
  }),
  statement({
    name: "WAKE",
    syntax: "WAKE user",
    doc: "Ends the PAUSE that a user is in, or else the next that the user comes to.",
    examples: [["WAKE @USERNO\nPAUSE 5\nCRT STATUS()", "0"]],
    params: ["user: int"],
    run: (session, user) => void session.outside(() => session.store.users.send(user, "wake")),
  }),
  statement({
    name: "PDUMP",
    syntax: "PDUMP",
    doc: "Writes this session's variables, locks, lists and call stack to qmdump.n in QMSYS or the DUMPDIR directory.",
    examples: [
      [
        "PDUMP\nOSREAD DUMP FROM @QMSYS:'/qmdump.':@USERNO THEN CRT DUMP[1,28]",
        "===== Environment data =====",
      ],
    ],
    params: [],
    run: (session) => session.dump(),
  }),
  builtin({
    name: "TESTLOCK",
    params: ["number: int"],
    returns: "number",
    doc: "The number of the user who has a task lock, or 0 if it is free.",
    examples: [["LOCK 5\nCRT (TESTLOCK(5) = @USERNO) : TESTLOCK(6)", "10"]],
    run: ({ store }, number) => store.locks.tasks().get(taskLock(number)) ?? 0,
  }),
  statement({
    name: "PHANTOM",
    syntax: "PHANTOM command {THEN ...} {ELSE ...}",
    doc: "Starts a phantom as the verb does, but shows nothing. @SYSTEM.RETURN.CODE is its user number. In the ELSE clause STATUS() says why it was not started.",
    examples: [["PHANTOM '' ELSE CRT STATUS()", "1"]],
    params: ["command: text", "ELSE: clause"],
    run(session, command, hasElse) {
      try {
        if (command.trim() === "") throw new FileError(Status.ARGS, "PHANTOM needs a command");
        session.vm.at("@SYSTEM.RETURN.CODE").set(launchPhantom(session, command));
        session.status = 0;
      } catch (error) {
        if (!(error instanceof FileError && hasElse)) throw error;
        session.status = error.status;
      }
      return session.status === 0;
    },
  }),
  builtin({
    name: "CHILD",
    params: ["user: int"],
    returns: "number",
    doc: "Whether the user is a phantom that this session started, and is still running.",
    examples: [["CHILD(@USERNO)", "0"]],
    run: (session, user) => flag(phantomsOf(session).some(({ number }) => number === user)),
  }),
  atCell({
    name: "@PSTAT",
    writable: true,
    doc: "Text of the program's own, which PSTAT shows to other users.",
    examples: [['@PSTAT = "Posting batch 7"\nCRT @PSTAT', "Posting batch 7"]],
  }),
];
