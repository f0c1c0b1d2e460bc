// One test, in a session and a scratch copy of its own.
import { describeFailure } from "../../../tcl/processor";
import type { ObjectCode, Routine } from "../../bytecode/object-code";
import { Assertions, Skip } from "../../debugger/assertions";
import { findSource, isUsersOwn, statementsOf } from "../../debugger/sources";
import { Abort, Chain, Logout, Stop } from "../../errors/errors";
import { counted } from "../../errors/wording";
import { MemoryDevice } from "../../host/terminal/memory-device";
import { login, untilLogout } from "../../login";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import type { Engine, Tracer } from "../../vm/machine";
import type { Site } from "../definition/definition";
import type { Coverage } from "./coverage";

export interface Result {
  file: string;
  name: string;
  /** A failure is an assertion that did not hold. An error is whatever kept the test from its end. */
  outcome: "passed" | "failed" | "error" | "skipped";
  messages: string[];
  output: string;
  seconds: number;
}

export interface Conditions {
  engine?: Engine;
  /** Whether the LOGIN paragraphs run. */
  login: boolean;
  timeoutSeconds: number;
  setup: ObjectCode | undefined;
  coverage: Coverage | undefined;
}

/** A test that loops may print without end. */
const MOST_OUTPUT = 100_000;

class TestDevice extends MemoryDevice {
  deadline = Infinity;
  isLate = false;
  private written = 0;

  override write(bytes: Uint8Array): void {
    if (this.written < MOST_OUTPUT) super.write(bytes.subarray(0, MOST_OUTPUT - this.written));
    this.written += bytes.length;
  }

  /** A session asks this often, whether it runs or waits. No program can catch a logout or put it off. */
  override takeBreak(): boolean {
    if (performance.now() < this.deadline) return false;
    [this.isLate, this.deadline] = [true, Infinity];
    throw new Logout();
  }
}

/** Knows which of the user's statements was the last to start. */
class Follower implements Tracer {
  last: { object: ObjectCode; routine: Routine; offset: number } | undefined;

  constructor(private readonly coverage: Coverage | undefined) {}

  enter(): void {}
  leave(): void {}

  statement(object: ObjectCode, routine: Routine, offset: number): void {
    this.coverage?.note(object, routine, offset);
    if (object === this.last?.object || isUsersOwn(object)) this.last = { object, routine, offset };
  }

  get line(): number | undefined {
    const { last } = this;
    return last && statementsOf(last.routine.lines).find(({ offset }) => offset === last.offset)?.line;
  }

  get place(): string {
    return this.last ? ` at line ${this.line} of ${this.last.object.name}` : "";
  }
}

/** Any other STOP, such as that of an OPEN's ELSE, has kept the test from its remaining assertions. */
function isOwnEnd(session: Session, program: ObjectCode, { last, line = 0 }: Follower): boolean {
  const text = last?.object === program ? findSource(session, program)?.lines[line - 1] : undefined;
  return /^\s*([\w.$%]+:|\d+)?\s*(STOP|END)\s*(;.*)?$/i.test(text ?? "");
}

/** Gives what kept the program from its end, if anything did. */
function faultOf(session: Session, program: ObjectCode, follower: Follower): string | undefined {
  try {
    session.vm.at("@SENTENCE").set(`RUN ${program.source?.file} ${program.source?.record}`);
    session.vm.call(program);
    return undefined;
  } catch (thrown) {
    const { place } = follower;
    if (thrown instanceof Skip) return undefined;
    if (thrown instanceof Stop) return isOwnEnd(session, program, follower) ? undefined : `Stopped${place}`;
    if (thrown instanceof Abort) return `Aborted${place}`;
    if (thrown instanceof Chain) return `Left by CHAIN${place}`;
    return thrown instanceof Logout ? `Logged out${place}` : describeFailure(thrown);
  }
}

function loginFault({ commands }: Session): string | undefined {
  let succeeded = false;
  untilLogout(() => (succeeded = commands.start()));
  return succeeded ? undefined : "The LOGIN paragraph failed or logged out. --no-login leaves it out";
}

export function runTest(
  site: Site,
  program: ObjectCode,
  conditions: Conditions,
): Omit<Result, "file" | "name"> {
  const { engine, setup, timeoutSeconds } = conditions;
  const started = performance.now();
  const device = new TestDevice();
  const session = login({ ...site, device, engine });
  const follower = new Follower(conditions.coverage);
  const assertions = session.state(Assertions);
  let fault: string | undefined;
  try {
    assertions.areCollected = true;
    device.deadline = started + timeoutSeconds * 1000;
    session.vm.tracer = follower;
    fault = conditions.login ? loginFault(session) : undefined;
    for (const each of setup ? [setup, program] : [program])
      if (assertions.skipped === undefined) fault ??= faultOf(session, each, follower);
    if (device.isLate) fault = `Still running after ${counted(timeoutSeconds, "second")},${follower.place}`;
  } finally {
    untilLogout(() => session.close());
  }
  const { failures, skipped } = assertions;
  const outcome =
    failures.length > 0 ? "failed" : fault ? "error" : skipped === undefined ? "passed" : "skipped";
  return {
    outcome,
    messages: [...failures, fault ?? "", skipped ?? ""].filter(Boolean).map(swapMarks),
    output: device.takeOutput().toString(),
    seconds: (performance.now() - started) / 1000,
  };
}
