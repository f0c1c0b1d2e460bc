import type { ObjectCode } from "../bytecode/object-code";
import { CommandError } from "../errors/command-error";
import { upcase } from "../values/characters/letter-case";
import type { Dialogue } from "./dialogue";

export interface DebugCommand {
  /** The first is the usual one. */
  names: readonly string[];
  operands?: string;
  doc: string;
  /** Whether an empty line gives it again. */
  repeats?: boolean;
  /** Throws CommandError to refuse. */
  run(dialogue: Dialogue, operand: string): void;
}

export function wholeNumber(text: string, what: string): number {
  if (/^\d{1,9}$/.test(text) && Number(text) > 0) return Number(text);
  throw new CommandError(`Expected ${what}${text === "" ? "" : `, not ${text}`}`);
}

/** One that is running or catalogued. With no name, the one that is being looked at. */
export function programNamed({ frame, frames, session }: Dialogue, name: string | undefined): ObjectCode {
  if (name === undefined) return frame.object;
  const running = frames.find(({ program }) => upcase(program) === upcase(name));
  const object = running?.object ?? session.catalogue.find(upcase(name));
  if (!object) throw new CommandError(`${upcase(name)} is neither running nor catalogued`);
  return object;
}
