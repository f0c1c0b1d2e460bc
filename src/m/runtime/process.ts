// All the state of M in one session. `session.state(MProcess)` gives it.
import path from "node:path";
import type { Session } from "../../session/session";
import type { Engine } from "../../vm/machine";
import { Ticker } from "../../vm/ticker";
import { Texts } from "../compiler/texts";
import { Database } from "../database/database";
import type { GlobalReference } from "../database/global-reference";
import type { Transaction } from "../database/transaction";
import { Devices } from "../devices/devices";
import { Library } from "../routines/library";
import { Line, type Routine } from "../routines/routine";
import { Parser } from "../syntax/parser";
import { vocabulary } from "../topics";
import { standardTable } from "../values/patterns";
import { checkCharacters, fromBytes, isAscii, splitCharacters } from "../values/utf8";
import type { Value } from "../values/value";
import { Locals } from "../variables/locals";
import type { Node } from "../variables/node";
import { Frame } from "./calls";
import type { Flow } from "./flow";
import { Interrupts } from "./interrupts";
import { Traps } from "./traps";

/** What VIEW changes. */
export class Settings {
  undefinedIsError = true;
  nullSubscripts = true;
  badCharacterIsError = true;
  fullBoolean = false;
  /** $ZQUIT: QUIT may give a value that nobody wants, or none that somebody does. */
  anyQuit = false;
  /** $ZDATEFORM */
  dateForm = 0;
  patternTable = standardTable();
}

export class MProcess {
  /** $TEST */
  test = true;
  /** Below the first level there is a frame that never runs. */
  frame = new Frame(-1, undefined, Line.ofText(""));
  /** What the last QUIT gave, and where the last GOTO goes. */
  result: Value = "";
  aliasResult: Node | undefined = undefined;
  destination = this.frame.line;
  /** The naked indicator, and $REFERENCE. */
  lastGlobal: GlobalReference | undefined = undefined;
  /** While it is set, it runs each line: the debugger, or something that waits for the next one. */
  watcher: { run(): Flow } | undefined = undefined;
  /** $ZDIRECTORY: where relative file names start. */
  directory: string;
  /** The environment variables, as $ZTRNLNM and child processes see them. */
  readonly environment = { ...process.env };
  readonly utf8 = this.environment.gtm_chset?.toUpperCase() === "UTF-8";
  readonly engine: Engine;
  readonly settings = new Settings();
  readonly locals = new Locals();
  readonly vocabulary = vocabulary;
  readonly parser = new Parser(vocabulary);
  readonly texts = new Texts(this);
  readonly traps = new Traps(this);
  readonly routines: Library;
  readonly devices: Devices;
  readonly globals = new Database(this);
  transaction: Transaction | undefined = undefined;
  private readonly states = new Map<unknown, { close?(): void }>();
  private readonly ticker = new Ticker();
  private readonly outerTick: (() => void) | undefined;
  private fuel = 0;

  constructor(readonly session: Session) {
    this.directory = session.account.directory;
    this.engine = session.vm.engine;
    this.routines = new Library(this);
    this.devices = new Devices(this);
    this.outerTick = session.onTick;
    // The session ticks during waits too.
    session.onTick = () => {
      this.outerTick?.();
      if (this.frame.level < 0) return;
      this.devices.flushIfDue();
      this.state(Interrupts).tick();
      this.transaction?.tick();
    };
  }

  /** The line of a routine that is running, which may have begun an XECUTE. */
  get routineLine(): Line | undefined {
    let frame: Frame | undefined = this.frame;
    while (frame !== undefined && frame.line.routine === undefined) frame = frame.caller;
    return frame?.line;
  }

  get routine(): Routine | undefined {
    return this.frame.line.routine ?? this.routineLine?.routine;
  }

  /** From level 0 up. */
  frames(): Frame[] {
    const frames: Frame[] = [];
    for (let { frame } = this; frame.caller !== undefined; frame = frame.caller) frames.push(frame);
    return frames.reverse();
  }

  /** A topic's own state, made on first use. If it has a close(), that runs when the session ends. */
  state<T extends object>(type: new (m: MProcess) => T): T {
    let state = this.states.get(type);
    if (!state) this.states.set(type, (state = new type(this)));
    return state as T;
  }

  /** Call once a pass in any long loop: now and then it ticks the session, which may throw for the break key. */
  poll(): void {
    if (--this.fuel < 0) this.tick();
  }

  /** Whether the text's characters may be more than a byte each. */
  isWide(text: string): boolean {
    return this.utf8 && !isAscii(text);
  }

  /** The characters of a text that is wide. */
  characters(text: string): string[] {
    const characters = splitCharacters(text);
    if (this.settings.badCharacterIsError) checkCharacters(characters);
    return characters;
  }

  /** `$NAME` in a file name stands for an environment variable. */
  expand(name: string): string {
    return fromBytes(name).replace(
      /\$(\w+)/g,
      (whole, variable: string) => this.environment[variable] ?? whole,
    );
  }

  pathOf(name: string): string {
    return path.resolve(this.directory, this.expand(name));
  }

  close(): void {
    this.session.onTick = this.outerTick;
    try {
      for (const state of [...this.states.values()].reverse()) state.close?.();
    } finally {
      this.devices.closeAll();
    }
  }

  private tick(): void {
    const due = this.ticker.isDue();
    this.fuel = this.ticker.ration;
    if (due) this.session.tick();
  }
}
