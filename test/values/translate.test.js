const { downcase, upcase } = require("../../src/values/characters/letter-case");
const { FM, VM } = require("../../src/values/marks");
const { convertCharacters } = require("../../src/values/text/characters");
const { seeded } = require("../support/random");

test("CONVERT changes each character as its first place in the list says, in text of any length", () => {
  const { below, pick } = seeded(1);
  const textOf = (length) =>
    Array.from({ length }, () => pick(["a", "b", "\0", FM, "é", "\u0161", "\u01fe", "\uffff"])).join("");
  for (let round = 0; round < 300; round++) {
    const [text, from, to] = [textOf(pick([0, 9, 1024, 2500])), textOf(below(4)), textOf(below(4))];
    const expected = text.replace(/[^]/g, (character) =>
      from.includes(character) ? to.charAt(from.indexOf(character)) : character,
    );
    expect(convertCharacters(text, from, to)).toBe(expected);
  }
});

test.each([
  [`ab${FM}Cd${VM}`, `AB${FM}CD${VM}`, `ab${FM}cd${VM}`],
  [`é${FM}É`, `É${FM}É`, `é${FM}é`],
  ["Straße", "STRAßE", "straße"],
])("a change of case leaves marks and lengths alone: %s", (text, upper, lower) => {
  expect([upcase(text), downcase(text)]).toEqual([upper, lower]);
});
