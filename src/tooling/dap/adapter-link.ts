// The debugged session's end of its link to the adapter.
import { HostBridge, type Pending } from "../../host/bridge";
import type { TerminalDevice } from "../../host/terminal/terminal-device";
import type { ToAdapter, ToDebuggee } from "./messages";

export class AdapterLink {
  private readonly bridge = new HostBridge();
  private pending: Pending<string | null> | undefined;

  constructor(socket: string) {
    this.bridge.call("link", "connect", [socket]);
  }

  send(message: ToAdapter): void {
    this.bridge.call("link", "send", [JSON.stringify(message)]);
  }

  event(event: string, body: object): void {
    this.send({ kind: "event", event, body });
  }

  /** If the adapter has gone, every message is "end". */
  receive(timeoutMs: number): ToDebuggee | undefined {
    const reply = (this.pending ??= this.bridge.start("link", "receive", [])).wait(timeoutMs);
    if (!reply) return undefined;
    this.pending = undefined;
    return reply.value === null ? { kind: "end" } : (JSON.parse(reply.value) as ToDebuggee);
  }
}

/** Output goes to the editor's debug console. There is no input. */
export function consoleDevice(link: AdapterLink): TerminalDevice {
  const decoder = new TextDecoder();
  return {
    interactive: false,
    size: () => undefined,
    write(bytes, stream) {
      const category = stream === "error" ? "stderr" : "stdout";
      link.event("output", { category, output: decoder.decode(bytes, { stream: true }) });
    },
    read(timeoutMs) {
      const output =
        'A program that reads input needs a terminal: launch it with "console": "integratedTerminal".\n';
      if (timeoutMs !== 0) link.event("output", { category: "console", output });
      return "end";
    },
    takeBreak: () => false,
    close() {},
  };
}

/** A session asks its device at every tick, and in every wait, whether anyone is still there. */
export function watchedBy(device: TerminalDevice, hasEnded: () => boolean): TerminalDevice {
  const { interactive, bridge } = device;
  return {
    interactive,
    bridge,
    get hungUp() {
      return hasEnded() || device.hungUp;
    },
    size: () => device.size(),
    write: (bytes, stream) => device.write(bytes, stream),
    read: (timeoutMs) => device.read(timeoutMs),
    takeBreak: () => device.takeBreak(),
    get toldToStop() {
      return device.toldToStop;
    },
    suspend: () => device.suspend?.(),
    lend: device.lend?.bind(device),
    close: () => device.close(),
  };
}
