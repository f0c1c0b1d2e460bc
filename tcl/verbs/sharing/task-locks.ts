import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { TASK_LOCKS } from "../../../src/store/store";
import { type Arguments, type Verb, verb } from "../../verb";
import { requireNumber } from "./operands";

const LOCKS_PER_LINE = 8;

export function takeTaskLock(args: Arguments): number {
  const number = requireNumber(args, "Task lock number");
  if (Number.isInteger(number) && number >= 0 && number < TASK_LOCKS) return number;
  throw new CommandError(`Task lock number must be in range 0 to ${TASK_LOCKS - 1}`);
}

export const taskLockVerbs: Verb[] = [
  verb({
    name: "LOCK",
    syntax: "LOCK number {NO.WAIT}",
    doc: "Takes a task lock, 0 to 63, waiting for it unless told not to. It is kept until CLEAR.LOCKS or logout.",
    example: "LOCK 5",
    run({ session: { store, terminal }, args }) {
      const number = takeTaskLock(args);
      const wait = !args.takeOption("NO.WAIT");
      args.expectEnd();
      if (store.locks.tasks().get(number) === store.userNumber) {
        terminal.writeLine("Task lock already owned by this process");
        return number;
      }
      if (store.locks.lockTask(number, false) !== 0) {
        if (!wait) throw new CommandError("Task lock is already in use", Status.LCK);
        terminal.writeLine("Waiting for task lock to become available");
        store.locks.lockTask(number, true);
      }
      terminal.writeLine(`Set task lock ${number}`);
      return number;
    },
  }),
  verb({
    name: "CLEAR.LOCKS",
    syntax: "CLEAR.LOCKS {number}",
    doc: "Frees one of this session's task locks, or all of them.",
    example: "CLEAR.LOCKS 5",
    run({ session: { store, terminal }, args }) {
      const { locks } = store;
      if (!args.peek()) {
        locks.unlockTasks();
        terminal.writeLine("All task locks released");
        return TASK_LOCKS;
      }
      const number = takeTaskLock(args);
      args.expectEnd();
      if (locks.unlockTask(number)) terminal.writeLine(`Released task lock ${number}`);
      else if (locks.tasks().has(number))
        terminal.writeLine(`Task lock ${number} is held by another process`);
      else terminal.writeLine(`Task lock ${number} is not held by any process`);
      return number;
    },
  }),
  verb({
    name: "LIST.LOCKS",
    syntax: "LIST.LOCKS",
    doc: "Shows the user who has each task lock. An asterisk marks this session's.",
    example: "LIST.LOCKS",
    run({ session: { store, terminal }, args }) {
      args.expectEnd();
      const holders = store.locks.tasks();
      if (holders.size === 0) return terminal.writeLine("No task locks reserved by any user");
      const cells = Array.from({ length: TASK_LOCKS }, (_, number) => {
        const user = holders.get(number);
        return `${`${number}`.padStart(2)}: ${`${user ?? ""}${user === store.userNumber ? "*" : ""}`.padEnd(4)}`;
      });
      while (cells.length > 0) terminal.writeLine(cells.splice(0, LOCKS_PER_LINE).join(" "));
      terminal.writeLine();
    },
  }),
];
