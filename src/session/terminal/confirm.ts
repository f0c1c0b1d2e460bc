import { upcase } from "../../values/characters/letter-case";
import type { Session } from "../session";

/**
 * Asks until the reply is yes or no. Q is no.
 * @param usual What a null reply means. Without it the question is asked again.
 * @param reminder What is said after any other reply.
 */
export function confirm(
  { terminal }: Session,
  prompt: string,
  { usual, reminder }: { usual?: boolean; reminder?: string } = {},
): boolean {
  for (;;) {
    const reply = upcase(terminal.ask(prompt).trim());
    if (reply === "" && usual !== undefined) return usual;
    if (/^(Y|YES|N|NO|Q)$/.test(reply)) return reply.startsWith("Y");
    if (reminder) terminal.writeLine(reminder);
  }
}

/** For the questions of a query, which say what they wanted. */
export const WITH_REMINDER = { reminder: "Y or N required" };
