// The devices that are open.
import fs from "node:fs";
import { fail, MError } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Device } from "./device";
import { FifoDevice, FileDevice } from "./file-device";
import { NullDevice } from "./null-device";
import { type Parameters, textOf } from "./parameters";
import { openPipe } from "./pipe-device";
import { PipedPrincipal, PRINCIPAL } from "./principal";
import { SocketDevice } from "./sockets/socket-device";
import { inSystem } from "./system-errors";
import { TerminalDevice } from "./terminal-device";

/** How long output may be held back while M is busy. */
const FLUSH_MS = 40;
const PRINCIPAL_NAMES = ["", PRINCIPAL, "0< /", "0> /", "/dev/stdout", "/dev/stdin"];

/** As inetd and JOB start a server: with one socket for both. */
function hasSocketForInputAndOutput(): boolean {
  const [input, output] = [fs.fstatSync(0), fs.fstatSync(1)];
  return input.isSocket() && input.ino === output.ino;
}

export class Devices {
  principal: Device;
  /** $IO */
  current: Device;
  /** All but the principal one. */
  readonly open = new Map<string, Device>();
  /** $ZCLOSE */
  closeStatus = 0;
  /** Where the files that were closed with NODESTROY had got to. */
  private readonly kept = new Map<string, { offset: string; x: number; y: number }>();
  private flushing = false;
  private flushedAt = 0;

  constructor(private readonly m: MProcess) {
    this.current = this.principal = m.session.terminal.interactive
      ? new TerminalDevice(m)
      : new PipedPrincipal(m);
  }

  /** For a process that runs only M. */
  takeOverStandardStreams(): void {
    if (hasSocketForInputAndOutput())
      this.current = this.principal = new SocketDevice(this.m, PRINCIPAL).adopt(0);
  }

  find(name: string): Device | undefined {
    return this.open.get(name) ?? (PRINCIPAL_NAMES.includes(name) ? this.principal : undefined);
  }

  require(name: string): Device {
    return this.find(name) ?? fail("IONOTOPEN", name);
  }

  /** Hands an error of the device to its EXCEPTION. */
  blame({ exception }: { exception: string }, thrown: unknown): unknown {
    if (thrown instanceof MError && exception !== "") thrown.handler ??= exception;
    return thrown;
  }

  guard<T>(device: { exception: string }, action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      throw this.blame(device, thrown);
    }
  }

  /** OPEN. Gives false if the time ran out. */
  add(name: string, parameters: Parameters, timeoutMs: number, type: string): boolean {
    const known = this.find(name);
    this.flush();
    return this.guard({ exception: textOf(parameters, "EXCEPTION") ?? known?.exception ?? "" }, () => {
      const device = known ?? inSystem(() => this.create(name, parameters, type.toUpperCase()));
      if (known || device instanceof SocketDevice) device.use(parameters, timeoutMs);
      if (device instanceof SocketDevice && !device.succeeded) return false;
      if (!known) this.open.set(name, device);
      return true;
    });
  }

  use(name: string, parameters: Parameters): void {
    const device = this.require(name);
    if (parameters.size > 0) this.guard(device, () => device.use(parameters));
    this.current = device;
  }

  close(name: string, parameters: Parameters): void {
    const device = this.open.get(name);
    if (!device) return;
    device.exception = textOf(parameters, "EXCEPTION") ?? device.exception;
    if (parameters.has("NODESTROY") && device instanceof FileDevice)
      this.kept.set(name, { offset: device.zkey, x: device.x, y: device.y });
    // A device that fails as it closes is still gone.
    let isClosed = !parameters.has("SOCKET");
    try {
      isClosed = this.guard(device, () => device.close(parameters));
    } finally {
      if (isClosed) this.open.delete(name);
      if (isClosed && this.current === device) this.current = this.principal;
    }
  }

  /** Sends all output that has been held back. Call it before waiting, or starting another process. */
  flush(): void {
    if (this.flushing) return;
    this.flushing = true;
    try {
      this.principal.flush();
      for (const device of this.open.values()) this.guard(device, () => device.flush());
    } finally {
      this.flushing = false;
    }
  }

  flushIfDue(): void {
    if (Math.abs(Date.now() - this.flushedAt) < FLUSH_MS) return;
    this.flushedAt = Date.now();
    this.flush();
  }

  closeAll(): void {
    const [name] = this.open.keys();
    if (name === undefined) return void this.principal.close(new Map());
    try {
      this.close(name, new Map());
    } finally {
      this.closeAll();
    }
  }

  private create(name: string, parameters: Parameters, type: string): Device {
    const { m } = this;
    if (type === "SOCKET") return new SocketDevice(m, name);
    if (type === "PIPE") return openPipe(m, name, parameters);
    if (type !== "") fail("INVMNEMCSPC", type);
    const path = m.pathOf(name);
    if (path === "/dev/null") {
      const device = new NullDevice(m, name);
      device.use(parameters);
      return device;
    }
    const found = fs.statSync(path, { throwIfNoEntry: false });
    if (parameters.has("FIFO") || found?.isFIFO() || found?.isCharacterDevice())
      return new FifoDevice(m, name, path).open(parameters);
    const kept = this.kept.get(name);
    this.kept.delete(name);
    if (!kept || parameters.size > 0) return new FileDevice(m, name, path).open(parameters);
    return Object.assign(
      new FileDevice(m, name, path).open(new Map([["SEEK", kept.offset.split(",")[0]!]])),
      { x: kept.x, y: kept.y },
    );
  }
}
