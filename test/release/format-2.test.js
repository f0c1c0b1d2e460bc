// An account of store format 2, as a kill left it: part is in data.mdb, and the rest is in a log file.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { LAUNCHER, makeScratch } = require("../support/paths");

test("an account of format 2 opens whole, with its log, its cleared file and its globals", () => {
  const scratch = makeScratch();
  const env = { ...process.env, FIELDMARK_HOME: path.join(scratch, "home") };
  const options = { cwd: path.join(scratch, "LOGGED"), env, encoding: "utf8" };
  const fieldmark = (...args) =>
    execFileSync(process.execPath, [LAUNCHER, ...args], options)
      .trim()
      .replace(/ +/g, " ")
      .split("\n");
  try {
    execFileSync("tar", ["-xzf", path.join(__dirname, "format-2.tar.gz"), "--no-same-owner", "-C", scratch]);
    const sentence = 'SORT PARTS WITH NAME > "A" NAME REQUIRE.INDEX HDR.SUP COL.SUP COUNT.SUP';
    expect(fieldmark("-c", sentence)).toEqual(["P1 Rope", "P3 東京 washer"]);
    expect(fieldmark("-c", "M ZWRITE ^STOCK")).toEqual(['^STOCK(-1.5,"a")="stored"', '^STOCK("z")="logged"']);
    expect(fs.readFileSync(path.join(options.cwd, "NOTES", "N1"), "utf8")).toBe("A note\n");
    expect(fieldmark("verify").join()).toMatch("no problems");
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
});
