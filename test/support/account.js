// A scratch account with a session in this process.
const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { createAccount, login } = require("../../src/login");
const { makeScratch } = require("./paths");

const ENGINES = ["interpret", "translate"];

/** Output without terminal control codes and trailing blanks. */
const visible = (output) =>
  output
    .replace(/\x1b\[[0-9;?]*[A-Za-z]|[\r\f\0\x07]/g, "")
    .replace(/[ \t]+$/gm, "")
    .replace(/^\n+|\n+$/g, "");

function openAccount({ engine = "auto", quick = false } = {}) {
  const scratch = makeScratch({ quick });
  const home = path.join(scratch, "home");
  const directory = path.join(scratch, "CASE");
  createAccount(directory, home);
  const device = new MemoryDevice();
  const session = login({ directory, home, device, engine });

  /** Runs commands and gives what they showed. */
  function tcl(...commands) {
    for (const command of commands) session.commands.run(command);
    session.terminal.flush();
    return visible(device.takeOutput().toString());
  }

  /** Writes a file under the account directory. */
  const put = (name, text) => fs.writeFileSync(path.join(directory, name), text);

  /** Compiles and catalogues a program, which must have no errors. */
  function compile(id, source) {
    put(`BP/${id}`, source);
    const said = tcl(`BASIC BP ${id}`);
    if (!/^0 error\(s\)/m.test(said)) throw new Error(said);
    tcl(`CATALOGUE BP ${id}`);
  }

  /** Compiles and runs a program, and gives what it showed. */
  function run(source) {
    compile("MAIN", source);
    return tcl("RUN BP MAIN");
  }

  function close() {
    session.close();
    fs.rmSync(scratch, { recursive: true, force: true });
  }

  return { session, device, scratch, home, directory, tcl, put, compile, run, close };
}

/** Runs a test body with an account, and removes the account afterwards. */
function withAccount(body, options) {
  const account = openAccount(options);
  try {
    return body(account);
  } finally {
    account.close();
  }
}

module.exports = { ENGINES, openAccount, visible, withAccount };
