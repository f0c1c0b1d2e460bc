import type { Example } from "../../src/builtins/declare";

/** Something that HELP and the reference explain, other than a verb or a builtin. */
export interface Topic {
  name: string;
  aliases?: readonly string[];
  syntax: string;
  doc: string;
  examples: readonly Example[];
  /** Fits the forms that are written, such as MD2, for MD. */
  forms?: RegExp;
}

export interface TopicGroup {
  /** What HELP takes to list the group. The first also names its page of the reference. */
  subjects: readonly string[];
  title: string;
  kind: string;
  topics: Topic[];
}
