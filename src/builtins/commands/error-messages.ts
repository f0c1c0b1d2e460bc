// Pick's ERRMSG file: each field of a message is a code letter, and then its text or a number in brackets.
import { Conversions } from "../../session/conversions/conversion-context";
import { oconv } from "../../session/conversions/convert";
import { readRecord } from "../../session/files/read-record";
import type { Session } from "../../session/session";
import { FM } from "../../values/marks";

export function expandErrorMessage(session: Session, items: string[]): string {
  const [id = "", ...args] = items.flatMap((item) => item.split(FM));
  const message = readRecord(session, "ERRMSG", id);
  if (message === undefined) return `[${id}] Cannot locate message in ERRMSG`;
  const { date, time } = session.state(Conversions).now();
  let text = "";
  for (const field of message.split(FM)) {
    const rest = field.slice(1);
    const count = /^\(?(\d{1,4})/.exec(rest)?.[1];
    const width = Number(count ?? 0);
    const code = field.charAt(0).toUpperCase();
    if (code === "H") text += rest;
    else if (code === "E") text += `[${id}]${rest}`;
    else if (code === "A") text += (args.shift() ?? "").padEnd(width);
    else if (code === "R") text += (args.shift() ?? "").padStart(width);
    else if (code === "X") args.shift();
    else if (code === "L") text += "\n".repeat(Number(count ?? 1));
    else if (code === "S") text = text.padEnd(text.lastIndexOf("\n") + 1 + width);
    else if (code === "B") text += "\x07";
    else if (code === "D") text += oconv(session, date, "D");
    else if (code === "T") text += oconv(session, time, "MTS");
  }
  return text;
}
