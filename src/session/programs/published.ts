// The routines that the web server may call by name. HTTP.PUBLISH keeps the list in the VOC.
import { FM } from "../../values/marks";
import type { Session } from "../session";

const RECORD = "$HTTP.PUBLISHED";

export const publishedNames = ({ files }: Session): string[] =>
  files.voc.read(RECORD)?.split(FM).slice(1) ?? [];

export function changePublished(session: Session, change: (names: Set<string>) => void): void {
  const { voc } = session.files;
  voc.lock(RECORD, "update", true);
  try {
    const names = new Set(publishedNames(session));
    change(names);
    voc.write(RECORD, ["X Routines served under /openqm/", ...[...names].sort()].join(FM));
  } finally {
    voc.unlock(RECORD);
  }
}
