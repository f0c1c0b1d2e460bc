// A session that runs one handler after another, each as if it had just logged in.
import { describeFailure } from "../../../tcl/processor";
import { stampCommand } from "../../builtins/system/at-variables";
import { Logout, Unwind } from "../../errors/errors";
import { rememberUmask } from "../../host/ownership";
import { login } from "../../login";
import type { LoginSession } from "../../login/session";
import { swapMarks } from "../../values/marks";
import { callGatewayRoutine } from "./gateway-routine";
import { HandlerDevice } from "./handler-device";
import type { Answer, Call, WorkerSettings } from "./messages";
import { callRouteHandler } from "./route-handler";
import { Refusal, standardAnswer } from "./statuses";

/** As a kind of logout, it is not held up by CATCH, TRAPPING ABORTS or BREAK OFF. */
class OutOfTime extends Logout {}

/** How long what was abandoned has to tidy up, in DESTROY.OBJECT. */
const TIDYING_MS = 500;
/** Whether QMSYS has a MASTER.LOGIN is asked no more often than this. */
const MASTER_CHECK_MS = 1000;

export class HandlerSession {
  private readonly device = new HandlerDevice((aboutToBlock) => this.attend(aboutToBlock));
  private readonly restoreUmask = rememberUmask();
  private session: LoginSession | undefined;
  private deadline = Infinity;
  private master = { exists: false, checked: -Infinity };

  /** @param whileRunning Is told now and then that a handler is still at work. */
  constructor(
    private readonly settings: WorkerSettings,
    private readonly whileRunning: (aboutToBlock: boolean) => void,
  ) {
    this.loggedIn();
  }

  /** Makes later calls see what has been catalogued since. */
  forgetPrograms(): void {
    this.session?.vm.forgetPrograms();
  }

  /** By the time this returns, the handler's writes are on disk and its locks are free. */
  answer(call: Call): Answer {
    this.deadline = performance.now() + this.settings.timeoutMs;
    let answer: Answer;
    try {
      answer = this.run(this.loggedIn(), call);
    } catch (error) {
      answer = this.failure(call, error);
    }
    try {
      this.reset();
    } catch (error) {
      answer = this.failure(call, error);
      this.discard();
    }
    const printed = this.device.takeSaid();
    return printed === "" ? answer : { ...answer, said: printed + (answer.said ?? "") };
  }

  close(): void {
    const { session } = this;
    this.session = undefined;
    session?.close();
  }

  private loggedIn(): LoginSession {
    return (this.session ??= login({ ...this.settings.place, device: this.device }));
  }

  private run(session: LoginSession, call: Call): Answer {
    session.store.refresh();
    if (this.hasLoginParagraph(session) && !session.commands.start())
      throw new Refusal(500, 'The login paragraph failed. It can tell a web request by @TTY = "vbsrvr"');
    stampCommand(session);
    const answer = call.gateway
      ? callGatewayRoutine(session, call, call.gateway)
      : callRouteHandler(session, call);
    if (session.store.transactions.level === 0) return answer;
    throw new Refusal(500, `${swapMarks(call.routine)} left a transaction open, which was rolled back`);
  }

  private hasLoginParagraph({ files }: LoginSession): boolean {
    const now = performance.now();
    if (now - this.master.checked > MASTER_CHECK_MS) {
      const systemVoc = files.openSystem("VOC");
      this.master = { exists: systemVoc?.read("MASTER.LOGIN") !== undefined, checked: now };
      systemVoc?.close();
    }
    return this.master.exists || files.voc.read("LOGIN") !== undefined;
  }

  private reset(): void {
    this.deadline = Math.max(this.deadline, performance.now() + TIDYING_MS);
    this.restoreUmask();
    this.session?.reset();
    // Objects that refer to each other can keep files open. Only the VOC should be.
    if (this.session && this.session.store.openPaths().length > 1) this.close();
  }

  /** For a session that could not be reset. Logging out frees whatever it still has. */
  private discard(): void {
    this.deadline = performance.now() + TIDYING_MS;
    try {
      this.close();
    } catch {
      // The first fault is the one that is reported.
    }
  }

  private attend(aboutToBlock: boolean): void {
    if (performance.now() > this.deadline) {
      this.deadline = performance.now() + TIDYING_MS;
      throw new OutOfTime();
    }
    this.whileRunning(aboutToBlock);
  }

  private failure(call: Call, error: unknown): Answer {
    const routine = swapMarks(call.routine);
    if (error instanceof Refusal) return standardAnswer(error.status, error.message);
    if (error instanceof OutOfTime)
      return standardAnswer(504, `${routine} was stopped after ${this.settings.timeoutMs / 1000} seconds`);
    if (error instanceof Unwind) return standardAnswer(500, `${routine} ended without returning`);
    return standardAnswer(500, swapMarks(describeFailure(error)));
  }
}
