const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { sharedAccount } = require("../support/commands");

const account = sharedAccount();

test("BLOCK.TERM draws large letters", () => {
  expect(account.tcl("BLOCK.TERM l1").replace(/^ +/gm, "").split("\n")).toEqual([
    "L        1",
    "L       11",
    ...Array(4).fill("L        1"),
    "LLLLL   111",
  ]);
});

test("MESSAGE reaches another user, without its control codes", () => {
  const other = login({ directory: account.directory, home: account.home, device: new MemoryDevice() });
  expect(account.tcl("MESSAGE ALL hello\x1bthere", "MESSAGE 999 hello")).toBe("User 999 is not logged in");
  expect(other.store.users.take("notice").map(({ text }) => text)).toEqual([
    expect.stringMatching(/: hello there$/),
  ]);
  other.close();
});

test("SET and IF leave the last verb's return code alone", () => {
  expect(
    account.entry(
      'PA|COUNT VOC WITH @ID = "WHO" "SET"|SET A 1|IF 1 = 2 THEN STOP|DISPLAY <<@SYSTEM.RETURN.CODE>>',
    ),
  ).toMatch(/\n2$/);
});

test("no two verbs share a name", () => {
  const names = account.session.commands.verbs.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});
