// Every example that HELP shows for a verb succeeds, in a DEMO account of its own.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { allVerbTopics } = require("../../src/login/verbs");
const { untilLogout } = require("../../src/login");
const { isDocumented } = require("../../tcl/help");
const { Conversation, openSandbox } = require("../docs/sandbox");
const { LAUNCHER } = require("../support/paths");
const { eventually } = require("../support/terminal");
const { describeWithPostgres } = require("../vfs/postgres");
const { workbook } = require("../workbook/support");

const savedList = (name) => ["SELECT ORDERS", `SAVE.LIST ${name}`];
const OVERDUE = { before: savedList("OVERDUE") };
const TWO_LISTS = { before: [...savedList("OVERDUE"), ...savedList("LOCAL")] };
const INDEXED = { before: ["CREATE.INDEX ORDERS CUSTOMER"] };
const TAPE = "SET.DEVICE /tmp/sales.tape";
const DUMPED = { before: [TAPE, "T.DUMP ORDERS", "T.REW"] };
const SALES = ["CREATE.ACCOUNT SALES /srv/SALES NO.QUERY"];
const SAVED = [...SALES, TAPE, "ACCOUNT.SAVE SALES", "T.REW"];
const WITHOUT_SALES = { before: [...SAVED, "DELETE.ACCOUNT SALES", "Y"] };
const PASSWORDS = ["seagrass-42", "seagrass-42"];
const USER = [...SALES, "CREATE.USER webshop SALES", ...PASSWORDS];
const LABELS = { replies: ["2", "4", "30", "2", "0", "2", "1", "N"] };
const PRICE_LIST = { "PRICE.LIST": `SUBROUTINE PRICE.LIST(${[..."ABCDEFGHIJKLMNOPQR"]})\nRETURN` };
const SERVER = ["LOGTO QMSYS", "SET.VFS.SERVER BOOKS POSTGRESQL 127.0.0.1 fieldmark secret"];

/**
 * What an example takes for granted, by its verb. Most take nothing.
 * programs: catalogued first. files: written first. before: commands, and their replies. replies: to the example.
 * paragraph: the lines that follow it in one. keys: typed at a terminal. aborts: what it is meant to abort with.
 * hasCompany: another user is logged in, whose number takes the place of the 4.
 */
const VAULT = ["LOGTO QMSYS", "CONFIG KEYFILE /srv/old.key"];
const KEY = [...VAULT, "CREATE.KEY CARDS AES256 secret"];

const CONTEXTS = {
  "CREATE.KEY": { before: VAULT, replies: ["secret"] },
  "DELETE.KEY": { before: KEY },
  "GRANT.KEY": { before: KEY },
  "REVOKE.KEY": { before: KEY },
  "RESET.MASTER.KEY": { before: [...KEY, "CONFIG KEYFILE /srv/new.key"] },
  "ENCRYPT.FILE": { before: [...KEY, "LOGTO DEMO"] },
  MESSAGE: { hasCompany: true },
  GO: { paragraph: ["FINISH: DISPLAY Done"] },
  ABORT: { aborts: "The ledger does not balance" },
  SET: { before: ["SET PASS 1"] },
  "GET.STACK": { before: ["SAVE.STACK MONDAY"] },
  RUN: { replies: ["1004"] },
  DEBUG: { replies: ["RUN", "1004"] },
  "DELETE.CATALOGUE": { before: ["CATALOGUE BP INVOICE"] },
  PDEBUG: { replies: ["RUN", "1004"] },
  PROFILE: { replies: ["1004"] },
  "FIND.PROGRAM": { before: ["CATALOGUE BP INVOICE"] },
  "SORT.LIST": OVERDUE,
  "MOVE.LIST": { before: ["SELECT ORDERS TO 3"] },
  "SHOW.LIST": { before: ["SELECT ORDERS"], replies: ["Q"] },
  "EXECUTE.LIST": { before: ["SELECT VOC 'ORDERS'"] },
  "DELETE.COMMON": { programs: { SHARE: "COMMON /FILES/ F" }, before: ["SHARE"] },
  "DELETE.FILE": { before: ["CREATE.FILE SUPPLIERS"] },
  DELETE: { before: ["COPY FROM VOC TO $HOLD WHERE,OLD.REPORT"] },
  "DELETE.ACCOUNT": { before: ["CREATE.ACCOUNT TRAINING /srv/TRAINING NO.QUERY"], replies: ["Y"] },
  "SAVE.LIST": { before: ["SELECT ORDERS"] },
  "GET.LIST": OVERDUE,
  "COPY.LIST": OVERDUE,
  "DELETE.LIST": OVERDUE,
  "FORM.LIST": OVERDUE,
  NSELECT: { before: ["SELECT ORDERS"] },
  "MERGE.LIST": { before: ["SELECT ORDERS TO 1", "SELECT STOCK TO 2"] },
  "LIST.UNION": TWO_LISTS,
  "LIST.INTER": TWO_LISTS,
  "LIST.DIFF": TWO_LISTS,
  "LIST.LABEL": LABELS,
  "SORT.LABEL": LABELS,
  REFORMAT: { before: ["CREATE.FILE NAMES"] },
  SREFORMAT: { before: ["CREATE.FILE NAMES"] },
  SEARCH: { replies: ["invoice", ""] },
  SHOW: { keys: "Q\r" },
  GENERATE: { replies: ["D", "ORD"] },
  "BUILD.INDEX": INDEXED,
  "DELETE.INDEX": INDEXED,
  "LIST.INDEX": INDEXED,
  "SET.TRIGGER": {
    programs: { "CHECK.ORDER": "SUBROUTINE CHECK.ORDER(MODE, ID, RECORD, ON.ERROR)\nRETURN" },
  },
  UNLOCK: { hasCompany: true },
  "CLEAR.LOCKS": { before: ["LOCK 5"] },
  PHANTOM: { programs: { "MONTH.END": "CRT 1" } },
  PDUMP: { hasCompany: true },
  LOGOUT: { hasCompany: true },
  PAUSE: { replies: [""] },
  SPOOL: { before: ["COPY FROM VOC TO $HOLD WHERE,REPORT"] },
  ED: { replies: ["Q"] },
  MODIFY: { keys: "Q\r" },
  "SP.VIEW": { before: ["COPY FROM VOC TO $HOLD WHERE,P0"] },
  SED: { keys: "\x18\x03" },
  "IMPORT.CSV": { files: { "/tmp/customers.csv": "Customer,NAME,SINCE\nC200,Tern Marine,14/03/2024\n" } },
  "IMPORT.XLSX": {
    files: {
      "/tmp/prices.xlsx": workbook({
        Spring: [
          ["Part", "PRICE"],
          ["P01", 33.5],
        ],
      }),
    },
  },
  "IMPORT.JSONL": { before: ["EXPORT.JSONL ORDERS /tmp/orders.jsonl"] },
  ...Object.fromEntries(
    "T.DET T.REW T.FWD T.EOD T.WEOF T.RDLBL T.READ T.STAT T.DUMP T.LOAD ACCOUNT.SAVE FILE.SAVE"
      .split(" ")
      .map((name) => [name, DUMPED]),
  ),
  "SEL.RESTORE": {
    before: [TAPE, "ACCOUNT.SAVE DEMO", "T.REW", "DELETE ORDERS 1001"],
    replies: ["DEMO", "ORDERS"],
  },
  "ACCOUNT.RESTORE": WITHOUT_SALES,
  "RESTORE.ACCOUNTS": { before: [...SALES, TAPE, "FILE.SAVE SALES", "T.REW", "DELETE.ACCOUNT SALES", "Y"] },
  "FIND.ACCOUNT": { before: [...SALES, TAPE, "FILE.SAVE SALES", "T.REW"] },
  "HTTP.PUBLISH": { programs: PRICE_LIST },
  "HTTP.UNPUBLISH": { programs: PRICE_LIST, before: ["HTTP.PUBLISH PRICE.LIST"] },
  "CREATE.USER": { before: SALES, replies: PASSWORDS },
  PASSWORD: { before: USER, replies: PASSWORDS },
  "SET.USER.ACCOUNTS": { before: [...USER, "CREATE.ACCOUNT STOCK /srv/STOCK NO.QUERY"] },
  "DELETE.USER": { before: USER },
  // Defining a server does not connect to it.
  "SET.VFS.SERVER": { before: ["LOGTO QMSYS"], replies: ["secret"] },
  "DELETE.SERVER": { before: SERVER },
};

const NEED_POSTGRES = ["MOVE.FILE", "ATTACH.FILE"];
const VERBS = Object.values(allVerbTopics).flat().filter(isDocumented);

let sandbox;
beforeAll(() => (sandbox = openSandbox()));
afterAll(() => sandbox.remove());

/** A terminal at which the keys are typed once something waits for them. */
class Keyboard extends Conversation {
  interactive = true;
  answersByLine = false;
  size = () => ({ columns: 80, rows: 24 });

  constructor(keys) {
    super();
    this.keys = [Buffer.from(keys)];
  }

  read(timeoutMs) {
    return timeoutMs === 0 ? "timeout" : (this.keys.shift() ?? "end");
  }
}

function othersOf({ store }) {
  store.refresh();
  return store.users.all().filter(({ number }) => number !== store.users.self.number);
}

function prepare({ session, runAll }, { programs = {}, files = {}, before = [] }) {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(sandbox.inside(name), text);
  for (const [id, source] of Object.entries(programs)) {
    fs.writeFileSync(path.join(session.account.directory, "BP", id), `${source}\nEND\n`);
    runAll([`BASIC BP ${id}`, `CATALOGUE BP ${id}`]);
  }
  runAll(before);
}

function check({ session, run }, example, { replies = [], paragraph, aborts }) {
  if (paragraph) session.files.voc.write("EXAMPLE", ["PA", example, ...paragraph].join("\xfe"));
  const unread = [...replies];
  let outcome = { succeeded: true, shown: "" };
  const stayed = untilLogout(() => (outcome = run(paragraph ? "EXAMPLE" : example, () => unread.shift())));
  expect(stayed).toBe(example !== "OFF");
  if (aborts) return expect(outcome).toEqual({ succeeded: false, shown: aborts });
  if (!outcome.succeeded) throw new Error(outcome.shown);
  // A query takes a field that the file lacks for an id.
  expect(outcome.shown).not.toMatch(/' not found/);
  expect(unread).toEqual([]);
}

async function runExample(example, context = {}) {
  sandbox.reset();
  const env = { ...process.env, FIELDMARK_HOME: sandbox.home };
  const company =
    context.hasCompany && spawn(process.execPath, [LAUNCHER, "-a", "DEMO", "-c", "SLEEP 60"], { env });
  const umask = process.umask();
  try {
    sandbox.withSession(
      (tcl) => {
        prepare(tcl, context);
        const other = company && eventually(() => othersOf(tcl.session)[0]);
        check(tcl, other ? example.replace("4", other.number) : example, context);
        // A phantom must end before its account is removed.
        if (!company) eventually(() => othersOf(tcl.session).length === 0);
      },
      context.keys ? new Keyboard(context.keys) : new Conversation(),
    );
  } finally {
    process.umask(umask);
    if (company && company.kill()) await once(company, "close");
  }
}

test("every verb has an example", () =>
  expect(VERBS.filter(({ example }) => !example).map(({ name }) => name)).toEqual([]));

for (const { name, example } of VERBS) {
  if (example && !NEED_POSTGRES.includes(name)) test(example, () => runExample(example, CONTEXTS[name]));
}

describeWithPostgres("with a server", (server) => {
  const exampleOf = (verb) => VERBS.find(({ name }) => name === verb).example;
  const defined = () => ["LOGTO QMSYS", server.definition.replace(" PG ", " BOOKS "), "LOGTO DEMO"];

  test("MOVE.FILE", () => runExample(exampleOf("MOVE.FILE"), { before: defined() }));

  test("ATTACH.FILE", () => {
    const moved = [...SALES, "LOGTO SALES", "CREATE.FILE ORDERS", "MOVE.FILE ORDERS TO BOOKS"];
    const elsewhere = ["CREATE.ACCOUNT SHOP /srv/SHOP NO.QUERY", "LOGTO SHOP"];
    return runExample(exampleOf("ATTACH.FILE"), { before: [...defined(), ...moved, ...elsewhere] });
  });
});
