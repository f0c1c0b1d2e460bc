import type { ObjectCode } from "../bytecode/object-code";
import type { Library } from "../bytecode/signature";
import { programError, QmError } from "../errors/errors";
import { Cell, UnassignedError } from "../values/cell";
import { cutOff, formatNumber, formatWhole, parsePaddedNumber, truncate } from "../values/numbers";
import type { OptionName } from "../values/options";
import { notNumeric, type Resource, toScalar, toText, type Value } from "../values/value";
import { FieldHint } from "../values/text/fields";
import { Commons } from "./commons";
import { MAX_NATIVE_DEPTH, runOnHeap } from "./deep-calls";
import { describeWarning } from "./describe-error";
import { Enter, findHandler, prepareError, resumeAfter } from "./exceptions";
import { Frame } from "./frame";
import { explain, framesOf, viewOf } from "./inspect";
import { interpret } from "./interpreter";
import { FINISHED, type LinkedRoutine } from "./linked";
import type { Engine, FrameView, Machine, MachineHost, Tracer } from "./machine";
import { zeroVariables } from "./matrices";
import { createObject, invokeRoutine } from "./objects";
import { NO_PROGRAM, Programs } from "./programs";
import { Ticker } from "./ticker";
import { Translation } from "./translator";

/** Calls and jumps before it is worth working out a routine's regions. */
const WARM = 16;

export class VirtualMachine implements Machine {
  frame: Frame;
  /** Backward jumps and calls left before the clock is looked at. */
  fuel = 0;
  /** How much code has been run often enough to compete for translation. */
  warmWords = 0;
  depth = 0;
  /** While this is so, everything is interpreted, and `beforeStatement` is called. */
  isWatched = false;
  onError: Machine["onError"] = undefined;
  lastError: Machine["lastError"] = undefined;
  readonly lastField = new FieldHint();
  readonly commons = new Commons();
  readonly programs: Programs;

  private watcher: Machine["onStatement"] = undefined;
  private ownTracer: Tracer | undefined = undefined;
  private readonly warmAfter: number;
  private readonly ticker = new Ticker();
  private readonly atCells = new Map<string, Cell>();

  constructor(
    readonly host: MachineHost,
    private readonly library: Library,
    readonly engine: Engine,
  ) {
    this.warmAfter = { auto: WARM, translate: 0, interpret: Infinity }[engine];
    this.programs = new Programs(host, library);
    this.frame = this.newFrame(this.programs.link(NO_PROGRAM).main);
  }

  get isDeep(): boolean {
    return this.depth > MAX_NATIVE_DEPTH;
  }

  get onStatement(): Machine["onStatement"] {
    return this.watcher;
  }
  set onStatement(watcher: Machine["onStatement"]) {
    this.watcher = watcher;
    this.isWatched = (watcher ?? this.ownTracer) !== undefined;
  }
  get tracer(): Tracer | undefined {
    return this.ownTracer;
  }
  set tracer(tracer: Tracer | undefined) {
    this.ownTracer = tracer;
    this.isWatched = (tracer ?? this.watcher) !== undefined;
  }

  beforeStatement(frame: Frame): void {
    this.ownTracer?.statement(frame.linked.module.object, frame.linked.routine, frame.offset);
    this.watcher?.(viewOf(frame));
  }

  get precision(): number {
    return this.frame.program.precision;
  }
  set precision(places: number) {
    this.frame.program.precision = places;
  }
  get col1(): number {
    return this.frame.program.col1;
  }
  set col1(position: number) {
    this.frame.program.col1 = position;
  }
  get col2(): number {
    return this.frame.program.col2;
  }
  set col2(position: number) {
    this.frame.program.col2 = position;
  }

  text(value: Value): string {
    if (typeof value === "string") return value;
    return typeof value === "number" ? this.numberText(value) : toText(value, this.frame.program.precision);
  }

  private numberText(number: number): string {
    if ((number | 0) === number) return formatWhole(number);
    const { program, linked } = this.frame;
    const { precision } = program;
    return formatNumber(linked.module.truncates ? cutOff(number, precision) : number, precision);
  }

  number(value: Value): number {
    if (typeof value === "number") return value;
    if (typeof value === "object") return this.number(toScalar(value));
    if (value === "") return 0;
    return parsePaddedNumber(value) ?? this.excuse(notNumeric(value), "NON.NUMERIC.WARNING", 0);
  }

  int(value: Value): number {
    return typeof value === "number" && (value | 0) === value ? value : truncate(this.number(value));
  }

  load(cell: Cell): Value {
    return cell.peek() ?? this.excuse(new UnassignedError(cell), "UNASS.WARNING", "");
  }

  excuse<T>(error: QmError, option: OptionName, standIn: T): T {
    if (
      !this.host.options.has(option) &&
      !(this.frame.linked.module.library.forgives && !this.catches(error.exception))
    )
      throw error;
    explain(this, error);
    this.host.terminal.error(describeWarning(error));
    return standIn;
  }

  at(name: string): Cell {
    let cell = this.atCells.get(name);
    if (cell) return cell;
    const declared = this.library.atCells.get(name);
    cell = declared && declared.name !== name ? this.at(declared.name) : new Cell(declared?.initial ?? "");
    this.atCells.set(name, cell);
    return cell;
  }

  poll(): void {
    if (--this.fuel < 0) this.tick();
  }

  tick(): void {
    const due = this.ticker.isDue();
    this.fuel = this.ticker.ration;
    if (due) this.host.tick();
  }

  /** The tick of a backward jump, which comes between statements. */
  tickInLoop(): void {
    if (this.frame.extras !== undefined) this.frame.disposeOfOrphans();
    this.tick();
  }

  forgetPrograms(): void {
    this.programs.forget();
  }

  call(program: ObjectCode | string, args: Cell[] = []): void {
    for (;;) {
      try {
        this.runWith(this.open(this.programs.callable(program), args.length, false), args, false);
        return;
      } catch (thrown) {
        if (!(thrown instanceof Enter)) throw thrown;
        program = thrown.program;
        args = [];
      }
    }
  }

  evaluate(program: ObjectCode | string, ...args: Value[]): Value {
    return this.runWith(this.open(this.programs.callable(program), args.length, true), args, true);
  }

  evaluator(program: ObjectCode): (args: readonly Value[]) => Value {
    const linked = this.programs.callable(program);
    return (args) => this.runWith(this.open(linked, args.length, true), args, true);
  }

  /** Gets a frame ready for the given number of arguments, which the caller then passes. */
  open(linked: LinkedRoutine, count: number, asFunction: boolean): Frame {
    const passed = asFunction ? count + 1 : count;
    const frame = linked.spare ?? this.newFrame(linked);
    if (passed !== linked.argCount) frame.omitArguments(passed, asFunction);
    linked.spare = frame.caller;
    frame.passed = passed;
    if (asFunction) frame.passValue(0, "");
    if (linked.usesCommon && frame.commonVersion !== this.commons.version) this.commons.bind(frame);
    return frame;
  }

  openLocal(index: number, count: number): Frame {
    const { linked, body, program } = this.frame;
    const local = linked.module.routines[index]!;
    const frame = this.open(local, count, local.routine.isFunction);
    frame.shareWith(body);
    frame.program = program;
    return frame;
  }

  runWith(frame: Frame, args: readonly (Cell | Value)[], asFunction: boolean): Value {
    const first = asFunction ? 1 : 0;
    for (let index = 0; index < args.length; index++) frame.pass(first + index, args[index]!);
    return this.run(frame, asFunction);
  }

  /** Runs an opened frame to its end. Gives the function's result, or else a null string. */
  run(frame: Frame, asFunction: boolean): Value {
    this.enter(frame);
    try {
      this.poll();
      this.execute(frame, 0);
    } catch (thrown) {
      this.recover(frame, thrown);
    }
    return this.finish(frame, asFunction);
  }

  enter(frame: Frame): void {
    if (frame.linked.copiesArguments) frame.copyArguments();
    frame.caller = this.frame;
    this.frame = frame;
    this.depth++;
    if (this.isWatched) this.ownTracer?.enter(frame.linked.module.object, frame.linked.routine);
  }

  finish(frame: Frame, asFunction: boolean): Value {
    const held = asFunction ? frame.own[0]!.held : "";
    const result = typeof held === "number" || typeof held === "string" ? held : (frame.own[0]!.peek() ?? "");
    if (typeof result === "object") this.keepingAlive(result, () => this.leave(frame));
    else this.leave(frame);
    return result;
  }

  /** Keeps a result from being disposed of while its last holder lets go. */
  keepingAlive(result: Resource, action: () => void): void {
    result.holders++;
    try {
      action();
    } finally {
      if (--result.holders === 0 && this.frame.caller) this.frame.needExtras().orphans.push(result);
    }
  }

  /** Counts a visit to an offset of the routine. True if translated code should go on from there. */
  warm(linked: LinkedRoutine, offset: number): boolean {
    if (this.isWatched || this.isDeep) return false;
    if (linked.translation === undefined) {
      if (++linked.heat <= this.warmAfter) return false;
      linked.translation = new Translation(this, linked, this.warmAfter === 0);
    }
    return linked.translation.visit(offset);
  }

  private execute(frame: Frame, offset: number): void {
    if (this.isDeep) return runOnHeap(this, frame, offset);
    const { whole } = frame.linked;
    if (whole !== undefined && !this.isWatched) offset = whole(frame, offset);
    if (offset !== FINISHED) this.executeInTurns(frame, offset);
  }

  private executeInTurns(frame: Frame, offset: number): void {
    const { linked } = frame;
    do {
      if (this.fuel < 0) this.tickInLoop();
      offset = this.warm(linked, offset)
        ? linked.translation!.run(frame, offset)
        : interpret(this, frame, offset, "");
    } while (offset !== FINISHED);
  }

  /** Carries on at a CATCH clause if the frame has the right one, and otherwise abandons the frame. */
  private recover(frame: Frame, thrown: unknown): void {
    for (;;) {
      this.frame = frame;
      let offset: number | undefined;
      try {
        thrown = prepareError(this, thrown);
        offset = thrown instanceof QmError ? resumeAfter(this, thrown) : undefined;
      } finally {
        if (offset === undefined) this.leave(frame);
      }
      if (offset === undefined) throw thrown;
      try {
        return this.execute(frame, offset);
      } catch (again) {
        thrown = again;
      }
    }
  }

  private leave(frame: Frame): void {
    this.frame = frame.caller!;
    this.depth--;
    if (this.isWatched) this.ownTracer?.leave();
    if (frame.object !== undefined) return;
    frame.empty();
    frame.caller = frame.linked.spare;
    frame.linked.spare = frame;
  }

  private newFrame(linked: LinkedRoutine): Frame {
    return new Frame(linked, (name) => this.at(name));
  }

  createObject(className: string, args: Cell[] = []): Resource {
    return createObject(this, className, args);
  }

  invoke(object: Resource, type: "function" | "subroutine", name: string, args: Cell[]): Value | undefined {
    return invokeRoutine(this, object, type === "function", name, args);
  }

  currentObject(): Resource {
    const { object } = this.frame.body;
    if (!object) throw programError("DATATYPE.NOT_OBJECT", "This can be done only inside a class");
    return object;
  }

  withOwnCommon<T>(command: () => T): T {
    return this.commons.withOwnUnnamed(command);
  }

  deleteCommon(name: string): boolean {
    const declares = ({ linked }: Frame) =>
      linked.module.object.commons.some((layout) => layout.name === name);
    return this.commons.delete(name, name !== "" && framesOf(this).some(declares));
  }

  commonNames(): string[] {
    return this.commons.names();
  }

  stack(): FrameView[] {
    return framesOf(this).map(viewOf);
  }

  arguments(): Cell[] {
    const { cells, passed, linked } = this.frame;
    return cells.slice(linked.routine.isFunction ? 1 : 0, passed);
  }

  get programName(): string | undefined {
    return this.depth > 0 ? this.frame.linked.module.object.name : undefined;
  }

  get dialect(): ObjectCode["dialect"] {
    return this.frame.linked.module.object.dialect;
  }

  clear(which: "own" | "common", block = ""): void {
    const { own, linked } = this.frame;
    zeroVariables(which === "own" ? own.slice(linked.argCount) : this.commons.named(block));
  }

  catches(exception: string, counting = { any: true, unhandled: true }): boolean {
    return findHandler(this, exception, counting) !== undefined;
  }

  onReturn(action: () => void): void {
    this.frame.program.needExtras().onReturn.push(action);
  }

  close(): void {
    for (const name of ["", ...this.commons.names()]) this.commons.delete(name);
    for (const [name, cell] of this.atCells) cell.set(this.library.atCells.get(name)?.initial ?? "");
  }
}

export const createMachine = (host: MachineHost, library: Library, engine: Engine = "auto"): Machine =>
  new VirtualMachine(host, library, engine);
