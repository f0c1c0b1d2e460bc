// fieldmark dap: speaks the Debug Adapter Protocol to an editor, and passes questions on to the session.
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import {
  DebugSession,
  Event,
  ExitedEvent,
  InitializedEvent,
  OutputEvent,
  Response,
  TerminatedEvent,
} from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { CommandError } from "../../errors/command-error";
import { swapMarks } from "../../values/marks";
import { Workspace } from "../analysis/workspace";
import { type Fields, soundMessages } from "../framing";
import { Breakpoints } from "./breakpoints";
import { DebuggeeProcess } from "./debuggee-process";
import { launchFrom, needsTerminal } from "./launching";
import { type Launch, sourceKey, THREAD, type ToAdapter } from "./messages";

/** How long the editor has to start the session in its terminal, and a session has to end when it is told to. */
const START_MS = 60_000;
const END_MS = 5000;
const ERRORS = "errors";

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: [{ filter: ERRORS, label: "Run-time errors", default: true }],
};

/** What only the stopped session can answer. */
const PASSED_ON = new Set(
  "continue next stepIn stepOut stackTrace scopes variables setVariable setExpression evaluate exceptionInfo source".split(
    " ",
  ),
);

class Adapter extends DebugSession {
  private readonly breakpoints = new Breakpoints();
  /** The editor's own spelling of each path that it has named. */
  private readonly paths = new Map<string, string>();
  private readonly unanswered = new Map<number, DebugProtocol.Response>();
  private debuggee: DebuggeeProcess | undefined;
  private launching: DebugProtocol.Response | undefined;
  private disconnecting: (() => void) | undefined;
  private hasTerminal = false;
  private isConfigured = false;
  private stopOnErrors = true;

  constructor(
    private readonly home: string,
    private account: string | undefined,
  ) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  refuse(fault: string, fields?: Fields): void {
    const { seq, command } = fields ?? {};
    if (typeof seq === "number")
      this.fail(
        new Response({ seq, type: "request", command: `${command ?? ""}` } as DebugProtocol.Request),
        fault,
      );
    else this.sendEvent(new OutputEvent(`${fault}\n`, "stderr"));
  }

  /** Lets the session roll back and log out first. */
  override shutdown(): void {
    this.endSession(() => super.shutdown());
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response = new Response(request);
    const { seq, command } = request;
    const args = Object(request.arguments) as Fields;
    try {
      if (PASSED_ON.has(command)) {
        if (!this.debuggee) throw new CommandError("No program is being debugged");
        this.unanswered.set(seq, response);
        this.debuggee.send({ kind: "request", seq, command, args });
      } else if (command === "initialize") {
        // The library insists on a field that the protocol lets a client leave out.
        const withDefaults: DebugProtocol.Request = {
          ...request,
          arguments: { pathFormat: "path", ...args },
        };
        super.dispatchRequest(withDefaults);
      } else this.obey(command, args, response);
    } catch (error) {
      this.fail(response, swapMarks(error instanceof Error ? error.message : `${error}`));
    }
  }

  protected override initializeRequest(
    response: DebugProtocol.InitializeResponse,
    args: DebugProtocol.InitializeRequestArguments,
  ): void {
    this.hasTerminal = args.supportsRunInTerminalRequest === true;
    this.succeed(response, CAPABILITIES);
    this.sendEvent(new InitializedEvent());
  }

  private obey(command: string, args: Fields, response: DebugProtocol.Response): void {
    switch (command) {
      case "launch":
        return this.launch(args, response);
      case "setBreakpoints":
        return this.succeed(response, { breakpoints: this.setBreakpoints(args) });
      case "setExceptionBreakpoints":
        this.stopOnErrors = Array.isArray(args.filters) && args.filters.length > 0;
        this.configure();
        break;
      case "configurationDone":
        if (!this.isConfigured) this.debuggee?.send({ kind: "start" });
        this.isConfigured = true;
        break;
      case "threads":
        return this.succeed(response, { threads: [THREAD] });
      case "pause":
        this.debuggee?.send({ kind: "pause" });
        break;
      case "terminate":
        this.debuggee?.send({ kind: "end" });
        break;
      case "disconnect":
        return this.endSession(() => (this.succeed(response), this.shutdown()));
      default:
        throw new CommandError(`Fieldmark's debugger has no request "${command}"`);
    }
    this.succeed(response);
  }

  private withWorkspace<T>(use: (workspace: Workspace) => T): T {
    const workspace = new Workspace(this.home, this.account);
    try {
      return use(workspace);
    } finally {
      workspace.rest();
    }
  }

  private launch(args: Fields, response: DebugProtocol.Response): void {
    if (this.debuggee) throw new CommandError("A program is being debugged already");
    const launch = launchFrom(args, this.home, this.account);
    const chosen =
      typeof args.console === "string" && /^(\w+Terminal|internalConsole)$/.test(args.console)
        ? args.console
        : undefined;
    this.account = launch.account;
    if (launch.program) this.paths.set(sourceKey(launch.program), launch.program);
    launch.inTerminal =
      this.hasTerminal &&
      (chosen ? chosen !== "internalConsole" : this.withWorkspace((each) => needsTerminal(each, launch)));
    const debuggee = (this.debuggee = new DebuggeeProcess((message) => this.receive(message)));
    this.launching = response;
    debuggee.send({ kind: "launch", launch });
    this.configure();
    if (this.isConfigured) debuggee.send({ kind: "start" });
    if (launch.inTerminal)
      this.startInTerminal(debuggee, launch, chosen === "externalTerminal" ? "external" : "integrated");
    else debuggee.spawn(launch.account);
  }

  private startInTerminal(
    debuggee: DebuggeeProcess,
    { account, home }: Launch,
    kind: "external" | "integrated",
  ): void {
    const request = {
      kind,
      title: "Fieldmark",
      cwd: account,
      args: debuggee.words,
      env: { FIELDMARK_HOME: home },
    };
    const giveUp = (reason = "no session started") =>
      debuggee.isConnected || debuggee.fail(`The editor's terminal failed: ${reason}`);
    this.runInTerminalRequest(request, START_MS, ({ success, message }) => success || giveUp(message));
    setTimeout(giveUp, START_MS).unref();
  }

  private setBreakpoints({
    source,
    breakpoints,
    lines,
  }: Partial<DebugProtocol.SetBreakpointsArguments>): DebugProtocol.Breakpoint[] {
    if (!source) throw new CommandError("The request names no source");
    const file = this.convertClientPathToDebugger(source.path ?? "");
    const wanted = (breakpoints ?? lines?.map((line) => ({ line })) ?? []).map((each) => ({
      ...each,
      line: this.convertClientLineToDebugger(each.line),
    }));
    this.paths.set(sourceKey(file), file);
    const placed = this.withWorkspace((workspace) =>
      this.breakpoints.set(workspace, path.resolve(file), wanted),
    );
    this.configure();
    return placed.map((each) => ({ ...each, source, line: this.convertDebuggerLineToClient(each.line!) }));
  }

  private configure(): void {
    this.debuggee?.send({
      kind: "configure",
      breakpoints: this.breakpoints.all,
      stopOnErrors: this.stopOnErrors,
    });
  }

  private endSession(then: () => void): void {
    const { debuggee } = this;
    if (!debuggee) return then();
    this.disconnecting = then;
    debuggee.send({ kind: "end" });
    setTimeout(() => debuggee.abandon(), debuggee.isConnected ? END_MS : 0).unref();
  }

  private receive(message: ToAdapter): void {
    const { launching } = this;
    switch (message.kind) {
      case "event":
        return this.sendEvent(new Event(message.event, message.body));
      case "response":
        return this.passBack(message);
      case "ready":
        this.launching = undefined;
        return launching && this.succeed(launching);
      case "failed":
        this.sendEvent(new OutputEvent(`${message.message}\n`, "stderr"));
        // The answer waits for the session to end, so that another launch may follow it at once.
        if (launching) launching.message = message.message;
        return;
      case "exited":
        this.debuggee = this.launching = undefined;
        for (const seq of this.unanswered.keys()) this.passBack({ seq, error: "The program has ended" });
        if (!launching)
          for (const event of [new ExitedEvent(message.status), new TerminatedEvent()]) this.sendEvent(event);
        else this.fail(launching, launching.message ?? "The session did not start");
        return this.disconnecting?.();
    }
  }

  private passBack({ seq, body, error }: { seq: number; body?: object; error?: string }): void {
    const response = this.unanswered.get(seq);
    this.unanswered.delete(seq);
    if (!response) return;
    if (error !== undefined) return this.fail(response, error);
    for (const frame of (body as Partial<DebugProtocol.StackTraceResponse["body"]>).stackFrames ?? []) {
      const { source } = frame;
      if (source?.path) source.path = this.paths.get(source.path) ?? source.path;
      if (source) frame.line = this.convertDebuggerLineToClient(frame.line);
      if (source) frame.column = this.convertDebuggerColumnToClient(frame.column);
    }
    this.succeed(response, body);
  }

  private succeed(response: DebugProtocol.Response, body?: object): void {
    this.sendResponse(Object.assign(response, { body }));
  }

  /** The library's own way would take braces in the message for a format. */
  private fail(response: DebugProtocol.Response, message: string): void {
    this.sendResponse(Object.assign(response, { success: false, message, body: {} }));
  }
}

/** @param account The one that a launch uses if it names none. */
export function serveDebugging(input: Readable, output: Writable, home: string, account?: string): void {
  const adapter = new Adapter(home, account);
  const messages = soundMessages(input, {
    isMessage: ({ type, seq, command }) =>
      type === "response" || (type === "request" && typeof seq === "number" && typeof command === "string"),
    refuse: (fault, fields) => adapter.refuse(fault, fields),
  });
  input.on("end", () => setImmediate(() => adapter.shutdown()));
  adapter.start(messages, output);
}
