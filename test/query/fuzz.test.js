const { runQuery } = require("../../src/query/run-query");
const { CommandError } = require("../../src/errors/command-error");
const { QmError, Unwind } = require("../../src/errors/errors");
const { seeded } = require("../support/random");
const { ITEMS, queryAccount, RECORDS } = require("./support");

const account = queryAccount();

const FIELDS = [...Object.keys(ITEMS), "@ID", "F2", "WORTH", "PICK", "LINK%NAME", 'EVAL "QTY * 2"'];
const VALUES = [
  '"P2"',
  "5",
  "0",
  '""',
  `"'V'"`,
  `"'BPN'"`,
  '"3R"',
  '"0L"',
  '"MD2"',
  '"..."',
  "A",
  '"[a]"',
  `"it's"`,
];
const BEFORE_FIELD =
  "WITH,WHEN,WITH NO,WITH EVERY,AND,OR,BY,BY.DSND,BY.EXP,TOTAL,AVG,MAX,MIN,ENUM,PCT,CUMULATIVE,CALC,BREAK.ON,BREAK.SUP,SAVING,DISPLAY.LIKE,ASSOC.WITH,=,".split(
    ",",
  );
const BEFORE_VALUE =
  "= # < >= BETWEEN LIKE SAID FMT CONV COL.HDG HEADING FOOTING GRAND.TOTAL BREAK.ON SAMPLE SAMPLED MARGIN COL.SPACES DELIMITER ASSOC AS FROM EVAL ELEMENT".split(
    " ",
  );
const ALONE =
  "( ) , DET.SUP ID.SUP ID.ONLY VERT DBL.SPC CSV JSON NEW.PAGE NO.PAGE NO.SPLIT REPEATING FORCE NO.NULLS NO.CASE MULTI.VALUE SINGLE.VALUE ABSENT.NULL COL.HDG.ID LOOP".split(
    " ",
  );
const OPTIONS = [
  "PICK.BREAKPOINT",
  "PICK.WILDCARD",
  "PICK.GRAND.TOTAL",
  "PICK.EXPLODE",
  "QUALIFIED.DISPLAY",
  "ASSOC.UNASSOC.MV",
];
const ACTIONS = ["list", "list", "list", "sum", "count", "select", "items", "labels"];

beforeAll(() => {
  const extras = {
    WORTH: "I|TOTAL(QTY) * 2|MD1|Worth|7R|M|LINES",
    PICK: "A|4|Pick|||||F;4;S|R|5",
    LINK: "L|@ID|F",
  };
  account.create("F", { ...ITEMS, ...extras, LOOP: "PH|LOOP", "@LABEL": "X|2|2|9|2|0|1|1|0" }, RECORDS);
  account.tcl("TERM 60,12");
});

/** Gives true if the sentence ran. Whatever else happens must be an error meant for users. */
function attempt(action, words) {
  const { session } = account;
  try {
    runQuery(session, { action, sortsById: false, sentence: words, words });
    return true;
  } catch (error) {
    if ([CommandError, QmError, Unwind].some((type) => error instanceof type)) return false;
    throw new Error(`${action} ${words} with ${[...session.options]}\n${error.stack}`, { cause: error });
  } finally {
    session.lists.clear(0);
    account.tcl();
  }
}

test.each([1, 2])("random sentences run or are refused (seed %i)", (seed) => {
  const random = seeded(seed);
  const clauses = [
    () => `${random.pick(BEFORE_FIELD)} ${random.pick(FIELDS)}`,
    () => `${random.pick(BEFORE_FIELD)} ${random.pick(FIELDS)}`,
    () => `${random.pick(BEFORE_VALUE)} ${random.pick(VALUES)}`,
    () => random.pick(ALONE),
  ];
  let ran = 0;
  for (let round = 0; round < 500; round++) {
    account.session.options.clear();
    account.session.options.add(random.pick(OPTIONS));
    const words = Array.from({ length: random.between(1, 6) }, () => random.pick(clauses)());
    // Ids that are on file keep a stray word from leaving nothing to report.
    if (attempt(random.pick(ACTIONS), `F A B C ${words.join(" ")}`)) ran++;
  }
  expect(ran).toBeGreaterThan(200);
});

test("random correlatives compile or are refused", () => {
  const random = seeded(3);
  const pieces = [
    "4",
    "4R",
    "2",
    '"2"',
    "C3",
    ";",
    ";",
    ";",
    "+",
    "/",
    ":",
    "(",
    ")",
    "[",
    "]",
    ",",
    "P",
    "S",
    "R",
    "_",
    "N(QTY)",
    "(MD1)",
    "IF ",
    " THEN ",
    "LPV",
    "'",
    "~",
  ];
  let ran = 0;
  for (let round = 0; round < 300; round++) {
    const code =
      random.pick(["A;", "F;"]) +
      Array.from({ length: random.between(1, 6) }, () => random.pick(pieces)).join("");
    account.fill("DICT F", { X: `A|4|X|||||${code}|L|9` });
    if (attempt("list", "F X")) ran++;
  }
  expect(ran).toBeGreaterThan(10);
});
