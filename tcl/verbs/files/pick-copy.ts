import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM, splitOn } from "../../../src/values/marks";
import { SentenceArguments } from "../../arguments";
import { namedOrListed, takeIds } from "../../asking";
import { verb } from "../../verb";
import { copier, type NamedFile, reportCopied } from "./copy";
import { showing } from "./show";

function display(session: Session, file: DataFile, ids: string[], options: string): number {
  let count = 0;
  showing(
    session,
    { printer: options.includes("P") ? 0 : undefined, noPage: options.includes("N") },
    (show) => {
      for (const id of ids) {
        const record = file.read(id);
        show(record === undefined ? `Record "${id}" not found` : "");
        if (record === undefined) continue;
        count++;
        if (!options.includes("I")) show(`Item ${id}`);
        splitOn(record, FM).forEach((field, at) =>
          show(options.includes("S") ? field : `${`${at + 1}`.padStart(4, "0")} ${field}`),
        );
      }
    },
  );
  return count;
}

/** The reply is new ids, or a file after an opening bracket and then any new ids. */
function copyAsReplied(
  session: Session,
  from: NamedFile,
  ids: string[],
  options: string,
  reply: string,
): number {
  const words = new SentenceArguments(
    session,
    `TO ${reply.replace(/^\(([^)]*)\)?/, "$1 ")}`,
    "COPYP",
    SYNTAX,
  );
  try {
    const to = reply.startsWith("(") ? words.takeFile() : from;
    const newIds = takeIds(words);
    const deleting = options.includes("D");
    const copyRecord = copier(session, from, to, {
      overwriting: options.includes("O"),
      binary: options.includes("B"),
      deleting,
    });
    const copied = ids.filter((id, at) => {
      const newId = newIds[at] ?? id;
      const outcome = copyRecord(id, newId);
      const { terminal } = session;
      if (outcome === "not found") terminal.writeLine(`Record "${id}" not found`);
      else if (outcome === "exists")
        terminal.writeLine(`Item ${newId} already exists in target file - Not copied`);
      else if (!options.includes("I")) {
        terminal.writeLine(
          `${deleting ? "Moved" : "Copied"} item ${id} from ${from.name} to ${to.name} item ${newId}`,
        );
      }
      return outcome === "copied";
    });
    return reportCopied(session, copied.length, deleting);
  } finally {
    words.close();
  }
}

const SYNTAX = "COPYP {DICT} file {id ... | *} {(options}";

export const pickCopy = verb({
  name: "COPYP",
  syntax: SYNTAX,
  doc:
    "Pick's COPY. It asks To: for new ids, or for (file and any new ids. The options are letters: O overwrite, " +
    "D delete, B binary, I no ids, T to the terminal, P to the printer, S no field numbers, N no paging.",
  example: "COPYP VOC WHERE (T",
  run({ session, args }) {
    const from = args.takeFile();
    const words = takeIds(args, from.file);
    const options = words.at(-1)?.startsWith("(") ? upcase(words.pop()!) : "";
    const ids = namedOrListed(session, words, { noQuery: true, missing: "Record name(s) required" }) ?? [];
    const reply = /[TP]/.test(options) ? "" : session.terminal.ask("To: ").trim();
    if (reply !== "") return copyAsReplied(session, from, ids, options, reply);
    return reportCopied(session, display(session, from.file, ids, options), false);
  },
});
