// The special variables and commands of error handling.
import { command, mFunction, storedText, type Topic } from "../compiler/declarations";
import { call, list } from "../engine/operation";
import { errorNumbered, fail, MError, mError } from "../errors/m-error";
import { Kind } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import type { Traps } from "../runtime/traps";
import { toInteger, toText, type Value } from "../values/value";
import { Startup } from "./process";

const ECODE_LIST = /^,(?:[MUZ][^,]*,)+$/;

function setEcode(m: MProcess, value: Value): void {
  const codes = toText(value);
  if (codes === "") return m.traps.clear();
  if (!ECODE_LIST.test(codes)) fail("INVECODEVAL", codes);
  const { mnemonic, number, message } = mError("SETECODE", codes);
  throw new MError(mnemonic, number, message, codes.slice(1, -1));
}

/** Only one trap is in force at a time. The code is compiled now, so that a mistake in it shows now. */
function setTrap(m: MProcess, trap: "etrap" | "ztrap", value: Value): void {
  const code = toText(value);
  m.texts.lines.get(trap === "ztrap" ? m.traps.codeOf(code) : code);
  m.traps.ztrapLevel = m.frame.level;
  m.traps.etrap = m.traps.ztrap = "";
  m.traps[trap] = code;
}

/** Gives a function that puts the fields back as they are now. */
function saved(
  traps: Traps,
  ...fields: ("etrap" | "ztrap" | "zyerror" | "ztrapLevel" | "estackLevel")[]
): () => void {
  const values = Object.fromEntries(fields.map((field) => [field, traps[field]]));
  return () => Object.assign(traps, values);
}

function describeLevel(m: MProcess, level: number, detail: string | undefined): Value {
  const { failedLevels } = m.traps;
  if (level === -1 && detail === undefined) return Math.max(m.frame.level, failedLevels.length - 1);
  const wanted = detail?.toUpperCase();
  if (wanted !== undefined && !["MCODE", "PLACE", "ECODE"].includes(wanted)) fail("INVSTACODE", detail);
  const found = failedLevels[level] ?? m.frames()[level];
  if (!found) return "";
  if (wanted === "ECODE") return failedLevels[level]?.ecode ?? "";
  if (wanted) return wanted === "PLACE" ? found.line.place : found.line.text && found.line.shown;
  if (level === 0) return m.state(Startup).how;
  return found.kind >= Kind.EXTRINSIC ? "$$" : found.kind === Kind.XECUTE ? "XECUTE" : "DO";
}

function zmessage([number = 0, ...details]: Value[]): never {
  throw errorNumbered(toInteger(number), details.map(toText).join(" "));
}

export const errorTopic: Topic = {
  title: "Errors",
  commands: [
    command({
      name: "ZMESSAGE",
      short: ["ZM"],
      syntax: "ZMESSAGE number{:detail}",
      doc: "Raises the error that has the number.",
      argument: "Values",
      compile: (c, values) => call(zmessage, list(values.map((value) => c.value(value)))),
    }),
  ],
  functions: [
    mFunction({
      name: "STACK",
      short: ["ST"],
      params: ["level: integer", "detail?: text"],
      doc: 'How a level was entered, or its "PLACE", "MCODE" or "ECODE". Level -1 gives the highest level. While $ECODE is set, the levels are as the error found them.',
      run: describeLevel,
    }),
    mFunction({
      name: "ZMESSAGE",
      short: ["ZM"],
      params: ["number: integer"],
      doc: "The message of the error that has the number.",
      examples: [["$ZMESSAGE(150373210)", "%GTM-E-DIVZERO, Division by zero"]],
      run: (_m, number) => errorNumbered(number).summary,
    }),
  ],
  specialVariables: [
    {
      name: "ECODE",
      short: ["EC"],
      doc: "The codes of the errors that have not been dealt with, between commas. Setting it to a null string ends the error, and to a list such as `,U1,` raises one.",
      get: (m) => m.traps.ecode,
      set: setEcode,
    },
    {
      name: "ETRAP",
      short: ["ET"],
      doc: "Code that runs at the level of an error and then QUITs. It runs again in each caller until $ECODE is cleared.",
      get: (m) => m.traps.etrap,
      set: (m, value) => setTrap(m, "etrap", value),
      hide: (m) => saved(m.traps, "etrap", "ztrap", "ztrapLevel"),
    },
    {
      name: "ZTRAP",
      short: ["ZT"],
      doc: "Code that runs at the level of an error, after which the line is tried again. It starts as `B`, for BREAK.",
      get: (m) => m.traps.ztrap,
      set: (m, value) => setTrap(m, "ztrap", value),
      hide({ traps }) {
        const restore = saved(traps, "etrap", "ztrap", "ztrapLevel");
        traps.ztrap = "";
        return restore;
      },
    },
    { name: "STACK", short: ["ST"], doc: "The depth of calls, from 0.", get: (m) => m.frame.level },
    {
      name: "ESTACK",
      short: ["ES"],
      doc: "The depth of calls since NEW $ESTACK.",
      get: (m) => m.frame.level - m.traps.estackLevel,
      hide({ traps, frame }) {
        const restore = saved(traps, "estackLevel");
        traps.estackLevel = frame.level;
        return restore;
      },
    },
    storedText(
      { name: "ZSTATUS", short: ["ZS"], doc: "The last error: its number, place, mnemonic and message." },
      (m) => m.traps,
      "zstatus",
    ),
    storedText(
      { name: "ZERROR", short: ["ZE"], doc: "The application's own account of the last error." },
      (m) => m.traps,
      "zerror",
    ),
    {
      ...storedText(
        {
          name: "ZYERROR",
          short: ["ZYER"],
          doc: "An entryref that is called after each error and before the trap, to set $ZERROR.",
        },
        (m) => m.traps,
        "zyerror",
      ),
      hide: (m) => saved(m.traps, "zyerror"),
    },
  ],
};
