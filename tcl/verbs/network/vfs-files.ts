import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { addMissing, ensurePart, idItem } from "../../../src/session/files/file-creation";
import { splitFileName } from "../../../src/session/files/file-location";
import { osPath } from "../../../src/session/files/file-paths";
import { dataPaths, readVocEntry, vocTypeOf } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { FileMove, shelfOf } from "../../../src/session/vfs/moving";
import { parseVirtualPath, virtualPath } from "../../../src/session/vfs/names";
import { canonical } from "../../../src/store/open-accounts";
import type { DataFile } from "../../../src/store/store";
import { isVirtualPath } from "../../../src/store/virtual-path";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { type Verb, verb } from "../../verb";
import { FileEntry, usualPathname } from "../files/file-entry";

/** The path that a file opened by this pathname has. */
const truePath = (session: Session, pathname: string): string =>
  isVirtualPath(pathname) ? virtualPath(parseVirtualPath(pathname)) : canonical(osPath(session, pathname));

/** Every F-type entry of the VOC that names the file follows it, in one commit. */
function repoint(session: Session, from: string, pathname: string): void {
  const names = (each: string) => each !== "" && truePath(session, each) === from;
  const entries = Array.from(session.files.voc.records(), ([id, record]) => ({
    id,
    fields: record.split(FM),
  }))
    .filter(({ fields }) => vocTypeOf(fields[0]!) === "F" && dataPaths(fields).some(names))
    .map(({ id, fields }) => new FileEntry(session, id, fields));
  for (const entry of entries) {
    entry.data = entry.data.map((each) => (names(each) ? pathname : each));
    entry.save();
  }
}

function obstacleIn(session: Session, name: string, file: DataFile): string | undefined {
  const entry = readVocEntry(session.files.voc, splitFileName(name)[0]);
  if (file.path === session.files.voc.path) return "it is the VOC";
  if (entry?.type !== "F") return "it has no F-type entry in this account";
  if (file.kind === "directory") return "it is a directory file. CONFIGURE.FILE can make it DYNAMIC";
  if (!file.design) return "it belongs to a VFS handler. Use COPY";
  if (file.readOnly) return "it is read-only";
  if (file.kind === "hashed" && !file.path.startsWith(`${canonical(session.account.directory)}/`))
    return "it lies in another account";
  if (file.path.endsWith(".DIC")) return "it is a dictionary";
  return session.store.transactions.level > 0 ? "a transaction is open" : undefined;
}

function destinationOf(session: Session, name: string, server: string, newName: string | undefined): string {
  if (server === "LOCAL") return (newName ?? name).split(",").map(usualPathname).join("/");
  const path = virtualPath({ server, qualifier: newName ?? `${session.account.name}:${name}` });
  if (!shelfOf(session, path))
    throw new CommandError(`${server} is not defined as a PostgreSQL server`, Status.SERVER);
  return path;
}

function dictionaryPathOf(session: Session, name: string): string | undefined {
  const dictionary = session.files.open(name, { dict: true });
  dictionary?.close();
  return dictionary?.path;
}

export const virtualFileVerbs: Verb[] = [
  verb({
    name: "MOVE.FILE",
    syntax: "MOVE.FILE file TO {server | LOCAL} {AS name}",
    doc:
      "Moves a hashed file's records, indices and trigger to a PostgreSQL server, or with LOCAL back into the " +
      "account. The dictionary stays. The original goes only when the copy has been read back and found the same.",
    example: "MOVE.FILE ORDERS TO BOOKS",
    run({ session, args }) {
      const { name, dict, file } = args.takeFile();
      args.takeKeyword("TO");
      const server = upcase(args.require("a server name"));
      const newName = args.takeKeyword("AS") ? args.require("a name") : undefined;
      args.expectEnd();
      if (newName !== undefined && !/^[^\0\xfb-\xff]+$/.test(newName))
        throw new CommandError("Invalid file name");
      const pathname = destinationOf(session, name, server, newName);
      const isThere = server === "LOCAL" ? file.kind === "hashed" : file.path === pathname;
      const obstacle = dict
        ? "it is a dictionary"
        : isThere
          ? "it is there already"
          : obstacleIn(session, name, file);
      if (obstacle) throw new CommandError(`Cannot move ${name}: ${obstacle}`, Status.MODE);
      const { records, indices } = new FileMove(session, {
        from: file.path,
        to: osPath(session, pathname),
        dictionaryPath: dictionaryPathOf(session, name),
        repoint: () => repoint(session, file.path, pathname),
      }).run();
      session.terminal.writeLine(`Moved ${records} record(s) and ${indices} index(es) to ${pathname}`);
    },
  }),
  verb({
    name: "ATTACH.FILE",
    syntax: "ATTACH.FILE name VFS:server:qualifier",
    doc: "Makes a VOC entry and a dictionary for a virtual file that exists, such as one that another host has moved.",
    example: "ATTACH.FILE ORDERS VFS:BOOKS:SALES:ORDERS",
    run({ session, args }) {
      const { store, files } = session;
      const name = args.require("a file name");
      const pathname = args.require("a pathname");
      args.expectEnd();
      if (!/^[^\0,\xfb-\xff]+$/.test(name)) throw new CommandError("Invalid file name");
      if (!isVirtualPath(pathname))
        throw new CommandError("The pathname must be VFS:server:qualifier", Status.VFS_NAME);
      const existing = readVocEntry(files.voc, name);
      if (existing && (existing.type !== "F" || dataPaths(existing.fields).length > 0))
        throw new CommandError(`${name} is already defined in your VOC`, Status.EXISTS);
      const file = store.open(pathname);
      if (!file) throw new CommandError(`Cannot open ${pathname} (status ${session.status})`, session.status);
      file.close();
      const entry = new FileEntry(session, name, existing?.fields);
      entry.data = [file.path];
      entry.dictionary ||= `${usualPathname(name)}.DIC`;
      ensurePart(store, entry.pathOf(entry.dictionary));
      addMissing(store, entry.pathOf(entry.dictionary), [idItem(name)]);
      entry.save();
    },
  }),
];
