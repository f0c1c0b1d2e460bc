// Random sentences and PROCs must end in output or a QM message, never in a fault of Fieldmark's own.
const { Abort } = require("../../src/errors/errors");
const { sharedAccount } = require("../support/commands");
const { seeded } = require("../support/random");

const account = sharedAccount();
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 600);
/** A random PROC may well loop for ever. This stands in for the break key. */
const POLLS_ALLOWED = 300;

const FAULT = /Internal error|undefined|NaN|Invalid \w+ (length|value)|\[object/;

const VERBS = (
  "DISPLAY IF GO STOP ABORT SET LIST.VARS ALIAS OPTION HELP WHO RUN LIST.OBJECT LIST.COMMON DELETE.COMMON " +
  "CLEAR.PROMPTS DATA LOOP REPEAT * L: .L .C .A .U .D .I .R"
).split(" ");
const WORDS = (
  `1 0 -1 99999999999 a L = # < LIKE AND OR THEN EVAL + / ( ) " ' "x y" \\ @ @N @WHO @FM << >> <<C2>> <<C0-9>> ` +
  "<<L>> <<L11>> <<F(VOC,WHO,-1)>> <<F()>> <<SUBR()>> <<SYSTEM(0)>> <<@(1,2),x>> <<R,x,(>> <<>> @(1,1) _ : \xfd " +
  "constructor __proto__ ALL ON BP é 1N0X"
).split(" ");
const PROC_COMMANDS = (
  "A B BO C D DB DF DS F F; F-C F-F F-O F-R FB G GO GOSUB IF IFN IH IBH IP IN M MV MVA MVD O RI RO RSUB RTN " +
  "S SP SS STON STOFF T TR X + - [ ( 1"
).split(" ");
const PROC_WORDS = (
  `1 2 0 9999999999 A A2 A(2,3) (1N) (3) (%2) %1 %2 %%2 %0 #1 &1.2 &9 &1.0 !0 !99 E S = # < [ "a" "" , * _ ; ?P ?%1 ` +
  "VOC T ] ) B F + S3 I300 XFF %2:D: %2;MD2; O GO \xfd \\ constructor"
).split(" ");

/** Fields that start with a type run as that kind of entry. */
function expectSound(lines) {
  let polls = 0;
  account.session.vm.poll = () => {
    if (++polls > POLLS_ALLOWED) throw new Abort(2);
  };
  const output = account.tcl(lines.join("\xfe"));
  expect(FAULT.test(output) && { lines, output }).toBe(false);
}

function line(random, starts, words, glue) {
  return (
    random.pick(starts) + Array.from({ length: random.below(6) }, () => glue() + random.pick(words)).join("")
  );
}

test("sentences and paragraphs", () => {
  const random = seeded(1);
  const sentence = () => line(random, VERBS, WORDS, () => (random.chance(0.9) ? " " : ""));
  for (let round = 0; round < ROUNDS; round++) {
    const lines = Array.from({ length: random.between(1, 4) }, sentence);
    expectSound(lines);
  }
});

test("PROCs", () => {
  const random = seeded(2);
  const command = () => line(random, PROC_COMMANDS, PROC_WORDS, () => random.pick([" ", " ", "", ","]));
  for (let round = 0; round < ROUNDS * 3; round++) {
    const lines = [random.pick(["PQ 1 b", "PQN 1 b"]), "F-O 1 VOC", "C", command(), command()];
    expectSound(lines);
  }
});
