import { QmError } from "../../errors/errors";
import { FM, IM, splitOn } from "../../values/marks";
import { Resource } from "../../values/value";
import type { Session } from "../session";

/** The numbered select lists, 0 to 10. An entry of an exploded list is id, value and subvalue, as values. */
export interface SelectLists {
  /** Setting no entries leaves the list inactive. */
  set(list: number, entries: string[]): void;
  active(list: number): boolean;
  count(list: number): number;
  next(list: number): string | undefined;
  /** Takes all that is left. */
  take(list: number): string[];
  clear(list: number): void;
  activeNumbers(): number[];
}

export const HIGHEST_LIST = 10;

/** A list being read: a numbered one, or the value of a select list variable. */
export class SelectList extends Resource {
  readonly typeName = "select list";
  readonly vartype = 11;
  private position = 0;

  constructor(private entries: string[] = []) {
    super();
  }

  get count(): number {
    return this.entries.length - this.position;
  }

  next(): string | undefined {
    return this.position < this.entries.length ? this.entries[this.position++] : undefined;
  }

  /** A list of what is left, to be read on its own. */
  copy(): SelectList {
    return new SelectList(this.entries.slice(this.position));
  }

  /** Takes all that is left. */
  take(): string[] {
    const rest = this.position === 0 ? this.entries : this.entries.slice(this.position);
    this.entries = [];
    this.position = 0;
    return rest;
  }
}

class NumberedLists implements SelectLists {
  private readonly lists = Array.from({ length: HIGHEST_LIST + 1 }, () => new SelectList());

  set(list: number, entries: string[]): void {
    this.clear(list);
    this.lists[list] = new SelectList(entries);
  }

  active(list: number): boolean {
    return this.count(list) > 0;
  }

  count(list: number): number {
    return this.numbered(list).count;
  }

  next(list: number): string | undefined {
    return this.numbered(list).next();
  }

  take(list: number): string[] {
    return this.numbered(list).take();
  }

  clear(list: number): void {
    this.take(list);
  }

  activeNumbers(): number[] {
    return [...this.lists.keys()].filter((list) => this.active(list));
  }

  private numbered(list: number): SelectList {
    const found = this.lists[list];
    if (found) return found;
    const message = `Select list number ${list} is not between 0 and ${HIGHEST_LIST}`;
    throw new QmError("SYS.SELECT.INVALID_LIST_NO", message);
  }
}

/** The fields of a dynamic array. An item mark parts entries too. */
export const entriesOf = (text: string): string[] => splitOn(text.replaceAll(IM, FM), FM);

/** Makes a numbered list, and sets @SELECTED. */
export function makeList(session: Session, list: number, entries: string[]): void {
  session.lists.set(list, entries);
  session.vm.at("@SELECTED").set(entries.length);
}

export const createSelectLists = (): SelectLists => new NumberedLists();
