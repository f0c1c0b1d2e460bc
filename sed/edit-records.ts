// Takes the user through the records that SED was asked for.
import { Status } from "../src/errors/status";
import type { Session } from "../src/session/session";
import { reportFailure } from "../tcl/flow";
import { explore } from "./actions/lists";
import { openRecord } from "./actions/opening";
import { obeyUntilQuit, perform } from "./dispatch";
import { functionTopics } from "./functions";
import { ScreenWorkbench } from "./screen-workbench";
import type { Workbench } from "./workbench";

export function withWorkbench(session: Session, use: (sed: Workbench) => void): void {
  const sed = new ScreenWorkbench(session, functionTopics);
  try {
    use(sed);
  } finally {
    sed.close();
  }
}

/** Edits from a first buffer on. If that cannot be opened, the reason is shown as a command's would be. */
function editFrom(sed: Workbench, open: () => void): void {
  sed.quitting = undefined;
  perform(sed, open);
  if (sed.state.buffers.length > 0) {
    perform(sed, () => sed.extensions.startUp());
    obeyUntilQuit(sed);
  } else {
    const { message = "" } = sed.notice;
    sed.notice = {};
    sed.console.suspend(() => reportFailure(sed.session, message, Status.RNF));
  }
  sed.endRecord();
}

export function editRecords(sed: Workbench, fileName: string, ids: string[]): void {
  for (const [at, id] of ids.entries()) {
    if (sed.quitting === "all") return;
    sed.progress = ids.length > 1 ? ` (${at + 1}/${ids.length})` : "";
    editFrom(sed, () => openRecord(sed, sed.records.open(fileName), id));
  }
}

/** Asks for one record after another, until the reply is empty. */
export function editAskedRecords(sed: Workbench, fileName: string): void {
  const file = sed.records.open(fileName);
  for (let isFirst = true; sed.quitting !== "all"; isFirst = false) {
    const reply = sed.console.suspend(() => sed.session.terminal.ask("Record name? ")).trim();
    if (reply === "") return;
    if (isFirst && reply === "*") return editRecords(sed, fileName, [...file.data.ids()].sort());
    if (isFirst && /^\?( |$)/.test(reply))
      return editFrom(sed, () => explore(sed, file, reply.slice(1).trim()));
    editRecords(sed, fileName, [reply]);
  }
}
