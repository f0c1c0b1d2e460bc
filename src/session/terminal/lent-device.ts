import type { TerminalDevice } from "../../host/terminal/terminal-device";
import type { Session } from "../session";
import { waitFor } from "./waiting";

/** The device as a full-screen program has it: type-ahead comes first, and nothing shows before a sync. */
export function lentDevice(session: Session): TerminalDevice {
  const { device, keyboard } = session.terminal;
  const attempt = (timeoutMs: number) => {
    const read = device.read(timeoutMs);
    return read === "timeout" ? undefined : read;
  };
  return {
    interactive: device.interactive,
    size: () => device.size(),
    write: (bytes, stream) => session.outside(() => device.write(bytes, stream)),
    read(timeoutMs) {
      const typedAhead = keyboard.takeBytes();
      return typedAhead.length > 0 ? typedAhead : (waitFor(session, attempt, timeoutMs) ?? "timeout");
    },
    takeBreak: () => device.takeBreak(),
    close() {},
  };
}
