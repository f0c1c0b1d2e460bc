// Results as lines for a person, and as JUnit's XML for a CI server.
import { counted } from "../../errors/wording";
import type { Result } from "./run-test";

const LABELS = { passed: "ok", failed: "FAILED", error: "ERROR", skipped: "skipped" } as const;
const SHOWN_LINES = 20;

const count = (results: Result[], wanted: Result["outcome"]): number =>
  results.filter(({ outcome }) => outcome === wanted).length;

export const isBad = ({ outcome }: Result): boolean => outcome === "failed" || outcome === "error";

/** A program's screen codes must not move the cursor of whoever reads the report. */
const withoutCodes = (text: string): string =>
  text.replace(/\x1b\[[\d;?]*[A-Za-z]|[\0-\x08\x0b-\x1f\x7f]/g, "");

export function resultLines(result: Result, verbose: boolean): string[] {
  const { file, name, outcome, messages } = result;
  const output = withoutCodes(result.output).trimEnd();
  const lines = output !== "" && (verbose || isBad(result)) ? output.split("\n") : [];
  const shown = verbose ? lines : lines.slice(-SHOWN_LINES);
  const heading =
    shown.length < lines.length ? `The last ${SHOWN_LINES} lines of its output:` : "Its output:";
  const details = [
    ...messages.flatMap((message) => withoutCodes(message).split("\n")),
    ...(shown.length > 0 ? [heading, ...shown.map((line) => `| ${line}`)] : []),
  ];
  return [`${LABELS[outcome].padEnd(9)}${file} ${name}`, ...details.map((line) => `    ${line}`.trimEnd())];
}

export function summary(results: Result[]): string {
  const parts = [
    `${count(results, "passed")} passed`,
    `${results.filter(isBad).length} failed`,
    ...(count(results, "skipped") > 0 ? [`${count(results, "skipped")} skipped`] : []),
  ];
  return `${counted(results.length, "test")}: ${parts.join(", ")}`;
}

/** XML has no way at all to write most control characters, or half of a surrogate pair. */
const xml = (text: string): string =>
  withoutCodes(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

const seconds = (results: Result[]): string =>
  results.reduce((sum, each) => sum + each.seconds, 0).toFixed(3);

function testCase(result: Result): string[] {
  const { file, name, outcome, messages, output } = result;
  const tag = { passed: undefined, failed: "failure", error: "error", skipped: "skipped" }[outcome];
  const headline = xml(messages[0]?.split("\n", 1)[0] ?? "");
  return [
    `    <testcase classname="${xml(file)}" name="${xml(name)}" time="${seconds([result])}">`,
    ...(tag ? [`      <${tag} message="${headline}">${xml(messages.join("\n"))}</${tag}>`] : []),
    ...(output === "" ? [] : [`      <system-out>${xml(output)}</system-out>`]),
    "    </testcase>",
  ];
}

export function junit(account: string, results: Result[]): string {
  const totals = `tests="${results.length}" failures="${count(results, "failed")}" errors="${count(results, "error")}"`;
  const time = `time="${seconds(results)}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals} ${time}>`,
    `  <testsuite name="${xml(account)}" ${totals} skipped="${count(results, "skipped")}" ${time}>`,
    ...results.flatMap(testCase),
    "  </testsuite>",
    "</testsuites>",
    "",
  ].join("\n");
}
