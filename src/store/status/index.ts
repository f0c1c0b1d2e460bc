// The report of `fieldmark status`.
import { FileError } from "../../errors/errors";
import { archiving } from "./archive-section";
import { lastBackup, oldestReader, space } from "./disk-sections";
import { lockWaits, mLocks, sessions, stoppedHolders } from "./session-sections";
import { type Section, Survey, type Thresholds } from "./survey";

/** A section must work while the account is stuck: it takes no mutex, and opens no CommitLog. */
const SECTIONS: ((survey: Survey) => Section)[] = [
  sessions,
  lockWaits,
  mLocks,
  stoppedHolders,
  space,
  oldestReader,
  lastBackup,
  archiving,
];

export function statusOf(directory: string, home: string, thresholds: Thresholds): Section {
  const survey = new Survey(directory, home, thresholds);
  const sections = SECTIONS.map((section): Section => {
    try {
      return section(survey);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      return { data: {}, lines: [], problems: [error.message] };
    }
  });
  const problems = new Set(sections.flatMap((section) => section.problems));
  return {
    data: Object.fromEntries(sections.flatMap(({ data }) => Object.entries(data))),
    lines: sections.flatMap(({ lines }) => lines),
    problems: Array.from(problems, (problem) => problem[0]!.toUpperCase() + problem.slice(1)),
  };
}
