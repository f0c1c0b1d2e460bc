// Takes the cursor to where a program last failed.
import type { ObjectCode } from "../../src/bytecode/object-code";
import { checksum } from "../../src/bytecode/object-format";
import { writtenStatements } from "../../src/debugger/sources";
import type { FrameView } from "../../src/vm/machine";
import { moveTo } from "../state/buffer";
import type { Workbench } from "../workbench";

function isIn(sed: Workbench, { source }: ObjectCode, file = source?.file): boolean {
  const { path } = sed.records.open(sed.buffer.file).data;
  const location = file === undefined ? undefined : sed.session.files.locate(file, false);
  return (
    (typeof location === "object" && location.path === path) ||
    (file === source?.file && source?.path === path)
  );
}

/** The line of the current buffer that a program was at. Once the text has changed, that line is no longer known. */
function lineIn(sed: Workbench, { object, offset, line, statements }: FrameView): number | undefined {
  const { id, stored = "" } = sed.buffer;
  if (object.source?.record === id && isIn(sed, object))
    return object.source.checksum === checksum(Buffer.from(stored)) ? line : undefined;
  const routine = object.routines.find(({ lines }) => lines === statements);
  const written = routine && writtenStatements(object, routine).findLast((each) => each.offset <= offset);
  const included = written?.included;
  if (included?.record !== id || !isIn(sed, object, included.file)) return undefined;
  return written?.line;
}

/** The record may be the one that failed, or one that had called it. */
export function showLastError(sed: Workbench): void {
  const { lastError } = sed.session.vm;
  if (!lastError || sed.buffer.lines !== sed.buffer.saved) return;
  for (const [depth, frame] of lastError.stack.entries()) {
    const row = (lineIn(sed, frame) ?? 0) - 1;
    if (row < 0) continue;
    const [{ program, line } = frame] = lastError.stack;
    const message = lastError.message + (depth > 0 ? ` at line ${line} of ${program}` : "");
    const place = { row, column: Math.max(sed.buffer.lines.at(row).search(/\S/), 0) };
    sed.edit((buffer) => ({
      ...moveTo(buffer, place),
      problems: [{ ...place, severity: "error", message }],
    }));
    return sed.say(`Last run-time error: ${message}`);
  }
}
