import type { treeBuilders } from "./builders";
import type { Dialect } from "./dialect";
import type { Explainer } from "./explain";
import type { LogicalLine } from "./logical-line";
import type { Phrase, Place } from "./phrases";
import type { IncludedRecord, SourceLine } from "./syntax-tree";

export type TreeBuilders = ReturnType<typeof treeBuilders>;

/** Follows the reading of a program, for a tool that needs to know where things are. BASIC has none. */
export interface Listener {
  /** One that is kept between readings, so that it need not explain the same line again. */
  readonly explainer?: Explainer;
  /** The same for another system's dialect, whose grammar is `dialect.syntax.grammarRecipe`. */
  explainerFor?(dialect: Dialect): Explainer;
  /** What has been heard so far is void: the program is about to be read again from its start. */
  restart?(): void;
  /** Gives the builders that the matcher is to use. */
  builders(usual: TreeBuilders): TreeBuilders;
  /** A phrase has been matched between these positions of the line, and is about to be obeyed. */
  phrase(phrase: Phrase, line: LogicalLine, start: number, end: number): void;
  block(opener: Place, closer: Place): void;
  included(at: Place, record: IncludedRecord): void;
  /** A line that $IFDEF or $IFNDEF leaves out. */
  skipped(line: SourceLine): void;
}
