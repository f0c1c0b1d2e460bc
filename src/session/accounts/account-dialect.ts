// The dialect of the programs that name none, and of commands. An account keeps it in its VOC.
import { type DialectName, dialectNamed } from "../../bytecode/dialects";
import { FM } from "../../values/marks";
import type { Session } from "../session";

const RECORD = "$DIALECT";

/** What --dialect asked for, which holds for one session in whatever account. */
export class SessionDialect {
  name: DialectName | undefined = undefined;
}

export function defaultDialect(session: Session): DialectName {
  const asked = session.state(SessionDialect).name;
  return asked ?? dialectNamed(session.files.voc.read(RECORD)?.split(FM)[1] ?? "") ?? "QM";
}

export function setAccountDialect(session: Session, name: DialectName): void {
  const { voc } = session.files;
  if (name === "QM") voc.delete(RECORD);
  else voc.write(RECORD, `X${FM}${name}`);
  session.state(SessionDialect).name = undefined;
}
