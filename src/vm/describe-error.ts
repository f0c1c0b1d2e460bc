import type { CallSite, QmError } from "../errors/errors";

/** Of a runaway recursion, only this many calls at each end are shown. */
const SHOWN_CALLS = 8;

const place = ({ line, program }: CallSite): string => (line < 0 ? program : `line ${line} of ${program}`);

export const describeWarning = ({ message, trace }: QmError): string =>
  trace?.[0] ? `${message} at ${place(trace[0])}` : message;

/** The message, where it happened, and how the program got there. */
export function describeError(error: QmError): string {
  const callers = (error.trace ?? []).flatMap((site, index) => [
    ...(index > 0 ? [`  called from ${place(site)}`] : []),
    ...site.gosubs.map((line) => `  in a GOSUB from ${place({ ...site, line })}`),
  ]);
  const hidden = callers.length - 2 * SHOWN_CALLS;
  if (hidden > 1) callers.splice(SHOWN_CALLS, hidden, `  ... ${hidden} more ...`);
  return [describeWarning(error), ...callers].join("\n");
}
