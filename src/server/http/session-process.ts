// The server's end of one pooled session.
import { installPath } from "../../host/install-path";
import { SessionChild } from "../session-child";
import { type Answer, type Call, LineReader, type Report, type WorkerSettings } from "./messages";
import { standardAnswer } from "./statuses";

/** How long a session has to stop an overdue handler itself. */
const GRACE_MS = 2000;
/** Left to itself, V8 lets each session's space for new objects grow to 48 MB, for no gain in speed. */
const NODE_OPTIONS = ["--max-semi-space-size=4"];

export interface Job {
  call: Call;
  isWanted(): boolean;
  finish(answer: Answer): void;
}

interface Events {
  idle(): void;
  /** Follows every report. */
  progressed(returned: Job[]): void;
}

export class SessionProcess {
  /** Gives the reason if it could not. */
  readonly loggedIn: Promise<string | undefined>;
  readonly ended: Promise<void>;
  private readonly child: SessionChild;
  private jobs: Job[] = [];
  private watchdog: NodeJS.Timeout | undefined;
  private killed = false;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly events: Events,
  ) {
    const args = [...NODE_OPTIONS, installPath("dist", "server-worker.js"), JSON.stringify(settings)];
    this.child = new SessionChild(args);
    this.ended = new Promise((resolve) => this.child.process.on("close", () => resolve(this.abandonJobs())));
    this.loggedIn = new Promise((resolve) => {
      const reader = new LineReader();
      this.child.process.on("error", ({ message }) => resolve(message));
      this.child.process.on("close", () => resolve("Its process ended"));
      this.child.channel?.on("data", (chunk: Buffer) => {
        for (const line of reader.linesIn(chunk)) {
          const report = JSON.parse(line) as Report;
          if (this.jobs.length === 0) resolve(report.refusal);
          if (report.refusal === undefined) this.take(report);
        }
      });
    });
  }

  run(jobs: Job[]): void {
    this.jobs = jobs;
    this.watch();
    this.child.channel!.write(`${JSON.stringify(jobs.map(({ call }) => call))}\n`);
  }

  /** The session finishes its batch, and logs out. */
  close(): Promise<void> {
    this.child.channel?.end();
    return this.ended;
  }

  private take({ answers, returned }: Report): void {
    const unstarted = this.jobs.splice(this.jobs.length - returned);
    const answered = this.jobs.splice(0, answers.length);
    if (this.jobs.length > 0) this.watch();
    else if (!this.killed) this.events.idle();
    // The session gets its next batch first, to work on while these answers are sent.
    this.events.progressed(unstarted);
    answered.forEach((job, at) => job.finish(answers[at]!));
  }

  private watch(): void {
    this.watchdog ??= setTimeout(() => this.killIfBusy(), this.settings.timeoutMs + GRACE_MS).unref();
    this.watchdog.refresh();
  }

  private killIfBusy(): void {
    if (this.jobs.length === 0) return;
    this.killed = true;
    this.child.kill();
  }

  private abandonJobs(): void {
    clearTimeout(this.watchdog);
    const { signalCode, exitCode } = this.child.process;
    const answer = this.killed
      ? standardAnswer(504, "The handler ran out of time and did not stop, so its session was killed")
      : standardAnswer(500, `The session's process ended (${signalCode ?? `status ${exitCode}`})`);
    for (const job of this.jobs.splice(0)) job.finish(answer);
  }
}
