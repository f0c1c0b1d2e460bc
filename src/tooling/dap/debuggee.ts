// The session that an editor debugs: the debugger's front end, in the process that runs the program.
import path from "node:path";
import { describeFailure } from "../../../tcl/processor";
import type { ObjectCode } from "../../bytecode/object-code";
import { Debugger } from "../../debugger/debugger";
import { asLiteral } from "../../debugger/describe-value";
import type { FrontEnd, Pause } from "../../debugger/front-end";
import { type Breakpoint, type Line, NEXT_STATEMENT } from "../../debugger/goals";
import { CommandError } from "../../errors/command-error";
import { Abort, Logout } from "../../errors/errors";
import { processDevice } from "../../host/terminal/process-device";
import { login, untilLogout } from "../../login";
import { CommandState } from "../../session/commands/command-state";
import { compileRecord, describeDiagnostics, runSentence } from "../../session/programs/compilation";
import type { Session } from "../../session/session";
import { waitFor } from "../../session/terminal/waiting";
import { DirectoryDriver } from "../../store/directory-driver";
import { idOfFileName } from "../../store/file-names";
import { swapMarks } from "../../values/marks";
import type { Engine, FrameView } from "../../vm/machine";
import { AdapterLink, consoleDevice, watchedBy } from "./adapter-link";
import { hitTest, type Launch, type SourceBreakpoint, THREAD, type ToDebuggee } from "./messages";
import { SourceMap } from "./source-map";
import { StoppedProgram } from "./stopped-program";

type Request = ToDebuggee & { kind: "request" };

class Debuggee implements FrontEnd {
  readonly session: Session;
  private readonly engine: Debugger;
  private readonly sources: SourceMap;
  private readonly ids = new WeakMap<Breakpoint, number>();
  private readonly hits = new Map<number, number>();
  private readonly requests: Request[] = [];
  private state: "new" | "starting" | "running" | "stopped" | "ended" = "new";
  private isTerminated = false;
  private stopOnErrors = true;
  /** Why the program will stop, if it reaches its goal. */
  private reason = "entry";

  constructor(
    private readonly link: AdapterLink,
    private readonly launch: Launch,
    engine: Engine,
  ) {
    const device = watchedBy(launch.inTerminal ? processDevice() : consoleDevice(link), () => this.listen(0));
    this.session = login({ directory: launch.account, home: launch.home, engine, device });
    this.engine = this.session.state(Debugger);
    this.engine.frontEnd = this;
    this.sources = new SourceMap(this.session, (message) => this.say(message));
  }

  /** Gives the exit status. */
  run(): number {
    const { session, launch } = this;
    const { commands } = session;
    const object = launch.program === undefined ? undefined : compileProgram(session, launch.program);
    this.link.send({ kind: "ready" });
    let succeeded = false;
    untilLogout(() => {
      waitFor(session, (timeoutMs) => (this.listen(timeoutMs), this.state === "starting" || undefined));
      session.state(CommandState).startupCommand = swapMarks(launch.command ?? "");
      commands.start();
      if (this.state === "starting") this.state = "running";
      if (!launch.noDebug) this.engine.attach(launch.stopOnEntry ? NEXT_STATEMENT : undefined);
      succeeded = object
        ? commands.runProgram(object, runSentence(launch.program!, launch.args))
        : commands.run(swapMarks(launch.command!));
    });
    this.state = "ended";
    this.engine.detach();
    untilLogout(() => commands.finish());
    return session.state(CommandState).exitStatus ?? (succeeded ? 0 : 1);
  }

  lineOf(frame: FrameView): Line {
    return this.sources.lineAt(frame);
  }

  log(message: string): void {
    this.session.terminal.flush();
    this.say(message.replace(/[\xfb-\xff]/g, (mark) => `{${asLiteral(mark)}}`));
  }

  detached(): void {}

  hold(pause: Pause): void {
    const { session, link } = this;
    const { error, breakpoint, notes } = pause;
    if (this.launch.noDebug || this.state !== "running" || (error && !this.stopOnErrors)) return;
    const stop = new StoppedProgram(session, this.sources, pause);
    // The editor shows that a write is done, so it must be on disk.
    session.outside(() => {
      for (const note of error ? [] : notes) this.say(note);
      link.event("stopped", {
        reason: error ? "exception" : breakpoint ? "breakpoint" : this.reason,
        description: error && "Run-time error",
        text: error && swapMarks(error.message),
        hitBreakpointIds: breakpoint && [this.ids.get(breakpoint)],
        threadId: THREAD.id,
        allThreadsStopped: true,
      });
    });
    this.state = "stopped";
    try {
      while (!stop.next) this.answer(stop, this.nextRequest());
    } finally {
      if (this.state === "stopped") this.state = "running";
      for (const request of this.requests.splice(0)) this.obey(request);
    }
    this.engine.goal = stop.next.goal;
    this.reason = stop.next.goal ? "step" : "pause";
  }

  private nextRequest(): Request {
    for (;;) {
      try {
        return waitFor(
          this.session,
          (timeoutMs) => this.requests.shift() ?? (this.listen(timeoutMs), this.requests.shift()),
        )!;
      } catch (error) {
        // The break key means nothing to a program that has stopped.
        if (!(error instanceof Abort)) throw error;
      }
    }
  }

  private answer(stop: StoppedProgram, { seq, command, args }: Request): void {
    try {
      const body = stop.answer(command, (args ?? {}) as never);
      this.session.outside(() => this.link.send({ kind: "response", seq, body }));
    } catch (error) {
      if (error instanceof Logout) throw error;
      const message =
        error instanceof Error && error.message ? error.message : "The function ended the program";
      this.link.send({ kind: "response", seq, error: swapMarks(message) });
    }
  }

  /** Takes in what the adapter has sent. Gives whether the session is to end. */
  private listen(timeoutMs: number): boolean {
    for (let message; !this.isTerminated && (message = this.link.receive(timeoutMs)); timeoutMs = 0)
      this.obey(message);
    return this.isTerminated;
  }

  private obey(message: ToDebuggee): void {
    const isDebugging = this.state === "running" && !this.launch.noDebug;
    switch (message.kind) {
      case "start":
        this.state = "starting";
        return;
      case "end":
        this.isTerminated = true;
        return;
      case "pause":
        if (!isDebugging) return;
        this.reason = "pause";
        return this.engine.attach(NEXT_STATEMENT);
      case "configure":
        this.stopOnErrors = message.stopOnErrors;
        this.engine.breakpoints = message.breakpoints.map((each) => this.breakpointFor(each));
        if (isDebugging) this.engine.attach(this.engine.goal);
        return;
      case "request":
        if (this.state === "stopped") this.requests.push(message);
        else this.link.send({ kind: "response", seq: message.seq, error: "The program is running" });
    }
  }

  private breakpointFor({
    id,
    path,
    line,
    condition,
    hitCondition,
    logMessage,
  }: SourceBreakpoint): Breakpoint {
    const test = hitCondition ? hitTest(hitCondition) : undefined;
    const { hits } = this;
    const breakpoint: Breakpoint = {
      program: path,
      line,
      condition: condition?.trim() ? swapMarks(condition) : undefined,
      logMessage: logMessage ? swapMarks(logMessage) : undefined,
      countsHit: test && (() => test(hits.set(id, (hits.get(id) ?? 0) + 1).get(id)!)),
    };
    this.ids.set(breakpoint, id);
    return breakpoint;
  }

  private say(message: string): void {
    this.link.event("output", { category: "console", output: `${swapMarks(message)}\n` });
  }
}

/** As BASIC would compile it, but nothing is stored. */
function compileProgram(session: Session, file: string): ObjectCode {
  const directory = path.dirname(file);
  const driver = new DirectoryDriver(directory);
  const records = { path: directory, read: (id: string) => driver.read(id) };
  const compiled = compileRecord(session, swapMarks(directory), records, idOfFileName(path.basename(file)));
  if (!compiled?.object)
    throw new CommandError(compiled ? describeDiagnostics(compiled.diagnostics) : `${file} does not exist`);
  return compiled.object;
}

/** Gives the exit status. */
export function runDebuggee(socket: string, engine: Engine): number {
  const link = new AdapterLink(socket);
  const first = link.receive(Infinity);
  if (first?.kind !== "launch") return 1;
  let status = 1;
  try {
    const debuggee = new Debuggee(link, first.launch, engine);
    try {
      status = debuggee.run();
    } finally {
      untilLogout(() => debuggee.session.close());
    }
  } catch (error) {
    link.send({ kind: "failed", message: describeFailure(error) });
  }
  link.send({ kind: "exited", status });
  return status;
}
