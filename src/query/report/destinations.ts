// The files and records that an export can be written to. Nothing is written until all of it has been made.
import { CommandError } from "../../errors/command-error";
import { replaceFile, statOf, writeFile as writeInPlace } from "../../host/files";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { confirm, WITH_REMINDER } from "../../session/terminal/confirm";
import { encodeAs, formFor } from "../../values/characters/encodings";
import { FM, isMark } from "../../values/marks";
import type { Destination, Query } from "../query";

/** Text is encoded in pieces of about this length, since a whole export may be longer than a string can be. */
const PIECE_LENGTH = 1 << 20;

/** Raw marks are not UTF-8, so they go as U+F8FB to U+F8FF, unless they are the delimiter. */
function encodingOf({ encoding, export: format }: Query): string | undefined {
  const hasMarks = format && "delimiter" in format && /[\xfb-\xff]/.test(format.delimiter);
  return encoding ?? (hasMarks ? undefined : "UTF8");
}

/** A code page would put a question mark for what it lacks. */
function* losslessIn(encoding: string | undefined, lines: Iterable<string>): Iterable<string> {
  const { codec } = formFor(encoding);
  const holdsAll = /^(UTF|UCS|NULL|$)/i.test(encoding ?? "");
  const isLost = (text: string) =>
    /[^\0-\x7f]/.test(text) && (codec.losesMarks?.(text) || codec.decode(codec.encode(text)) !== text);
  let number = 0;
  for (const line of lines) {
    number++;
    if (!holdsAll && isLost(line)) {
      const lost = [...line].find(isLost) ?? line;
      const what = isMark(lost.charCodeAt(0))
        ? "the marks of a multivalue. Use BY.EXP, or"
        : `"${lost}". Use`;
      throw new CommandError(
        `Line ${number}: ${encoding} cannot hold ${what} ENCODING UTF8. Nothing was written`,
      );
    }
    yield line;
  }
}

function encodeLines(lines: Iterable<string>, encoding: string | undefined, startsFile: boolean): Buffer {
  const { codec, marked } = formFor(encoding);
  const pieces = [encodeAs({ codec, marked: marked && startsFile }, "")];
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < PIECE_LENGTH) continue;
    pieces.push(codec.encode(text));
    text = "";
  }
  return Buffer.concat([...pieces, codec.encode(text)]);
}

/** Gives false if the user would rather keep the file that is there. */
export function mayWriteTo(session: Session, { destination, flags }: Query): boolean {
  if (!destination || !("path" in destination) || flags.has("APPENDING") || flags.has("NO.QUERY"))
    return true;
  const { path } = destination;
  return (
    !statOf(osPath(session, path))?.isFile() ||
    confirm(session, `${path} already exists. Overwrite(Y/N)? `, WITH_REMINDER)
  );
}

function writeFile(session: Session, query: Query, path: string, lines: Iterable<string>): void {
  const file = osPath(session, path);
  const appends = query.flags.has("APPENDING") && Boolean(statOf(file)?.size);
  const bytes = encodeLines(lines, encodingOf(query), !appends);
  const write = () => (appends ? writeInPlace(file, bytes, { append: true }) : replaceFile(file, bytes));
  session.outside(() => session.store.changeFile(file, write, appends ? {} : undefined));
}

function writeRecord(
  session: Session,
  query: Query,
  name: string,
  id: string,
  lines: Iterable<string>,
): void {
  const file = session.files.open(name, { encoding: encodingOf(query) });
  if (!file) throw new CommandError(`Cannot open ${name}`);
  try {
    const text = Array.from(lines).join(FM);
    file.lock(id, "update", true);
    const earlier = query.flags.has("APPENDING") ? file.read(id) : undefined;
    file.write(id, earlier ? earlier + FM + text : text);
  } finally {
    file.close();
  }
}

export function writeExport(
  session: Session,
  query: Query,
  destination: Destination,
  given: Iterable<string>,
): void {
  const lines = losslessIn(query.encoding, given);
  if ("path" in destination) writeFile(session, query, destination.path, lines);
  else writeRecord(session, query, destination.file, destination.id, lines);
}

export function writeBytes(session: Session, path: string, bytes: Buffer): void {
  const file = osPath(session, path);
  session.outside(() => session.store.changeFile(file, () => replaceFile(file, bytes)));
}
