import type { MCaller, Path } from "../m/multivalue/caller";
import type { Session } from "../session/session";
import { swapMarks } from "../values/marks";
import { scalarIn, textIn } from "./boundary";
import type { Connection } from "./connection";
import type { Global, M, Scalar } from "./types";

function callerOf(session: Session): MCaller {
  return session.state(
    (require("../m/multivalue/caller") as typeof import("../m/multivalue/caller")).MCaller,
  );
}

const textOut = (value: Scalar): string => swapMarks(`${value}`);

export class GlobalNode implements Global {
  constructor(
    private readonly connection: Connection,
    readonly name: string,
    readonly subscripts: readonly Scalar[],
  ) {}

  at(...subscripts: Scalar[]): GlobalNode {
    return new GlobalNode(this.connection, this.name, [...this.subscripts, ...subscripts]);
  }

  get(): string | undefined {
    const value = this.use((m, path) => m.get(path));
    return value === undefined ? undefined : textOut(value);
  }

  set(value: Scalar): void {
    this.use((m, path) => m.set(path, scalarIn(value)));
  }

  kill(): void {
    this.use((m, path) => m.kill(path));
  }

  data(): number {
    return this.use((m, path) => m.data(path));
  }

  increment(by: Scalar = 1): string {
    return textOut(this.use((m, path) => m.increment(path, scalarIn(by))));
  }

  *keys({
    after = "",
    descending = false,
  }: { after?: Scalar; descending?: boolean } = {}): IterableIterator<string> {
    const next = (key: Scalar) => textOut(this.at(key).use((m, path) => m.order(path, descending ? -1 : 1)));
    for (let key = next(after); key !== ""; key = next(key)) yield key;
  }

  private use<T>(action: (m: MCaller, path: Path) => T): T {
    return this.connection.enter((session) =>
      action(callerOf(session), [textIn(this.name), this.subscripts.map(scalarIn)]),
    );
  }
}

export const mOf = (connection: Connection): M => ({
  call: (entryref, ...args) =>
    connection.enter((session) => textOut(callerOf(session).call(textIn(entryref), args.map(scalarIn)))),
  run: (entryref, ...args) =>
    connection.enter((session) => callerOf(session).run(textIn(entryref), args.map(scalarIn))),
  execute: (line) =>
    connection.enter((session) => {
      connection.passOutput();
      callerOf(session).execute(textIn(line));
      return connection.takeOutput();
    }),
});
