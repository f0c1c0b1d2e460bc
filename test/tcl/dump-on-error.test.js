const fs = require("node:fs");
const { withAccount } = require("../support/account");

test.each([
  ["ABORT 'why'", true],
  ["ABORTM 'why'", true],
  ["STOP", false],
])("OPTION DUMP.ON.ERROR and %s", (statement, dumps) =>
  withAccount(({ session, home, tcl, run }) => {
    tcl("OPTION DUMP.ON.ERROR");
    run(`CLUE = 'needle'\n${statement}\nEND`);
    const file = `${home}/QMSYS/qmdump.${session.store.userNumber}`;
    expect(fs.existsSync(file) && /CLUE.*needle/.test(fs.readFileSync(file, "utf8"))).toBe(dumps);
  }),
);
