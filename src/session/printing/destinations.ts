// Hands a finished print job to a file, a print command or the terminal.
import { readFileSync } from "node:fs";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { writeFile } from "../../host/files";
import type { DataFile } from "../../store/store";
import { encodeText } from "../../values/characters/encodings";
import { osPath } from "../files/file-paths";
import type { Session } from "../session";
import { linesToFields } from "../terminal/output";
import { runShell } from "../terminal/shell";
import { PrinterSettings, PrintMode } from "./settings";

const SEQUENCE_DIGITS = 4;
const AUXILIARY_PORT_ON = "\x1b[5i";
const AUXILIARY_PORT_OFF = "\x1b[4i";

/** Opens $HOLD or $COMO, which an account gets when it first needs it. */
export function openOwnDirectory({ files }: Session, name: string): DataFile {
  if (!files.vocEntry(name)) files.create(name, { directory: true, dictionary: false });
  const file = files.open(name, { nonTransactional: true });
  if (!file) throw new FileError(Status.FNF, `Cannot open ${name}`);
  return file;
}

/** The settings that send jobs to a record. Gives undefined, with STATUS() set, if there is no such file. */
export function recordDestination(session: Session, file: string, record: string) {
  const opened = session.files.open(file);
  opened?.close();
  return opened && { mode: PrintMode.HOLD_FILE, file, record, path: "", numbered: false };
}

/** One more than the highest sequence number in the file. */
function nextSequenceNumber(file: DataFile): number {
  let highest = 0;
  for (const id of file.ids()) highest = Math.max(highest, Number(/_(\d{4,9})$/.exec(id)?.[1] ?? 0));
  return highest + 1;
}

const withNewlines = (job: string, { newline }: PrinterSettings): string =>
  newline === "\n" ? job : job.replaceAll("\n", newline);

/** Returns the name of what it wrote. */
function hold(session: Session, unit: number, settings: PrinterSettings, job: string): string {
  if (settings.path !== "") {
    const target = osPath(session, settings.path);
    const bytes = encodeText(withNewlines(job, settings));
    session.outside(() => session.store.changeFile(target, () => writeFile(target, bytes)));
    return target;
  }
  const file = openOwnDirectory(session, settings.file);
  try {
    let id = settings.record || `P${unit}`;
    if (settings.numbered) {
      // The lock keeps two sessions from taking the same number.
      file.lock("$NEXT", "update", true);
      const number = nextSequenceNumber(file);
      session.vm.at("@SEQNO").set(number);
      id += `_${`${number}`.padStart(SEQUENCE_DIGITS, "0")}`;
    }
    file.write(id, linesToFields(withNewlines(job, settings)));
    return `${settings.file} ${id}`;
  } finally {
    file.close();
  }
}

/** The arguments are those of lp. A command of the user's own gets only those that were asked for. */
function spoolerArguments({
  printerName,
  copies,
  banner,
  form,
  options,
  ...flags
}: PrinterSettings): string[] {
  const choices = [
    options,
    form && `media=${form}`,
    flags.landscape && "landscape",
    flags.duplex && `sides=two-sided-${flags.duplex}-edge`,
  ];
  return [
    ...(printerName ? ["-d", printerName] : []),
    ...(copies > 1 ? ["-n", `${copies}`] : []),
    ...(banner ? ["-t", banner] : []),
    ...choices.flatMap((choice) => (choice ? ["-o", choice] : [])),
  ];
}

function print(session: Session, settings: PrinterSettings, job: string): void {
  const command = settings.spooler || session.config.get("SPOOLER") || "lp";
  const prefix = settings.prefix ? readFileSync(osPath(session, settings.prefix)) : [];
  const input = Buffer.concat([Buffer.from(prefix), encodeText(withNewlines(job, settings))]);
  const args = spoolerArguments(settings);
  const { status, output } = runShell(session, `${command} "$@"`, { args, input, capture: true });
  if (status !== 0) throw new Error(output.trim() || `${command} ended with status ${status}`);
}

function send(session: Session, unit: number, settings: PrinterSettings, job: string): void {
  const { mode } = settings;
  const { terminal } = session;
  if (mode === PrintMode.STANDARD_ERROR) terminal.output.error(job);
  if (mode === PrintMode.AUXILIARY_PORT) terminal.output.draw(AUXILIARY_PORT_ON + job + AUXILIARY_PORT_OFF);
  if (mode === PrintMode.HOLD_FILE || mode === PrintMode.HOLD_AND_PRINT) {
    const name = hold(session, unit, settings, job);
    if (settings.inform) terminal.writeLine(`Print job written to ${name}`);
  }
  if (mode === PrintMode.PRINTER || mode === PrintMode.HOLD_AND_PRINT) print(session, settings, job);
}

/** A job that cannot go where it should is kept in $HOLD. */
export function deliver(session: Session, unit: number, settings: PrinterSettings, job: string): void {
  try {
    send(session, unit, settings, job);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const kept = hold(session, unit, { ...new PrinterSettings(), numbered: true }, job);
    session.terminal.error(`Print unit ${unit}: ${error.message}\nThe job is kept as ${kept}`);
  }
}
