// The commands of docs/sql.md, which the other pages' runner cannot give a server.
const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { blocksOf } = require("../docs/blocks");
const { visible } = require("../support/account");
const { LAUNCHER } = require("../support/paths");

const TIME_LIMIT_MS = 100_000;

module.exports = (server, { account }) => {
  test("its commands show what it says", () => {
    const lines = blocksOf("docs/sql.md").flatMap((block) => block.lines);
    const typed = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
    const bin = path.join(account.scratch, "bin");
    const script = [
      `mkdir ${bin} && ln -s "${LAUNCHER}" ${bin}/fieldmark`,
      "trap 'jobs -p | xargs kill 2>/dev/null || true' EXIT",
      ...typed.map((line) => line.replace(/postgresql:\S+/, server.url)),
    ];
    const PATH = [bin, path.dirname(process.execPath), server.binaries, process.env.PATH].join(
      path.delimiter,
    );
    const { status, stdout, stderr } = spawnSync("bash", ["-ec", script.join("\n")], {
      cwd: account.scratch,
      env: { PATH, HOME: account.scratch, FIELDMARK_HOME: account.home },
      encoding: "utf8",
      timeout: TIME_LIMIT_MS,
    });
    expect(visible(stdout).split("\n").filter(Boolean)).toEqual(
      lines.filter((line) => line && !line.startsWith("$ ")),
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });
};
