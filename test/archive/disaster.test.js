const { execFile } = require("node:child_process");
const path = require("node:path");
const { promisify } = require("node:util");

test("the books balance after the primary, the follower and a restore are killed", async () => {
  const script = path.join(__dirname, "../../scripts/disaster-test.mjs");
  const { stdout } = await promisify(execFile)(process.execPath, [script, "--rounds", "1"]);
  expect(stdout).toMatch(/1 restore points, [1-9]\d* transfers announced, none lost/);
}, 300_000);
