// PIPE devices: a command's standard input and output.
import { constants } from "node:os";
import { callHost } from "../../session/terminal/waiting";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { quote } from "../values/names";
import { fromBytes } from "../values/utf8";
import { toMilliseconds } from "../values/value";
import { Connection } from "./connection";
import { type Parameters, textOf } from "./parameters";
import { type Arrival, StreamDevice } from "./stream-device";
import { inSystem, PATIENCE_MS } from "./system-errors";

const CLOSE_SECONDS = 2;
/** $ZCLOSE for a command that was still running. */
const STILL_RUNNING = -99;

/** A command's output, or its errors. */
class PipeOutput extends StreamDevice {
  readonly type = "PIPE";
  override status = "0";
  protected override readOnly = true;

  constructor(
    m: MProcess,
    name: string,
    protected readonly from: Connection,
    private readonly description: string,
  ) {
    super(m, name);
  }

  describe(): string[] {
    return [`PIPE ${this.description}${this.traits}`];
  }

  override close(_parameters: Parameters): boolean {
    this.from.close();
    return true;
  }

  protected receive(timeoutMs: number): Arrival {
    return this.from.receive(timeoutMs);
  }

  protected transmit(_bytes: string): void {}
}

class PipeDevice extends PipeOutput {
  errors: PipeOutput | undefined;
  private independent = false;

  constructor(
    m: MProcess,
    name: string,
    from: Connection,
    description: string,
    private readonly to: Connection,
    private readonly pid: number,
  ) {
    super(m, name, from, description);
    this.key = `${pid}`;
  }

  open(parameters: Parameters): void {
    this.setAccess(parameters);
    this.independent = parameters.has("INDEPENDENT");
    if (this.readOnly) this.finishInput();
    this.use(parameters);
  }

  override control(name: string): void {
    if (name !== "EOF") fail("INVCTLMNE", name);
    this.endLine();
    this.finishInput();
  }

  override flush(): void {
    this.to.output.flush();
  }

  override close(parameters: Parameters): boolean {
    const { devices, session } = this.m;
    try {
      this.endLine();
      this.to.close();
    } finally {
      const patience = this.independent ? 0 : toMilliseconds(parameters.get("TIMEOUT") ?? CLOSE_SECONDS);
      // A command whose output is not wanted may still be finishing its work, so it is not cut off.
      if (!this.writeOnly && this.readOnly) this.from.close();
      const status = callHost(session, "streams", "reap", this.pid, patience);
      this.from.close();
      if (this.errors && devices.open.get(this.errors.name) === this.errors)
        devices.close(this.errors.name, new Map());
      devices.closeStatus =
        typeof status === "string"
          ? -constants.signals[status]
          : (status ?? (this.independent ? 0 : STILL_RUNNING));
    }
    return true;
  }

  protected override beforeRead(): void {
    super.beforeRead();
    this.endLine();
  }

  protected override transmit(bytes: string): void {
    this.to.output.add(bytes);
  }

  private finishInput(): void {
    this.flush();
    callHost(this.m.session, "streams", "finish", this.to.handle);
  }
}

/** PARSE: the first word of each command in a pipeline must be one that the shell can find. */
function checkCommands(m: MProcess, command: string): void {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  for (const part of command.replace(/'[^']*'|"[^"]*"/g, "''").split("|")) {
    const [word] = /^[\w./+-]+(?=\s|$)/.exec(part.replace(/^[\s(]*(nohup\s+)?/, "")) ?? [];
    if (
      word &&
      spawnSync("/bin/sh", ["-c", 'command -v "$1"', "sh", word], { cwd: m.directory }).status !== 0
    )
      fail("DEVOPENFAIL", `there is no command ${word}`);
  }
}

export function openPipe(m: MProcess, name: string, parameters: Parameters): PipeDevice {
  const command = textOf(parameters, "COMMAND") || fail("DEVOPENFAIL", "a PIPE needs a COMMAND");
  const [shell, errorName] = [textOf(parameters, "SHELL"), textOf(parameters, "STDERR")];
  if (errorName !== undefined && (errorName === name || m.devices.open.has(errorName)))
    fail("DEVOPENFAIL", `${errorName} is already open`);
  if (parameters.has("PARSE")) checkCommands(m, command);
  const script = (errorName === undefined ? "exec 2>&1\n" : "") + fromBytes(command);
  const child = inSystem(() =>
    callHost(m.session, "streams", "spawn", shell ? fromBytes(shell) : "/bin/sh", script, m.directory),
  );
  const described = ["SHELL", "COMMAND", "STDERR"]
    .filter((key) => parameters.has(key))
    .map((key) => `${key}=${quote(parameters.get(key)!)} `);
  const device = new PipeDevice(
    m,
    name,
    new Connection(m, child.output),
    described.join(""),
    new Connection(m, child.input, PATIENCE_MS),
    child.pid,
  );
  const errors = new Connection(m, child.errors);
  if (errorName === undefined) errors.close();
  else m.devices.open.set(errorName, (device.errors = new PipeOutput(m, errorName, errors, "")));
  device.open(parameters);
  return device;
}
