// OCONV, ICONV, FMT and MATCHES under a session's settings. Conversions and formats set STATUS().
import type { Converter } from "../../values/conversions/context";
import type { Formatter } from "../../values/format";
import { type Scalar, toScalar, type Value } from "../../values/value";
import type { Session } from "../session";
import { Conversions } from "./conversion-context";

function convert(session: Session, context: Conversions, converter: Converter, value: Value): Scalar {
  context.status = 0;
  const result = converter(toScalar(value), context);
  session.status = context.status;
  return result;
}

function format(session: Session, context: Conversions, formatter: Formatter, value: Value): string {
  context.status = 0;
  const result = formatter.format(toScalar(value), context);
  session.status = context.status;
  return result;
}

/** The result may be a number, as that of the L conversion is. */
export function oconvValue(session: Session, value: Value, code: string): Scalar {
  const context = session.state(Conversions);
  return convert(session, context, context.outputs.get(code), value);
}

export function iconvValue(session: Session, value: Value, code: string): Scalar {
  const context = session.state(Conversions);
  return convert(session, context, context.inputs.get(code), value);
}

export const oconv = (session: Session, value: Value, code: string): string =>
  session.vm.text(oconvValue(session, value, code));

export const iconv = (session: Session, value: Value, code: string): string =>
  session.vm.text(iconvValue(session, value, code));

export function fmt(session: Session, value: Value, mask: string): string {
  const context = session.state(Conversions);
  return format(session, context, context.formats.get(mask), value);
}

/** For a place in a program whose code is a literal, a function that need not look it up. */
export function fixedConversion(way: "inputs" | "outputs", code: string | undefined) {
  if (code === undefined) return undefined;
  let converter: Converter | undefined;
  return (session: Session, value: Value) => {
    const context = session.state(Conversions);
    return convert(session, context, (converter ??= context[way].get(code)), value);
  };
}

export function fixedFormat(mask: string | undefined) {
  if (mask === undefined) return undefined;
  let formatter: Formatter | undefined;
  return (session: Session, value: Value) => {
    const context = session.state(Conversions);
    return format(session, context, (formatter ??= context.formats.get(mask)), value);
  };
}

/** A code or format that has been looked up once, to be applied to many values. */
export type Prepared = (value: Scalar) => string;

export function prepareOconv(session: Session, code: string): Prepared {
  const context = session.state(Conversions);
  const converter = context.outputs.get(code);
  return (value) => context.text(convert(session, context, converter, value));
}

export function prepareIconv(session: Session, code: string): Prepared {
  const context = session.state(Conversions);
  const converter = context.inputs.get(code);
  return (value) => context.text(convert(session, context, converter, value));
}

export function prepareFmt(session: Session, mask: string): Prepared {
  const context = session.state(Conversions);
  const formatter = context.formats.get(mask);
  return (value) => format(session, context, formatter, value);
}

/** The present moment, as TIMEDATE() shows it. */
export function timeAndDate(session: Session): string {
  const context = session.state(Conversions);
  const { date, time } = context.now();
  return `${context.outputs.get("MTS")(time, context)} ${context.outputs.get("D4")(date, context)}`;
}
