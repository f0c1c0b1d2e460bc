import os from "node:os";
import { QmError } from "../../errors/errors";
import { FM, IM, splitOn } from "../../values/marks";
import type { Session } from "../session";
import { SelectList } from "./select-list";

/** The numbered select lists, 0 to 10. An entry of an exploded list is id, value and subvalue, as values. */
export interface SelectLists {
  /** Setting no entries leaves the list inactive. */
  set(list: number, entries: string[] | SelectList): void;
  active(list: number): boolean;
  count(list: number): number;
  next(list: number): string | undefined;
  /** Takes all that is left. */
  take(list: number): string[];
  clear(list: number): void;
  activeNumbers(): number[];
  /** The list itself, and another in its place, with no copying. */
  numbered(list: number): SelectList;
  replace(list: number, other: SelectList): void;
}

export const HIGHEST_LIST = 10;

export const asList = (entries: string[] | SelectList): SelectList =>
  entries instanceof SelectList ? entries : new SelectList(entries);

class NumberedLists implements SelectLists {
  private readonly lists = Array.from({ length: HIGHEST_LIST + 1 }, () => new SelectList());

  set(list: number, entries: string[] | SelectList): void {
    this.clear(list);
    this.lists[list] = asList(entries);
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
    this.numbered(list).clear();
  }

  activeNumbers(): number[] {
    return [...this.lists.keys()].filter((list) => this.active(list));
  }

  replace(list: number, other: SelectList): void {
    this.numbered(list);
    this.lists[list] = other;
  }

  numbered(list: number): SelectList {
    const found = this.lists[list];
    if (found) return found;
    const message = `Select list number ${list} is not between 0 and ${HIGHEST_LIST}`;
    throw new QmError("SYS.SELECT.INVALID_LIST_NO", message);
  }
}

/** The fields of a dynamic array. An item mark parts entries too. */
export const entriesOf = (text: string): string[] => splitOn(text.replaceAll(IM, FM), FM);

/** Makes a numbered list, and sets @SELECTED. */
export function makeList(session: Session, list: number, entries: string[] | SelectList): void {
  session.lists.set(list, entries);
  session.vm.at("@SELECTED").set(session.lists.count(list));
}

/** Where sorts and long lists keep what does not fit in memory. */
export const workDirectory = ({ config }: Session): string => config.get("SORTWORK") || os.tmpdir();

export const listOfIds = (session: Session, ids: Iterable<string>): SelectList =>
  SelectList.ofIds(ids, () => workDirectory(session));

export const createSelectLists = (): SelectLists => new NumberedLists();
