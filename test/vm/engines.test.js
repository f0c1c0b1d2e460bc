const { openAccount, withAccount } = require("../support/account");
const { seeded } = require("../support/random");
const { randomProgram } = require("./random-programs");

const SEEDS = Number(process.env.FUZZ_SEEDS ?? 30);

describe("random programs", () => {
  let accounts;
  beforeAll(() => (accounts = ["interpret", "translate", "auto"].map((engine) => openAccount({ engine }))));
  afterAll(() => accounts.forEach((account) => account.close()));

  // The longer programs are translated as several regions; the shorter run until they are hot.
  test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
    "give the same output on every engine (seed %i)",
    (seed) => {
      const source = seed % 3 === 0 ? randomProgram(seed, 60, 3) : randomProgram(seed, 8, 80);
      const [interpreted, ...others] = accounts.map((account) => account.run(source));
      expect(interpreted).toContain("|");
      expect(interpreted).not.toContain("Internal error");
      for (const output of others) expect(output).toBe(interpreted);
    },
  );
});

test.each(["translate", "auto"])("a hot loop's number may turn into text and back (%s)", (engine) => {
  const source = `X = 0 ; TOTAL = 0
FOR I = 1 TO 20000
   X = (IF MOD(I, 500) = 0 THEN '007' ELSE I)
   TOTAL += LEN(X : '')
   IF I = 15000 THEN I = '17000'
NEXT I
CRT TOTAL : ' ' : X : ' ' : I
END`;
  const outputOn = (name) => withAccount((account) => account.run(source), { engine: name });
  expect(outputOn(engine)).toBe(outputOn("interpret"));
  expect(outputOn(engine)).toMatch(/^\d+ 007 20000$/);
});

test("SUM of a product, which the translator fuses, gives what it does when the product is made first", () => {
  const { pick, between } = seeded(1);
  const element = () =>
    pick(["''", "0", "7", "12", "'007'", "3", "-4", "1.23456", "-0.333", "' 5'", "99999999999"]);
  const list = (count) => Array.from({ length: count }, element).join(pick([":@VM:", ":@VM:", ":@FM:"]));
  const lines = Array.from({ length: 300 }, () => {
    const count = between(1, 3);
    const b = pick([list(count), list(count), list(count + 1), `REUSE(${element()})`]);
    return `A = ${list(count)} ; P = A * (${b}) ; CRT SUM(A * (${b})) : '=' : SUM(P)`;
  });
  const sums = withAccount((account) => account.run(lines.join("\n")), { engine: "translate" }).split("\n");
  expect(sums).toHaveLength(300);
  expect(sums.filter((line) => !/^(.+)=\1$/.test(line))).toEqual([]);
});
