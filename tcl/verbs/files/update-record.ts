import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { counted } from "../../../src/errors/wording";
import { compileField } from "../../../src/query/compile-field";
import { iconv, oconv } from "../../../src/session/conversions/convert";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import type { DataFile } from "../../../src/store/store";
import { delimitedPart } from "../../../src/values/arrays/dynamic-array";
import { withField } from "../../../src/values/arrays/record-fields";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM, VM } from "../../../src/values/marks";
import { SentenceArguments } from "../../arguments";
import { DECLINED, withLock } from "../../asking";
import { type Arguments, verb } from "../../verb";
import { takeListAfter } from "../lists/list-arguments";

const SYNTAX =
  "UPDATE.RECORD {DICT} file {USING {DICT} dictionary} {id ... | ALL | FROM list} " +
  'field,{value | EVAL "expression"} {CONV "code"} ... ' +
  "{CREATING} {EXCLUSIVE} {WAIT | NO.WAIT} {REPORTING} {VERIFY.SUP} {COUNT.SUP}";

const OPTIONS = ["CREATING", "EXCLUSIVE", "WAIT", "NO.WAIT", "REPORTING", "VERIFY.SUP", "COUNT.SUP"] as const;

const RECORDS_A_STAR = 10;

interface Change {
  name: string;
  conversion: string;
  field: number;
  valueFor(id: string, record: string): string;
}

interface Job {
  session: Session;
  file: DataFile;
  changes: Change[];
  options: ReadonlySet<(typeof OPTIONS)[number]>;
}

interface Request {
  ids: string[];
  all: boolean;
  list: number;
  changes: Change[];
}

/** The number and the conversion of a field that is given by number, or by the name of a D, A or S item. */
function fieldNamed(dictionary: DataFile | undefined, name: string): [field: number, conversion: string] {
  if (/^[1-9]\d{0,5}$/.test(name)) return [Number(name), ""];
  const item = (dictionary?.read(name) ?? dictionary?.read(upcase(name)) ?? "").split(FM);
  const type = upcase(item[0]!.slice(0, 1));
  if (!/^[DAS]$/.test(type) || !(Number(item[1]) >= 1))
    throw new CommandError(`${name} is not a field that can be updated`);
  return [Number(item[1]), item[type === "D" ? 2 : 6] ?? ""];
}

function takeChange(
  session: Session,
  words: Arguments,
  dictionary: DataFile | undefined,
  name: string,
): Change {
  const [field, usualConversion] = fieldNamed(dictionary, name);
  if (words.takeKeyword("EVAL")) {
    const valueFor = compileField(session, dictionary, `I${FM}${words.require("an expression")}`);
    return { name, field, conversion: usualConversion, valueFor };
  }
  const typed = words.require("a value");
  const conversion = words.takeKeyword("CONV") ? words.require("a conversion code") : usualConversion;
  // Several codes are undone in the opposite order to that of output.
  const value = conversion.split(VM).reduceRight((text, code) => {
    const converted = iconv(session, text, code);
    if (code !== "" && text !== "" && session.status !== 0) {
      throw new CommandError(`'${typed}' is not a valid value for ${name}`);
    }
    return converted;
  }, typed);
  return { name, field, conversion, valueFor: () => value };
}

function takeRequest(session: Session, args: Arguments, dictionary: DataFile | undefined): Request {
  // Spaces around each comma make words of the field, the comma and the value.
  const spaced = args.rest().replace(/"[^"]*"|'[^']*'|,/g, (found) => (found === "," ? " , " : found));
  const words = new SentenceArguments(session, `${args.verbName} ${spaced}`, args.verbName, SYNTAX);
  const all = words.takeKeyword("ALL");
  const request: Request = { ids: [], all, list: takeListAfter(words, "FROM"), changes: [] };
  for (let word; (word = words.next());) {
    if (words.takeKeyword(",")) request.changes.push(takeChange(session, words, dictionary, word.text));
    else if (request.changes.length === 0) request.ids.push(word.text);
    else throw new CommandError(`Unexpected token (${word.text})`);
  }
  if (request.changes.length === 0) throw new CommandError("A field and its new value are required");
  return request;
}

/** Records that were not named one by one are updated only if the user agrees. */
function idsToUpdate(
  session: Session,
  file: DataFile,
  request: Request,
  noQuery: boolean,
): string[] | undefined {
  const { all, list } = request;
  if (request.ids.length > 0) return request.ids;
  const ids = all ? [...file.ids()] : session.lists.take(list);
  if (ids.length === 0) throw new CommandError("No records to update");
  if (noQuery) return ids;
  session.terminal.writeLine(
    `${all ? "Processing all records" : `Using select list ${list}`}.  First record is '${ids[0]}'`,
  );
  return confirm(session, "Do you wish to continue (Y or N, default N)? ", { usual: false })
    ? ids
    : undefined;
}

/** Each expression sees the changes that come before it. Gives whether the record was written. */
function update({ session, file, changes, options }: Job, id: string): boolean {
  const report = (line: string) => options.has("REPORTING") && session.terminal.writeLine(line);
  const old = file.read(id);
  if (old === undefined && !options.has("CREATING")) {
    report(`Record ${id} not found.`);
    return false;
  }
  report(`${old === undefined ? "Creating" : "Start update of"} record '${id}'`);
  let record = old ?? "";
  for (const { name, field, conversion, valueFor } of changes) {
    const value = valueFor(id, record);
    const shown = (text: string) => `'${oconv(session, text, conversion)}'`;
    const was = old === undefined ? "" : `was ${shown(delimitedPart(record, FM, field))}, `;
    report(`  Field ${name} ${was}now ${shown(value)}`);
    record = withField(record, field, value);
  }
  file.write(id, record);
  report(`  Completed update of record '${id}'`);
  return true;
}

/** Gives how many records were written. */
function updateAll(job: Job, ids: string[]): number {
  const { session, file, options } = job;
  const { terminal } = session;
  const showsStars = !options.has("REPORTING");
  if (showsStars) terminal.writeLine(`One * represents ${RECORDS_A_STAR} records.`);
  const updated = ids.filter((id, at) => {
    session.vm.poll();
    if (showsStars && (at + 1) % RECORDS_A_STAR === 0) terminal.write("*");
    const isPassedOver = options.has("NO.WAIT") && file.lockState(id).state < 0;
    if (isPassedOver) terminal.writeLine(`Record ${id} is locked by another user, and is not updated`);
    return !isPassedOver && withLock(file, id, () => update(job, id));
  });
  if (showsStars) terminal.writeLine();
  return updated.length;
}

export const updateRecord = verb({
  name: "UPDATE.RECORD",
  syntax: SYNTAX,
  doc:
    "Sets fields in the named records, all of them, or those of a select list. A field is a number or a " +
    "dictionary name, whose conversion is applied to the value. CREATING makes records that do not exist. " +
    "EXCLUSIVE locks the whole file, NO.WAIT passes over locked records, and REPORTING shows every change.",
  example: 'UPDATE.RECORD STOCK P03 PRICE,"6.75" ON.HAND,EVAL "ON.HAND + 50"',
  run({ session, args }) {
    const { name, dict, file } = args.takeFile();
    if (file.collection) throw new CommandError("The records of a collection file have no fields");
    const options = new Set(OPTIONS.filter((option) => args.takeOption(option)));
    const own = dict ? session.files.open("DICT.DICT") : session.files.open(name, { dict: true });
    try {
      const request = takeRequest(session, args, args.takeKeyword("USING") ? args.takeFile().file : own);
      const ids = idsToUpdate(session, file, request, options.has("VERIFY.SUP"));
      if (!ids) return DECLINED;
      // The lock goes when the verb's file is closed.
      if (options.has("EXCLUSIVE") && file.lockFile(!options.has("NO.WAIT")) !== 0)
        throw new CommandError(`${name} is locked by another user`, Status.LCK);
      const count = updateAll({ session, file, changes: request.changes, options }, ids);
      if (!options.has("COUNT.SUP")) session.terminal.writeLine(`${counted(count, "record")} updated`);
      return count;
    } finally {
      own?.close();
    }
  },
});
