// Object code of each dialect, as first released. Never change the archive: add another.
const { execFileSync } = require("node:child_process");
const path = require("node:path");
const { ENGINES, withAccount } = require("../support/account");

test.each(ENGINES)("it keeps its meaning without recompiling (%s)", (engine) => {
  const output = withAccount(
    ({ tcl, session }) => {
      tcl("CREATE.FILE DATA BP.OUT DIRECTORY");
      const folder = path.join(session.account.directory, "BP.OUT");
      execFileSync("tar", [
        "-xzf",
        path.join(__dirname, "dialects-1.tar.gz"),
        "--no-same-owner",
        "-C",
        folder,
      ]);
      return tcl("RUN BP D3", "RUN BP UNIVERSE", "RUN BP UNIDATA", "RUN BP JBASE");
    },
    { engine },
  );
  expect(output.split("\n")).toEqual([
    "2 3132 0.6666 -1 [1]",
    "none C 0.6667 -1 [1]",
    "none C 0.6667 -1 [1]",
    "none 3132 0.6666 -1 []",
  ]);
});
