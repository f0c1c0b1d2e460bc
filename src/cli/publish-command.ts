import type { Command } from "commander";
import { locate } from "../login/locations";
import { swapMarks } from "../values/marks";
import { chosenEngine } from "./run-session";

interface Options {
  account?: string;
  follow?: true;
  schema?: string;
  iTypes?: true;
  iType?: string[];
}

async function run(url: string, files: string[], options: Options): Promise<void> {
  // Otherwise anybody's `ps` would show the password for as long as this runs.
  if (/\/\/[^/]*:.*@|password=/.test(url)) process.title = `fieldmark publish ${files.join(" ")}`;
  const { publish } = require("../publish/publisher") as typeof import("../publish/publisher");
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort());
  await publish({
    account: { ...locate(options.account), engine: chosenEngine() },
    url,
    files: files.map(swapMarks),
    schema: options.schema,
    computed: options.iTypes ? "all" : options.iType?.map(swapMarks),
    follow: options.follow,
    signal: stopping.signal,
    say: console.log,
  });
}

export function addPublishCommand(program: Command): void {
  program
    .command("publish")
    .description("keep files as typed tables in PostgreSQL, for SQL and reporting tools")
    .argument("<url>", "such as postgresql://user@host/database; the password may be in PGPASSWORD")
    .argument("<files...>")
    .option("-a, --account <name-or-directory>", "the account to use")
    .option("--follow", "go on to apply each change, until SIGTERM or Ctrl-C")
    .option("--schema <name>", "where the tables go, in place of the connection's own schema")
    .option("--i-types", "add a column for every I-type and correlative")
    .option("--i-type <name>", "add one for this item; it may be repeated", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    // A mistyped option is repeated in the complaint, and may hold the URL.
    .configureOutput({ outputError: (text, write) => write(text.replace(/(option '[^=']*)=.*'/s, "$1'")) })
    .action((url: string, files: string[], options: Options) =>
      run(url, files, { account: program.opts<Options>().account, ...options }),
    );
}
