const fs = require("node:fs");
const path = require("node:path");
const { CommandState } = require("../../src/session/commands/command-state");
const { isPassword, UserRegister } = require("../../src/session/accounts/user-register");
const { sharedAccount } = require("../support/commands");

const account = sharedAccount();
const hasPassword = (name, password) =>
  isPassword(new UserRegister(account.home).find(name), Buffer.from(password));
function answering(command, ...replies) {
  account.device.type(`${replies.join("\n")}\n`);
  return account.tcl(command);
}

test("keeps only a salted hash, which only the owner can read", () => {
  expect(answering("CREATE.USER Ann", "pässword", "pässword")).toBe("Created user ann, with CASE");
  answering("CREATE.USER bob ALL", "pässword", "pässword");
  const [ann, bob] = ["ann", "bob"].map((name) => path.join(account.home, "users", `${name}.json`));
  expect(fs.statSync(ann).mode & 0o777).toBe(0o600);
  const hashIn = (file) => JSON.parse(fs.readFileSync(file, "utf8")).scrypt.hash;
  expect(hashIn(ann)).not.toBe(hashIn(bob));
  expect([hasPassword("ANN", "pässword"), hasPassword("ann", "password")]).toEqual([true, false]);
});

test("changes a password only for two good replies that agree", () => {
  expect(answering("PASSWORD ann", "one", "two")).toBe("The passwords differ");
  expect(answering("PASSWORD ann", "", "")).toBe("A password must have from 1 to 32 bytes");
  expect(hasPassword("ann", "pässword")).toBe(true);
  answering("PASSWORD ann", "new", "new");
  expect(hasPassword("ann", "new")).toBe(true);
});

test("neither repeats nor remembers a password that is typed in a command", () => {
  const said = account.tcl("PASSWORD ann hunter2", "CREATE.USER cat hunter2");
  expect(said.match(/A password is asked for/g)).toHaveLength(2);
  expect(said + account.session.state(CommandState).stack).not.toMatch(/hunter2/i);
});

test("grants, lists and deletes, and refuses bad names", () => {
  account.tcl("SET.USER.ACCOUNTS ann qmsys CASE");
  expect(account.tcl("LIST.USERS")).toBe("ann  QMSYS, CASE\nbob  all accounts\n2 user(s)");
  expect(account.tcl("CREATE.USER ann")).toBe("User ann already exists");
  expect(account.tcl("CREATE.USER ../x")).toMatch(/^A user name has/);
  fs.writeFileSync(path.join(account.home, "users", "bob.json"), "{");
  expect(account.tcl("PASSWORD bob")).toMatch(/bob.json is damaged/);
  expect(account.tcl("DELETE.USER bob", "DELETE.USER bob")).toBe("Deleted user bob\nThere is no user bob");
});
