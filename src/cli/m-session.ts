// `fieldmark m`: a session of M on this process's standard input and output.
import { CommandError } from "../errors/command-error";
import { Abort } from "../errors/errors";
import { processDevice } from "../host/terminal/process-device";
import { login, untilLogout } from "../login";
import { locate } from "../login/locations";
import { ActivityNotice } from "../session/processes/activity";
import { chosenEngine } from "./run-session";

const INTERRUPTED = 130;

/** Takes the words after `m`, as GT.M's own command does, and gives the exit status. */
export function runM([option = "-direct", entryref, ...words]: string[], account?: string): number {
  const runs = /^-r(un?)?$/i.test(option);
  if (runs ? entryref === undefined : !/^-(dir(ect)?|job)$/i.test(option))
    throw new CommandError("Use fieldmark m for direct mode, or fieldmark m -run ENTRYREF [WORDS]");
  const { directMode, MProcess, runProgram, takeOverProcess } = require("../m") as typeof import("../m");
  const session = login({ ...locate(account), engine: chosenEngine(), device: processDevice() });
  let status = 1;
  try {
    const m = session.state(MProcess);
    const command = ["m", option, entryref ?? ""].join(" ").trim();
    session.state(ActivityNotice).describe = () => ({ command, place: m.routineLine?.place ?? "" });
    takeOverProcess(m);
    const run = () => {
      if (runs) return runProgram(session, entryref!, words);
      if (option !== "-job") return directMode(session);
      return (require("../m/database/job-process") as typeof import("../m/database/job-process")).runJob(
        session,
      );
    };
    untilLogout(() => (status = run()));
    return status;
  } catch (thrown) {
    if (thrown instanceof Abort) return INTERRUPTED;
    throw thrown;
  } finally {
    untilLogout(() => session.close());
  }
}
