// $ZTIMEOUT and $ZINTERRUPT: code that runs between the commands of other code.
import { fail } from "../errors/m-error";
import { toMilliseconds } from "../values/value";
import { execute } from "./calls";
import type { MProcess } from "./process";

export class Interrupts {
  /** $ZINTERRUPT, $ZININTERRUPT and $ZTEXIT */
  action = "IF $ZJOBEXAM()";
  running = false;
  exitAction = "";
  private timeoutAction = "";
  private deadline: number | undefined;
  private expired = false;

  constructor(private readonly m: MProcess) {}

  /** $ZTIMEOUT */
  get timeout(): string {
    const left =
      this.deadline === undefined
        ? this.expired
          ? 0
          : -1
        : Math.max(Math.round(this.deadline - performance.now()), 0) / 1000;
    return `${left}`.replace(/^0\./, ".") + (this.timeoutAction && `:${this.timeoutAction}`);
  }

  /** `seconds:action`. A part that is left out stays as it is, and a negative time cancels. */
  set timeout(text: string) {
    const [, seconds = "", action] = /^([^:]*)(?::([^]*))?$/.exec(text)!;
    if (action !== undefined) this.m.texts.lines.get(action);
    this.timeoutAction = action ?? this.timeoutAction;
    this.expired &&= seconds === "";
    if (seconds !== "")
      this.deadline = seconds.startsWith("-") ? undefined : performance.now() + toMilliseconds(seconds);
  }

  tick(): void {
    if (this.running) return;
    if (this.m.session.terminal.device.takeUserSignal?.()) this.interrupt();
    if (this.deadline === undefined || performance.now() < this.deadline) return;
    this.deadline = undefined;
    this.expired = true;
    if (this.timeoutAction === "") fail("ZTIMEOUT");
    this.aside(this.timeoutAction);
  }

  interrupt(): void {
    if (this.running) return;
    this.running = true;
    try {
      this.aside(this.action);
    } finally {
      this.running = false;
    }
  }

  /** The code that was interrupted finds its state as it left it. */
  private aside(action: string): void {
    const { test, lastGlobal, result } = this.m;
    execute(this.m, action);
    Object.assign(this.m, { test, lastGlobal, result });
  }
}
