const { library } = require("../../src/builtins/library");
const { disassemble } = require("../../src/bytecode/disassembler");
const { decodeObject, encodeObject } = require("../../src/bytecode/object-format");
const { compile } = require("../../src/compiler/compile");
const { QmError, Unwind } = require("../../src/errors/errors");
const { FM } = require("../../src/values/marks");
const { ENGINES, withAccount } = require("../support/account");
const { seeded } = require("../support/random");

const SOURCE = ["T = 'é' : @FM", "FOR I = 1 TO 2", "   T := SEQ(T)", "NEXT I", "END"];
const compiled = () => compile({ record: "SAMPLE", source: SOURCE.join(FM), library }).object;

test("object code comes back as it was stored", () => {
  expect(decodeObject(encodeObject(compiled()))).toEqual(compiled());
});

test("the listing shows each line above its instructions", () => {
  const listing = disassemble(compiled(), SOURCE).join("\n");
  expect(listing).toMatch(
    /^PROGRAM SAMPLE\nline 1: T = 'é' : @FM\n {2}0000 {2}CONSTANT +"é"\n.*CONSTANT +@FM\n/,
  );
  expect(listing).toMatch(/line 3: T := SEQ\(T\)\n.*REFER +T\n.*LOAD +T\n.*FUNCTION +SEQ \(1\)\n.*APPEND/);
});

test("object code from a newer release, or from QM, is refused by name", () => {
  const bytes = encodeObject(compiled());
  bytes.writeUInt16BE(2, 4);
  expect(() => decodeObject(bytes)).toThrow(/format 2, from a newer Fieldmark/);
  expect(() => decodeObject(Buffer.from("d\0\0\0 some other object code"))).toThrow(
    /not Fieldmark object code/,
  );
});

test("any damage to the bytes is noticed", () => {
  const { below, between } = seeded(1);
  for (let trial = 0; trial < 500; trial++) {
    const bytes = encodeObject(compiled());
    expect(() => decodeObject(bytes.subarray(0, below(bytes.length)))).toThrow(QmError);
    bytes[between(6, bytes.length - 1)] ^= between(1, 255);
    expect(() => decodeObject(bytes)).toThrow(QmError);
  }
});

test.each(ENGINES)("wrong code under a right checksum ends in a run-time error at worst (%s)", (engine) => {
  const { below, pick } = seeded(2);
  withAccount(
    ({ session }) => {
      // Wrong code may loop for ever, which the break key would end.
      session.tick = () => {
        throw new QmError("BREAK", "break");
      };
      let refused = 0;
      for (let trial = 0; trial < 200; trial++) {
        const object = compiled();
        const { code } = object.routines[0];
        code[below(code.length)] = pick([below(60), -1, 1.5, "1);throw(0", null, 1e9]);
        try {
          session.vm.call(decodeObject(encodeObject(object)));
        } catch (error) {
          expect(error instanceof QmError || error instanceof Unwind).toBe(true);
          refused++;
        }
      }
      expect(refused).toBeGreaterThan(100);
    },
    { engine },
  );
});
