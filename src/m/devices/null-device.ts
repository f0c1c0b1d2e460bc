import { fail } from "../errors/m-error";
import { Device, type Reading } from "./device";

export class NullDevice extends Device {
  readonly type = "NULL";
  override width = 255;

  read(): Reading {
    if (this.ended || this.exception !== "") {
      this.za = 9;
      fail("IOEOF", this.name);
    }
    this.ended = true;
    this.noteNewLine();
    return { text: "", timedOut: false };
  }

  readCode(): number {
    this.read();
    return -1;
  }

  describe(): string[] {
    return [""];
  }

  send(): void {
    this.ended = false;
  }
}
