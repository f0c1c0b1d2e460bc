// The log's entries in a user's terms: who did what, to which records.
import path from "node:path";
import { decodeText } from "../../values/characters/encodings";
import { linesToRecord } from "../../values/characters/text-lines";
import { IM, swapMarks } from "../../values/marks";
import type { Note as Intent } from "../directory-intents";
import { idOfFileName } from "../file-names";
import { Table } from "../lmdb/tables";
import { STARTING_PROGRAM } from "./control";
import { parseState } from "./file-changes";
import type { Change, LogEntry } from "./log-reader";
import { type Caption, type Event, Note, type Origin } from "./notes";

export interface Deed {
  /** "write" or "delete" for a record. For a file: "create", "clear", "rename", "delete-file" or "alter". */
  action: string;
  /** Relative to the account. For one of M's globals, "^" */
  file: string;
  id?: string;
  /** The new name. */
  to?: string;
  /** Gives what was written. Undefined if that is not to be had. */
  record?: () => string | undefined;
}

export interface Happening {
  number: number;
  time: number;
  userNumber: number;
  user: string;
  program: string;
  deeds: Deed[];
}

/** Gives the text of a stored value, or undefined if it has not the key. */
export type Unsealer = (caption: NonNullable<Caption>, key: string, value: string) => string | undefined;

const placeOf = (name: string): { file: string; id: string } => ({
  file: swapMarks(path.dirname(name)),
  id: idOfFileName(path.basename(name)),
});

const recordOfBytes = (text: string): string => linesToRecord(decodeText(Buffer.from(text, "latin1")));

function deedOnFile(name: string, value: string | undefined): Deed {
  if (value === undefined) return { action: "delete", ...placeOf(name) };
  const { state, text } = parseState(value);
  if (state.kind === "directory") return { action: "alter", file: swapMarks(name) };
  const isWhole = state.kind === "file" && state.size === text.length;
  return { action: "write", ...placeOf(name), record: () => (isWhole ? recordOfBytes(text) : undefined) };
}

/** It must be given each piece from its start. */
export class History {
  private readonly origins = new Map<number, Origin>();

  /** @param captions The files that the account has now, for entries made while it was not being archived. */
  constructor(
    private readonly captions: Map<number, Caption>,
    private readonly unseal: Unsealer,
  ) {}

  tell(entry: LogEntry): Happening {
    const changes = [...entry.changes()];
    for (const { table, key, value = "null" } of changes) {
      if (table !== Table.NOTES || key === Note.EVENT) continue;
      if (key === Note.ORIGIN) this.origins.set(entry.user, JSON.parse(value) as Origin);
      else this.captions.set(Number(key), JSON.parse(value) as Caption);
    }
    const [user, program] = this.origins.get(entry.user) ?? ["", ""];
    // An event says more than the state that it leaves, and starting an archive changes no file.
    const hasEvent = changes.some(({ table, key }) => table === Table.NOTES && key === Note.EVENT);
    const told =
      hasEvent || program === STARTING_PROGRAM
        ? changes.filter(({ table }) => table !== Table.FILES)
        : changes;
    const deeds = told.flatMap((change) => this.deedsOf(change));
    return { number: entry.number, time: entry.time, userNumber: entry.user, user, program, deeds };
  }

  private deedsOf({ table, key, value }: Change): Deed | Deed[] {
    const action = value === undefined ? "delete" : "write";
    if (table === Table.NOTES) return key === Note.EVENT ? this.event(JSON.parse(value!) as Event) : [];
    if (table === Table.FILES) return deedOnFile(key, value);
    if (table === Table.TEXTS)
      return { action, ...placeOf(key), record: () => value && recordOfBytes(value) };
    if (table === Table.INTENTS)
      return (JSON.parse(value ?? "[]") as Intent[]).map(({ directory, id, after }) => ({
        action: after === undefined ? "delete" : "write",
        file: swapMarks(directory),
        id,
        record: () => after,
      }));
    const caption = this.captions.get(table);
    if (!caption) return [];
    const record = () => {
      const text = value && this.unseal(caption, key, value);
      return caption.noCase ? text?.slice(text.indexOf(IM) + 1) : text;
    };
    return { action, file: swapMarks(caption.file), id: key, record };
  }

  private event([action, file, to]: Event): Deed {
    if (action === "rename")
      for (const caption of this.captions.values()) if (caption?.file === file) caption.file = to!;
    return {
      action: action === "delete" ? "delete-file" : action,
      file: swapMarks(file),
      to: to ?? undefined,
    };
  }
}
