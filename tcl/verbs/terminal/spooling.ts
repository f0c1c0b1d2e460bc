// SPOOL, and the Pick way of choosing a printer.
import { CommandError } from "../../../src/errors/command-error";
import type { PrintUnit } from "../../../src/session/printing/print-units";
import { defaultSettings, type PrinterSettings, PrintMode } from "../../../src/session/printing/settings";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM, splitOn } from "../../../src/values/marks";
import { takeActiveList } from "../../asking";
import { type Arguments, type Verb, verb } from "../../verb";
import { printerNumbered } from "./setptr";
import { applyParameters, countOf, describeParameters, splitParameters } from "./setptr-options";

/** A queue is an X record of the VOC, whose second field holds SETPTR's parameters. */
const queueId = (queue: number): string => `$QUEUE.${queue}`;

function settingsFrom(session: Session, parameters: string[][]): PrinterSettings {
  const settings = defaultSettings(session, 0);
  applyParameters(settings, parameters);
  return settings;
}

function queueSettings(session: Session, queue: number | undefined): PrinterSettings {
  const definition = session.files.voc.read(queueId(queue ?? 0))?.split(FM)[1];
  if (definition === undefined && queue) throw new CommandError("Print queue is not defined");
  return settingsFrom(session, splitParameters(definition ?? ""));
}

function assign(session: Session, text: string): void {
  const given = new Map<string, string>();
  for (const [option, letter = "", digits = ""] of upcase(text).matchAll(/([FQR])(\d+)|\d+|[^\s(),]/g)) {
    if (!letter && !/^(\d+|[HOS])$/.test(option)) throw new CommandError(`Unexpected option (${option})`);
    if (letter) given.set(letter === "R" ? "unit" : "queue", digits);
    else given.set(/\d/.test(option) ? "copies" : option, option);
  }
  const settings = queueSettings(session, given.has("queue") ? countOf(given.get("queue")!) : undefined);
  if (given.has("copies")) settings.copies = countOf(given.get("copies")!);
  if (given.has("O")) settings.keepOpen = true;
  if (given.has("H") || given.has("S")) {
    settings.mode = given.has("S") ? PrintMode.HOLD_FILE : PrintMode.HOLD_AND_PRINT;
    settings.numbered ||= settings.record === "";
  }
  printerNumbered(session, given.get("unit") ?? "0").redefine(settings);
}

interface SpoolRequest {
  ids: string[];
  unit: number;
  numbered: boolean;
  from: number;
  to: number;
}

function takeSpoolRequest(args: Arguments): SpoolRequest {
  const request: SpoolRequest = { ids: [], unit: 0, numbered: false, from: 1, to: Infinity };
  while (args.peek()) {
    if (args.takeKeyword("LNUM")) request.numbered = true;
    else if (args.takeKeyword("LPTR")) request.unit = args.takeNumber() ?? 0;
    else if (args.takeKeyword("LINES")) {
      request.from = countOf(args.require("a first line"));
      request.to = countOf(args.require("a last line"));
    } else request.ids.push(args.require("a record id"));
  }
  return request;
}

function spoolRecord(unit: PrintUnit, record: string, { numbered, from, to }: SpoolRequest): void {
  splitOn(record, FM).forEach((line, index) => {
    const number = index + 1;
    if (number >= from && number <= to)
      unit.writeLine(numbered ? `${`${number}`.padStart(4, "0")}: ${line}` : line);
  });
  unit.close();
}

export const spoolingVerbs: Verb[] = [
  verb({
    name: "SPOOL",
    syntax: "SPOOL {DICT} file {id ...} {LINES first last} {LNUM} {LPTR unit}",
    doc: "Prints records, each as a job of its own, on print unit 0 or the one given. With no ids it uses the active select list. LNUM numbers the lines.",
    example: "SPOOL $HOLD REPORT",
    run({ session, args }) {
      const { file } = args.takeFile();
      const request = takeSpoolRequest(args);
      const listed = request.ids.length === 0 && session.lists.active(0);
      if (request.ids.length === 0 && !listed) throw new CommandError("Record name required");
      const unit = printerNumbered(session, `${request.unit}`);
      for (const id of listed ? (takeActiveList(session, false) ?? []) : request.ids) {
        const record = file.read(id);
        if (record === undefined) session.terminal.error(`${id} not found`);
        else
          spoolRecord(
            unit.settings.mode === PrintMode.DISPLAY ? session.terminal.display : unit,
            record,
            request,
          );
      }
    },
  }),
  verb({
    name: "SET.QUEUE",
    syntax: "SET.QUEUE queue, width, depth, top.margin, bottom.margin, mode {, option ...}",
    doc: "Defines a numbered form queue of this account for SP.ASSIGN, with the parameters of SETPTR.",
    example: "SET.QUEUE 2,132,60,0,0,1,AT laser",
    run({ session, args }) {
      const [[queue = ""] = [], ...parameters] = splitParameters(args.rest());
      if (queue === "") throw new CommandError("Queue number required");
      const settings = settingsFrom(
        session,
        parameters.filter(([word = ""]) => upcase(word) !== "BRIEF"),
      );
      session.files.voc.write(queueId(countOf(queue)), `X${FM}${describeParameters(settings)}`);
    },
  }),
  verb({
    name: "SP.ASSIGN",
    syntax: "SP.ASSIGN {copies} {Fqueue} {H} {S} {O} {Runit}",
    doc: "Sets up a print unit, 0 by default, from a form queue. H also keeps each job in $HOLD, S only keeps it there, and O keeps the job open until SP.CLOSE.",
    example: "SP.ASSIGN HS",
    run: ({ session, args }) => assign(session, args.rest()),
  }),
  verb({
    name: "SP.OPEN",
    syntax: "SP.OPEN",
    doc: "Makes one job of all that is printed on unit 0 until SP.CLOSE.",
    example: "SP.OPEN",
    run({ session }) {
      session.printer.printer(0).settings.keepOpen = true;
    },
  }),
  verb({
    name: "SP.CLOSE",
    syntax: "SP.CLOSE",
    doc: "Ends the job that SP.OPEN kept open.",
    example: "SP.CLOSE",
    run({ session }) {
      const unit = session.printer.printer(0);
      unit.settings.keepOpen = false;
      unit.close();
    },
  }),
];
