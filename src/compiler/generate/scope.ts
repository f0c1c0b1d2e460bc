import type { Variable } from "../../bytecode/object-code";
import type { SourceLine } from "../syntax-tree";
import type { ModuleBuilder } from "./module-builder";

export interface Name {
  variable: Variable;
  /** Its place among the variables of the scope that declared it. */
  index: number;
  /** Unknown until its first use or declaration. */
  shape: "scalar" | "matrix" | undefined;
  dimensioned: boolean;
  isArgument: boolean;
  assigned: boolean;
  read: boolean;
  /** Its first appearance. */
  line: SourceLine;
  column: number;
}

/** The variables of one routine. */
export class Scope {
  readonly variables: Variable[] = [];
  /** For a routine that declares common blocks afresh, how much of each it has declared. */
  commonSizes: number[] | undefined;
  private readonly names = new Map<string, Name>();
  /** Where the variables of the module's body are among this routine's. */
  private readonly borrowed = new Map<Name, number>();
  private temporariesInUse = 0;

  /** @param sharesAll A LOCAL routine shares every name that it does not declare; a class's routines do not. */
  constructor(
    private readonly builder: ModuleBuilder,
    private readonly outer?: Scope,
    private readonly sharesAll = false,
  ) {}

  get isModuleBody(): boolean {
    return this.outer === undefined;
  }

  find(name: string): Name | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }

  /** Declares a name in this routine. */
  declare(variable: Variable, column?: number): Name {
    if (this.names.has(variable.name)) this.builder.error(`${variable.name} is already in use`, column);
    const name: Name = {
      variable,
      index: this.variables.push(variable) - 1,
      shape: undefined,
      dimensioned: false,
      isArgument: false,
      assigned: variable.storage !== "own",
      read: variable.storage !== "own",
      ...this.builder.placeOf(column),
    };
    this.names.set(variable.name, name);
    return name;
  }

  /** Finds a name, or else declares it as its first use does. */
  use(name: string, column?: number): Name {
    const home = this.sharesAll && this.outer ? this.outer : this;
    return this.find(name) ?? home.declare({ name, storage: name.startsWith("@") ? "at" : "own" }, column);
  }

  /** The operand by which this routine's code knows the name. */
  slot(name: Name): number {
    const { variable, index } = name;
    if (this.variables[index] === variable) return index;
    let slot = this.borrowed.get(name);
    if (slot === undefined) {
      const own = variable.storage === "own";
      slot = this.variables.push(own ? { name: variable.name, storage: "outer", index } : variable) - 1;
      this.borrowed.set(name, slot);
    }
    return slot;
  }

  /** The name of a variable that is the compiler's own for as long as the scope lasts. */
  hidden(): string {
    return this.declareHidden(`~loop${this.variables.length}`);
  }

  /** The name of a variable that is the compiler's own until the next statement. */
  temporary(): string {
    const name = `~${this.temporariesInUse++}`;
    return this.names.has(name) ? name : this.declareHidden(name);
  }

  freeTemporaries(): void {
    this.temporariesInUse = 0;
  }

  /** Reports what only the whole routine can show. */
  check(): void {
    const { builder } = this;
    for (const [name, { shape, dimensioned, assigned, read, column, line }] of this.names) {
      if (shape === "matrix" && !dimensioned) {
        builder.error(`${name} is not a function, and no DIM makes it a matrix`, { line, column });
      } else if (shape === "scalar" && !assigned)
        builder.warn(`${name} is not assigned a value`, { line, column });
      else if (shape === "scalar" && !read && this.trapsUnused()) {
        builder.warn(`${name} is assigned a value but never used`, { line, column });
      }
    }
  }

  private trapsUnused(): boolean {
    return (
      this.builder.modes.has("TRAP.UNUSED") ||
      (this.isModuleBody && this.builder.modes.has("TRAP.UNUSED.MAIN"))
    );
  }

  private declareHidden(name: string): string {
    const declared = this.declare({ name, storage: "own" });
    declared.assigned = declared.read = true;
    return name;
  }
}
