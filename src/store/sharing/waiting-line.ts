import type { SharedTable } from "./shared-table";
import { Table } from "./roster";

/** Every ticket is written with this many characters, so that their order is that of their text. */
const WIDTH = 16;

/**
 * The sessions that wait for one lock, in order of arrival. It tells each how soon its turn may come, and is kept
 * apart from the lock so that a long line costs a running session nothing.
 */
export class WaitingLine {
  private readonly place: string;

  constructor(
    private readonly table: SharedTable,
    private readonly key: string,
    ticket: number,
  ) {
    this.place = `${ticket.toString(36).padStart(WIDTH - 5, "0")}${process.pid.toString(36).padStart(5, "0")}`;
  }

  /** Joins it if need be. Gives how many are ahead, and who is first. */
  look(): { ahead: number; first: string } {
    const { table, key, place } = this;
    return table.hold(() => {
      let line = table.get(Table.LINES, key) ?? "";
      const at = this.find(line);
      if (!line.startsWith(place, at))
        table.put(Table.LINES, key, (line = line.slice(0, at) + place + line.slice(at)));
      return { ahead: at / WIDTH, first: line.slice(0, WIDTH) };
    });
  }

  /** @param served Any who are still ahead may have died or been stopped, so they go too. If not, they join again. */
  leave(served: boolean): void {
    const { table, key, place } = this;
    table.hold(() => {
      const line = table.get(Table.LINES, key) ?? "";
      const at = this.find(line);
      const rest =
        (served ? "" : line.slice(0, at)) + line.slice(line.startsWith(place, at) ? at + WIDTH : at);
      if (rest === "") table.remove(Table.LINES, key);
      else table.put(Table.LINES, key, rest);
    });
  }

  private find(line: string): number {
    let at = line.indexOf(this.place);
    if (at < 0) for (at = line.length; at > 0 && line.slice(at - WIDTH, at) > this.place;) at -= WIDTH;
    return at;
  }
}
