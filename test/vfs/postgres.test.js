const { spawn } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const { Abort } = require("../../src/errors/errors");
const { Status } = require("../../src/errors/status");
const { openAccount } = require("../support/account");
const { LAUNCHER } = require("../support/paths");
const { describeWithPostgres } = require("./postgres");
const { inSystem, statusOf } = require("./support");

/** Runs a command in a process of its own. `until` resolves when it has shown some text. */
function start({ home, directory }, command) {
  const env = { ...process.env, FIELDMARK_HOME: home };
  const child = spawn(process.execPath, [LAUNCHER, "-a", directory, "-c", command], {
    env,
    timeout: 60_000,
    killSignal: "SIGKILL",
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const ended = once(child, "close").then(() => output);
  async function until(text) {
    while (!output.includes(text)) {
      if (typeof (await Promise.race([once(child.stdout, "data"), ended])) === "string")
        throw new Error(output);
    }
  }
  return { child, ended, until };
}

describeWithPostgres("PostgreSQL", (server) => {
  /** Two Fieldmark homes, which have only the server in common. */
  let here, there;
  const opened = [];
  const open = ({ session }, name) => opened[opened.push(session.files.open(name)) - 1];

  function share(name) {
    expect(here.tcl(`CREATE.FILE ${name}`, `MOVE.FILE ${name} TO PG AS ${name}`)).toMatch(/Moved 0/);
    there.tcl(`ATTACH.FILE ${name} VFS:PG:${name}`);
    return [open(here, name), open(there, name)];
  }

  function defineFields(account, name) {
    const dictionary = account.session.files.open(name, { dict: true });
    dictionary.write("TAG", "D\xfe1\xfe\xfe\xfe9L\xfeM");
    dictionary.write("QTY", "D\xfe2\xfe\xfe\xfe9R\xfeS");
    dictionary.write("TWICE", "I\xfeQTY * 2\xfe\xfe\xfe9R\xfeS");
    dictionary.close();
  }

  /** A hashed file with three indices. */
  function makeStock(name, options = "") {
    here.tcl(`CREATE.FILE ${name} ${options}`);
    defineFields(here, name);
    const file = open(here, name);
    const tags = ["", "a", "a\0", "😀", "\uf8fc", "\ud800", `${"x".repeat(400)}b`, `${"x".repeat(400)}a`];
    for (let n = 0; n < 200; n++)
      file.write(
        `k${tags[n % 6].replace("\0", "")}${n}`,
        `${tags[n % 8]}\xfd${tags[n % 5]}\xfe${(n % 23) - 7.5}`,
      );
    here.tcl(`MAKE.INDEX ${name} TAG QTY TWICE`);
  }

  function contentsOf(name) {
    const file = open(here, name);
    const ranges = [
      {},
      { descending: true },
      { from: "a", after: true },
      { from: "3.5", to: "-1", descending: true },
    ];
    const indices = [...file.indices()].map(([key, index]) => [
      key,
      index.built,
      ranges.map((range) => [...index.entries(range)]),
    ]);
    return { noCase: file.noCase, trigger: file.trigger, records: [...file.records()], indices };
  }

  beforeAll(() => {
    [here, there] = [openAccount(), openAccount()];
    for (const account of [here, there]) inSystem(account, server.definition);
  });
  afterEach(() => opened.splice(0).forEach((file) => file?.close()));
  afterAll(() => [here, there].forEach((account) => account?.close()));

  describe("MOVE.FILE", () => {
    test("takes records, indices and trigger there and back, and every VOC entry follows", () => {
      makeStock("STOCK", "NO.CASE");
      here.compile("STAMP", "SUBROUTINE STAMP(MODE, ID, REC, ON.ERROR)\nREC<3> := MODE\nEND");
      here.tcl("SET.TRIGGER STOCK STAMP PRE.WRITE READ");
      here.session.files.voc.write("SYNONYM", "F\xfe./STOCK");
      const report = "LIST STOCK TWICE WITH QTY > 12 HDR.SUP";
      const before = [contentsOf("STOCK"), here.tcl(report)];
      expect(here.tcl("MOVE.FILE STOCK TO PG")).toBe(
        "Moved 200 record(s) and 3 index(es) to VFS:PG:CASE:STOCK",
      );
      expect([contentsOf("STOCK"), here.tcl(report)]).toEqual(before);
      expect(open(here, "SYNONYM").read("KA1")).toBe("a\xfda\xfe-6.5\xfe16");
      expect(here.session.store.hashedFiles(here.directory)).not.toContain("STOCK");
      expect(here.tcl("MOVE.FILE STOCK TO LOCAL")).toMatch(/^Moved 200/);
      expect([contentsOf("STOCK"), here.tcl(report)]).toEqual(before);
      expect(
        server.sql("SELECT (SELECT count(*) FROM fieldmark.records) + count(*) FROM fieldmark.entries"),
      ).toBe("0");
    });

    test("that is cut short leaves the file as it was, and can be run again", () => {
      makeStock("PARTS");
      const before = contentsOf("PARTS");
      const progress = jest.spyOn(here.session.terminal, "progress").mockImplementationOnce(server.stop);
      expect(here.tcl("MOVE.FILE PARTS TO PG")).toMatch(/connection to the PostgreSQL server PG was lost/);
      progress.mockRestore();
      expect([open(here, "PARTS").kind, contentsOf("PARTS")]).toEqual(["hashed", before]);
      server.start();
      expect(here.tcl("MOVE.FILE PARTS TO PG")).toMatch(/^Moved 200/);
      expect(contentsOf("PARTS")).toEqual(before);
    });

    test("gives way to a write or a lock, and replaces nothing", () => {
      const [, theirs] = share("BUSY");
      const progress = jest
        .spyOn(here.session.terminal, "progress")
        .mockImplementationOnce(() => theirs.write("LATE", "1"));
      expect(here.tcl("MOVE.FILE BUSY TO LOCAL")).toMatch(/was written to while it was being copied/);
      progress.mockRestore();
      theirs.lock("LATE", "shared", true);
      expect(here.tcl("MOVE.FILE BUSY TO LOCAL")).toMatch(/has a lock in VFS:PG:BUSY/);
      expect(here.tcl("CREATE.FILE OTHER", "MOVE.FILE OTHER TO PG AS BUSY")).toMatch(
        /VFS:PG:BUSY already exists/,
      );
      expect(here.tcl("MOVE.FILE VOC TO PG", "MOVE.FILE BP TO PG", "MOVE.FILE OTHER TO X")).toMatch(
        /the VOC\n.*directory.*\nX is not/,
      );
      theirs.unlock("LATE");
      expect(here.tcl("MOVE.FILE BUSY TO LOCAL")).toMatch(/^Moved 1 /);
      expect([() => theirs.write("LATER", "1"), () => theirs.read("LATE")].map(statusOf)).toEqual([
        Status.FNF,
        Status.FNF,
      ]);
    });
  });

  test("a host that already has the file open keeps up an index that another builds", () => {
    const [ours, theirs] = share("INDEXED");
    for (const account of [here, there]) defineFields(account, "INDEXED");
    for (let n = 0; n < 50; n++) theirs.write(`${n}`, "\xfe1");
    const definition = {
      definition: "I\xfeQTY * 2",
      multivalued: false,
      rightJustified: true,
      noNulls: false,
    };
    ours.design.createIndex({
      name: "TWICE",
      ...definition,
      dictionaryPath: path.join(here.directory, "INDEXED.DIC"),
    });
    ours.design.buildIndex("TWICE", () => ["0", "9"].forEach((id) => theirs.write(id, "\xfe2")));
    theirs.delete("1");
    const index = ours.indices().get("TWICE");
    expect([index.ids("4"), index.ids("2").length]).toEqual([["0", "9"], 47]);
    theirs.design.deleteIndex("TWICE");
    expect(statusOf(() => index.ids("4"))).toBe(Status.AKNF);
  });

  test("a transaction is atomic over a server's files, and is refused a local one", () => {
    const [[first], [second]] = [share("DEBITS"), share("CREDITS")];
    const { transactions } = here.session.store;
    const local = open(here, "DICT DEBITS");
    transactions.begin();
    for (const file of [first, second, local]) file.lock("A", "update", true);
    for (const file of [first, second]) file.write("A", "1");
    expect(statusOf(() => local.write("A", "1"))).toBe(Status.TXN);
    there.tcl("DELETE.FILE CREDITS FORCE");
    expect(statusOf(() => transactions.commit())).toBe(Status.FNF);
    expect([first.read("A"), local.read("A")]).toEqual([undefined, undefined]);
  });

  test("a connection that idle_session_timeout closes is made again, unless a transaction has locks", () => {
    share("IDLE");
    const connections = "SELECT count(*) FROM pg_stat_activity WHERE application_name LIKE 'fieldmark user%'";
    const awaitTimeout = () => {
      while (server.sql(connections) !== "0");
    };
    const timeOutDuringNap = (statements) => {
      here.compile("IDLING", `OPEN 'IDLE' TO F ELSE STOP\n${statements}`);
      const outside = jest.spyOn(here.session, "outside").mockImplementationOnce(awaitTimeout);
      try {
        return here.tcl("IDLING");
      } finally {
        outside.mockRestore();
      }
    };
    server.sql("ALTER DATABASE postgres SET idle_session_timeout = '1s'");
    try {
      server.cutConnections();
      expect(timeOutDuringNap("NAP 1\nWRITE 1 TO F, 'A'\nREAD R FROM F, 'A' THEN CRT R")).toBe("1");
      const transaction =
        "BEGIN TRANSACTION\nRECORDLOCKU F, 'A'\nWRITE 2 TO F, 'A'\nNAP 1\nCOMMIT\nEND TRANSACTION";
      expect(timeOutDuringNap(transaction)).toMatch(
        /was lost, and this session's locks.*idle-session timeout/,
      );
    } finally {
      server.sql("ALTER DATABASE postgres RESET idle_session_timeout");
      server.cutConnections();
    }
    expect(open(there, "IDLE").read("A")).toBe("1");
  });

  describe("a lost connection", () => {
    test("fails every statement until the program has let go of its locks", () => {
      const [ours, theirs] = share("CUT");
      ours.lock("A", "update", true);
      server.cutConnections();
      theirs.write("A", "theirs");
      const attempts = [
        () => ours.write("A", "stale"),
        () => ours.read("A"),
        () => ours.lockState("A"),
        () => ours.lock("A", "update", true),
      ];
      expect(attempts.map(statusOf)).toEqual(attempts.map(() => Status.NETWORK));
      ours.unlock("A");
      expect(ours.read("A")).toBe("theirs");
    });

    test.each([
      ["WRITE 1 TO F, 'A' ON ERROR CRT STATUS()", /^7000$/],
      ["RELEASE F, 'A' ON ERROR CRT STATUS()", /^7000$/],
      ["STOP", /was lost, and this session's locks there with it/],
    ])("is seen by %s", (statement, shown) => {
      const outside = jest.spyOn(here.session, "outside");
      here.compile("CUTTING", `OPEN 'CUT' TO F ELSE STOP\nRECORDLOCKU F, 'A'\nNAP 1\n${statement}`);
      outside.mockImplementationOnce(server.cutConnections);
      expect(here.tcl("CUTTING")).toMatch(shown);
      outside.mockRestore();
      expect(open(here, "CUT").read("A")).toBe("theirs");
    });
  });

  test("a wrong password is an error that names the server", () => {
    inSystem(
      here,
      `SET.VFS.SERVER BAD POSTGRESQL 127.0.0.1:${server.port} fieldmark wrong DATABASE postgres`,
    );
    expect(() => here.session.store.open("VFS:BAD:X")).toThrow(
      /^Cannot connect to the PostgreSQL server BAD: password auth/,
    );
  });

  test("the break key ends a wait for a lock, and costs no other lock", () => {
    const [ours, theirs] = share("WAITED");
    theirs.lock("A", "update", true);
    ours.lock("B", "update", true);
    const tick = jest.spyOn(here.session, "tick").mockImplementationOnce(() => {
      throw new Abort(2);
    });
    expect(statusOf(() => ours.lock("A", "update", true))).toBeInstanceOf(Abort);
    tick.mockRestore();
    theirs.unlock("A");
    expect([ours.lockState("A").state, theirs.lockState("A").state, theirs.lockState("B").state]).toEqual([
      0, 0, -2,
    ]);
  });

  test("a deadlock between hosts is an exception for one of them", async () => {
    share("KNOT");
    const tie = (account, mine, yours) => {
      account.compile(
        "TIE",
        `OPEN 'KNOT' TO F ELSE STOP
        RECORDLOCKU F, '${mine}'
        LOOP WHILE RECORDLOCKED(F, '${yours}') = 0 DO NAP 5 REPEAT
        TRY
           RECORDLOCKU F, '${yours}' ; CRT 'got it'
        CATCH SYS.LOCKS.DEADLOCK
           CRT 'deadlock'
        END`,
      );
      return start(account, "TIE").ended;
    };
    expect((await Promise.all([tie(here, "A", "B"), tie(there, "B", "A")])).sort()).toEqual([
      "deadlock\n",
      "got it\n",
    ]);
  });

  test("two homes update one counter and lose nothing, though one is killed midway", async () => {
    const [counter] = share("COUNTER");
    const count = (name, times) => `
      OPEN 'COUNTER' TO F ELSE STOP
      FOR I = 1 TO ${times}
         BEGIN TRANSACTION
            READU N FROM F, 'TOTAL' ELSE N = 0
            WRITE N + 1 TO F, 'TOTAL'
            RECORDLOCKU F, '${name}' : I
            WRITE N + 1 TO F, '${name}' : I
            COMMIT
         END TRANSACTION
         CRT 'done ' : I : '.'
         IF I = 1 THEN LOOP UNTIL TRANS('COUNTER', 'TOTAL', 1, 'X') > 1 DO NAP 5 REPEAT
         NAP 1
      NEXT I`;
    here.compile("TALLY", count("H", 150));
    there.compile("TALLY", count("T", 1e6));
    const [survivor, victim] = [start(here, "TALLY"), start(there, "TALLY")];
    await victim.until("done 40.").finally(() => victim.child.kill("SIGKILL"));
    const told = (await victim.ended).match(/done/g).length;
    expect(await survivor.ended).toMatch(/done 150\.\n$/);
    const { TOTAL, ...receipts } = Object.fromEntries(counter.records());
    const numbers = Object.values(receipts).map(Number);
    expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: TOTAL }, (_, at) => at + 1));
    expect(numbers.length).toBeGreaterThanOrEqual(150 + told);
    expect(counter.lock("TOTAL", "update", true)).toBe(0);
  });
});
