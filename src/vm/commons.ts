import type { CommonLayout } from "../bytecode/object-code";
import { Cell } from "../values/cell";
import type { Frame } from "./frame";

/** A session's COMMON blocks. The unnamed one has a null string for its name. */
export class Commons {
  /** Changes whenever a name comes to mean another block, so that a reused frame takes its cells afresh. */
  version = 0;
  private readonly blocks = new Map<string, Cell[]>();

  /** Makes the block, or lengthens it, if need be. */
  cellsOf({ name, size, startsUnassigned, startsNull }: CommonLayout): Cell[] {
    let cells = this.blocks.get(name);
    if (!cells) this.blocks.set(name, (cells = []));
    while (cells.length < size) cells.push(new Cell(startsNull ? "" : startsUnassigned ? undefined : 0));
    return cells;
  }

  bind(frame: Frame): void {
    const blocks = frame.linked.module.object.commons.map((layout) => this.cellsOf(layout));
    frame.linked.routine.variables.forEach((variable, index) => {
      if (variable.storage === "common") frame.cells[index] = blocks[variable.block]![variable.index]!;
    });
    frame.commonVersion = this.version;
  }

  named(name: string): Cell[] {
    return this.blocks.get(name) ?? [];
  }

  names(): string[] {
    return [...this.blocks.keys()].filter((name) => name !== "");
  }

  /** @param inUse A running program that declares the block keeps its values. */
  delete(name: string, inUse = false): boolean {
    const cells = this.blocks.get(name);
    if (!cells) return false;
    this.blocks.delete(name);
    this.version++;
    if (!inUse) for (const cell of cells) cell.set(undefined);
    return true;
  }

  withOwnUnnamed<T>(command: () => T): T {
    const outer = this.blocks.get("");
    this.delete("", true);
    try {
      return command();
    } finally {
      try {
        this.delete("");
      } finally {
        if (outer) this.blocks.set("", outer);
        if (outer) this.version++;
      }
    }
  }
}
