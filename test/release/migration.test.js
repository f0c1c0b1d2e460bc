const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { loadAddon, NO_SYNC, WRITE_MAP } = require("../../src/store/lmdb/addon");
const { Environment } = require("../../src/store/lmdb/environment");
const { openEnv } = require("../../src/store/lmdb/opening");
const { LAUNCHER, makeScratch } = require("../support/paths");

let scratch;
const at = (...names) => path.join(scratch, ...names);

function fieldmark(args, env) {
  const options = {
    cwd: at("SHOP"),
    env: { ...process.env, FIELDMARK_HOME: at("home"), ...env },
    encoding: "utf8",
  };
  const { stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...args], options);
  return (stdout + stderr).trim();
}

/** All that a release of format 1 looks at before it refuses a store. */
function formatOf(account) {
  const stored = new Environment(loadAddon(), at(account, ".fieldmark", "data.mdb"), "read");
  const format = stored.get(0, "format");
  stored.close();
  return format;
}

const count = (env) => fieldmark(["-c", "COUNT PARTS"], env);

beforeEach(() => {
  scratch = makeScratch();
  execFileSync("tar", ["-xzf", path.join(__dirname, "format-1.tar.gz"), "--no-same-owner", "-C", scratch]);
  fieldmark(["init", at("OTHER")]);
});
afterEach(() => fs.rmSync(scratch, { recursive: true }));

test("an account of format 1 is not upgraded while an older release is in it", () => {
  const opening = { keyBytes: Buffer.alloc(64), flags: NO_SYNC | WRITE_MAP, mapSize: 0x10020 };
  const { env } = openEnv(loadAddon(), at("SHOP", ".fieldmark", "data.mdb-gate"), opening);
  expect([count(), formatOf("SHOP")]).toEqual([
    expect.stringContaining(`older Fieldmark is using it (process ${process.pid})`),
    "1",
  ]);
  env.close();
  expect([count(), formatOf("SHOP")]).toEqual(["3 record(s) counted", "2"]);
});

test.each([
  ["commit", "1"],
  ["committed", "2"],
])("an upgrade that is killed at %s leaves format %s, whole", (step, format) => {
  const NODE_OPTIONS = `--require "${require.resolve("../support/halt-in-store")}"`;
  expect([count({ NODE_OPTIONS, HALT: `SIGKILL ${step}` }), formatOf("SHOP")]).toEqual(["halting", format]);
  expect([count(), fieldmark(["verify"])]).toEqual([
    "3 record(s) counted",
    expect.stringContaining("no problems"),
  ]);
});

test("a backup of format 1 is restored, and is left as it was", () => {
  fs.cpSync(at("SHOP"), at("BACKUP"), { recursive: true });
  const manifest = { account: "SHOP", taken: "2026-01-01T00:00:00.000Z", digests: {} };
  fs.writeFileSync(at("BACKUP", ".fieldmark", "backup.json"), JSON.stringify(manifest));
  expect(fieldmark(["verify", at("BACKUP")])).toContain("no problems");
  fieldmark(["restore", at("BACKUP"), at("COPY")]);
  expect(fieldmark(["-a", at("COPY"), "-c", "COUNT PARTS"])).toBe("3 record(s) counted");
  expect([formatOf("BACKUP"), formatOf("COPY")]).toEqual(["1", "2"]);
});
