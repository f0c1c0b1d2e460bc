// Object code as one session runs it: with its builtins found, its spare frames and its translations.
import type { ObjectCode, Routine } from "../bytecode/object-code";
import type { Library, Signature } from "../bytecode/signature";
import { programError } from "../errors/errors";
import type { Frame } from "./frame";
import type { Decoded } from "./interpreter/decoded";
import type { Translation } from "./translator";

/** Runs a frame from an offset. Gives the offset to go on from by other means, or FINISHED. */
export type Step = (frame: Frame, offset: number) => number;
export const FINISHED = -1;

export class LinkedModule {
  readonly routines: LinkedRoutine[];
  readonly main: LinkedRoutine;
  /** That of its dialect. */
  readonly library: Library;
  readonly truncates: boolean;
  readonly publicFunctions = new Map<string, LinkedRoutine>();
  readonly publicSubroutines = new Map<string, LinkedRoutine>();
  /** By the constant that names each. */
  private readonly builtins: Record<"functions" | "statements", (Signature | undefined)[]>;

  constructor(
    readonly object: ObjectCode,
    qm: Library,
  ) {
    this.library = (object.dialect && qm.dialect?.(object.dialect)) ?? qm;
    this.truncates = this.library.truncates === true;
    const unknown = () => object.constants.map(() => undefined);
    this.builtins = { functions: unknown(), statements: unknown() };
    this.routines = object.routines.map((routine) => new LinkedRoutine(this, routine));
    this.main = this.routines[0]!;
    for (const linked of this.routines) {
      const { scope, isFunction, name } = linked.routine;
      if (scope === "public") (isFunction ? this.publicFunctions : this.publicSubroutines).set(name, linked);
    }
  }

  builtin(kind: "functions" | "statements", constant: number): Signature {
    const known = kind === "functions" ? this.builtins.functions : this.builtins.statements;
    return (known[constant] ??= this.findBuiltin(kind, constant));
  }

  private findBuiltin(kind: "functions" | "statements", constant: number): Signature {
    const name = `${this.object.constants[constant]}`;
    const signature = this.library[kind].get(name);
    if (signature) return signature;
    const run = () => {
      throw programError("LOAD_ERROR", `${this.object.name} uses ${name}, which needs a newer Fieldmark`);
    };
    return { name, params: [], run };
  }
}

export class LinkedRoutine {
  /** The interpreter's form of the code. */
  decoded: Decoded | undefined = undefined;
  /** Calls, GOSUBs and backward jumps so far. */
  heat = 0;
  /** Whether a GOSUB or its RETURN is a visit that leads to translation, as a backward jump always is. */
  countsGosubs = true;
  /** Set once the routine is warm. */
  translation: Translation | undefined = undefined;
  /** Set once a routine of one region is translated, so that a call goes straight there. */
  whole: Step | undefined = undefined;
  /** Frames that are not in use, chained through their callers, so that a call need not make one. */
  spare: Frame | undefined = undefined;
  readonly argCount: number;
  readonly usesCommon: boolean;
  readonly copiesArguments: boolean;

  constructor(
    readonly module: LinkedModule,
    readonly routine: Routine,
  ) {
    this.argCount = routine.argCount;
    this.usesCommon = routine.variables.some(({ storage }) => storage === "common");
    this.copiesArguments = routine.byValue.length > 0;
  }

  checkArgumentCount(passed: number, asFunction: boolean): void {
    const { routine, module } = this;
    if (routine.varArgs && passed < routine.argCount) return;
    const name = routine.scope === "main" ? module.object.name : routine.name;
    const hidden = asFunction && routine.argCount > 0 ? 1 : 0;
    const wanted = `${routine.varArgs ? "at most " : ""}${routine.argCount - hidden}`;
    throw programError(
      "INVALID_ARGCT",
      `${name} takes ${wanted} argument(s), but was given ${passed - hidden}`,
    );
  }

  /** The index in the line table of the statement that an offset is in. */
  private entryAt(offset: number): number {
    const { lines } = this.routine;
    let low = 0;
    for (let high = lines.length / 2; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (lines[middle * 2]! <= offset) low = middle;
      else high = middle;
    }
    return low * 2;
  }

  lineAt(offset: number): number {
    return this.routine.lines[this.entryAt(offset) + 1] ?? 0;
  }

  /** Where the code of the statement around an offset starts and ends. */
  statementAt(offset: number): { start: number; end: number } {
    const { lines, code } = this.routine;
    const entry = this.entryAt(offset);
    return { start: lines[entry] ?? 0, end: lines[entry + 2] ?? code.length };
  }
}
