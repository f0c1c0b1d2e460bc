// The files and records that an export can be written to. Nothing is written until all of it has been made.
import fs from "node:fs";
import { CommandError } from "../../errors/command-error";
import { replaceFile, statOf, withOsFaults } from "../../host/files";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { confirm, WITH_REMINDER } from "../../session/terminal/confirm";
import { encodeAs, formFor } from "../../values/characters/encodings";
import { FM } from "../../values/marks";
import type { Destination, Query } from "../query";

/** Text is encoded in pieces of about this length, since a whole export may be longer than a string can be. */
const PIECE_LENGTH = 1 << 20;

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

function writeFile(
  session: Session,
  { flags, encoding }: Query,
  path: string,
  lines: Iterable<string>,
): void {
  const file = osPath(session, path);
  const appends = flags.has("APPENDING") && Boolean(statOf(file)?.size);
  const bytes = encodeLines(lines, encoding, !appends);
  session.outside(() =>
    appends ? withOsFaults(`write ${file}`, () => fs.appendFileSync(file, bytes)) : replaceFile(file, bytes),
  );
}

function writeRecord(
  session: Session,
  { flags, encoding }: Query,
  name: string,
  id: string,
  lines: Iterable<string>,
): void {
  const file = session.files.open(name, { encoding });
  if (!file) throw new CommandError(`Cannot open ${name}`);
  try {
    const text = Array.from(lines).join(FM);
    file.lock(id, "update", true);
    const earlier = flags.has("APPENDING") ? file.read(id) : undefined;
    file.write(id, earlier ? earlier + FM + text : text);
  } finally {
    file.close();
  }
}

export function writeExport(
  session: Session,
  query: Query,
  destination: Destination,
  lines: Iterable<string>,
): void {
  if ("path" in destination) writeFile(session, query, destination.path, lines);
  else writeRecord(session, query, destination.file, destination.id, lines);
}
