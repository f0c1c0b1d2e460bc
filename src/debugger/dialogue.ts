// One stop of the debugger: shows where the program is, and obeys commands until it is to go on.
import type { ObjectCode } from "../bytecode/object-code";
import { Abort, Stop } from "../errors/errors";
import type { Session } from "../session/session";
import { upcase } from "../values/characters/letter-case";
import type { FrameView } from "../vm/machine";
import { COMMANDS, parseCommand } from "./commands";
import type { Debugger } from "./debugger";
import type { Goal } from "./goals";
import { isRefusal, type Reference, referenceTo } from "./references";
import { findSource } from "./sources";

/** What lasts from one stop to the next. */
export interface ConsoleMemory {
  /** The command that an empty line repeats. */
  lastStep: string;
  readonly history: string[];
  /** The programs whose source the user has been warned about. */
  readonly warnedOf: WeakSet<ObjectCode>;
}

export class Dialogue {
  /** Innermost first. */
  readonly frames: FrameView[];
  /** The index of the frame whose variables and source are meant. */
  selected = 0;
  private isOver = false;

  /** @param failed The program has met a run-time error, and cannot go on. */
  constructor(
    readonly session: Session,
    readonly state: Debugger,
    private readonly memory: ConsoleMemory,
    readonly failed: boolean,
  ) {
    this.frames = session.vm.stack();
  }

  get frame(): FrameView {
    return this.frames[this.selected]!;
  }

  reference(text: string): Reference {
    return referenceTo(this.session, this.frame, text);
  }

  /** Leaves the page, and whatever is being captured, as the program had them. */
  hold(reasons: string[], isElsewhere: boolean): void {
    const { interactive, output, display } = this.session.terminal;
    output.directly(() => {
      if (interactive && display.column > 0) output.write("\n");
      display.column = 0;
      const restorePage = display.setAside();
      display.paging = false;
      try {
        this.converse(reasons, isElsewhere);
      } finally {
        restorePage();
      }
    });
  }

  say(...lines: string[]): void {
    for (const line of lines) this.session.terminal.writeLine(line);
  }

  /** Ends the dialogue. With no goal the program runs to a breakpoint. */
  proceed(goal?: Goal): void {
    this.state.goal = goal;
    this.isOver = true;
  }

  abandon(how: "abort" | "stop"): void {
    // The error itself ends the program.
    if (this.failed) return this.proceed();
    throw how === "abort" ? new Abort() : new Stop();
  }

  showPlace(withProgram: boolean): void {
    const { program, routine, object, line } = this.frame;
    if (withProgram) this.say(`${program}${routine === "" ? "" : ` (${routine})`}, line ${line}`);
    const text = this.sourceOf(object)?.[line - 1];
    this.say(`${`${line}`.padStart(4)}: ${text ?? ""}`);
  }

  sourceOf(object: ObjectCode): string[] | undefined {
    const source = findSource(this.session, object);
    const { warnedOf } = this.memory;
    if ((!source || source.changed) && !warnedOf.has(object)) {
      warnedOf.add(object);
      this.say(
        `The source of ${object.name} ${source ? "has changed since it was compiled" : "is not to be found"}`,
      );
    }
    return source?.lines;
  }

  private converse(reasons: string[], isElsewhere: boolean): void {
    const { interactive, keyboard } = this.session.terminal;
    // A phantom, a server or a script that has run out has nobody to ask.
    if (!interactive && keyboard.waitForInput(0) === "end") return this.state.detach();
    if (this.failed) this.say(...reasons);
    this.showPlace(isElsewhere && !this.failed);
    if (!this.failed) this.say(...reasons);
    while (!this.isOver) {
      const line = this.read();
      if (line === undefined) return interactive ? this.abandon("abort") : this.state.detach();
      this.obey(line);
    }
  }

  private read(): string | undefined {
    const { history } = this.memory;
    try {
      const line = this.session.terminal.readCommand(">", {
        history,
        complete: (text) => this.complete(text),
      });
      if (line && line !== history[0]) history.unshift(line);
      return line === "" ? this.memory.lastStep : line;
    } catch (error) {
      // The break key abandons the line.
      if (error instanceof Abort) return "";
      throw error;
    }
  }

  private complete(before: string): { start: number; choices: string[] } {
    const start = Math.max(before.lastIndexOf(" "), before.lastIndexOf("/")) + 1;
    const names =
      start === 0 ? COMMANDS.flatMap(({ names }) => names) : this.frame.variables().map(({ name }) => name);
    return { start, choices: names.filter((name) => upcase(name).startsWith(upcase(before.slice(start)))) };
  }

  private obey(line: string): void {
    if (line.trim() === "") return;
    try {
      const { command, operand } = parseCommand(line);
      command.run(this, operand);
      if (this.isOver) this.memory.lastStep = command.repeats ? line : "";
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.say(error.message);
    }
  }
}
