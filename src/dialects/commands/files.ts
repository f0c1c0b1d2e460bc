// The files that a vendor's system finds with no entry in the VOC.
import path from "node:path";
import type { VendorName } from "../../bytecode/dialects";
import type { VendorRules } from "../../session/accounts/account-dialect";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import { fromWorkingDirectory } from "../builtins/paths";

const OTHER_NAMES: Readonly<Record<string, string>> = {
  MD: "VOC",
  "M/DICT": "VOC",
  "POINTER-FILE": "$SAVEDLISTS",
  "&SAVEDLISTS&": "$SAVEDLISTS",
  SAVEDLISTS: "$SAVEDLISTS",
  "&HOLD&": "$HOLD",
  _HOLD_: "$HOLD",
  "&COMO&": "$COMO",
};

/** In jBASE any directory is a file, looked for in the working directory and along JEDIFILEPATH. */
function jbasePath(session: Session, name: string, dict: boolean): string | undefined {
  const places = [".", ...(process.env.JEDIFILEPATH?.split(path.delimiter) ?? [])];
  const wanted = swapMarks(name).replace(",", "]M") + (dict ? "]D" : "");
  return places
    .map((place) => path.resolve(fromWorkingDirectory(session, swapMarks(place)), wanted))
    .find((candidate) => session.store.kindOf(candidate));
}

export function findFile(
  vendor: VendorName,
  session: Session,
  name: string,
  dict: boolean,
): ReturnType<VendorRules["findFile"]> {
  if (name.includes("\0")) return undefined;
  const found = vendor === "JBASE" ? jbasePath(session, name, dict) : undefined;
  if (found) return { path: found };
  const upper = name.toUpperCase();
  if (Object.hasOwn(OTHER_NAMES, upper)) return { name: OTHER_NAMES[upper]! };
  if (/^DATA +\S/.test(upper)) return { name: name.replace(/^\S+ +/, "") };
  if (vendor === "JBASE" && upper.endsWith("]D") && !dict) return { name: name.slice(0, -2), dict: true };
  if (vendor !== "D3") return undefined;
  const lower = name.toLowerCase();
  if (lower !== name && session.files.vocEntry(lower)) return { name: lower };
  const directory = /^(?:unix:)?(\/.*)$/i.exec(name)?.[1];
  if (directory && !dict) return { path: path.resolve(swapMarks(directory)) };
  const [, account, file, part] = /^([^,]+),([^,]+),([^,]*)$/.exec(name) ?? [];
  return file ? { name: part ? `${file},${part}` : file, account } : undefined;
}
