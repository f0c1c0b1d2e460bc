// Reads commands and runs them, until the input ends.
import { Abort } from "../src/errors/errors";
import { defaultDialect } from "../src/session/accounts/account-dialect";
import type { Session } from "../src/session/session";
import { CommandStack } from "./command-stack";
import { complete } from "./completion";
import { returnCode, TclState } from "./flow";
import { withoutPassword } from "./verbs/network/vfs-password";

function showMessages(session: Session): void {
  const { terminal, store } = session;
  if (!terminal.interactive || !session.state(TclState).showsMessages) return;
  for (const { text } of store.users.take("notice")) terminal.writeLine(text);
}

/** UniData has files such as _HOLD_. */
const endsWithFileName = (session: Session, sentence: string): boolean =>
  /\s_[A-Z]+_$/i.test(sentence) && defaultDialect(session) === "UNIDATA";

/** A line that ends with an underscore goes on in the next. */
function readSentence(session: Session): string | undefined {
  const { terminal, lists } = session;
  const editing = {
    history: session.state(CommandStack).entries,
    shown: withoutPassword,
    complete: (before: string) => complete(session, before),
  };
  try {
    showMessages(session);
    let sentence = terminal.readCommand(lists.active(0) ? "::" : ":", editing);
    while (sentence?.endsWith("_") && !endsWithFileName(session, sentence)) {
      const start = `${sentence.slice(0, -1)} `;
      const shown = (line: string) => (withoutPassword(start + line) === start + line ? line : "...");
      const more = terminal.readCommand("+", { ...editing, shown });
      if (more === undefined) break;
      sentence = start + more;
    }
    return sentence;
  } catch (error) {
    // The break key abandons the line.
    if (error instanceof Abort) return "";
    throw error;
  }
}

/** Calls `failed` for each command that fails. */
export function runPrompt(session: Session, failed: () => void): void {
  for (let sentence; (sentence = readSentence(session)) !== undefined;) {
    const keptForLater = session.terminal.interactive && /^[^.].*\?$/.test(sentence);
    if (keptForLater) session.state(CommandStack).push(sentence.slice(0, -1));
    else if (!session.commands.run(sentence)) failed();
    if (session.state(TclState).showsReturnCode) session.terminal.writeLine(`[SRC = ${returnCode(session)}]`);
  }
}
