// NEWVOC and ERRMSG get their standard records when a session first opens them. So a login never pays for that,
// and a QMSYS that an earlier release made needs no updating.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { addMissing, ensurePart, type Records } from "../files/file-creation";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";
import { newVoc } from "./new-voc";

/** It stands in where a VOC has no entry, so that a file of the account's own may still take the name. */
export const NEWVOC_FIELDS = ["F", "@QMSYS/NEWVOC", "@QMSYS/VOC.DIC"];

export class StandardFiles {
  private readonly unfilled: Map<string, () => Records>;

  constructor(private readonly session: Session) {
    const inSystem = (name: string) => path.join(systemDirectory(session.home), name);
    const messages = () => (require("./error-messages") as typeof import("./error-messages")).errorMessages();
    this.unfilled = new Map<string, () => Records>([
      [inSystem("NEWVOC"), () => newVoc(session.commands.verbs)],
      [inSystem("ERRMSG"), messages],
    ]);
  }

  /** Does nothing for any other file. */
  fill(pathname: string): void {
    const records = this.unfilled.get(pathname);
    if (!records) return;
    const { store } = this.session;
    try {
      ensurePart(store, pathname);
      addMissing(store, pathname, records());
    } catch (error) {
      // A user who may not write to QMSYS can still read what is there.
      if (!(error instanceof FileError)) throw error;
    }
    this.unfilled.delete(pathname);
  }

  /** What has been filled stays so between web requests. */
  reset(): void {}
}
