// What a follower makes of each kind of change.
const fs = require("node:fs");
const path = require("node:path");
const { dataPath } = require("../../src/store/account");
const { CommitLog } = require("../../src/store/log/commit-log");
const { outsideSession } = require("../../src/store/log/outside-session");

const ROWS = 'SELECT id, "N" FROM "F" ORDER BY id';

function checkpointAccount(directory) {
  const log = CommitLog.open(dataPath(directory), outsideSession());
  log.upkeep.checkpoint();
  log.close();
}

module.exports = (server, { account, sql, write, load, follow, becomes, columnsOf }) => {
  afterEach(() => delete process.env.FIELDMARK_KEY_FILE);
  beforeEach(() => {
    write("DICT F", { N: "D^1^^^5R^S", V: "D^2^^^5R^M^VS" });
    write("F", { 1: "1^1]2]x", 2: "2^3" });
  });

  test("writes and deletes reach the rows, the children and the rejects, with no fresh load", async () => {
    const follower = await follow(["F"]);
    write("F", { 1: "10^7", 2: undefined, 3: "bad" });
    write("DICT F", { N: "D^1^^A new heading^9R^S" });
    await becomes(ROWS, [
      ["1", "10"],
      ["3", null],
    ]);
    expect(await sql('SELECT * FROM "F_VS"')).toEqual([["1", "1", "7"]]);
    expect(await sql("SELECT id, text FROM fieldmark_rejects")).toEqual([["3", "bad"]]);
    expect(follower.said.join()).not.toMatch("afresh");
  });

  test("a transaction larger than one COPY arrives whole, and one that is rolled back never does", async () => {
    const follower = await follow(["F"]);
    const fill = (end) =>
      `BEGIN TRANSACTION\nFOR I = 1 TO 45000 ; WRITE ${end.length} TO F, I ; NEXT I\n${end}\nEND TRANSACTION`;
    account.run(`OPEN 'F' TO F ELSE STOP\nFILELOCK F\n${fill("COMMIT")}\n${fill("ROLLBACK")}\nEND`);
    await becomes('SELECT sum("N"), count(DISTINCT xmin::text) FROM "F"', [["270000", "1"]]);
    expect(follower.said.join()).not.toMatch("afresh");
  });

  test("a NO.CASE file keeps each id's spelling, and loses the record whatever case deletes it", async () => {
    account.tcl("CREATE.FILE G NO.CASE");
    write("DICT G", { V: "D^1^^^5R^M" });
    write("G", { Abc: "1", def: "2" });
    await follow(["G"]);
    write("G", { aBC: undefined, DEF: "3" });
    await becomes('SELECT id, "V" FROM "G" FULL JOIN "G_V" USING (id)', [["def", "3"]]);
  });

  test("an encrypted file arrives as plain text, from the snapshot and from the log", async () => {
    const keyFile = (process.env.FIELDMARK_KEY_FILE = path.join(account.scratch, "key"));
    fs.writeFileSync(keyFile, `${"5a".repeat(32)}\n`, { mode: 0o600 });
    expect(account.tcl("LOGTO QMSYS", "CREATE.KEY CARDS AES128 'a phrase'", "LIST.KEYS")).toMatch(
      /CARDS +AES128/,
    );
    account.tcl("LOGTO CASE");
    expect(account.tcl("ENCRYPT.FILE F CARDS")).toMatch(/2 record/);
    await follow(["F"]);
    write("F", { 2: "20" });
    await becomes('SELECT sum("N") FROM "F"', [["21"]]);
  });

  test("it follows the dictionary", async () => {
    const follower = await follow(["F"], { computed: "all" });
    write("DICT F", { N: "D^1^D^^5R^S", V: undefined, NEXT: "I^N + 1^^^5R^S" });
    await becomes('SELECT "N", "NEXT" FROM "F" WHERE id = \'1\'', [["1968-01-01", "2"]]);
    expect(await sql(`SELECT to_regclass('"F_VS"'), (SELECT count(*) FROM fieldmark_rejects)`)).toEqual([
      [null, "0"],
    ]);
    write("DICT F", { N: "D^3^D^^5R^S" });
    await becomes('SELECT DISTINCT "N", "NEXT" FROM "F"', [[null, "1"]]);
    await follower.says(/F: loading afresh, because its columns have changed/);
  });

  test("a Pick item moves to a table of its own when it first has several values", async () => {
    write("DICT F", { P: "A^3^^^^^^^R^5" });
    await follow(["F"]);
    expect(await columnsOf("F")).toContain("P numeric");
    write("F", { 2: "2^^4]5" });
    await becomes('SELECT sum("P") FROM "F_P"', [["9"]]);
    expect(await columnsOf("F")).toEqual(["id text", "N numeric"]);
  });

  test("it follows CLEAR.FILE, and a file that is deleted and made again", async () => {
    const follower = await follow(["F"]);
    account.tcl("CLEAR.FILE F");
    write("F", { 9: "9" });
    await becomes(ROWS, [["9", "9"]]);
    expect(await sql('SELECT FROM "F_VS" UNION ALL SELECT FROM fieldmark_rejects')).toEqual([]);
    account.tcl("DELETE.FILE F FORCE NO.QUERY");
    await becomes(ROWS, []);
    await follower.says(/cleared[^]*deleted/);
    account.tcl("CREATE.FILE F");
    write("DICT F", { N: "D^1^^^5R^S" });
    write("F", { 8: "8" });
    await becomes(ROWS, [["8", "8"]]);
  });

  test("a table that is dropped is made again", async () => {
    await follow(["F"]);
    await sql('DROP TABLE "F_VS"');
    await becomes('SELECT count(*) FROM "F_VS"', [["4"]]);
    await sql("DROP TABLE fieldmark_rejects");
    await becomes("SELECT text FROM fieldmark_rejects", [["x"]]);
  });

  test("started again, it goes on from its place, or else says that the log has moved on", async () => {
    await (await follow(["F"])).stop();
    write("F", { 2: undefined });
    checkpointAccount(account.directory);
    const resumed = await follow(["F"]);
    expect([resumed.said.length, await sql(ROWS)]).toEqual([1, [["1", "1"]]]);
    await resumed.stop();

    const store = path.join(account.directory, ".fieldmark");
    const holds = fs.readdirSync(store).filter((name) => name.startsWith("follower"));
    expect(holds).toHaveLength(1);
    fs.utimesSync(path.join(store, holds[0]), 0, 0);
    write("F", { 1: "5" });
    checkpointAccount(account.directory);
    expect((await follow(["F"])).said[0]).toMatch(/F: loading afresh, because the log of .* has moved on/);
    expect(await sql(ROWS)).toEqual([["1", "5"]]);
  });

  test("a place that the log does not lead on from is not trusted", async () => {
    await (await follow(["F"])).stop();
    await sql(`UPDATE fieldmark_published SET place = place::jsonb || '{"updates": 99}'`);
    expect((await follow(["F"])).said[0]).toMatch("does not lead on");
  });

  test("a file has one publisher at a time", async () => {
    await follow(["F"]);
    await expect(load(["F"])).rejects.toThrow("Another fieldmark publish is keeping F");
    expect(await load(["VOC"])).toMatch("VOC:");
  });
};
