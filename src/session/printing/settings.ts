import type { Session } from "../session";

/** Where a unit's jobs go, by SETPTR's numbers. */
export const PrintMode = {
  DISPLAY: 0,
  PRINTER: 1,
  HOLD_FILE: 3,
  STANDARD_ERROR: 4,
  AUXILIARY_PORT: 5,
  HOLD_AND_PRINT: 6,
} as const;

export const isPrintMode = (mode: number): boolean => Object.values<number>(PrintMode).includes(mode);

/** The most that a width, depth or margin may be. */
export const MAX_PAGE_SIZE = 32_767;

/** What SETPTR and SETPU set. */
export class PrinterSettings {
  width = 80;
  depth = 66;
  topMargin = 0;
  bottomMargin = 0;
  leftMargin = 0;
  mode: number = PrintMode.HOLD_FILE;

  /** The file, record or operating system path that a held job goes to. */
  file = "$HOLD";
  record = "";
  path = "";
  /** AS NEXT: each job's record gets a sequence number. */
  numbered = false;

  /** For the print command. */
  spooler = "";
  printerName = "";
  form = "";
  banner = "";
  options = "";
  copies = 1;
  landscape = false;
  duplex: "" | "long" | "short" = "";
  /** The path of a file that is sent ahead of each job. */
  prefix = "";

  /** NFMT: no margins and no page breaks. */
  unformatted = false;
  /** PRINTER CLOSE and the end of a command leave the job open. */
  keepOpen = false;
  /** Says where each held job went. */
  inform = false;
  newline = "\n";
}

/** Unit 0 starts as a printer and the others as hold files, all of the size that CONFIG gives. */
export function defaultSettings({ config }: Session, unit: number): PrinterSettings {
  const settings = new PrinterSettings();
  if (unit === 0) settings.mode = PrintMode.PRINTER;
  settings.width = Number(config.get("LPTRWIDE"));
  settings.depth = Number(config.get("LPTRHIGH"));
  return settings;
}
