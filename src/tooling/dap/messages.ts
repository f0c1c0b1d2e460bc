// What passes between the adapter and the session that it debugs, as a line of JSON each. A session is
// synchronous and may need the editor's terminal, so it is a process of its own.
import fs from "node:fs";

export interface Launch {
  home: string;
  account: string;
  /** One of these. */
  program?: string;
  command?: string;
  args: string[];
  stopOnEntry: boolean;
  noDebug: boolean;
  inTerminal: boolean;
}

export interface SourceBreakpoint {
  id: number;
  /** As sourceKey gives it. */
  path: string;
  line: number;
  condition?: string;
  hitCondition?: string;
  logMessage?: string;
}

export type ToDebuggee =
  | { kind: "launch"; launch: Launch }
  | { kind: "configure"; breakpoints: SourceBreakpoint[]; stopOnErrors: boolean }
  | { kind: "start" | "pause" | "end" }
  /** A request of the protocol's, with lines counted from 1. */
  | { kind: "request"; seq: number; command: string; args: unknown };

export type ToAdapter =
  | { kind: "ready" }
  | { kind: "failed"; message: string }
  | { kind: "event"; event: string; body: object }
  | { kind: "response"; seq: number; body?: object; error?: string }
  | { kind: "exited"; status: number };

export const THREAD = { id: 1, name: "Session" };

/** The editor and the account may reach one file by different links. */
export const sourceKey = (file: string): string => (fs.existsSync(file) ? fs.realpathSync(file) : file);

/** `5` is the fifth hit and every later one. Undefined if the text is no such test. */
export function hitTest(text: string): ((hits: number) => boolean) | undefined {
  const [, operator = ">=", digits] = /^\s*(>=|>|<=|<|==?|%)?\s*(\d+)\s*$/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const count = Number(digits);
  if (operator === "%") return (hits) => hits % count === 0;
  return (hits) => operator.includes(hits < count ? "<" : hits > count ? ">" : "=");
}
