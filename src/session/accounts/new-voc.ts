// The entries that every account's VOC starts with.
import { FM } from "../../values/marks";
import { YIELDING_VERB } from "../files/voc-entries";
import { keywordSpellings } from "./keywords";
import { isReleasedVerb } from "./released-verbs";

export interface VerbNames {
  name: string;
  aliases?: readonly string[];
}

/** The QM release whose VOC this one follows. */
const RELEASE = "2.6-6";

function listing(heading: string, columns: string, selection: string): string[] {
  return ["S", `SORT VOC ${columns} WITH ${selection} ID.SUP HEADING "${heading}'G'Page 'S'"`];
}

const named = (heading: string, width = 16): string => `@ID COL.HDG "${heading}" FMT "${width}L"`;
const FILE_COLUMNS = `@ID COL.HDG "File name" FTYPE DESC DATA.NAME DICT.NAME`;
const FIRST_COMMAND = `DESC FMT "28T" F2 COL.HDG "First command" FMT "30L"`;
const EXPANSION = `DESC FMT "28T" F2 COL.HDG "Expansion" FMT "30T"`;
const target = (first: string, second: string): string =>
  `${named("Name")} DESC FMT "20T" F2 COL.HDG "${first}" FMT "18L" F3 COL.HDG "${second}" FMT "18L"`;

const listings = (): Record<string, string[]> => ({
  LISTF: listing("Files referenced by the VOC", FILE_COLUMNS, 'TYPE = "F"'),
  LISTFL: listing(
    "Files local to this account referenced by the VOC",
    FILE_COLUMNS,
    'TYPE = "F" AND NO IS.REMOTE',
  ),
  LISTFR: listing("Remote files referenced by the VOC", FILE_COLUMNS, 'TYPE = "F" AND IS.REMOTE'),
  LISTK: listing(
    "Keywords defined in the VOC",
    `${named("Keyword", 20)} DESC FMT "40T" KEYWORD.NO BY KEYWORD.NO`,
    'TYPE = "K"',
  ),
  LISTM: listing("Menus referenced by the VOC", `${named("Menu name", 24)} MENU.TITLE`, 'TYPE = "M"'),
  LISTPA: listing(
    "Paragraphs defined in the VOC",
    `${named("Paragraph name")} ${FIRST_COMMAND}`,
    'TYPE = "PA"',
  ),
  LISTPH: listing("Phrases defined in the VOC", `${named("Phrase name")} ${EXPANSION}`, 'TYPE = "PH"'),
  LISTPQ: listing("PROCs defined in the VOC", `${named("PROC name")} ${FIRST_COMMAND}`, 'TYPE = "PQ"'),
  LISTQ: listing("Indirect file pointers in the VOC", target("Account", "File"), 'TYPE = "Q"'),
  LISTR: listing("Remote items referenced in the VOC", target("File", "Record"), 'TYPE = "R"'),
  LISTS: listing("Sentences defined in the VOC", `${named("Sentence name")} ${EXPANSION}`, 'TYPE = "S"'),
  LISTV: listing(
    "Verbs defined in the VOC",
    `${named("Verb name")} DESC FMT "28T" DISPATCH PROCESSOR`,
    'TYPE = "V"',
  ),
});

const STANDARD_ENTRIES: Readonly<Record<string, string[]>> = {
  $ACC: ["F", "."],
  $COMO: ["F", "$COMO"],
  $HOLD: ["F", "$HOLD", "$HOLD.DIC"],
  $RELEASE: ["X", RELEASE],
  $SAVEDLISTS: ["F", "$SAVEDLISTS"],
  BP: ["F", "BP", "BP.DIC"],
  "DICT.DICT": ["F", "@QMSYS/DICT.DIC", "@QMSYS/DICT.DIC"],
  "EDIT.LIST": ["S", "ED $SAVEDLISTS"],
  ERRMSG: ["F", "@QMSYS/ERRMSG", "@QMSYS/ERRMSG.DIC"],
  MD: ["Q", "", "VOC"],
  "NO.GRAND.TOTAL": ["PH", `GRAND.TOTAL "'L'"`],
  "QM.ACCOUNTS": ["Q", "QMSYS", "ACCOUNTS"],
  SYSCOM: ["F", "@FIELDMARK/SYSCOM", "", "", "", "R"],
  VOC: ["F", "VOC", "@QMSYS/VOC.DIC"],
  WHERE: ["S", "DISPLAY <<@PATH>>"],
  WITHOUT: ["PH", "WITH NO"],
};

/** A word that is both a keyword and a verb, such as COUNT, has the verb's fields after the keyword's. */
export function newVoc(verbs: Iterable<VerbNames>): Map<string, string> {
  const entries = new Map(Object.entries({ ...STANDARD_ENTRIES, ...listings() }));
  for (const { name, aliases = [] } of verbs) {
    for (const id of [name, ...aliases]) entries.set(id, [isReleasedVerb(id) ? "V" : YIELDING_VERB, "IN", name]);
  }
  for (const [id, number] of keywordSpellings())
    entries.set(id, ["K", `${number}`, ...(entries.get(id) ?? [])]);
  return new Map([...entries].map(([id, fields]) => [id, fields.join(FM)]));
}
