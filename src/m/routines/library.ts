// Finds routines along $ZROUTINES. One that has been linked stays as it is until ZLINK, as in GT.M.
import fs from "node:fs";
import path from "node:path";
import { installPath } from "../../host/install-path";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { toBytes } from "../values/utf8";
import { LANGUAGES } from "./languages";
import { Routine } from "./routine";
import { sourceLines } from "./source-text";

export const ROUTINES_FOLDER = "ROUTINES";

/** Compiled calls hold one of these, and so see a routine that has been linked again. */
export interface Slot {
  routine: Routine | undefined;
}

export const fileNameOf = (routine: string): string => routine.replace(/^%/, "_");
export const routineNameOf = (file: string): string => path.parse(file).name.replace(/^_/, "%");

const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

/** An entry of $ZROUTINES: a directory, or a directory for object code with those of its sources. */
const SEARCH_ENTRY = /\s*([^\s()]+)(?:\(([^()]*)\))?\s*/y;

export class Library {
  /** $ZROUTINES */
  searchPath = "";
  /** $ZSOURCE */
  lastSource = "";
  private directories: string[] = [];
  private readonly slots = new Map<string, Slot>();

  constructor(private readonly m: MProcess) {
    const own = path.join(m.session.account.directory, ROUTINES_FOLDER);
    this.searchPath = toBytes(own);
    this.directories = [own];
  }

  /** Where routines are looked for, without the utilities. */
  get sourceDirectories(): readonly string[] {
    return this.directories;
  }

  get allDirectories(): string[] {
    return [...this.directories, installPath("src/m/utilities")];
  }

  setSearchPath(text: string): void {
    if (text === this.searchPath) return;
    const directories: string[] = [];
    const entry = new RegExp(SEARCH_ENTRY);
    while (entry.lastIndex < text.trimEnd().length) {
      const [, objects = "", sources = objects] = entry.exec(text) ?? fail("ZROSYNTAX", text);
      directories.push(...sources.split(/\s+/).filter(Boolean));
    }
    this.directories = (directories.length > 0 ? directories : ["."]).map((name) =>
      this.m.pathOf(name.replace(/\*$/, "")),
    );
    this.searchPath = text;
  }

  searchFirst(text: string): void {
    const { directories, searchPath } = this;
    this.setSearchPath(text);
    this.directories.push(...directories);
    this.searchPath += ` ${searchPath}`;
  }

  slot(name: string): Slot {
    let slot = this.slots.get(name);
    if (!slot) this.slots.set(name, (slot = { routine: undefined }));
    return slot;
  }

  linked(): Routine[] {
    return [...this.slots.values()]
      .flatMap(({ routine }) => routine ?? [])
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  find(name: string): Routine | undefined {
    const linked = this.slots.get(name)?.routine;
    if (linked) return linked;
    this.m.devices.flush();
    const file = this.locate(name);
    return file === undefined ? undefined : (this.slot(name).routine = this.linkFile(file));
  }

  require(name: string): Routine {
    return this.find(name) ?? fail("ZLINKFILE", `^${name} is not in ${this.searchPath}`);
  }

  /** The source file of a routine, or of a file name as ZLINK takes it. */
  locate(name: string): string | undefined {
    const { dir, name: base } = path.parse(this.m.expand(name));
    const directories = dir ? [this.m.pathOf(toBytes(dir))] : this.allDirectories;
    const files = directories.flatMap((directory) =>
      [".m", ...Object.keys(LANGUAGES)].map((extension) =>
        path.join(directory, fileNameOf(base) + extension),
      ),
    );
    // GT.M has its utilities under names in lower case too.
    const utility = path.join(installPath("src/m/utilities"), `${fileNameOf(base).toUpperCase()}.m`);
    return [...files, ...(dir || base !== base.toLowerCase() ? [] : [utility])].find(isFile);
  }

  linkFile(file: string): Routine {
    const routine = this.load(file);
    return (this.slot(routine.name).routine = routine);
  }

  /** Reads a routine without linking it. */
  load(file: string): Routine {
    const name = routineNameOf(file);
    const lines = sourceLines(this.read(file));
    const translate = LANGUAGES[path.extname(file)];
    const source = translate ? translate({ lines, path: file }, name) : { lines, path: file };
    return new Routine(name, source, this.m.parser);
  }

  private read(file: string): Buffer {
    try {
      return fs.readFileSync(file);
    } catch (error) {
      return fail("ZLINKFILE", toBytes((error as Error).message));
    }
  }
}
