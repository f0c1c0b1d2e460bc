// `fieldmark m load`, `extract` and `trigger`
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { readBytes, statOf } from "../host/files";
import { processDevice } from "../host/terminal/process-device";
import { login, untilLogout } from "../login";
import { locate } from "../login/locations";
import type { Format, Progress } from "../m/moving/load";
import type { MProcess } from "../m/runtime/process";

interface Options {
  account?: string;
  format?: string;
  select?: string;
  label?: string;
  replace?: boolean;
}

const PROGRESS_MS = 1000;

/** Standard output may be the extract itself. */
const say = (line: string): void => void process.stderr.write(`${line}\n`);

function formatOf({ format }: Options): Format | undefined {
  const name = format?.toUpperCase();
  if (name === undefined || name === "ZWR" || name === "GO") return name;
  throw new CommandError(`The format must be zwr or go, not ${format}`);
}

function progressLines(): Progress {
  let last = Date.now();
  return (doing, nodes) => {
    if (Date.now() - last < PROGRESS_MS) return;
    last = Date.now();
    say(`${doing} ${nodes} nodes...`);
  };
}

function inAccount(account: string | undefined, action: (m: MProcess) => void): void {
  const { MError, MProcess } = require("../m") as typeof import("../m");
  const session = login({ ...locate(account), device: processDevice() });
  try {
    action(session.state(MProcess));
  } catch (error) {
    throw error instanceof MError ? new CommandError(Buffer.from(error.message, "latin1").toString()) : error;
  } finally {
    untilLogout(() => session.close());
  }
  process.exit(0);
}

function load(m: MProcess, file: string, options: Options): void {
  const { loadGlobals } = require("../m/moving/load") as typeof import("../m/moving/load");
  const { nodes, skipped } = loadGlobals(m, file, formatOf(options), progressLines());
  if (skipped > 0) say(`Passed over ${skipped} node(s) of ^#t: load triggers with fieldmark m trigger`);
  m.session.terminal.writeLine(`Loaded ${nodes} node(s)`);
}

function extract(m: MProcess, file: string, options: Options): void {
  const { extractGlobals } = require("../m/moving/extract") as typeof import("../m/moving/extract");
  const isDevice = file.startsWith("/dev/");
  if (statOf(file)?.isFile() && !isDevice && !options.replace)
    throw new CommandError(`${file} already exists. Add --replace to replace it`);
  const label = Buffer.from(options.label ?? "Fieldmark M EXTRACT").toString("latin1");
  const extraction = { format: formatOf(options) ?? "ZWR", select: options.select?.split(",") ?? [], label };
  const { nodes, globals } = extractGlobals(m, file, extraction, progressLines());
  const summary = `Extracted ${nodes} node(s) of ${globals} global(s)`;
  if (isDevice) say(summary);
  else m.session.terminal.writeLine(summary);
}

function trigger(m: MProcess, file: string | undefined): void {
  const { itemsOf, loadTriggers, selectTriggers } =
    require("../m/database/triggers/loading") as typeof import("../m/database/triggers/loading");
  const { sourceLines } = require("../m/routines/source-text") as typeof import("../m/routines/source-text");
  const globals = m.globals.accountOf(undefined);
  const bytes = file === undefined ? undefined : readBytes(file);
  if (file !== undefined && !bytes) throw new CommandError(`There is no file ${file}`);
  const { succeeded, report } = bytes
    ? loadTriggers(
        m,
        globals.writable().table,
        itemsOf(sourceLines(bytes)),
        Buffer.from(file!).toString("latin1"),
      )
    : selectTriggers(m, globals.table, "");
  const text = Buffer.from(report.join("\n"), "latin1").toString();
  if (!succeeded) throw new CommandError(text);
  if (text !== "") m.session.terminal.writeLine(text);
}

export function addMovingCommands(parent: Command, usualAccount: () => string | undefined): void {
  const add = (
    name: string,
    description: string,
    run: (m: MProcess, file: string, options: Options) => void,
  ) =>
    parent
      .command(name)
      .description(description)
      .option("-a, --account <name-or-directory>", "the account to use")
      .action((file: string, options: Options) =>
        inAccount(options.account ?? usualAccount(), (m) => run(m, file, options)),
      );
  add("load <file>", "load globals from a ZWR or GO file", load).option(
    "--format <zwr-or-go>",
    "if the file's header does not say",
  );
  add("extract <file>", "write globals to a file that GT.M can load", extract)
    .option("--format <zwr-or-go>", "zwr, unless this says go")
    .option("--select <globals>", "names, patterns with * and ranges such as A:M, with commas between")
    .option("--label <text>", "the file's first line")
    .option("--replace", "replace a file that is there");
  add("trigger [file]", "apply a file of trigger definitions, or with none list the triggers", trigger);
}
