const fs = require("node:fs");
const { localTime, parseMoment } = require("../../src/cli/moments");
const { sleep } = require("../../src/host/sleep");
const { prune, startArchiving, stopArchiving } = require("../../src/store/archive/control");
const { happenings } = require("../../src/store/archive/listing");
const { Standby } = require("../../src/store/archive/standby");
const { archiving } = require("../../src/store/status/archive-section");
const { flipByte, useSite } = require("./support");

const site = useSite();
beforeEach(() => {
  site.backUp("B");
  site.archive();
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
});
afterEach(() => jest.restoreAllMocks());

const problems = (name = "A") =>
  archiving({ directory: site.at(name), folder: site.at(name, ".fieldmark") }).problems;

test("a backup and the archive give every kind of change", () => {
  site.tcl(
    "A",
    "CREATE.FILE D DIRECTORY",
    "CREATE.FILE GONE DIRECTORY",
    "CREATE.FILE OLD",
    "CREATE.FILE WIPED DIRECTORY",
  );
  const said = site.run(
    "OPEN 'D' TO D ELSE ABORT",
    "OPEN 'DICT', 'F' TO DF ELSE ABORT",
    "OPEN 'WIPED' TO W ELSE ABORT",
    "WRITE 'D':@FM:1:@FM:@FM:@FM:'9L':@FM:'S' TO DF, 'NAME'; WRITE 'x' TO F, 'CLEARED'; CLEARFILE F",
    "WRITE 'one' TO F, 1; WRITE 'two' TO F, 2; DELETE F, 2; WRITE 'w' TO W, 'A'; CLEARFILE W",
    "WRITE '' TO D, 'EMPTY'; WRITE STR('x', 200000) TO D, 'BIG'; WRITE 'a' TO D, 'a/b'; WRITE 'a' TO D, 'X'; DELETE D, 'X'",
    "BEGIN TRANSACTION",
    "RECORDLOCKU F, 'T'; RECORDLOCKU D, 'T'; WRITE 't' TO F, 'T'; WRITE 't' TO D, 'T'",
    "COMMIT",
    "END TRANSACTION",
    "OPENSEQ 'D', 'SEQ' TO S ELSE NULL",
    "WRITESEQF 'first line' TO S ELSE ABORT",
    "WRITESEQF 'second line' TO S ELSE ABORT",
    "SEEK S, 2 ELSE ABORT",
    "WRITEBLK '**' TO S ELSE ABORT",
    "WEOFSEQ S; CLOSESEQ S",
    "OPENSEQ 'D', 'SEQ' APPEND TO S ELSE ABORT",
    "WRITESEQ 'more' TO S ELSE ABORT",
    "CLOSESEQ S; OSWRITE 'os' TO 'D/OS'; OSWRITE 'os' TO 'D/OS2'; OSDELETE 'D/OS2'",
    "X = OSRENAME('D/OS', 'MOVED'); X = OSPATH('NEW/DEEP', 14); X = OSPATH('MOVED', 512, 384)",
  );
  expect(said).toBe("");
  const commands = [
    "MAKE.INDEX F NAME",
    "CATALOGUE BP JOB",
    "CNAME D TO E",
    "CNAME OLD TO NEWER",
    "DELETE.FILE GONE FORCE",
  ];
  site.tcl(
    "A",
    ...commands,
    "COMO ON DIARY",
    "LIST F CSV TO OUT.CSV",
    "SELECT F",
    "SAVE.LIST L",
    "SET.TRIGGER F JOB",
  );
  site.roll("B", "R");
  expect(site.contents("R")).toEqual(site.contents("A"));
  expect(fs.readFileSync(site.at("R/E/SEQ"), "utf8")).toBe("fi**more\n");
  expect(fs.readFileSync(site.at("R/$COMO/DIARY"), "utf8")).toMatch(/saved/);
});

test("a restore stops at a number or a time, and has a history of its own", () => {
  site.write("K", "before");
  const [number, time] = [site.lastEntry(), Date.now()];
  sleep(3);
  site.tcl("A", "CLEAR.FILE DATA F");
  site.roll("B", "R1", { until: { number } });
  site.roll("B", "R2", { until: { time } });
  site.roll("B", "R3");
  expect(["R1", "R2", "R3"].map((name) => site.records(name))).toEqual([
    { K: "before" },
    { K: "before" },
    {},
  ]);
  expect(() => site.roll("B", "R4", { until: { number: number + 9 } })).toThrow(/ends at entry/);
  expect(() => site.roll("B", "R4", { until: { number: 1 } })).toThrow(/taken after that moment/);
  expect(() => startArchiving({ name: "R1", directory: site.at("R1") }, site.at("log"))).toThrow(
    /another history/,
  );
});

test("a finished command is in the archive while its session goes on", () =>
  site.session("A", (tcl) => {
    tcl("COPY FROM VOC TO F WHO");
    site.roll("B", "R");
    expect(Object.keys(site.records("R"))).toEqual(["WHO"]);
  }));

test("a missing, cut, repeated, damaged or foreign piece is named, and nothing is made", () => {
  for (const id of "XYZ") site.write(id, id.repeat(50));
  const [, , middle, last] = site.pieces();
  const faults = [
    [middle, () => fs.rmSync(middle), /is missing/],
    [last, () => fs.rmSync(last), /is missing/],
    [middle, () => fs.truncateSync(middle, 60), /cut short/],
    [last, () => fs.truncateSync(last, 60), /cut short/],
    [last, () => fs.truncateSync(last, 0), /cut short/],
    [last, () => fs.copyFileSync(middle, last), /repeated/],
    [middle, () => flipByte(middle, -40), /damaged/],
    [last, () => flipByte(last, 3), /damaged/],
    [middle, () => flipByte(middle, 10), /foreign/],
  ];
  for (const [piece, spoil, complaint] of faults) {
    const bytes = fs.readFileSync(piece);
    spoil();
    expect(() => site.roll("B", "R")).toThrow(complaint);
    expect(() => site.roll("B", "R")).toThrow(piece);
    expect(fs.readdirSync(site.root).filter((name) => name.startsWith("R"))).toEqual([]);
    fs.writeFileSync(piece, bytes);
  }
});

test("work goes on up to the bound while the archive is gone, and none of it is lost", () => {
  site.archive({ limit: 20_000 });
  fs.renameSync(site.at("log"), site.at("away"));
  expect(site.tcl("A", "COPY FROM VOC TO F WHO")).toMatch(/not reaching its archive[^]*1 record/);
  site.write("BIG", "x".repeat(30_000));
  expect(problems()).toEqual([expect.stringMatching(/is not there.*no more writes are taken/)]);
  expect(() => site.write("MORE", "")).toThrow(/waiting for the archive/);
  fs.renameSync(site.at("away"), site.at("log"));
  expect(problems()).toEqual([expect.stringMatching(/lacks the latest entries/)]);
  site.write("MORE", "");
  expect(problems()).toEqual([]);
  site.roll("B", "R");
  expect(Object.keys(site.records("R"))).toEqual(["BIG", "MORE", "WHO"]);
});

test("a time without archiving is never passed over", () => {
  stopArchiving(site.at("A"));
  site.write("K", "unarchived");
  expect(site.roll("B", "R").notices).toEqual([expect.stringMatching(/archiving was turned off/)]);
  site.archive();
  expect(() => site.roll("B", "R2")).toThrow(/does not have entries.*turned off/);
});

test("a copy of the account, or an older one in its place, does not add to the archive", () => {
  fs.cpSync(site.at("A"), site.at("COPY"), { recursive: true });
  site.write("K", "original");
  expect(site.tcl("COPY", "COPY FROM VOC TO F WHO")).toMatch(/not being archived/);
  fs.rmSync(site.at("A"), { recursive: true });
  fs.renameSync(site.at("COPY"), site.at("A"));
  site.write("L", "fork");
  site.roll("B", "R");
  expect(site.records("R")).toEqual({ K: "original" });
});

test("pruning keeps what its backup needs", () => {
  site.write("K", "1");
  site.backUp("B2");
  site.write("L", "2");
  expect(prune(site.at("log"), site.at("B2")).pieces).toBe(2);
  site.roll("B2", "R");
  expect(site.records("R")).toEqual({ K: "1", L: "2" });
  expect(() => site.roll("B", "R2")).toThrow(/pruned/);
});

test("the listing names the program, the file and the record, after the file has gone", () => {
  site.run("WRITE 'held' TO F, 'K'");
  site.tcl("A", "CLEAR.FILE DATA F", "DELETE.FILE F FORCE");
  const all = [
    ...happenings(undefined, { archive: site.at("log"), unseal: (_caption, _key, value) => value }),
  ];
  const ofFile = all.flatMap(({ program, deeds }) =>
    deeds
      .filter(({ file }) => file === "F")
      .map(({ action, id, record }) => [program, action, id, record?.()]),
  );
  expect(ofFile).toEqual([
    ["JOB", "write", "K", "held"],
    ["CLEAR.FILE", "clear", undefined, undefined],
    ["DELETE.FILE", "delete-file", undefined, undefined],
  ]);
  expect(all.at(-1).user).toBe(require("node:os").userInfo().username);
});

test("a standby follows while it is read, refuses every change, and can be promoted", () => {
  site.restore("B", "S", { standby: true });
  const standby = new Standby(site.at("S"));
  standby.follow(site.at("log"));
  site.session("S", (tcl, { store }) => {
    site.run("WRITE 'new' TO F, 'K'");
    while (standby.step());
    expect(tcl("CT F K")).toMatch(/new/);
    expect(tcl("RUN BP JOB")).toMatch(/read-only/);
    expect(tcl("DELETE BP JOB")).toMatch(/read-only/);
    expect(() => store.changeFile(site.at("S/X"), () => {})).toThrow(/standby/);
    site.write("L", "last");
    expect(standby.promote().position.number).toBe(site.lastEntry());
  });
  standby.close();
  expect(site.contents("S")).toEqual(site.contents("A"));
  expect(site.tcl("S", "DELETE F K")).toMatch(/1 record/);
  expect(() => new Standby(site.at("S"))).toThrow(/not a standby/);
});

test("an archive is no more open than its account", () => {
  fs.chmodSync(site.at("A"), 0o700);
  startArchiving(site.account, site.at("private"));
  const names = ["", ...fs.readdirSync(site.at("private"))];
  expect(names.map((name) => fs.statSync(site.at("private", name)).mode & 0o77)).toEqual([0, 0, 0, 0]);
});

test("a moment is a number, or ISO 8601", () => {
  expect(parseMoment("42")).toEqual({ number: 42 });
  for (const text of ["2026-03-14T16:00:00.25+01:00", "2026-03-14 15:00:00,250Z", "20260314T100000.25-0500"])
    expect(parseMoment(text)).toEqual({ time: Date.UTC(2026, 2, 14, 15, 0, 0, 250) });
  expect(parseMoment("2026-01-14T16:00")).toEqual({ time: new Date(2026, 0, 14, 16).getTime() });
  expect(parseMoment(localTime(1e12))).toEqual({ time: 1e12 });
  for (const text of ["2026-02-30T10:00", "four o'clock", "2026-03-14T25:00", ""])
    expect(() => parseMoment(text)).toThrow(/neither/);
});
