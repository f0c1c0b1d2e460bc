// The catalogues: local in the VOC, private in the account, global in QMSYS, and the system's own.
import fs from "node:fs";
import path from "node:path";
import type { ObjectCode } from "../../bytecode/object-code";
import { decodeObject, encodeObject } from "../../bytecode/object-format";
import { programError } from "../../errors/errors";
import { makeDirectory, readBytes, removeFile, replaceFile, statOf, withOsFaults } from "../../host/files";
import { installPath } from "../../host/install-path";
import { fileNameOf, idOfFileName } from "../../store/file-names";
import { upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import { osPath, systemDirectory } from "../files/file-paths";
import { readVocEntry } from "../files/voc-entries";
import type { Session } from "../session";
import { compileSourceFile, describeDiagnostics } from "./compilation";

export type CatalogueScope = "private" | "local" | "global";

export interface Catalogue {
  /** Searches the local, private, global and system catalogues. An unchanged program is the same object. */
  find(name: string): ObjectCode | undefined;
  scopeOf(name: string): CatalogueScope | undefined;
  has(name: string, scope: CatalogueScope): boolean;
  /** Where the object code of a name would be. */
  pathOf(name: string, scope: CatalogueScope): string | undefined;
  /** The global names include those of the system catalogue. */
  names(scope: CatalogueScope): string[];
  /** A local entry points to the file of object code; the other catalogues keep a copy of it. */
  add(name: string, scope: CatalogueScope, objectPath: string): void;
  remove(name: string, scope: CatalogueScope): boolean;
  /** The program in a file of object code. */
  load(objectPath: string): ObjectCode | undefined;
  save(objectPath: string, program: ObjectCode): void;
}

export const CATALOGUE_SCOPES: readonly CatalogueScope[] = ["local", "private", "global"];

/** A name that starts with one of these belongs in the global catalogue. */
export const isGlobalName = (name: string): boolean => /^[*!_$]/.test(name);

export const isCallName = (name: string): boolean =>
  /^[\p{L}\uf8fb-\uf8ff*!_$%\d][\p{L}\uf8fb-\uf8ff\w.$%-]{0,62}$/u.test(name);

const namesIn = (directory: string): string[] =>
  statOf(directory)
    ? fs
        .readdirSync(directory)
        .filter((name) => !name.startsWith("."))
        .map(idOfFileName)
    : [];

const isLocalEntry = ([type = "", dispatch = ""]: string[]): boolean => /^V/i.test(type) && dispatch === "CS";

/** Beyond this many, the program that was loaded first is let go. */
const MAX_LOADED = 2000;

class Catalogues implements Catalogue {
  /** By path. The stamp shows when a file has been replaced, by this process or any other. */
  private readonly loaded = new Map<string, { stamp: string; program: ObjectCode }>();
  /** What was last compiled is usually run next, and then need not be decoded. */
  private saved: { bytes: Buffer; program: ObjectCode } | undefined;
  private readonly system = new Map<string, ObjectCode>();

  constructor(private readonly session: Session) {}

  find(name: string): ObjectCode | undefined {
    if (name === "") return undefined;
    for (const scope of CATALOGUE_SCOPES) {
      const file = this.pathOf(name, scope);
      const program = file === undefined ? undefined : this.load(file);
      if (program) return program;
    }
    return this.systemProgram(upcase(name));
  }

  scopeOf(name: string): CatalogueScope | undefined {
    if (name === "") return undefined;
    const scope = CATALOGUE_SCOPES.find((each) => this.has(name, each));
    return scope ?? (this.systemSource(upcase(name)) ? "global" : undefined);
  }

  has(name: string, scope: CatalogueScope): boolean {
    const file = this.pathOf(name, scope);
    return file !== undefined && (scope === "local" || statOf(file)?.isFile() === true);
  }

  names(scope: CatalogueScope): string[] {
    if (scope === "private") return namesIn(this.directory(scope));
    if (scope === "global")
      return [...new Set([this.directory(scope), installPath("catalog")].flatMap(namesIn))];
    const entries = [...this.session.files.voc.records()];
    return entries.filter(([, record]) => isLocalEntry(record.split(FM))).map(([id]) => id);
  }

  add(name: string, scope: CatalogueScope, objectPath: string): void {
    const { account, files, vm } = this.session;
    if (scope === "local") {
      // A path within the account stays right when the account is copied.
      const relative = path.relative(account.directory, objectPath);
      const pathname = swapMarks(relative.startsWith("..") ? objectPath : relative);
      files.voc.write(upcase(name), ["V", "CS", pathname].join(FM));
      vm.forgetPrograms();
    } else {
      const directory = this.directory(scope);
      if (!statOf(directory)) this.session.store.changeFile(directory, () => makeDirectory(directory));
      this.write(
        this.pathOf(name, scope)!,
        withOsFaults(`read ${objectPath}`, () => fs.readFileSync(objectPath)),
      );
    }
  }

  remove(name: string, scope: CatalogueScope): boolean {
    if (!this.has(name, scope)) return false;
    if (scope === "local") this.session.files.voc.delete(upcase(name));
    else {
      const file = this.pathOf(name, scope)!;
      this.session.store.changeFile(file, () => removeFile(file));
    }
    this.session.vm.forgetPrograms();
    return true;
  }

  load(objectPath: string): ObjectCode | undefined {
    const stat = statOf(objectPath);
    if (!stat?.isFile()) return undefined;
    const stamp = `${stat.ino} ${stat.size} ${stat.ctimeMs}`;
    const known = this.loaded.get(objectPath);
    if (known?.stamp === stamp) return known.program;
    const bytes = readBytes(objectPath);
    const program = bytes && (this.saved?.bytes.equals(bytes) ? this.saved.program : decodeObject(bytes));
    if (this.loaded.size >= MAX_LOADED) this.loaded.delete(this.loaded.keys().next().value!);
    if (program) this.loaded.set(objectPath, { stamp, program });
    return program;
  }

  save(objectPath: string, program: ObjectCode): void {
    this.saved = { bytes: encodeObject(program), program };
    this.write(objectPath, this.saved.bytes);
  }

  private write(file: string, bytes: Buffer): void {
    this.session.store.sync();
    this.session.store.changeFile(file, () => replaceFile(file, bytes));
    this.loaded.delete(file);
    this.session.vm.forgetPrograms();
  }

  private directory(scope: "private" | "global"): string {
    const { session } = this;
    if (scope === "global") return path.join(systemDirectory(session.home), "gcat");
    return osPath(session, readVocEntry(session.files.voc, "$PRIVATE.CATALOGUE")?.fields[1] || "cat");
  }

  pathOf(name: string, scope: CatalogueScope): string | undefined {
    if (scope !== "local") {
      return isCallName(name) ? path.join(this.directory(scope), fileNameOf(upcase(name))) : undefined;
    }
    const fields = readVocEntry(this.session.files.voc, upcase(name))?.fields;
    return fields && isLocalEntry(fields) ? osPath(this.session, fields[2] ?? "") : undefined;
  }

  private systemSource(name: string): string | undefined {
    const source = isCallName(name) ? installPath("catalog", fileNameOf(name)) : undefined;
    return source !== undefined && statOf(source)?.isFile() ? source : undefined;
  }

  /** The system catalogue is shipped as source, and compiled on first use. */
  private systemProgram(name: string): ObjectCode | undefined {
    const known = this.system.get(name);
    const source = known ? undefined : this.systemSource(name);
    if (source === undefined) return known;
    const { object, diagnostics } = compileSourceFile(this.session, source);
    if (!object)
      throw programError("LOAD_ERROR", `${name} does not compile:\n${describeDiagnostics(diagnostics)}`);
    this.system.set(name, object);
    return object;
  }
}

export const createCatalogue = (session: Session): Catalogue => new Catalogues(session);
