// A backup as one stream, for a pipe: the tables, then the ordinary files, then the manifest.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withDescriptor } from "../../host/blocks";
import { isWithin, withOsFaults } from "../../host/files";
import type { Progress } from "../../host/progress";
import { STORE_FOLDER } from "../account";
import { readBytesAt } from "../log/log-file";
import { canonical } from "../open-accounts";
import { changesPath } from "./chain";
import { walk } from "./directory-copy";
import { Frame, framesOf, FrameWriter, USUAL_FRAME } from "./frames";
import { type Manifest, writeManifest } from "./manifest";

interface FileHead {
  name: string;
  kind: "file" | "directory" | "link";
  mode: number;
  modified: number;
  to?: string;
}

/** The modes of the account's directory, its store's folder and its data file. */
type Modes = [account: number, folder: number, data: number];

const json = (value: object): Buffer => Buffer.from(JSON.stringify(value));

/** Follows the tables. */
export function finishStream(frames: FrameWriter, folder: string, manifest: Manifest, modes: Modes): void {
  for (const [name, stats] of walk(folder)) {
    const file = path.join(folder, name);
    const kind = stats.isDirectory() ? "directory" : stats.isSymbolicLink() ? "link" : "file";
    const to = kind === "link" ? fs.readlinkSync(file) : undefined;
    frames.write(
      Frame.FILE,
      json({ name, kind, mode: stats.mode & 0o3777, modified: stats.mtimeMs, to } satisfies FileHead),
    );
    if (kind !== "file") continue;
    withDescriptor(file, "r", (descriptor) => {
      for (let at = 0; at < stats.size; at += USUAL_FRAME)
        frames.write(Frame.BYTES, readBytesAt(descriptor, at, Math.min(USUAL_FRAME, stats.size - at)));
    });
  }
  frames.write(Frame.MANIFEST, json({ manifest, modes }));
  frames.end();
}

function makeFile(folder: string, { name, kind, to }: FileHead): string {
  const file = path.join(folder, name);
  if (!isWithin(canonical(path.dirname(file)), folder))
    throw new FileError(Status.IOE, `The backup has a file, ${name}, that lies outside its account`);
  if (kind === "directory") fs.mkdirSync(file, 0o700);
  else if (kind === "link") fs.symlinkSync(to!, file);
  else fs.writeFileSync(file, "", { flag: "wx", mode: 0o600 });
  return file;
}

/** Makes an empty directory a backup that has no data file. */
export function unpackStream(descriptor: number, name: string, folder: string, progress?: Progress): void {
  withOsFaults(`write ${folder}`, () => {
    fs.mkdirSync(path.join(folder, STORE_FOLDER), 0o700);
    withDescriptor(changesPath(folder), "wx", (output) => {
      const changes = new FrameWriter(output, changesPath(folder));
      const heads = new Map<string, FileHead>();
      let [file, done] = ["", 0];
      let ending: { manifest: Manifest; modes: Modes } | undefined;
      for (const [kind, bytes] of framesOf(descriptor, name)) {
        if (kind === Frame.OPERATIONS) changes.write(kind, bytes);
        else if (kind === Frame.BYTES) fs.appendFileSync(file, bytes);
        else if (kind === Frame.MANIFEST) ending = JSON.parse(bytes.toString()) as typeof ending;
        else {
          const head = JSON.parse(bytes.toString()) as FileHead;
          heads.set((file = makeFile(folder, head)), head);
        }
        progress?.("Reading megabyte", Math.floor((done += bytes.length) / 2 ** 20));
      }
      if (!ending)
        throw new FileError(Status.IOE, `${name} is only part of an incremental backup. Give its directory`);
      for (const [each, { kind, mode, modified }] of heads) {
        if (kind === "file") fs.utimesSync(each, modified / 1000, modified / 1000);
        if (kind !== "link") fs.chmodSync(each, kind === "file" ? mode : mode | 0o700);
      }
      const [account, store, data] = ending.modes;
      fs.chmodSync(changesPath(folder), data | 0o600);
      fs.chmodSync(path.join(folder, STORE_FOLDER), store | 0o700);
      fs.chmodSync(folder, account | 0o700);
      writeManifest(folder, { ...ending.manifest, changes: changes.end() });
    });
  });
}
