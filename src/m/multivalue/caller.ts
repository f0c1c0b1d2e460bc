// M as QMBasic, TCL and the Node API use it. They give and get their own text, and an error in M is an exception.
import { programError, Stop } from "../../errors/errors";
import type { Session } from "../../session/session";
import type { Scalar } from "../../values/value";
import { extrinsic, run, runLine, within } from "..";
import { GlobalReference } from "../database/global-reference";
import { fail, MError } from "../errors/m-error";
import { Halt } from "../runtime/flow";
import { MProcess } from "../runtime/process";
import { formatName, parseName } from "../values/names";
import { MAX_NAME, MAX_SUBSCRIPTS, toNumber } from "../values/value";
import type { Direction } from "../variables/tree";
import { exceptionFor } from "./errors";
import { fromM, keyFromM, keyToM, textFromM, textToM, toM } from "./values";

/** A global's name, which may have subscripts of its own, and further subscripts. */
export type Path = readonly [name: string, subscripts: readonly Scalar[]];

export class MCaller {
  constructor(private readonly session: Session) {}

  /** `$$entryref(args)` */
  call(entryref: string, args: readonly Scalar[]): Scalar {
    return this.guarded(() => fromM(extrinsic(this.session, textToM(entryref), args.map(toM))));
  }

  /** `DO entryref(args)` */
  run(entryref: string, args: readonly Scalar[]): void {
    this.guarded(() => run(this.session, textToM(entryref), args.length > 0 ? args.map(toM) : undefined));
  }

  execute(line: string): void {
    this.guarded(() => runLine(this.session, textToM(line)));
  }

  get(path: Path): Scalar | undefined {
    return this.at(path, (node) => {
      const value = node.find();
      return value === undefined ? undefined : fromM(value);
    });
  }

  set(path: Path, value: Scalar): void {
    this.at(path, (node) => node.set(toM(value)));
  }

  kill(path: Path): void {
    this.at(path, (node) => node.kill());
  }

  data(path: Path): number {
    return this.at(path, (node) => node.data());
  }

  increment(path: Path, by: Scalar): Scalar {
    return this.at(path, (node) => fromM(node.increment(toNumber(toM(by)))));
  }

  order(path: Path, direction: Direction): Scalar {
    return this.at(path, (node) => keyFromM(node.order(direction)));
  }

  /** The name of the next node that has a value, or a null string. */
  query(path: Path): string {
    return this.at(path, (node) => {
      const keys = node.query(1);
      return keys ? textFromM(formatName(node.withKeys(keys), true)) : "";
    });
  }

  private at<T>([text, subscripts]: Path, action: (node: GlobalReference) => T): T {
    return this.guarded(() =>
      within(this.session, (m) => {
        const written = textToM(text.startsWith("^") ? text : `^${text}`);
        const { name, keys, environment } = parseName(written, true) ?? fail("NOCANONICNAME", written);
        const all = [...keys, ...subscripts.map(keyToM)];
        if (all.length > MAX_SUBSCRIPTS) fail("MAXNRSUBSCRIPTS");
        return action(new GlobalReference(m, name.slice(0, MAX_NAME + 1), all, environment));
      }),
    );
  }

  /** The traps of any M that is further out are not for this call, and its errors leave no trace there. */
  private guarded<T>(action: () => T): T {
    const m = this.session.state(MProcess);
    const { traps, transaction } = m;
    const { etrap, ztrap, ecode, failedLevels } = traps;
    const isNested = m.frame.level >= 0;
    if (isNested) Object.assign(traps, { etrap: "", ztrap: "", ecode: "", failedLevels: [] });
    try {
      return action();
    } catch (thrown) {
      if (thrown instanceof Halt && !isNested)
        throw thrown.status === 0
          ? new Stop()
          : programError("STOPPED", `M halted with the status ${thrown.status}`);
      throw thrown instanceof MError ? exceptionFor(thrown) : thrown;
    } finally {
      if (isNested && m.transaction === transaction)
        Object.assign(traps, { etrap, ztrap, ecode, failedLevels });
    }
  }
}
