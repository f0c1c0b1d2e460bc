const crypto = require("node:crypto");
const fs = require("node:fs");
const { Recovery, recordKey } = require("../../sed/recovery");
const { Lines } = require("../../sed/state/lines");
const { SpillFile } = require("../../src/host/spill-file");
const { prune } = require("../../src/store/archive/control");
const { withLog } = require("../../src/store/backup/account-copy");
const { Ccm } = require("../../src/store/encryption/ccm");
const { encryptAccount } = require("../../src/store/encryption/encrypt-account");
const { Schema } = require("../../src/store/hashed/schema");
const { withoutPassword } = require("../../tcl/verbs/network/vfs-password");
const { useSite } = require("./support");

describe("the cipher", () => {
  const secret = crypto.randomBytes(32);
  const lengths = [...Array(200).keys(), 1023, 1024, 1025, 2047, 2048, 2049, 70_000];
  const texts = lengths.flatMap((length) => [
    crypto.randomBytes(length).toString("latin1"),
    `€${"x".repeat(length)}`,
  ]);
  const keyOf = (at) => "K".repeat(at % 40);

  test("writes what node:crypto's AES-CCM reads, and reads it back singly or together", () => {
    const ccm = new Ccm(secret);
    const entries = texts.map((text, at) => [keyOf(at), ccm.seal(17, keyOf(at), text)]);
    const opened = entries.map(([key, sealed]) => {
      const bytes = Buffer.from(sealed, "latin1");
      const decipher = crypto.createDecipheriv("aes-256-ccm", secret, bytes.subarray(0, 11), {
        authTagLength: 16,
      });
      decipher.setAuthTag(bytes.subarray(11, 27));
      decipher.setAAD(Buffer.from(`\0\0\0\x11${key}`), { plaintextLength: bytes.length - 27 });
      const text = decipher.update(bytes.subarray(27)).toString(bytes[0] & 0x80 ? "utf16le" : "latin1");
      decipher.final();
      return text;
    });
    expect(opened).toEqual(texts);
    expect(new Set(entries.map(([, sealed]) => sealed.slice(0, 11))).size).toBe(texts.length);
    const singly = entries.map((entry) => [...entry]);
    expect([...singly.map((entry) => ccm.open(17, [entry])), ccm.open(17, entries)].filter(Boolean)).toEqual(
      [],
    );
    for (const each of [singly, entries]) expect(each.map(([, text]) => text)).toEqual(texts);
  });

  test.each([0, 20, 3000])("refuses %d characters with any byte changed, or under another id", (length) => {
    const ccm = new Ccm(secret);
    const [sealed, good] = [ccm.seal(17, "K", "x".repeat(length)), ccm.seal(17, "G", "good")];
    const changed = (at) =>
      sealed.slice(0, at) + String.fromCharCode(sealed.charCodeAt(at) ^ 0x80) + sealed.slice(at + 1);
    const spoilt = [...Array(Math.min(sealed.length, 50)).keys()].map((at) => ["K", changed(at)]);
    for (const entry of [...spoilt, ["L", sealed], ["K", sealed.slice(0, -1)], ["K", `${sealed}\0`]])
      expect(ccm.open(17, [["G", good], entry, ["G", good]])).toBe(entry);
    expect(ccm.open(18, [["K", sealed]])).toBeDefined();
    expect(ccm.open(17, [["K", sealed]])).toBeUndefined();
  });
});

describe("an account", () => {
  const site = useSite();
  const useKey = (name) => (process.env.FIELDMARK_KEY_FILE = site.at(name));
  const encrypt = (name = "key", old) =>
    encryptAccount(site.at("A"), { keyFile: site.at(name), oldKeyFile: old && site.at(old) });
  const filesWith = (text) =>
    fs
      .readdirSync(site.root, { recursive: true })
      .filter((name) => fs.statSync(site.at(name)).isFile() && fs.readFileSync(site.at(name)).includes(text));
  afterEach(() => delete process.env.FIELDMARK_KEY_FILE);

  test("shows no record's text anywhere afterwards, and still has it all", () => {
    site.archive();
    site.tcl("A", "CREATE.FILE N NO.CASE");
    site.run(
      "OPEN 'N' TO N ELSE ABORT",
      "S = 'SEC':'RET'; WRITE S:1 TO F, 'K'; WRITE S:2 TO F, 'FREED'; WRITE S:3 TO N, 'Mixed'",
    );
    site.session("A", (_, { store }) => store.globals(site.at("A")).set("g", "SECRET global"));
    site.tcl("A", "DELETE F FREED");
    site.backUp("PLAIN");
    expect(encrypt()).toMatchObject({ did: "encrypt", madeKeyFile: true });
    expect(fs.statSync(site.at("key")).mode & 0o777).toBe(0o600);
    expect(() => site.roll("PLAIN", "R")).toThrow(/the account was encrypted/);
    fs.rmSync(site.at("PLAIN"), { recursive: true });
    site.backUp("B0");
    prune(site.at("log"), site.at("B0"));
    useKey("key");
    site.session("A", (_, session) => {
      const { store } = session;
      store.open(site.at("A/F")).write("L", "SECRET4");
      store.globals(site.at("A")).set("h", "SECRET node");
      store.sync();
      const [recovery, key] = [new Recovery(session), recordKey(site.at("A/F"), "K")];
      recovery.keep(new Map([[key, { lines: Lines.ofRecord("SECRET draft"), isUnsaved: true }]]));
      recovery.close();
      expect(new Recovery(session).find(key).toRecord()).toBe("SECRET draft");
      site.backUp("B1", "B0");
      expect(filesWith("SECRET")).toEqual([]);
    });
    site.roll("B0", "R");
    expect([site.records("R"), site.records("R", "N")]).toEqual([
      { K: "SECRET1", L: "SECRET4" },
      { Mixed: "SECRET3" },
    ]);
    const globals = site.session("R", (_, { store }) => [...store.globals(site.at("R")).scan()]);
    expect(globals.map(([, value]) => value)).toEqual(["SECRET global", "SECRET node"]);
  });

  test("says when the key is missing, wrong or inside it, or a value has been changed", () => {
    site.write("K", "text");
    expect(() => encrypt("A/key")).toThrow(/must not lie inside/);
    site.session("A", () => expect(() => encrypt()).toThrow(/is in use/));
    encrypt();
    expect(() => site.records("A")).toThrow(/is encrypted, and no key file is named/);
    useKey("other");
    expect(() => site.records("A")).toThrow(/other is not there/);
    fs.writeFileSync(site.at("other"), "ab".repeat(32));
    expect(() => site.records("A")).toThrow(/wrong key/);
    fs.writeFileSync(
      site.at("other"),
      `\ufeff${fs.readFileSync(site.at("key"), "utf8").trim()}\r\n`,
      "utf16le",
    );
    expect(site.records("A")).toEqual({ K: "text" });
    withLog(site.at("A"), (log) => {
      const table = new Schema(log).tableOf("F");
      log.write(() => log.put(table, "COPY", log.get(table, "K")));
    });
    expect(() => site.records("A")).toThrow(/"COPY" in the account .* cannot be decrypted/);
  });

  test("changes its key with one entry", () => {
    site.write("K", "text");
    encrypt();
    const before = site.lastEntry();
    expect(() => encrypt("new")).toThrow(/no key file is named/);
    expect(encrypt("new", "key").did).toBe("change key");
    expect(encrypt("new").did).toBe("nothing");
    expect(site.lastEntry()).toBe(before + 1);
    useKey("key");
    expect(() => site.records("A")).toThrow(/wrong key/);
    useKey("new");
    expect(site.records("A")).toEqual({ K: "text" });
  });

  test("has files with named keys, for the users who are granted them", () => {
    useKey("key");
    const user = require("node:os").userInfo().username;
    const inSystem = (...commands) => site.tcl("home/QMSYS", ...commands);
    expect(inSystem("CREATE.KEY cards AES128 'a phrase'", "LIST.KEYS")).toMatch(/CARDS +AES128/);
    site.run(
      "OPEN 'DICT', 'F' TO D ELSE ABORT",
      "WRITE 'D':@FM:1:@FM:@FM:@FM:'9L':@FM:'S' TO D, 'N'; WRITE 'old' TO F, 'K'",
    );
    expect(site.tcl("A", "MAKE.INDEX F N", "ENCRYPT.FILE F CARDS", "CREATE.FILE G ENCRYPT CARDS")).toMatch(
      /1 record\(s\) encrypted/,
    );
    site.write("L", "new\xfeSECRET");
    site.tcl("A", "COPY FROM F TO G ALL");
    expect(filesWith("SECRET")).toEqual([]);
    expect(site.tcl("A", "COUNT F WITH N = 'old'", "LIST.KEYS G")).toMatch(/1 record[^]*with the key CARDS/);
    inSystem(`REVOKE.KEY CARDS ${user}`);
    expect(() => site.records("A", "G")).toThrow(/not been granted the key CARDS/);
    expect(site.tcl("A", "CLEAR.FILE DATA G", "CREATE.FILE H ENCRYPT CARDS", "COUNT H")).toMatch(
      /granted[^]*granted[^]*not found/,
    );
    inSystem("DELETE.KEY CARDS NO.QUERY", "CREATE.KEY CARDS AES128 other");
    expect(() => site.records("A", "G")).toThrow(/made from another string/);
    inSystem("DELETE.KEY CARDS NO.QUERY", "CREATE.KEY CARDS AES128 'a phrase'");
    useKey("new");
    inSystem(`RESET.MASTER.KEY ${site.at("key")}`);
    encrypt("new");
    expect(site.records("A", "G")).toEqual({ K: "old", L: "new\xfeSECRET" });
    expect(withoutPassword("create.key CARDS AES128 'a phrase'")).toBe("create.key CARDS AES128");
  });

  test("sorts without writing text to its work files", () => {
    const spill = new SpillFile(site.root);
    const extent = spill.write(["SECRET"]);
    const bytes = Buffer.alloc(extent.length);
    fs.readSync(spill.descriptor, bytes, 0, bytes.length, 0);
    expect([bytes.includes("SECRET"), spill.read(extent)]).toEqual([false, ["SECRET"]]);
    spill.close();
  });
});
