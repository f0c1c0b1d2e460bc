// Ideas that several verbs and statements share.
import type { Topic } from "./topic";

const topic = (names: string, syntax: string, page: string, doc: string): Topic => {
  const [name = "", ...aliases] = names.split(" ");
  return { name, aliases, syntax, doc: `${doc} The manual has more in ${page}.md.`, examples: [] };
};

export const subjects = (): Topic[] => [
  topic(
    "TRIGGERS TRIGGER",
    "SUBROUTINE name(mode, id, record, on.error {, file})",
    "sharing",
    "A trigger is a catalogued subroutine that is called when a record of a hashed file is read, written or deleted, or the file is cleared. SET.TRIGGER sets it. It may change the record, or refuse the change by setting @TRIGGER.RETURN.CODE to 1.",
  ),
  topic(
    "INDEXES",
    "MAKE.INDEX file field...",
    "sharing",
    "An alternate key index finds records by a dictionary item's value. Every write keeps it up to date, and queries use it by themselves: EXPLAIN shows when. Programs use SELECTINDEX.",
  ),
  topic(
    "LOCKS",
    "READU record FROM file, id {LOCKED ...} THEN ... ELSE ...",
    "sharing",
    "READU takes a record's update lock, which WRITE, DELETE or RELEASE frees. READL takes a shared lock, and FILELOCK the whole file. Without a LOCKED clause a program waits its turn. LIST.READU shows who holds what. A deadlock is thrown as the exception SYS.LOCKS.DEADLOCK.",
  ),
  topic(
    "TRANSACTIONS",
    "BEGIN TRANSACTION ... COMMIT ... END TRANSACTION",
    "sharing",
    "The writes of a transaction are stored together at COMMIT, or not at all. Each record must be locked before it is changed.",
  ),
  topic(
    "DICTIONARIES DICTIONARY",
    "LIST DICT file",
    "dictionaries",
    "A file's dictionary names its fields for queries. An item's fields are its type, location, conversion, heading, format, S or M for single or multivalued, and association. The location of a D item is a field number, and that of an I item an expression. A PH item is a phrase.",
  ),
  topic(
    "VOC",
    "CT VOC name",
    "tcl",
    "The VOC gives meaning to the words of a command. Field 1 of an entry is its type: V verb, K keyword, F file, Q pointer to a file, S sentence, PA paragraph, PQ PROC, PH phrase, M menu, R remote entry, or X for anything else.",
  ),
  topic(
    "MARKS",
    "record<field {, value {, subvalue}}>",
    "tutorial",
    "A record is a dynamic array: text that field marks (@FM) divide into fields, value marks (@VM) into values, and subvalue marks (@SM) into subvalues.",
  ),
  topic(
    "FORMATS",
    "{width}{fill}justification{places{scale}}{codes}{mask}",
    "conversions",
    "A format lays a value out, in FMT or a dictionary item. The justification is L left, R right, C centred or T broken at spaces. The codes include $ for currency, a comma for thousands and Z to hide zero. In a mask, # is a place: L#3-#4 gives 555-0101.",
  ),
  topic(
    "PATTERNS",
    "text MATCHES pattern",
    "conversions",
    "In a pattern, 3N is three digits, 3A three letters and 3X any three characters. A count of 0 is any number, 2-4 is a range, and ... is anything. Quoted text is itself.",
  ),
  topic(
    "TESTING !ASSERT !ASSERT.EQUAL !ASSERT.CONTAINS !SKIP.TEST",
    "CALL !ASSERT(condition {, note})\nCALL !ASSERT.EQUAL(got, expected {, note})\nCALL !ASSERT.CONTAINS(got, part {, note})\nCALL !SKIP.TEST(reason)",
    "testing",
    "At the shell, fieldmark test runs each program of the file TESTS on a scratch copy of the account.",
  ),
  topic(
    "GIT",
    "fieldmark describe\nfieldmark build",
    "git",
    "At the shell, the first writes the VOC, dictionaries, indices, triggers and catalogue as text for version control. The second makes an account from a clone, or brings one up to date.",
  ),
];
