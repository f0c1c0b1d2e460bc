import { ordinal } from "../../errors/wording";
import { Conversions } from "../../session/conversions/conversion-context";
import type { Session } from "../../session/session";
import { chooseUmask } from "../../host/ownership";
import { swapMarks } from "../../values/marks";
import { builtin } from "../declare";

/** The messages that programs use as data. QM's others are the wording of its own commands. */
const STANDARD_MESSAGES: Readonly<Record<number, (session: Session) => string>> = {
  1500: (session) => session.state(Conversions).language.months.join(","),
  1501: (session) => session.state(Conversions).language.days.join(","),
  1502: () => Array.from({ length: 31 }, (_, index) => ordinal(index + 1)).join(","),
};

function storedMessage(session: Session, number: number): string | undefined {
  const { status } = session;
  const file = session.files.open("MESSAGES", { readOnly: true }) ?? session.files.openSystem("MESSAGES");
  try {
    return file?.read(`${number}`);
  } finally {
    file?.close();
    // A program often shows STATUS() beside the message.
    session.status = status;
  }
}

export const environmentFunctions = [
  builtin({
    name: "ENV",
    params: ["name: text"],
    returns: "text",
    doc: "The value of an operating system environment variable, or a null string.",
    examples: [['ENV("PATH") # ""', "1"]],
    run: (_, name) => (Object.hasOwn(process.env, name) ? swapMarks(process.env[name]!) : ""),
  }),
  builtin({
    name: "UMASK",
    params: ["mask: int"],
    returns: "number",
    doc: "Sets the permissions that new files are denied, and gives the old mask. A negative mask changes nothing.",
    examples: [["OLD = UMASK(23)\nCRT UMASK(OLD)", "23"]],
    run: (_, mask) => (mask < 0 ? process.umask() : chooseUmask(mask & 0o777)),
  }),
  builtin({
    name: "SYSMSG",
    params: ["number: int", "values: text[]"],
    returns: "text",
    doc: "A numbered message from the MESSAGES file of this account or of QMSYS, with values in place of %1 to %4. Messages 1500, 1501 and 1502 are always there: the months, the weekdays and the ordinals.",
    examples: [['FIELD(SYSMSG(1500), ",", 2)', "February"]],
    run(session, number, values) {
      const message = storedMessage(session, number) ?? STANDARD_MESSAGES[number]?.(session);
      if (message === undefined) return `[${number}] Message not found`;
      return message.replace(/%([1-4])/g, (token, position) => values[position - 1] ?? token);
    },
  }),
];
