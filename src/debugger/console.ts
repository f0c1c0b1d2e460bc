import type { ObjectCode } from "../bytecode/object-code";
import type { Session } from "../session/session";
import type { FrameView } from "../vm/machine";
import type { Debugger } from "./debugger";
import { type ConsoleMemory, Dialogue } from "./dialogue";
import type { FrontEnd, Pause } from "./front-end";

/** The debugger at the session's own terminal. Included code counts as its $INCLUDE line. */
export class Console implements FrontEnd, ConsoleMemory {
  lastStep = "";
  readonly history: string[] = [];
  readonly warnedOf = new WeakSet<ObjectCode>();
  private lastProgram = "";

  constructor(
    private readonly session: Session,
    private readonly engine: Debugger,
  ) {}

  lineOf(frame: FrameView): FrameView {
    return frame;
  }

  hold({ frame, notes, error }: Pause): void {
    const isElsewhere = frame.program !== this.lastProgram;
    this.lastProgram = frame.program;
    new Dialogue(this.session, this.engine, this, error !== undefined).hold(notes, isElsewhere);
  }

  log(message: string): void {
    const { terminal } = this.session;
    terminal.output.directly(() => terminal.writeLine(message));
  }

  detached(): void {
    this.lastProgram = this.lastStep = "";
  }
}
