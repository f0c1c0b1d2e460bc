import type { CommonLayout, ObjectCode, Routine } from "../../bytecode/object-code";
import { Switch } from "../../bytecode/opcodes";
import type { Library } from "../../bytecode/signature";
import type { Mode } from "../modes";
import type { Place } from "../phrases";
import type { Diagnostic, IncludedRecord, Module, SourceLine, Statement } from "../syntax-tree";

export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

/** What the routines of one module share while their code is generated. */
export class ModuleBuilder {
  readonly constants: (string | number)[] = [];
  readonly routines: Routine[] = [];
  readonly commons: CommonLayout[] = [];
  readonly publics: ObjectCode["publics"] = [];
  readonly includes: IncludedRecord[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly deffuns = new Map<string, StatementOf<"deffun">>();
  /** The LOCAL routines, known from the start because they are called before they are defined. */
  readonly locals = new Map<string, { index: number; definition: StatementOf<"routine"> }>();
  modes: ReadonlySet<Mode> = new Set();
  /** Where the statement being compiled is. */
  line: SourceLine;
  column = 1;

  private readonly constantIndex = new Map<string | number, number>();

  constructor(
    readonly module: Module,
    readonly library: Library,
  ) {
    this.line = module.line;
  }

  constant(value: string | number): number {
    let index = this.constantIndex.get(value);
    if (index === undefined) this.constantIndex.set(value, (index = this.constants.push(value) - 1));
    return index;
  }

  include(included: IncludedRecord): number {
    const { includes } = this;
    const index = includes.findIndex(
      ({ file, record }) => file === included.file && record === included.record,
    );
    return index < 0 ? includes.push(included) - 1 : index;
  }

  /** Whether the $MODE is in force, as an operand. */
  mode(name: Mode): Switch {
    return this.modes.has(name) ? Switch.ON : Switch.OFF;
  }

  /** Where a node of the statement was written, by its column; or else where the statement was. */
  placeOf(at?: number | Place): Place {
    if (typeof at === "object") return at;
    const { line, column } = this;
    return at === undefined ? { line, column } : (line.placeOf?.(at - 1) ?? { line, column: at });
  }

  error(message: string, at?: number | Place): void {
    const { line, column } = this.placeOf(at);
    // A loop's limit and a compound assignment's target are compiled twice.
    const repeated = this.diagnostics
      .slice(-8)
      .some((known) => known.line === line && known.message === message);
    if (!repeated) this.diagnostics.push({ severity: "error", message, line, column });
  }

  warn(message: string, at?: number | Place): void {
    const { line, column } = this.placeOf(at);
    this.diagnostics.push({ severity: "warning", message, line, column });
  }
}
