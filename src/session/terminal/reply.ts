// Reads a reply, as INPUT does: from the DATA queue, a pipe or the keyboard.
import { upcase } from "../../values/characters/letter-case";
import { editField, type Field } from "./field-editor";
import type { Terminal } from "./terminal";

export interface Question extends Field {
  prompt: string;
  /** Leaves the cursor after the reply. */
  keepLine?: boolean;
  /** A reply from DATA is not shown. */
  quietData?: boolean;
}

/** The reply cut to length and put in the case asked for. */
export function conform(reply: string, { limit, upperCase }: Field): string {
  const text = limit ? reply.slice(0, limit) : reply;
  return upperCase ? upcase(text) : text;
}

/** Gives undefined if the time ran out. */
export function readPipedReply(terminal: Terminal, field: Field): string | undefined {
  const read = terminal.keyboard.readLine(field.timeoutMs);
  if (read === "end") terminal.abortAtEnd();
  return typeof read === "string" ? undefined : conform(read.line, field);
}

/** Gives undefined if the time ran out. */
export function readReply(terminal: Terminal, question: Question): string | undefined {
  const stacked = terminal.data.shift();
  if (stacked === undefined && !terminal.interactive) return readPipedReply(terminal, question);
  if (stacked !== undefined && question.quietData) return conform(stacked, question);
  terminal.write(question.prompt);
  const reply = stacked === undefined ? editField(terminal, question)?.text : conform(stacked, question);
  if (stacked === undefined) terminal.display.noteReply(false);
  if (!terminal.echo) return reply;
  // What was drawn while it was typed has been rubbed out, so that COMO too sees only the finished reply.
  terminal.write(question.hidden ? "*".repeat(reply?.length ?? 0) : (reply ?? ""));
  if (!question.keepLine) terminal.writeLine();
  return reply;
}
