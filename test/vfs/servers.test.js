const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { ServerRegister } = require("../../src/session/vfs/servers");
const { runPrompt } = require("../../tcl/prompt");
const { withoutPassword } = require("../../tcl/verbs/network/vfs-password");
const { sharedAccount } = require("../support/commands");
const { inSystem, loginTo } = require("./support");

const account = sharedAccount();
const register = () => new ServerRegister(account.home);
const passwordOf = (name) => register().passwordOf(register().find(name));

test("servers are defined, listed and deleted, in QMSYS", () => {
  expect(account.tcl("SET.VFS.SERVER A B c d e")).toMatch(/only be executed from QMSYS/);
  const shown = inSystem(
    account,
    "SET.VFS.SERVER u2 EXT u2 [::1]:31438 ann one",
    "SET.VFS.SERVER BOOKS postgresql db;5433 bob two DATABASE books TLS",
    "LIST.SERVERS",
  );
  expect(shown.split("\n")).toEqual([
    "VFS server  Handler     Address  Port   User name",
    "BOOKS       POSTGRESQL  db       5433   bob        DATABASE books TLS",
    "U2          EXT u2      ::1      31438  ann",
  ]);
  expect(
    inSystem(account, "DELETE.SERVER U2", "DELETE.SERVER books", "DELETE.SERVER U2", "LIST.SERVERS"),
  ).toBe("Server U2 is not defined\nNo servers are defined");
});

test("what is left out is asked for, and so is leave to replace a server", () => {
  const entered = (...replies) => ["SET.VFS.SERVER ASKED", ...replies.map((reply) => `DATA ${reply}`)];
  const paragraph = (lines) => ["PA", ...lines].join("\xfe");
  expect(inSystem(account, paragraph(entered("EXT h", "far:1", "ann", "first")))).not.toMatch(/first/);
  expect(register().find("ASKED")).toMatchObject({
    handler: "h",
    external: true,
    address: "far",
    port: 1,
    user: "ann",
  });
  inSystem(account, paragraph(entered("H", "far", "ann", "second", "N")));
  expect(passwordOf("ASKED")).toBe("first");
});

test.each([
  ["A.VERY.LONG.NAME.INDEED H a u p", /up to 15/],
  ["../X H a u p", /up to 15/],
  ["X EXT ../h a u p", /Invalid handler/],
  ["X H a:99999 u p", /port must be/],
  ["X H postgres://u:hush@a u p", /apart from the address/],
  ["X H a u two hush", /Quote a password/],
  ["X H a u p TLS", /only for the POSTGRESQL/],
])("SET.VFS.SERVER %s is refused", (words, message) => {
  const shown = inSystem(account, `SET.VFS.SERVER ${words}`);
  expect(shown).toMatch(message);
  expect(shown).not.toMatch(/hush/);
  expect(register().has("X")).toBe(false);
});

test("a password is stored encrypted, for its own server alone", () => {
  inSystem(account, "SET.VFS.SERVER SAFE H near ann 'open sesame'");
  const file = path.join(account.home, "QMSYS", "vfs-servers", "SAFE");
  const stored = fs.readFileSync(file, "utf8");
  expect(stored + Buffer.from(JSON.parse(stored).password, "base64")).not.toMatch(/sesame/);
  expect(fs.statSync(path.join(account.home, "vfs.key")).mode & 0o77).toBe(0);
  expect(passwordOf("SAFE")).toBe("open sesame");
  fs.writeFileSync(file, stored.replace("near", "far"));
  expect(() => passwordOf("SAFE")).toThrow("cannot be decrypted");
});

test("neither COMO nor the command stack keeps a password that is typed at a terminal", () => {
  const device = Object.assign(new MemoryDevice(), { interactive: true });
  const directory = path.join(account.home, "QMSYS");
  const session = loginTo({ home: account.home, directory }, device);
  const sentences = ["T1 H far ann hush", "T2 H far ann\rhush", "T3 H far ann_\rhush"];
  device.type(`COMO ON LOG\r${sentences.map((words) => `SET.VFS.SERVER ${words}\r`).join("")}COMO OFF\r`);
  runPrompt(session, () => {});
  session.close();
  expect(["T1", "T2", "T3"].map(passwordOf)).toEqual(["hush", "hush", "hush"]);
  for (const file of [
    path.join(directory, "$COMO", "LOG"),
    path.join(account.home, "stacks", `${process.getuid()}`),
  ]) {
    const text = fs.readFileSync(file, "utf8");
    expect(text).toMatch(/T3 H far/);
    expect(text).not.toMatch(/hush/);
  }
});

test("a session that opens no virtual file starts no thread", () => {
  expect(account.tcl("LIST.SERVERS", "COUNT VOC")).toMatch(/counted/);
  expect(account.session.terminal.host.running).toBe(false);
});

test.each([
  ["set-vfs-server A EXT h a u 'x y' NO.QUERY", "set-vfs-server A EXT h a u NO.QUERY"],
  ["SET.VFS.SERVER A POSTGRESQL a u x y DATABASE d TLS", "SET.VFS.SERVER A POSTGRESQL a u DATABASE d TLS"],
  ["PHANTOM SET.VFS.SERVER A H a u x", "PHANTOM SET.VFS.SERVER A H a u"],
  ["SET.VFS.SERVER A H postgres://u:x@a", "SET.VFS.SERVER A H"],
  ["LIST  VOC a b c d e", "LIST  VOC a b c d e"],
])("%s is repeated as %s", (typed, repeated) => expect(withoutPassword(typed)).toBe(repeated));
