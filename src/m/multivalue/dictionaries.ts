// The items of files' dictionaries, by name in any case.
import { CommandError } from "../../errors/command-error";
import { Dictionary } from "../../query/dictionary/dictionary";
import { dataLocation, type Field } from "../../query/dictionary/field";
import { upcase } from "../../values/characters/letter-case";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { FileGlobals } from "./file-globals";
import { textToM } from "./values";

export interface Item {
  /** The number of its field, which is 0 for the id. Undefined if it is calculated. */
  location: number | undefined;
  read(id: string, record: string): string;
}

export class Dictionaries {
  private readonly known = new Map<string, { updates: number; items: Map<string, Item> }>();

  constructor(private readonly m: MProcess) {}

  item(fileName: string, name: string): Item {
    const { file } = this.m.state(FileGlobals).open(`DICT ${fileName}`);
    let known = this.known.get(file.path);
    if (known?.updates !== file.updates())
      this.known.set(file.path, (known = { updates: file.updates(), items: new Map() }));
    let item = known.items.get(name);
    if (item) return item;
    const missing = (why = "") => fail("MVNOITEM", textToM(`${name} in ${fileName}${why}`));
    // A name in M or PSL has no dots.
    const plain = (id: string) => upcase(id).replace(/[._]/g, "");
    try {
      const dictionary = new Dictionary(this.m.session, file);
      const field: Field =
        dictionary.field(name) ??
        dictionary.field(upcase(name)) ??
        dictionary.field([...file.ids()].find((id) => plain(id) === plain(name)) ?? "") ??
        missing();
      known.items.set(name, (item = { location: dataLocation(field), read: dictionary.reader(field) }));
      return item;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      return missing(`: ${error.message}`);
    }
  }
}
