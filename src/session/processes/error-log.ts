import path from "node:path";
import { writeFile } from "../../host/files";
import { encodeText } from "../../values/characters/encodings";
import { timeAndDate } from "../conversions/convert";
import { systemDirectory } from "../files/file-paths";
import type { Session } from "../session";

/** Adds a line to QMSYS/errlog. The text cannot start another line, so it cannot pass for another user's. */
export function logMessage(session: Session, text: string): void {
  const file = path.join(systemDirectory(session.home), "errlog");
  const who = `user ${session.store.userNumber} in ${session.account.name}`;
  const line = `${timeAndDate(session)} ${who}: ${text.replace(/[\x00-\x1f]/g, " ")}\n`;
  const append = () => writeFile(file, encodeText(line), { append: true });
  session.outside(() => session.store.changeFile(file, append, {}));
}
