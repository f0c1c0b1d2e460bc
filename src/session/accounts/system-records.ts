// What the files of QMSYS start with.
import { FM } from "../../values/marks";
import { idItem, type Records } from "../files/file-creation";

type Items = Record<string, readonly (string | number)[]>;

const records = (items: Items): [string, string][] =>
  Object.entries(items).map(([id, fields]) => [id, fields.join(FM)]);

const data = (field: number, heading: string, format: string, depth = "S") => [
  "D",
  field,
  "",
  heading,
  format,
  depth,
];
const computed = (expression: string, heading: string, format: string, depth = "S") => [
  "I",
  expression,
  "",
  heading,
  format,
  depth,
];

/** F1, F2 and so on. */
const numbered = (count: number, format: string): Items =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`F${at + 1}`, data(at + 1, `F${at + 1}`, format)]),
  );

const typeIn = (field: string): string => `UPCASE(${field}[1,1 + (UPCASE(${field}[1,1]) = 'P')])`;

/** A verb's fields come two later in an entry that is a keyword as well. */
const ofVerb = (field: number): string =>
  `IF TYPE<1,1> = 'V' THEN F${field} ELSE IF TYPE<1,2> = 'V' THEN F${field + 2} ELSE ''`;

/** The built-in verbs and keywords have no description in their first field. */
const DESCRIPTION = "IF F1 = 'V' THEN 'Verb' ELSE IF F1 = 'K' THEN 'Keyword' ELSE F1";

const vocDictionary = (): Items => ({
  ...numbered(5, "5L"),
  "@": ["PH", "DESC FMT '60T'"],
  "@ID": data(0, "@ID", "12L"),
  NAME: data(0, "NAME", "16L"),
  TYPE: computed(
    `${typeIn("F1")}; IF @1 = 'K' AND F3 # '' THEN @1 : @VM : ${typeIn("F3")} ELSE @1`,
    "Type",
    "2L",
    "M",
  ),
  DESC: computed(DESCRIPTION, "Description", "19T", "M"),
  "DATA.NAME": data(2, "DATA Pathname", "18L", "M"),
  "DICT.NAME": data(3, "DICT Pathname", "18L"),
  FTYPE: computed("IF F2 = '' THEN '' ELSE SUBR('!FTYPE', F2)", "FType", "8L"),
  "IS.REMOTE": computed("IF F2[1,1] = '/' OR F2[1,1] = '@' THEN 1 ELSE ''", "Rem", "1L"),
  "KEYWORD.NO": data(2, "Value", "5R"),
  "MENU.TITLE": data(2, "Menu Title", "50L"),
  DISPATCH: computed(ofVerb(2), "Dsp", "2L"),
  PROCESSOR: computed(ofVerb(3), "Processor", "24L"),
});

/** Pick's A and S items keep their settings in other fields than D and I items do. */
const byStyle = (pick: string, other: string): string =>
  `IF TYPE = 'A' OR TYPE = 'S' THEN ${pick} ELSE ${other}`;

const dictionaryDictionary = (): Items => ({
  ...numbered(10, "10L"),
  "@": ["PH", "TYPE FLD CONVERSION NAME FORMAT.CODE SMV ASSOCIATION BY TYPE.CODE BY LOC.R BY NAME"],
  "@ID": data(0, "@ID", "12L"),
  FIELD: data(0, "Field", "16L"),
  F1: data(1, "TYPE/DESC", "10L"),
  LOC: data(2, "LOC", "14T"),
  "LOC.R": data(2, "LOC", "14R"),
  CNV: data(3, "CONV", "6L"),
  "D.NAME": data(4, "NAME", "12L"),
  FORMAT: data(5, "FORMAT", "6L"),
  SM: data(6, "S/M", "3L"),
  ASSOC: data(7, "ASSOC", "8L"),
  "A.NAME": data(3, "NAME", "12L"),
  "A.ASSOC": data(4, "ASSOC", "8L"),
  "A.CONV": data(7, "CONV", "6L"),
  CORREL: data(8, "CORRELATIVE", "10L"),
  "A.JUST": data(9, "JUST", "10L"),
  "A.WIDTH": data(10, "WIDTH", "10L"),
  TYPE: computed(typeIn("F1"), "TYPE", "2L"),
  "TYPE.CODE": computed("TYPE", "Type", "4L"),
  FLD: computed(byStyle("(IF F8 = '' THEN F2 ELSE F8)", "F2"), "LOC", "14T"),
  CONVERSION: computed(byStyle("F7", "F3"), "CONV", "6L"),
  NAME: computed(byStyle("F3", "F4"), "NAME", "12L", "M"),
  "FORMAT.CODE": computed(byStyle("F10 : F9", "F5"), "FORMAT", "6L"),
  SMV: computed(byStyle("''", "F6"), "S/M", "3L"),
  ASSOCIATION: computed(byStyle("F4", "F7"), "ASSOC", "8L"),
});

const accountsDictionary = (): Items => ({
  "@": ["PH", "PATH DESCR BY @ID"],
  "@ID": data(0, "Account", "16L"),
  PATH: data(1, "Pathname", "30L"),
  DESCR: data(2, "Description", "30T"),
});

/** The hashed files of QMSYS, by path. */
export const systemRecords = (): Record<string, Records> => ({
  "VOC.DIC": records(vocDictionary()),
  "DICT.DIC": records(dictionaryDictionary()),
  "ACCOUNTS.DIC": records(accountsDictionary()),
  // Filled on first use: see standard-files.ts.
  ERRMSG: [],
  "ERRMSG.DIC": [idItem("ERRMSG")],
});

/** The entries that the VOC of QMSYS has besides the usual ones. */
export const systemVoc = (): Records =>
  records({
    ACCOUNTS: ["F", "ACCOUNTS", "ACCOUNTS.DIC"],
    "VFS.SAMPLES": ["F", "@FIELDMARK/VFS", "", "", "", "R"],
  });
