// Verbs that report on files without changing them.
import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { ACTIVITIES, FileStatistics } from "../../../src/session/files/file-statistics";
import { openLocation } from "../../../src/session/files/files";
import { TriggerMode } from "../../../src/store/store";
import { swapMarks } from "../../../src/values/marks";
import { type Verb, verb } from "../../verb";
import { showing, takeDestination } from "./show";

const countLines = (counts: number[]): string[] =>
  ACTIVITIES.map((name, at) => name.padEnd(11) + `${counts[at]}`.padStart(10));

export const inspecting: Verb[] = [
  verb({
    name: "FSTAT",
    syntax: "FSTAT {{DICT} file {ON | OFF} | GLOBAL | RESET} {LPTR {unit}} {NO.PAGE}",
    doc:
      "ON starts counting what all sessions do with a file, from when they next open it, and OFF stops. With " +
      "neither it shows the counts. GLOBAL adds up those of every counted file, and RESET starts them all again.",
    example: "FSTAT ORDERS ON",
    run({ session, args }) {
      const statistics = session.state(FileStatistics);
      const all = statistics.all();
      if (args.takeKeyword("RESET")) {
        args.expectEnd();
        return all.forEach(({ path }) => statistics.start(path));
      }
      let lines = countLines(
        ACTIVITIES.map((_, at) => all.reduce((sum, { counts }) => sum + counts[at]!, 0)),
      );
      if (args.peek() && !args.takeKeyword("GLOBAL")) {
        const { name, file } = args.takeFile();
        const change = args.takeKeyword("ON") ? "start" : args.takeKeyword("OFF") ? "stop" : undefined;
        if (change) {
          args.expectEnd();
          return statistics[change](file.path);
        }
        const found = all.find(({ path }) => path === file.path);
        if (!found) throw new CommandError(`File statistics are not enabled for ${name}`);
        const since = new Date(found.since).toString().slice(4, 24);
        const heading = [
          `File statistics from ${since}`,
          "",
          `Filename : ${name}`,
          `Pathname : ${swapMarks(file.path)}`,
        ];
        lines = [...heading, "", ...countLines(found.counts)];
      }
      showing(session, takeDestination(args), (show) => lines.forEach(show));
    },
  }),
  verb({
    name: "COMPARE.FILES",
    syntax: "COMPARE.FILES {DICT} file {DICT} file {DETAIL} {LPTR {unit}} {NO.PAGE}",
    doc: "Counts the records that are in only one of two files, or that differ. DETAIL names them. @SYSTEM.RETURN.CODE is their number.",
    example: "COMPARE.FILES DICT ORDERS DICT STOCK DETAIL",
    run({ session, args }) {
      const [first, second] = [args.takeFile(), args.takeFile()];
      const detail = args.takeOption("DETAIL");
      const destination = takeDestination(args);
      const [onlyFirst, onlySecond, differing]: [string[], string[], string[]] = [[], [], []];
      for (const [id, record] of first.file.records()) {
        session.vm.poll();
        const other = second.file.read(id);
        if (other !== record) (other === undefined ? onlyFirst : differing).push(id);
      }
      for (const id of second.file.ids()) {
        session.vm.poll();
        if (first.file.read(id) === undefined) onlySecond.push(id);
      }
      showing(session, destination, (show) => {
        const report = (ids: string[], what: string) => {
          show(`${ids.length} record(s) ${what}`);
          if (detail) for (const id of ids) show(`   ${id}`);
        };
        report(onlyFirst, `only in ${first.name}`);
        report(onlySecond, `only in ${second.name}`);
        report(differing, "in both but different");
      });
      return onlyFirst.length + onlySecond.length + differing.length;
    },
  }),
  verb({
    name: "LIST.TRIGGERS",
    syntax: "LIST.TRIGGERS {LPTR {unit}} {NO.PAGE}",
    doc: "Lists the account's hashed files that have a trigger, with its name and when it is called.",
    example: "LIST.TRIGGERS",
    run({ session, args }) {
      const destination = takeDestination(args);
      const { directory } = session.account;
      const lines = session.store.hashedFiles(directory).flatMap((name) => {
        const file = openLocation(session, { path: path.join(directory, name), options: { readOnly: true } });
        const trigger = file?.trigger;
        file?.close();
        if (!trigger) return [];
        const events = Object.entries(TriggerMode).flatMap(([event, mode]) =>
          trigger.modes & mode ? event : [],
        );
        return `${swapMarks(name).padEnd(23)} ${trigger.name.padEnd(23)} ${events.join(" ")}`;
      });
      showing(session, destination, (show) =>
        (lines.length > 0 ? lines : ["No file has a trigger"]).forEach(show),
      );
    },
  }),
];
