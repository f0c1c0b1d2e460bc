// The devices that are open.
import { MError } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import type { Device } from "./device";
import { PipedPrincipal } from "./principal";

export class Devices {
  readonly principal: PipedPrincipal;
  /** $IO */
  current: Device;
  readonly open = new Map<string, Device>();

  constructor(m: MProcess) {
    this.current = this.principal = new PipedPrincipal(m);
  }

  /** Hands an error of the device to its EXCEPTION. */
  blame(device: Device, thrown: unknown): unknown {
    if (thrown instanceof MError && device.exception !== "") thrown.handler = device.exception;
    return thrown;
  }

  guard<T>(device: Device, action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      throw this.blame(device, thrown);
    }
  }

  flush(): void {
    for (const device of this.open.values()) device.flush();
  }

  closeAll(): void {
    for (const device of this.open.values()) device.close(new Map());
    this.open.clear();
  }
}
