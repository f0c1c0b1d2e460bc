const fs = require("node:fs");
const { withDescriptor } = require("../../src/host/blocks");
const { backUpToStream } = require("../../src/store/backup/backup");
const { flipByte, useSite } = require("./support");

const site = useSite();

const stream = (name, since) =>
  withDescriptor(site.at(name), "w", (descriptor) =>
    backUpToStream(site.account, descriptor, { since: since && site.at(since) }),
  );

function makeChain() {
  site.tcl(
    "A",
    "COPY FROM VOC TO F ALL",
    "CREATE.FILE G",
    "COPY FROM VOC TO G ALL",
    "COPY FROM VOC TO BP WHO LIST SORT",
  );
  site.backUp("B0");
  site.tcl(
    "A",
    "DELETE F WHO",
    "DELETE BP WHO",
    "CLEAR.FILE DATA G",
    "CREATE.FILE D DIRECTORY",
    "COPY FROM VOC TO D CT",
  );
  site.write("NEW", "€");
  const first = site.backUp("B1", "B0");
  site.tcl(
    "A",
    "COPY FROM VOC TO F WHO",
    "DELETE F NEW",
    "DELETE.FILE G FORCE",
    "COPY FROM VOC TO BP CT,LIST OVERWRITING",
  );
  site.backUp("B2", "B1");
  return first;
}

test("a chain holds only the changes, gives the account, and is found when it has been moved and renamed", () => {
  // WHO, NEW, and D's entry in the VOC and its dictionary.
  expect(makeChain().records).toBe(4);
  expect(fs.readdirSync(site.at("B2/BP"))).toEqual(["LIST"]);
  fs.mkdirSync(site.at("far"));
  for (const name of ["B0", "B1", "B2"]) fs.renameSync(site.at(name), site.at("far", `${name}.moved`));
  site.restore("far/B2.moved", "R");
  expect(site.contents("R")).toEqual(site.contents("A"));
});

test("a link that is missing, replaced, damaged or written to is named", () => {
  makeChain();
  const refused = (pattern) => {
    expect(() => site.restore("B2", "R")).toThrow(pattern);
    expect(fs.existsSync(site.at("R"))).toBe(false);
  };
  for (const [file, at, pattern] of [
    ["B1/.fieldmark/changes", 40, /B1.*changes is damaged/],
    ["B1/.fieldmark/backup.json", 40, /manifest of the backup .*B1 is damaged/],
    ["B0/BP/SORT", 0, /B0 is damaged: BP\/SORT has changed/],
  ]) {
    flipByte(site.at(file), at);
    refused(pattern);
    flipByte(site.at(file), at);
  }
  site.tcl("B0", "DELETE F LIST");
  refused(/B0 has been written to/);
  fs.rmSync(site.at("B1"), { recursive: true });
  refused(/B1, taken at .* is missing/);
  site.backUp("B1");
  refused(/B1, taken at .* has been replaced/);
});

test("a backup of another history cannot be added to", () => {
  site.backUp("B0");
  site.restore("B0", "R");
  site.account = { name: "R", directory: site.at("R") };
  expect(() => site.backUp("B1", "B0")).toThrow(/B0 is foreign/);
});

test("a stream, full or incremental, gives the account, and rolls forward", () => {
  site.backUp("B0");
  site.archive();
  site.run("WRITE STR('long', 200000) TO F, 'K'; OSWRITE STR('file', 200000) TO 'BP/BIG'");
  fs.symlinkSync("BIG", site.at("A/BP/LINK"));
  stream("full");
  stream("changes", "B0");
  site.write("L", "later");
  for (const name of ["full", "changes"]) {
    site.roll(name, `R-${name}`);
    expect(site.contents(`R-${name}`)).toEqual(site.contents("A"));
  }
});

test("a stream that is cut, changed or doubled makes nothing", () => {
  stream("whole");
  const bytes = fs.readFileSync(site.at("whole"));
  const changed = (at) => Buffer.from(bytes.map((byte, place) => (place === at ? byte ^ 1 : byte)));
  for (const [spoilt, pattern] of [
    [bytes.subarray(0, -1), /cut short/],
    [bytes.subarray(0, 5000), /cut short/],
    [changed(11), /damaged/],
    [changed(5000), /damaged/],
    [Buffer.concat([bytes, bytes]), /more after its end/],
    [Buffer.alloc(0), /is empty/],
  ]) {
    fs.writeFileSync(site.at("bad"), spoilt);
    expect(() => site.restore("bad", "R")).toThrow(pattern);
    expect(fs.readdirSync(site.root).filter((name) => name.startsWith("R"))).toEqual([]);
  }
});
