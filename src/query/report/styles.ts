// Report styles: X items in the VOC whose lines, such as TOTAL=RED,WHITE,BOLD, say how each part of a report looks.
import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import { upcase } from "../../values/characters/letter-case";

export type ReportPart = "HEADING" | "COLUMN.HEADING" | "DETAIL" | "SUBTOTAL" | "TOTAL" | "FOOTING" | "OTHER";

/** In the order of their ANSI codes. */
const COLOURS = ["BLACK", "RED", "GREEN", "BROWN", "BLUE", "MAGENTA", "CYAN", "WHITE"];
const FOREGROUND = 30;
const BACKGROUND = 40;
const BRIGHT = 60;
const BOLD = 1;

/** What REPORT.STYLE has set. */
export class DefaultStyle {
  name: string | undefined;
}

function colourCode(name: string, base: number): number | undefined {
  const full = { GREY: "BRIGHT BLACK", YELLOW: "BRIGHT BROWN" }[name] ?? name;
  const colour = COLOURS.indexOf(full.replace(/^BRIGHT[ .]/, ""));
  return colour < 0 ? undefined : base + colour + (full.startsWith("BRIGHT") ? BRIGHT : 0);
}

function codesOf(settings: string): string {
  const names = settings.split(",").map((name) => name.trim());
  const codes = names.map((name, at) =>
    name === "BOLD" ? BOLD : colourCode(name, at === 0 ? FOREGROUND : BACKGROUND),
  );
  return codes.filter((code) => code !== undefined).join(";");
}

/** The ANSI codes of each part. The name NONE gives none. */
export function readStyle({ files }: Session, name: string): Map<string, string> {
  if (upcase(name) === "NONE") return new Map();
  const entry = files.vocEntry(name);
  if (!entry) throw new CommandError("Style record not in VOC");
  if (entry.type !== "X") throw new CommandError("Style record is not an X-type VOC entry");
  const lines = entry.fields.slice(1).map((line) => upcase(line).split("="));
  return new Map(lines.map(([part = "", settings = ""]) => [part.trim(), codesOf(settings)]));
}

export const styled = (codes: string | undefined, line: string): string =>
  codes && line ? `\x1b[${codes}m${line}\x1b[0m` : line;
