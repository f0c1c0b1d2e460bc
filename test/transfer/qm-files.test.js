const fs = require("node:fs");
const path = require("node:path");
const { using } = require("../../src/transfer/account-work");
const { QmHashedFile } = require("../../src/transfer/qm/hashed-file");
const { FileError } = require("../../src/errors/errors");
const { makeScratch } = require("../support/paths");
const { seeded } = require("../support/random");
const { writeQmFile } = require("./qm-writer");
const { FIXTURES, spoil } = require("./support");

const sample = (name) => path.join(FIXTURES, "qm", name);
const read = (directory) => using(new QmHashedFile(directory), (file) => Object.fromEntries(file.records()));

/** OpenQM 2.6-6 wrote sixty records by this rule to each sample, and then deleted every third. */
const expected = {};
for (let number = 1; number <= 60; number++) {
  const length = number % 20 === 1 ? 1000 + number * 30 : (number * 37) % 150;
  const codes = Array.from({ length }, (_, at) => (number + (at + 1) * 7) % 256);
  if (number % 3 !== 0) expected[`K${number}`] = String.fromCharCode(...codes);
}

let scratch;
beforeEach(() => (scratch = makeScratch()));
afterEach(() => fs.rmSync(scratch, { recursive: true }));

test.each(["V0", "V1", "V2"])("every byte of %s is read, from overflow and large records too", (name) => {
  expect(read(sample(name))).toEqual(expected);
});

test.each([false, true])("big-endian: %s", (bigEndian) => {
  writeQmFile(scratch, expected, { bigEndian, trigger: "GUARD" });
  expect(read(scratch)).toEqual(expected);
  using(new QmHashedFile(scratch), (file) =>
    expect([file.statedCount, file.trigger]).toEqual([40, { name: "GUARD", modes: 3 }]),
  );
});

test("an index gives its dictionary item, however long, without QM's object code", () => {
  using(new QmHashedFile(sample("V2")), (file) => {
    expect(file.noCase).toBe(true);
    expect(file.indexSubfiles.map((number) => file.index(number))).toMatchObject([
      {
        name: "SIZE",
        noNulls: true,
        definition: `I\xfeLEN(@RECORD)${" + 0".repeat(150)}\xfe\xfeSize\xfe6R\xfeS`,
      },
    ]);
  });
});

test.each([
  ["~0", 100, /cut short in its header/],
  ["~0", 3000, /cut short in the middle of a block/],
  ["~0", 3072, /cut short: block 3/],
  ["~1", 2048, /cut short: block/],
])("%s cut to %i bytes is refused", (subfile, length, message) => {
  fs.cpSync(sample("V2"), scratch, { recursive: true });
  fs.truncateSync(path.join(scratch, subfile), length);
  expect(() => read(scratch)).toThrow(message);
});

test("a chain that loops is refused", () => {
  writeQmFile(scratch, { A: "a".repeat(500), B: "b".repeat(550) });
  const overflow = fs.readFileSync(path.join(scratch, "~1"));
  overflow.writeUInt32LE(1, 1024);
  fs.writeFileSync(path.join(scratch, "~1"), overflow);
  expect(() => read(scratch)).toThrow("two links lead to block 1");
});

test("a damaged file is read or refused, and nothing else", () => {
  const random = seeded(7);
  const nearHeader = (length) => random.below(length / 1024) * 1024 + random.below(48);
  let refused = 0;
  for (const name of ["V0", "V1", "V2"]) {
    fs.cpSync(sample(name), scratch, { recursive: true });
    for (let round = 0; round < 300; round++) {
      const subfile = random.pick(fs.readdirSync(sample(name)));
      const original = fs.readFileSync(path.join(sample(name), subfile));
      fs.writeFileSync(path.join(scratch, subfile), spoil(random, original, nearHeader));
      try {
        using(new QmHashedFile(scratch), (file) => [
          ...file.records(),
          file.trigger,
          file.statedCount,
          file.indexSubfiles.map((number) => file.index(number)),
        ]);
      } catch (error) {
        expect(error).toBeInstanceOf(FileError);
        refused++;
      }
      fs.writeFileSync(path.join(scratch, subfile), original);
    }
  }
  expect(refused).toBeGreaterThan(200);
});
