import { appendFileSync } from "node:fs";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { openOwnDirectory } from "../../../src/session/printing/destinations";
import type { Session } from "../../../src/session/session";
import { recordPath } from "../../../src/store/directory-driver";
import { encodeText } from "../../../src/values/characters/encodings";
import { verb } from "../../verb";

/** The record that output is being copied to. */
class Como {
  name: string | undefined;
  record = "";

  constructor(private readonly session: Session) {}

  /** Output may come while the store is busy, so an archive is given the record only when it is finished. */
  close(): void {
    if (this.name) this.session.store.changeFile(this.record, () => {});
  }
}

/** Empties the record, and gives its path. */
function startRecord(session: Session, name: string): string {
  const file = openOwnDirectory(session, "$COMO");
  try {
    if (file.kind !== "directory") throw new CommandError("$COMO must be a directory file", Status.NDIR);
    const record = recordPath(file.path, name);
    if (!record) throw new CommandError(`Invalid COMO record name (${name})`, Status.IID);
    file.write(name, "");
    return record;
  } finally {
    file.close();
  }
}

function start(session: Session, name: string): void {
  const { terminal } = session;
  const state = session.state(Como);
  if (state.name) throw new CommandError(`COMO file already active as ${state.name}`, Status.IN_USE);
  const record = startRecord(session, name);
  terminal.flush();
  [state.name, state.record] = [name, record];
  terminal.output.copy = (text) => {
    try {
      appendFileSync(record, encodeText(text));
    } catch (error) {
      state.name = terminal.output.copy = undefined;
      terminal.error(`COMO has stopped: ${(error as Error).message}`);
    }
  };
  terminal.writeLine(`COMO file activated to ${name}`);
}

function stop(session: Session): void {
  const { terminal } = session;
  const state = session.state(Como);
  if (!state.name) throw new CommandError("No COMO file active", Status.NCOMO);
  terminal.flush();
  state.close();
  state.name = terminal.output.copy = undefined;
  terminal.writeLine("COMO file deactivated");
}

export const como = verb({
  name: "COMO",
  syntax: "COMO ON name | COMO OFF",
  doc: "Copies all that appears on the screen to a record of $COMO, until COMO OFF.",
  example: "COMO ON DIARY",
  run({ session, args }) {
    if (args.takeKeyword("ON")) start(session, args.require("a record name"));
    else if (args.takeKeyword("OFF")) stop(session);
    else throw new CommandError("Unrecognised COMO action");
  },
});
