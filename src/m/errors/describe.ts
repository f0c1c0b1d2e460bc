import { fromBytes, toBytes } from "../values/utf8";
import { LONGEST_DETAIL, type MError } from "./m-error";

/** The message, and under it each text that failed, with a caret at the place. It is bytes. */
export function describeError({ summary, spot, line, place }: MError): string {
  const lines = [summary];
  const origin = line?.routine?.source.origins?.[line.number - 1];
  if (spot && !origin) {
    const start = Math.max(spot.column - LONGEST_DETAIL / 2, 0);
    const indent = fromBytes(spot.text.slice(start, spot.column)).replace(/[^\t]/gu, " ");
    lines.push(`  ${spot.text.slice(start, start + LONGEST_DETAIL)}`, `  ${indent}^`);
  }
  if (line)
    lines.push(`at ${place}, line ${origin?.number ?? line.number} of ${toBytes(line.routine!.source.path)}`);
  if (line && (origin || spot?.text !== line.text)) lines.push(`  ${(origin ?? line).text}`);
  return lines.join("\n");
}
