// An encrypted account's stream, incremental backup and archive, as the first release that had them wrote them.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { restore } = require("../../src/store/backup/restore");
const { bareStore } = require("../store/support");
const { makeScratch } = require("../support/paths");

test("they restore, roll forward and decrypt", () => {
  const scratch = fs.realpathSync(makeScratch());
  const at = (name) => path.join(scratch, name);
  const store = bareStore(at("home"), { keyFile: () => at("sample.key") });
  try {
    execFileSync("tar", ["xzf", path.join(__dirname, "recovery-1.tar.gz"), "-C", scratch]);
    for (const backup of ["increment", "stream"]) {
      restore(at(backup), at(`from-${backup}`), { archive: at("archive") });
      const records = Object.fromEntries(store.open(at(`from-${backup}/F`)).records());
      expect(records).toEqual({ FULL: "one\xfetwo", INCREMENT: "wide €", ARCHIVE: "long ".repeat(1000) });
      expect(fs.readFileSync(at(`from-${backup}/BP/NOTE`), "utf8")).toBe("archived");
    }
  } finally {
    store.close();
    fs.rmSync(scratch, { recursive: true });
  }
});
