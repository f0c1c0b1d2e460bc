// Compiles what QM had compiled, and catalogues it as QM had it.
import fs from "node:fs";
import path from "node:path";
import { readBytes, statOf } from "../../host/files";
import { osPath } from "../../session/files/file-paths";
import { dataPaths, partNames, vocTypeOf } from "../../session/files/voc-entries";
import { type CatalogueScope, isCallName, isGlobalName } from "../../session/programs/catalogue";
import { compileRecord, describeDiagnostics } from "../../session/programs/compilation";
import { idOfFileName } from "../../store/file-names";
import { upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import { failureOf, using } from "../account-work";
import { holdsQmObject } from "./copy-files";
import type { ImportJob } from "./job";
import type { SourceVoc } from "./voc";

/** Cataloguing rewrites the name in the header of a copy of the object code, and nothing else. */
const ObjectHeader = { COMPILE_TIME: 30, REFERENCES: 34, END: 165 } as const;
const MAX_ERRORS_SHOWN = 3;

interface Program {
  /** The source file, and the record in it. */
  file: string;
  id: string;
  /** QM's object code, and Fieldmark's. */
  oldObject: string;
  object: string;
  compiled?: boolean;
}

function fingerprint(objectFile: string): string {
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  const bytes = readBytes(objectFile) ?? Buffer.alloc(0);
  const time = bytes.subarray(ObjectHeader.COMPILE_TIME, ObjectHeader.REFERENCES);
  return createHash("sha256").update(time).update(bytes.subarray(ObjectHeader.END)).digest("hex");
}

function catalogued(directory: string): [name: string, objectFile: string][] {
  const names = statOf(directory)?.isDirectory() ? fs.readdirSync(directory).sort() : [];
  return names
    .map((name): [string, string] => [idOfFileName(name), path.join(directory, name)])
    .filter(([, file]) => statOf(file)?.isFile() && holdsQmObject(file));
}

function groupBy(programs: Program[], keyOf: (program: Program) => string): Map<string, Program[]> {
  const groups = new Map<string, Program[]>();
  for (const program of programs) {
    const key = keyOf(program);
    groups.set(key, [...(groups.get(key) ?? []), program]);
  }
  return groups;
}

export class ProgramImporter {
  private readonly programs: Program[];
  private readonly byCode: Map<string, Program[]>;
  private readonly byName: Map<string, Program[]>;
  private readonly madeGlobal = new Set<string>();

  constructor(
    private readonly job: ImportJob,
    private readonly voc: SourceVoc,
  ) {
    const sourceFiles = this.sourceFilesByObjectDirectory();
    this.programs = Array.from(job.objects, ([object, oldObject]) => {
      const directory = path.dirname(object);
      const file = sourceFiles.get(directory) ?? swapMarks(path.basename(directory).slice(0, -".OUT".length));
      return { file, id: idOfFileName(path.basename(object)), oldObject, object };
    });
    this.byCode = groupBy(this.programs, ({ oldObject }) => fingerprint(oldObject));
    this.byName = groupBy(this.programs, ({ id }) => upcase(id));
  }

  run(): void {
    const { job, voc, programs } = this;
    for (const [file, members] of groupBy(programs, ({ file }) => file)) {
      job.progress(`Compiling ${file}`);
      for (const program of members) {
        const failure = failureOf(() => this.compile(program));
        if (failure) this.note(`Program ${file} ${program.id} was not compiled: ${failure}`);
      }
    }
    const byPlace = groupBy(programs, ({ oldObject }) => lastSteps(oldObject));
    for (const [name, objectFile] of voc.localCatalogue)
      this.catalogue(name, "local", byPlace.get(lastSteps(objectFile))?.[0]);
    for (const [name, copy] of catalogued(voc.privateCatalogue))
      this.catalogue(name, "private", this.originalOf(name, copy) ?? this.laterVersionOf(name));
    this.catalogueGlobally();
  }

  private note(text: string): void {
    this.job.report.attention.push(text);
  }

  private sourceFilesByObjectDirectory(): Map<string, string> {
    const found = new Map<string, string>();
    for (const [id, entry] of this.voc.entries) {
      const fields = entry.split(FM);
      const [pathname] = dataPaths(fields);
      if (!/.\.OUT$/i.test(id) || vocTypeOf(fields[0]!) !== "F" || !pathname) continue;
      found.set(osPath(this.job.session, pathname), id.slice(0, -".OUT".length));
    }
    return found;
  }

  /** The parts of a multifile share one object file. */
  private compileSource({ file, id }: Program): ReturnType<typeof compileRecord> {
    const { session } = this.job;
    const parts = partNames(this.voc.entries.get(file)?.split(FM) ?? []);
    for (const name of [file, ...parts.map((part) => `${file},${part}`)]) {
      const result = using(
        session.files.open(name),
        (source) => source && compileRecord(session, name, source, id),
      );
      if (result) return result;
    }
    return undefined;
  }

  private compile(program: Program): void {
    const { session, report } = this.job;
    const title = `Program ${program.file} ${program.id}`;
    const result = this.compileSource(program);
    if (!result) return this.note(`${title} has no source, and QM's object code cannot be run`);
    const { object, diagnostics, catalogue: request } = result;
    if (!object) {
      const errors = diagnostics.filter(({ severity }) => severity === "error");
      return this.note(
        `${title} has ${errors.length} error(s):\n${describeDiagnostics(errors.slice(0, MAX_ERRORS_SHOWN))}`,
      );
    }
    session.catalogue.save(program.object, object);
    program.compiled = true;
    report.counts["Programs compiled"]++;
    // The account's own catalogues show where its other programs belong.
    const name = upcase(request?.name ?? program.id);
    if (request && (request.scope === "global" || isGlobalName(name)))
      this.catalogue(name, "global", program);
  }

  private originalOf(name: string, copy: string): Program | undefined {
    const same = this.byCode.get(fingerprint(copy));
    return same?.find(({ id }) => upcase(id) === upcase(name)) ?? same?.[0];
  }

  private laterVersionOf(name: string): Program | undefined {
    const [program, rival] = this.byName.get(upcase(name)) ?? [];
    if (!program || rival) return undefined;
    this.note(
      `${name} now runs the current source of ${program.file} ${program.id}. QM's catalogue had a copy from another compilation`,
    );
    return program;
  }

  private catalogueGlobally(): void {
    const { qmsys } = this.job;
    if (qmsys === undefined) {
      if (this.programs.length > 0)
        this.note(
          "QM's global catalogue was not read. If it has programs of this account, import with --qmsys",
        );
      return;
    }
    for (const [name, copy] of catalogued(path.join(qmsys, "gcat"))) {
      const original = this.originalOf(name, copy);
      const namesake = this.byName.get(upcase(name.replace(/^\*/, "")))?.[0];
      if (original) this.catalogue(name, "global", original);
      else if (namesake && !this.madeGlobal.has(name)) {
        this.note(
          `QM's global ${name} is not the latest compilation of ${namesake.file} ${namesake.id}, so it was not catalogued`,
        );
      }
    }
  }

  private catalogue(name: string, scope: CatalogueScope, program: Program | undefined): void {
    const { session, report } = this.job;
    const refuse = (reason: string) => this.note(`${name} is not in the ${scope} catalogue: ${reason}`);
    if (!program) return refuse("no program of this account is known to be its source");
    if (!program.compiled) return refuse(`${program.file} ${program.id} was not compiled`);
    if (scope !== "local" && !isCallName(name)) return refuse("the name is not allowed");
    if (scope === "global") {
      if (this.madeGlobal.has(name)) return;
      this.madeGlobal.add(name);
      if (session.catalogue.has(name, scope))
        return this.note(
          `The global catalogue keeps the ${name} that it had. CATALOGUE ${program.file} ${name} ${program.id} GLOBAL replaces it`,
        );
    }
    session.catalogue.add(name, scope, program.object);
    report.counts["Programs catalogued"]++;
  }
}

/** A local catalogue entry has the path that the object code had on the machine where it was made. */
const lastSteps = (file: string): string => file.split(path.sep).slice(-2).join(path.sep);
