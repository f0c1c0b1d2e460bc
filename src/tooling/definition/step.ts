import type { Session } from "../../session/session";
import type { Definition, Site } from "./definition";

/** One line of what `fieldmark build` shows. */
export interface Step {
  /** "keep" says where the account will still differ from its definition. */
  action: "create" | "add" | "replace" | "remove" | "compile" | "keep";
  subject: string;
  detail?: string[];
  /** The record that it overwrites or deletes, as it was when the plan was made. */
  loses?: { pathname: string; id: string; record: string };
  apply?(session: Session): void;
}

export interface BuildOptions {
  /** Removes what the definition lacks, other than files and their records. */
  prune?: boolean;
  /** Replaces records that may be counters or settings of this one account. */
  overwrite?: boolean;
}

export interface Comparison extends BuildOptions {
  site: Site;
  wanted: Definition;
  present: Definition;
  /** There is none until a clone has been made an account. */
  session: Session | undefined;
}

export const NOT_DEFINED = "not in the definition";

export const keep = (subject: string, reason: string): Step => ({
  action: "keep",
  subject: `${subject}: ${reason}`,
});

/** For what the definition lacks, and that holds no data. */
export const surplus = ({ prune }: BuildOptions, step: Omit<Step, "action">): Step =>
  prune ? { action: "remove", ...step } : keep(step.subject, `${NOT_DEFINED} (--prune removes it)`);
