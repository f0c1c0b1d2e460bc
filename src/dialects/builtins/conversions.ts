// The conversion codes that QM lacks or means something else by.
import type { Builtin } from "../../builtins/declare";
import { iconvValue, oconvValue } from "../../session/conversions/convert";
import { Conversions } from "../../session/conversions/conversion-context";
import type { Session } from "../../session/session";
import { mapElements } from "../../values/arrays/elementwise";
import { FM, SM, VM } from "../../values/marks";
import type { Scalar, Value } from "../../values/value";
import { functionVariant } from "./variant";

type Convert = (session: Session, value: Value, found: RegExpExecArray) => Scalar;
type Code = readonly [code: RegExp, output: Convert, input?: Convert];

const ofText =
  (change: (text: string, found: RegExpExecArray) => string): Convert =>
  (session, value, found) => {
    session.status = 0;
    return change(session.vm.text(value), found);
  };

const toHex: Convert = (session, value) => oconvValue(session, session.vm.text(value), "MX0C");
const fromHex: Convert = (session, value) => iconvValue(session, session.vm.text(value), "MX0C");
const clockOf = (session: Session, value: Value) =>
  session.state(Conversions).timeZone.clockAt(session.vm.number(value));

const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\xfb-\xff]/g;
const SHOWN_MARKS: Readonly<Record<string, string>> = { [FM]: "^", [VM]: "]", [SM]: "\\" };
const hexOf = (character: string): string =>
  character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");

const CHARACTER_MX: Code = [/^MX$/i, toHex, fromHex];

const CODES: Code[] = [
  [/^MY$/i, fromHex, toHex],
  [
    /^DI$/i,
    (session, value) => iconvValue(session, value, "D"),
    (session, value) => oconvValue(session, value, "D"),
  ],
  [/^MCB$/i, ofText((text) => text.replace(/[^\p{L}\d]|[\xfb-\xff]/gu, ""))],
  [/^MC\/B$/i, ofText((text) => text.replace(/(?![\xfb-\xff])[\p{L}\d]/gu, ""))],
  [/^MCC;([^;]+);(.*)$/is, ofText((text, [, old, fresh]) => text.split(old!).join(fresh))],
];

const JBASE_CODES: Code[] = [
  [/^MCPN(.?)$/i, ofText((text, [, sign]) => text.replace(UNPRINTABLE, (one) => (sign || "~") + hexOf(one)))],
  [
    /^MCNP.?$/i,
    ofText((text) =>
      text.replace(/~([\dA-F]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    ),
  ],
  [
    /^MCP(.?)$/i,
    ofText((text, [, sign]) => text.replace(UNPRINTABLE, (one) => sign || (SHOWN_MARKS[one] ?? "."))),
  ],
  [/^U0FF0$/i, (session, value) => clockOf(session, value).time],
  [/^U0FF1$/i, (session, value) => clockOf(session, value).date],
];

/** Nearly every code is QM's, and is let by on one test. */
const MAY_DIFFER = { O: /^(M[XY]$|DI$|MC[/BCNP]|U0FF)|\xfd/i, I: /^(M[XY]$|D|MC[/BCNP]|U0FF)|\xfd/i };

const YEAR_FIRST = /^(19\d\d|2\d{3})[-/]?(0[1-9]|1[0-2])[-/]?([0-3]\d)$/;

function convert(
  session: Session,
  value: Value,
  code: string,
  output: boolean,
  characterMx: boolean,
): Scalar {
  if (code.includes(VM)) {
    return code
      .split(VM)
      .reduce<Scalar>(
        (sofar, each) => convert(session, sofar, each, output, characterMx),
        session.vm.text(value),
      );
  }
  const codes = [
    ...CODES,
    ...(characterMx ? [CHARACTER_MX] : []),
    ...(session.vm.dialect === "JBASE" ? JBASE_CODES : []),
  ];
  for (const [pattern, out, back = out] of codes) {
    const found = pattern.exec(code);
    if (found) return (output ? out : back)(session, value, found);
  }
  if (output) return oconvValue(session, value, code);
  const [, ...date] = (/^D/i.test(code) && YEAR_FIRST.exec(session.vm.text(value))) || [];
  return date.length > 0 ? iconvValue(session, date.join("-"), "DYMD") : iconvValue(session, value, code);
}

function converting(name: string, example: string, result: string): Builtin {
  const mayDiffer = MAY_DIFFER[name.startsWith("O") ? "O" : "I"];
  return functionVariant({
    name,
    params: ["CHARACTER.MX: mode"],
    doc: "As QM's, with the codes MY, DI, MCB, MC/B and MCC. Under the mode CHARACTER.MX, MX is the reverse of MY. A date may be given as YYYYMMDD or YYYY-MM-DD.",
    examples: [[example, result]],
    isUsual: (usual) => !mayDiffer.test(usual.get<string | undefined>("code") ?? VM),
    run(session, usual, characterMx) {
      const code = usual.get<string>("code");
      if (!mayDiffer.test(code)) return usual.run();
      const one = (value: Value) => convert(session, value, code, name.startsWith("O"), characterMx);
      if (!name.endsWith("S")) return one(usual.get("value"));
      return mapElements(session.vm.text(usual.get("array")), (item) => session.vm.text(one(item)));
    },
  });
}

/** A format that is really a conversion code. */
const IS_CONVERSION = /^M[CDLRTXY]/i;

/** Brackets round a mask are not part of it. */
const BRACKETED_MASK = /^([LR][^(]*)\((.*[#%*].*)\)$/is;

const differs = (format: string): boolean => IS_CONVERSION.test(format) || BRACKETED_MASK.test(format);

const formatting = (name: string, example: string, result: string): Builtin =>
  functionVariant({
    name,
    params: ["CHARACTER.MX: mode"],
    doc: "As QM's, but the format may also be a conversion code that starts with M, and a mask may be in brackets.",
    examples: [[example, result]],
    isUsual: (usual) => !differs(usual.get<string | undefined>("format") ?? "MD"),
    run(session, usual, characterMx) {
      const code = usual.get<string>("format");
      if (!IS_CONVERSION.test(code)) return usual.set("format", code.replace(BRACKETED_MASK, "$1$2")).run();
      const one = (value: Value) => session.vm.text(convert(session, value, code, true, characterMx));
      return name === "FMT" ? one(usual.get("value")) : mapElements(session.vm.text(usual.get("array")), one);
    },
  });

export const conversions: Builtin[] = [
  converting("OCONV", 'OCONV("4142", "MY")', "AB"),
  converting("ICONV", 'ICONV("AB", "MY") : " " : ICONV("20121231", "D")', "4142 16437"),
  converting("OCONVS", 'OCONVS("41":@VM:"42", "MY")', "A]B"),
  converting("ICONVS", 'ICONVS("A":@VM:"B", "MY")', "41]42"),
  formatting("FMT", 'FMT(1234, "MR2") : FMT(1234, "R(##-##)")', "12.3412-34"),
  formatting("FMTS", 'FMTS(1234:@VM:5, "MR2")', "12.34]0.05"),
];
