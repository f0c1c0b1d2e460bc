// Dynamic scope. Compiled code holds a name's symbol, which points at the node that the name has now.
import { Node } from "./node";

export class LocalSymbol {
  node = new Node(undefined);

  constructor(readonly name: string) {}
}

export class Locals {
  /** How much NEW has put aside. A frame notes this as it starts, and restores to it as it ends. */
  depth = 0;
  /** Until an alias container has been made, no array need be searched for one. */
  hasContainers = false;
  private readonly symbols = new Map<string, LocalSymbol>();
  /** For each thing put aside: a symbol and its old node, or else a function that puts it back. */
  private readonly owners: (LocalSymbol | (() => void))[] = [];
  private readonly hidden: (Node | undefined)[] = [];
  private sorted: LocalSymbol[] = [];

  symbol(name: string): LocalSymbol {
    let symbol = this.symbols.get(name);
    if (!symbol) this.symbols.set(name, (symbol = new LocalSymbol(name)));
    return symbol;
  }

  /** Every name that has been met, in order, with a value or not. */
  all(): readonly LocalSymbol[] {
    if (this.sorted.length !== this.symbols.size)
      this.sorted = [...this.symbols.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    return this.sorted;
  }

  /** Gives the name another node until the frame ends. */
  bind(symbol: LocalSymbol, node: Node): void {
    this.owners[this.depth] = symbol;
    this.hidden[this.depth++] = symbol.node;
    symbol.node = node;
  }

  onRestore(restore: () => void): void {
    this.owners[this.depth] = restore;
    this.hidden[this.depth++] = undefined;
  }

  /** NEW (names), which also covers the names that are first met while it lasts. */
  hideAllBut(kept: readonly LocalSymbol[]): void {
    const known = this.symbols.size;
    this.onRestore(() => {
      for (const symbol of [...this.symbols.values()].slice(known)) symbol.node = new Node(undefined);
    });
    for (const symbol of this.symbols.values())
      if (!kept.includes(symbol)) this.bind(symbol, new Node(undefined));
  }

  restore(depth: number): void {
    const { owners, hidden } = this;
    while (this.depth > depth) {
      const at = --this.depth;
      const owner = owners[at]!;
      if (typeof owner === "function") owner();
      else owner.node = hidden[at]!;
      hidden[at] = undefined;
    }
  }

  /** The nodes of all names, those that NEW has hidden included. One with several names comes as often. */
  roots(): Node[] {
    const hidden = this.hidden.slice(0, this.depth).filter((node) => node !== undefined);
    return [...this.all().map((symbol) => symbol.node), ...hidden];
  }
}
