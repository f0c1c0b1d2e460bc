// From the first word of a sentence to the VOC entry that says what to do.
import { isReleasedVerb } from "../src/session/accounts/released-verbs";
import { parseVocEntry, type VocEntry, vocTypeOf } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { Cell } from "../src/values/cell";
import { upcase } from "../src/values/characters/letter-case";
import { isTrue } from "../src/values/value";
import { NotACommand, TclState } from "./flow";
import { suggestCommand } from "./vocabulary";

/** A longer chain of R-type entries is taken for a loop. */
const MAX_REMOTE_STEPS = 10;

/** The subroutine gets a flag to set if the command may run, its VOC name, and an R-type's file and record. */
function checkSecurity(session: Session, { id, type, fields }: VocEntry): void {
  const [name, file, record] = type === "R" ? [fields[3], fields[1], fields[2]] : [fields[4]];
  if (!name) return;
  const program = session.catalogue.find(name);
  const allowed = new Cell(0);
  if (program) session.vm.call(program, [allowed, ...[id, file, record].map((text) => new Cell(text ?? ""))]);
  if (!isTrue(allowed.get())) throw new NotACommand(`This command is restricted (${id})`);
}

/** A record of any file, as if it were in the VOC. */
export function readEntry(session: Session, fileName: string, id: string): VocEntry | "no file" | undefined {
  const file = session.files.open(fileName);
  if (!file) return "no file";
  try {
    return parseVocEntry(id, file.read(id));
  } finally {
    file.close();
  }
}

function followRemote(session: Session, entry: VocEntry): VocEntry {
  const { id } = entry;
  for (let steps = 0; entry.type === "R" && steps < MAX_REMOTE_STEPS; steps++) {
    checkSecurity(session, entry);
    const target = readEntry(session, entry.fields[1] ?? "", entry.fields[2] ?? "");
    if (target === "no file") throw new NotACommand(`Unable to open file reference by R-type '${id}'`);
    if (!target) throw new NotACommand(`Unable to read record reference by R-type '${id}'`);
    entry = { ...target, id };
  }
  return entry;
}

/** A keyword that is a command as well has the command's entry from its third field on. */
function commandPart(entry: VocEntry): VocEntry {
  if (entry.type !== "K" || !entry.fields[2]) return entry;
  return { id: entry.id, type: vocTypeOf(entry.fields[2]), fields: entry.fields.slice(2) };
}

/** A catalogued program that the VOC does not name is given an entry. */
function cataloguedEntry({ catalogue }: Session, word: string): VocEntry | undefined {
  const name = [word, word.replaceAll("-", ".")].find((spelling) => catalogue.scopeOf(spelling));
  return name === undefined ? undefined : { id: upcase(name), type: "V", fields: ["V", "CA", name] };
}

/**
 * A verb that came after the first release is tried last, and needs no VOC entry, since older accounts have none.
 * If there is one, it may be a copy under another name, or name a security subroutine.
 */
function laterVerb({ commands, files }: Session, word: string): VocEntry | undefined {
  for (const id of new Set([word, upcase(word), upcase(word).replaceAll("-", ".")])) {
    const entry = parseVocEntry(id, files.voc.read(id));
    if (entry?.type === "V") return entry;
    const verb = commands.verbs.find(({ name, aliases }) => name === id || aliases?.includes(id));
    if (verb && !isReleasedVerb(id)) return { id, type: "V", fields: ["V", "IN", verb.name] };
  }
  return undefined;
}

export function resolveCommand(session: Session, typed: string): VocEntry {
  const word = session.state(TclState).aliases.get(upcase(typed)) ?? typed;
  const own = session.files.vocEntry(word) ?? cataloguedEntry(session, word);
  const found = own && commandPart(own).type !== "K" ? own : (laterVerb(session, word) ?? own);
  if (!found) throw new NotACommand(`${word} is not in your VOC${suggestCommand(session, word)}`);
  const entry = followRemote(session, commandPart(found));
  if (entry.type === "V") checkSecurity(session, entry);
  return entry;
}
