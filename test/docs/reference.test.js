const { spawnSync } = require("node:child_process");
const path = require("node:path");

test("docs/reference is what `npm run reference` would write", () => {
  const options = { cwd: path.join(__dirname, "..", ".."), encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, ["scripts/reference.mjs", "--check"], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});
