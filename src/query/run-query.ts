// The ways into the query processor.
import { CommandError } from "../errors/command-error";
import type { Session } from "../session/session";
import { upcase } from "../values/characters/letter-case";
import { swapMarks } from "../values/marks";
import type { Act } from "./actions/action";
import { listItems } from "./actions/items";
import { listLabels } from "./actions/labels";
import { list } from "./actions/list";
import { reformat } from "./actions/reformat";
import { count, select } from "./actions/select";
import { show } from "./actions/show";
import { saveCells } from "./dictionary/current-record";
import { explain } from "./explain";
import type { Action, Query } from "./query";
import { mayWriteTo } from "./report/destinations";
import { ObjectMaker, type RowObject } from "./report/objects";
import { Report } from "./report/report";
import { Selection } from "./selection/selection";
import { type Request, SentenceParser } from "./sentence/parse-sentence";

const ACTS: Readonly<Record<Action, Act>> = {
  ...{ list, sum: list, items: listItems, labels: listLabels },
  ...{ count, select, search: select, show, reformat },
};

/** These set @SELECTED to the length of their list. The others set it to the number of records. */
const LIST_MAKERS: readonly Action[] = ["select", "search", "show"];

/** What a query sets for its dictionary items, and puts back for the program that ran it. */
const VARIABLES = ["@ID", "@RECORD", "@FILENAME", "@NI", "@ND", "@NB", "@NV", "@NS"];

const REFUSED = -1;

/** Gives the function that undoes it. */
function enter({ vm }: Session, { fileName, file, flags }: Query): () => void {
  if (flags.has("LOCKING")) file.lockFile(true);
  const restore = saveCells(VARIABLES.map((name) => vm.at(name)));
  for (const name of ["@NI", "@ND", "@NB", "@NS"]) vm.at(name).set(0);
  vm.at("@NV").set(1);
  vm.at("@FILENAME").set(fileName);
  return restore;
}

function askForStrings({ terminal }: Session): string[] {
  const strings: string[] = [];
  for (let string; (string = terminal.ask("String: ")) !== "";) strings.push(string);
  if (strings.length === 0) throw new CommandError("No search strings");
  return strings;
}

/** Runs a sentence, and gives @SYSTEM.RETURN.CODE. */
export function runQuery(session: Session, request: Request): number {
  const parser = new SentenceParser(session, request);
  let leave: (() => void) | undefined;
  try {
    const query = parser.parse();
    if (query.action === "search") query.searchStrings = askForStrings(session);
    if (!mayWriteTo(session, query)) return REFUSED;
    leave = enter(session, query);
    const selection = new Selection(session, query);
    const records = ACTS[query.action]({ session, query, selection, hint: (id) => parser.hint(id) });
    if (!LIST_MAKERS.includes(query.action)) session.vm.at("@SELECTED").set(records);
    return records;
  } finally {
    leave?.();
    parser.close();
  }
}

/** Says how a sentence would be run, without running it or using up a select list. */
export function explainQuery(session: Session, request: Request): string[] {
  const parser = new SentenceParser(session, request);
  try {
    return explain(session, parser.parse());
  } finally {
    parser.close();
  }
}

/**
 * The rows of a LIST or SORT sentence, shaped as its JSON keyword would have them, with ordinary Unicode text.
 * Rows are read as they are asked for. A faulty sentence throws a CommandError when the first is.
 */
export function* queryRows(session: Session, text: string, typed = false): Generator<RowObject, void> {
  const sentence = swapMarks(text);
  const [, verb = "", words = ""] = /^\s*(\S*)([^]*)$/.exec(sentence)!;
  if (!/^(LIST|SORT)$/i.test(verb)) throw new CommandError("Only a LIST or SORT sentence gives rows");
  const parser = new SentenceParser(session, {
    action: "list",
    sortsById: upcase(verb) === "SORT",
    sentence,
    words,
  });
  let leave: (() => void) | undefined;
  try {
    const query = parser.parse();
    if (typed) query.flags.add("TYPED");
    leave = enter(session, query);
    const report = new Report(session, query, new Selection(session, query));
    yield* new ObjectMaker(query, swapMarks).objects(report.lines());
  } finally {
    leave?.();
    parser.close();
  }
}
