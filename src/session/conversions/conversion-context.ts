import { programError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { BoundedCache } from "../../values/bounded-cache";
import { Cell } from "../../values/cell";
import { inputConverter, outputConverter } from "../../values/conversions";
import { BAD_DATA, ConversionContext, DEFAULT_YEAR_BASE } from "../../values/conversions/context";
import { TimeZone } from "../../values/conversions/time-zone";
import { formatter } from "../../values/format";
import type { OptionName } from "../../values/options";
import { Pattern } from "../../values/patterns";
import { flag, type Scalar, toScalar } from "../../values/value";
import { TranslationFiles } from "../files/lookup";
import type { Session } from "../session";

const MAX_CURRENCY_LENGTH = 8;

export type NationalSetting = "currency" | "thousands" | "decimal";

/** Throws a program error for a name that is not a time zone. */
export function timeZoneNamed(name: string): TimeZone {
  const zone = TimeZone.named(name) ?? (name === process.env.TZ ? TimeZone.system() : undefined);
  if (zone) return zone;
  throw programError("INVALID_NAME", `"${name}" is not a time zone. Use a name such as Europe/London or GMT`);
}

/** A session's national settings and parsed codes, and the way its conversions reach files and programs. */
export class Conversions extends ConversionContext {
  readonly outputs = new BoundedCache(outputConverter);
  readonly inputs = new BoundedCache(inputConverter);
  readonly formats = new BoundedCache(formatter);
  private readonly patterns = new BoundedCache((pattern) => new Pattern(pattern));
  private readonly zones = new BoundedCache(timeZoneNamed);

  constructor(private readonly session: Session) {
    super();
  }

  pattern(text: string): Pattern {
    return this.patterns.get(text);
  }

  /** A separator is one character. */
  setNational(setting: NationalSetting, value: string): void {
    this[setting] = value.slice(0, setting === "currency" ? MAX_CURRENCY_LENGTH : 1);
  }

  override get precision(): number {
    return this.session.vm.precision;
  }

  override get yearBase(): number {
    return Number(this.session.config.get("YEARBASE")) || DEFAULT_YEAR_BASE;
  }

  override get timeZone(): TimeZone {
    return this.zones.get(this.session.config.get("TIMEZONE") || (process.env.TZ ?? ""));
  }

  override option(name: OptionName): boolean {
    return this.session.options.has(name);
  }

  override variable(name: string): string {
    const { vm } = this.session;
    return vm.text(vm.at(name).peek() ?? "");
  }

  override readRecord(name: string, dict: boolean, id: string): string | undefined {
    const { status } = this;
    const file = this.session.state(TranslationFiles).get(dict ? `DICT ${name}` : name);
    const record = file?.read(id);
    // A file's handler may have made conversions of its own.
    this.status = status;
    if (!file) {
      this.warn(`Cannot open '${name}'`);
      this.status = Status.NVR;
    } else if (record === undefined && id !== "") this.status = Status.RNF;
    return record;
  }

  override warn(message: string): void {
    this.session.terminal.writeLine(message);
  }

  override callRoutine(name: string, extension: string, value: Scalar, output: boolean): Scalar | undefined {
    const status = new Cell(BAD_DATA);
    this.session.vm.at("@CONV").set(extension);
    const args = [new Cell(value), new Cell(value), status, new Cell(flag(output))];
    return this.call(name, args, status) ?? this.callUserExit(name, value);
  }

  private callUserExit(number: string, value: Scalar): Scalar | undefined {
    const exit = (require("./user-exits") as typeof import("./user-exits")).userExit(number);
    if (!exit) return undefined;
    const result = exit(this.session, this.text(value));
    this.status = 0;
    return result ?? this.keep(value);
  }

  override callEncoding(name: string, modes: string, text: string, output: boolean): Scalar | undefined {
    const status = new Cell(0);
    const routine = `${output ? "ENCODE" : "DECODE"}.${name}`;
    return this.call(routine, [new Cell(""), new Cell(text), new Cell(modes), status], status);
  }

  /** The first argument is the result. */
  private call(name: string, args: Cell[], status: Cell): Scalar | undefined {
    const { vm, catalogue } = this.session;
    const routine = name === "" ? undefined : catalogue.find(name.toUpperCase());
    if (!routine) return undefined;
    vm.call(routine, args);
    this.status = vm.int(status.get());
    return toScalar(args[0]!.get());
  }
}
