// What the assertions of a test have found. The system catalogue's !ASSERT routines come here.
import { programError, Stop, Unwind } from "../errors/errors";
import type { Session } from "../session/session";
import { parseNumber } from "../values/numbers";
import { FM, IM, SM, TM, VM } from "../values/marks";
import { isTrue, type Value } from "../values/value";
import { isUsersOwn } from "./sources";

/** !SKIP ends the test. */
export class Skip extends Unwind {}

const MARK_NAMES: Readonly<Record<string, string>> = {
  [IM]: "IM",
  [FM]: "FM",
  [VM]: "VM",
  [SM]: "SM",
  [TM]: "TM",
};
const MOST_SHOWN = 200;
const SHOWN_BEFORE = 40;
const MOST_FAILURES = 50;

/** In quotes, so that spaces show, with {VM} for a value mark and {9} for a tab. Of long text, the part at `focus`. */
function visible(text: string, focus = 0): string {
  const start = text.length > MOST_SHOWN ? Math.max(focus - SHOWN_BEFORE, 0) : 0;
  const shown = text
    .slice(start, start + MOST_SHOWN)
    .replace(/[\xfb-\xff\xa0\p{Cc}\p{Cf}]/gu, (each) => `{${MARK_NAMES[each] ?? each.codePointAt(0)}}`);
  return `${start > 0 ? "..." : ""}"${shown}"${start + MOST_SHOWN < text.length ? "..." : ""}`;
}

/** "<2,3>", for the element that holds the character after this text. */
function positionAfter(text: string): string {
  const position = [FM, VM, SM].map((mark) => {
    const parts = text.split(mark);
    text = parts.at(-1)!;
    return parts.length;
  });
  return `<${position.join(",").replace(/(,1)+$/, "")}>`;
}

function difference(got: string, expected: string): string[] {
  let same = 0;
  while (same < got.length && got[same] === expected[same]) same++;
  const lines = [`expected: ${visible(expected, same)}`, `got:      ${visible(got, same)}`];
  // Where one just has more elements, the first of those is what differs.
  const extra = /^[\xfc-\xfe]$/.exec(got.charAt(same) + expected.charAt(same))?.[0] ?? "";
  if (/[\xfc-\xfe]/.test(got + expected))
    lines.push(`The first difference is in ${positionAfter(got.slice(0, same) + extra)}`);
  else if (got !== "" && parseNumber(got) !== undefined && parseNumber(got) === parseNumber(expected))
    lines.push("They are the same number, but not the same text");
  return lines;
}

/** The lines that say what is wrong, or none if the assertion holds. */
function complaint({ vm }: Session, kind: string, got: Value, expected: Value): string[] {
  const [text, other] = [vm.text(got), vm.text(expected)];
  switch (kind) {
    case "TRUE":
      return isTrue(got) ? [] : ["expected: true", `got:      ${visible(text)}`];
    case "EQUAL":
      return text === other ? [] : difference(text, other);
    case "CONTAINS":
      return text.includes(other) ? [] : [`expected to contain: ${visible(other)}`, `got: ${visible(text)}`];
    default:
      throw programError("INVALID_NAME", `An assertion is TRUE, EQUAL, CONTAINS or SKIP, not ${kind}`);
  }
}

export class Assertions {
  /** Under `fieldmark test` a failure is noted, and the test goes on. Anywhere else it is a run-time error. */
  areCollected = false;
  readonly failures: string[] = [];
  /** The reason, once the test has been skipped. */
  skipped: string | undefined;

  constructor(private readonly session: Session) {}

  check(kind: string, got: Value, expected: Value, note: string): boolean {
    if (kind === "SKIP") {
      this.skipped = note;
      throw this.areCollected ? new Skip() : new Stop();
    }
    const lines = complaint(this.session, kind, got, expected);
    if (lines.length === 0) return true;
    const heading = note || "Assertion failed";
    if (!this.areCollected)
      throw programError("ASSERTION", `${heading} (${lines.slice(0, 2).join(", ").replace(/: +/g, " ")})`);
    const places = this.session.vm
      .stack()
      .filter(({ object }) => isUsersOwn(object))
      .flatMap(({ program, line, gosubs }) => [line, ...gosubs].map((each) => `line ${each} of ${program}`));
    if (this.failures.length < MOST_FAILURES)
      this.failures.push([`${heading} at ${places.join(", from ")}`, ...lines].join("\n  "));
    return false;
  }
}
