// What an account is, apart from its data and the files that git can see for itself.
import path from "node:path";
import { isWithin } from "../../host/files";
import { type Field, parseField } from "../../query/dictionary/field";
import { isRightJustified } from "../../query/selection/sort-order";
import { resolvePath } from "../../session/files/file-paths";
import { dataPaths, FileField, vocTypeOf } from "../../session/files/voc-entries";
import type { CatalogueScope } from "../../session/programs/catalogue";
import type { Trigger } from "../../store/store";
import { isVirtualPath } from "../../store/virtual-path";
import { FM, swapMarks } from "../../values/marks";

/** The folder of an account that holds its definition as text. */
export const DEFINITION_FOLDER = "account.def";

export interface IndexDesign {
  noNulls: boolean;
  built: boolean;
  /** The dictionary item that gives its keys, if the dictionary's own no longer gives the same. */
  item?: string;
}

export interface HashedDesign {
  noCase: boolean;
  collection: boolean;
  trigger?: Trigger;
  indices: Map<string, IndexDesign>;
  /** Undefined for a file whose records are no part of the definition. */
  records?: Map<string, string>;
}

export interface SourceName {
  file: string;
  record: string;
}

export interface CatalogueEntry extends SourceName {
  name: string;
  scope: CatalogueScope;
}

/** Pathnames are as a VOC entry gives them, and lie within the account. */
export interface Definition {
  directories: Set<string>;
  /** Of the VOC's records, only those that a new account would not have. */
  hashed: Map<string, HashedDesign>;
  /** The standard VOC entries that have been deleted. */
  withheld: Set<string>;
  programs: SourceName[];
  catalogue: CatalogueEntry[];
}

export const emptyDefinition = (): Definition => ({
  directories: new Set(),
  hashed: new Map(),
  withheld: new Set(),
  programs: [],
  catalogue: [],
});

export const emptyDesign = (): HashedDesign => ({ noCase: false, collection: false, indices: new Map() });

export const ownEntries = ({ hashed }: Definition): Map<string, string> =>
  hashed.get("VOC")?.records ?? new Map<string, string>();

export const nameOfSource = ({ file, record }: SourceName): string => `${file} ${record}`;

/** Where an account is. It need not have been made yet. */
export interface Site {
  home: string;
  directory: string;
}

export const absolute = ({ home, directory }: Site, pathname: string): string =>
  resolvePath(home, directory, pathname);

/** A pathname in its shortest form. Undefined unless it is of something within the account. */
export function inAccount(site: Site, pathname: string): string | undefined {
  if (pathname === "" || pathname.startsWith("@") || isVirtualPath(pathname)) return undefined;
  const full = absolute(site, pathname);
  return (isWithin(full, site.directory) && swapMarks(path.relative(site.directory, full))) || undefined;
}

export interface FileParts {
  name: string;
  data: string[];
  dictionary: string;
}

/** The F-type entries among those of a VOC. */
export const filesAmong = (entries: Iterable<[string, string]>): FileParts[] =>
  [...entries].flatMap(([name, record]) => {
    const fields = record.split(FM);
    return vocTypeOf(record) === "F"
      ? { name, data: dataPaths(fields), dictionary: fields[FileField.DICT] ?? "" }
      : [];
  });

/** The pathname of the dictionary that describes the records of a file, or of a dictionary. */
export function dictionaryOf(site: Site, files: FileParts[], pathname: string): string {
  const isIt = (other: string) => inAccount(site, other) === pathname;
  const owner = files.find(({ data, dictionary }) => dictionary !== "" && data.some(isIt));
  if (owner) return inAccount(site, owner.dictionary) ?? owner.dictionary;
  return pathname === "VOC" ? "@QMSYS/VOC.DIC" : "@QMSYS/DICT.DIC";
}

const keysOf = (field: Field | undefined): string =>
  JSON.stringify(field && [field.source, field.multivalued, isRightJustified(field.format)]);

/** A heading or a conversion makes no difference to an index. */
export const giveSameKeys = (item: string, other: string | undefined): boolean =>
  keysOf(parseField("", item)) === keysOf(parseField("", other ?? ""));
