// The process of one pooled session. It answers batches of calls until the server closes the channel.
import fs from "node:fs";
import { describeFailure } from "../../tcl/processor";
import { HandlerSession } from "./http/handler-session";
import { type Answer, type Call, LineReader, type Report, type WorkerSettings } from "./http/messages";
import { CHANNEL } from "./session-child";

/** A batch that takes longer than this gives back the calls that it has not started. */
const BATCH_MS = 10;
/** Answers are sent once they come to this many bytes. */
const MAX_GATHERED_BYTES = 2 ** 20;

function send(report: Report): void {
  const bytes = Buffer.from(`${JSON.stringify(report)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += fs.writeSync(CHANNEL, bytes, sent);
  } catch {
    // The server has gone, which the next read will show.
  }
}

class Worker {
  private readonly session: HandlerSession;
  private readonly reader = new LineReader();
  private readonly buffer = Buffer.alloc(0x10000);
  private unstarted: Call[] = [];
  private answers: Answer[] = [];
  private batchStarted = 0;

  constructor(settings: WorkerSettings) {
    this.session = new HandlerSession(settings, (aboutToBlock) => {
      if (aboutToBlock || this.isOverdue()) this.report();
    });
  }

  serve(): void {
    const size = this.read();
    if (size === 0) {
      this.session.close();
      process.exit(0);
    }
    for (const line of this.reader.linesIn(this.buffer.subarray(0, size)))
      this.run(JSON.parse(line) as Call[]);
    // Native objects are freed only when the event loop turns.
    setImmediate(() => this.serve());
  }

  private read(): number {
    try {
      return fs.readSync(CHANNEL, this.buffer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EINTR") return this.read();
      return 0;
    }
  }

  private run(calls: Call[]): void {
    this.unstarted = calls;
    this.batchStarted = performance.now();
    this.session.forgetPrograms();
    let gathered = 0;
    for (let call; (call = this.unstarted.shift());) {
      const answer = this.session.answer(call);
      this.answers.push(answer);
      gathered += answer.body.length;
      if (gathered > MAX_GATHERED_BYTES || this.isOverdue()) break;
    }
    this.report();
  }

  private isOverdue(): boolean {
    return performance.now() - this.batchStarted > BATCH_MS;
  }

  /** Sends the answers so far and gives back the rest, so that a slow handler holds up no other request. */
  private report(): void {
    const { answers, unstarted } = this;
    if (answers.length + unstarted.length === 0) return;
    this.answers = [];
    this.unstarted = [];
    send({ answers, returned: unstarted.length });
  }
}

// A service manager sends SIGTERM to every process of a service. The server says when this one is to end.
process.on("SIGTERM", () => {});
try {
  const worker = new Worker(JSON.parse(process.argv[2]!) as WorkerSettings);
  send({ answers: [], returned: 0 });
  worker.serve();
} catch (error) {
  send({ answers: [], returned: 0, refusal: describeFailure(error) });
  process.exit(1);
}
