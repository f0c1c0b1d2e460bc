// The sessions that run handlers, and the queue of calls that wait for one.
import { CommandError } from "../../errors/command-error";
import type { Answer, Call, WorkerSettings } from "./messages";
import { type Job, SessionProcess } from "./session-process";
import { CLIENT_GONE, standardAnswer } from "./statuses";

/** Waking a process costs more than a small handler does, so calls go to it in batches. */
const MAX_BATCH = 24;
/** A call with a larger body ends its batch, which keeps messages small. */
const MAX_BATCHED_BODY = 0x10000;
/** How long less than a batch waits for a busy session. */
const PATIENCE_MS = 3;
/** Between attempts to replace a session that cannot log in. */
const RETRY_MS = 1000;

export class SessionPool {
  private readonly members = new Set<SessionProcess>();
  private readonly idle: SessionProcess[] = [];
  private readonly queue: Job[] = [];
  private patience: NodeJS.Timeout | undefined;
  private closing = false;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly maxQueue: number,
    private readonly complain: (problem: string) => void,
  ) {}

  get busy(): boolean {
    return this.idle.length < this.members.size;
  }

  async start(size: number): Promise<void> {
    const refusals = await Promise.all(Array.from({ length: size }, () => this.add()));
    const refusal = refusals.find((each) => each !== undefined);
    if (refusal !== undefined) throw new CommandError(refusal);
  }

  /** @param isWanted False once the client has gone. */
  submit(call: Call, isWanted: () => boolean, finish: (answer: Answer) => void): void {
    if (this.queue.length >= this.maxQueue) this.dispatch();
    if (this.queue.length >= this.maxQueue) return finish(standardAnswer(503));
    const waiting = this.queue.push({ call, isWanted, finish });
    if (waiting >= MAX_BATCH) this.offer();
    // By then every request that has already arrived is in the queue.
    else if (waiting === 1) setImmediate(() => this.offer());
  }

  /** Waits for the calls that are running, even those whose clients have gone. */
  async close(): Promise<void> {
    this.closing = true;
    await Promise.all(Array.from(this.members, (member) => member.close()));
  }

  /** Gives the reason if the session cannot log in. */
  private async add(): Promise<string | undefined> {
    const member: SessionProcess = new SessionProcess(this.settings, {
      idle: () => this.idle.push(member),
      progressed: (returned) => {
        this.queue.unshift(...returned);
        if (returned.length > 0) this.dispatch();
        else this.offer();
      },
    });
    this.members.add(member);
    const refusal = await member.loggedIn;
    void member.ended.then(() => {
      this.members.delete(member);
      if (this.idle.includes(member)) this.idle.splice(this.idle.indexOf(member), 1);
      if (refusal === undefined) void this.replace();
    });
    return refusal;
  }

  private async replace(): Promise<void> {
    const refusal = this.closing ? undefined : await this.add();
    if (refusal === undefined) return;
    this.complain(`A session cannot be replaced: ${refusal}`);
    if (this.members.size <= 1) for (const job of this.queue.splice(0)) job.finish(standardAnswer(503));
    setTimeout(() => void this.replace(), RETRY_MS).unref();
  }

  /** While a session is at work, a small batch waits a moment for it, rather than wake another. */
  private offer(): void {
    while (this.canRun && (!this.busy || this.queue.length >= MAX_BATCH)) this.runBatch(MAX_BATCH);
    if (!this.canRun) return;
    this.patience ??= setTimeout(() => this.dispatch(), PATIENCE_MS);
  }

  /** Shares out all that waits. */
  private dispatch(): void {
    this.stopWaiting();
    while (this.canRun) this.runBatch(Math.min(Math.ceil(this.queue.length / this.idle.length), MAX_BATCH));
  }

  private get canRun(): boolean {
    return this.queue.length > 0 && this.idle.length > 0 && !this.closing;
  }

  private stopWaiting(): void {
    clearTimeout(this.patience);
    this.patience = undefined;
  }

  private runBatch(size: number): void {
    this.stopWaiting();
    const batch = this.takeBatch(size);
    // The session that worked last has the warmest code and caches.
    if (batch.length > 0) this.idle.pop()!.run(batch);
  }

  private takeBatch(size: number): Job[] {
    const batch: Job[] = [];
    for (let job; batch.length < size && (job = this.queue.shift());) {
      if (job.isWanted()) batch.push(job);
      else job.finish(standardAnswer(CLIENT_GONE));
      if (job.call.body.length > MAX_BATCHED_BODY) break;
    }
    return batch;
  }
}
