const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { visible } = require("../support/account");

const SAMPLES = path.join(__dirname, "../../accounts/VFS");

/** Another login to an account. */
const loginTo = ({ home, directory }, device = new MemoryDevice()) => login({ home, directory, device });

/** Runs commands in QMSYS, and gives what they showed. */
function inSystem({ home }, ...commands) {
  const device = new MemoryDevice();
  const session = loginTo({ home, directory: path.join(home, "QMSYS") }, device);
  for (const command of commands) session.commands.run(command);
  session.close();
  return visible(device.takeOutput().toString());
}

/** Makes the source a global class, and the handler of a server. */
function defineClass(account, server, name, source) {
  account.put(`BP/${name}`, source);
  const said = account.tcl(`BASIC BP ${name}`, `CATALOGUE BP ${name} GLOBAL`);
  if (!/^0 error\(s\)/m.test(said)) throw new Error(said);
  inSystem(account, `SET.VFS.SERVER ${server} ${name} far.example:77 ann hush NO.QUERY`);
}

function defineModule(account, server, fileName, source, address = "none") {
  const bin = path.join(account.home, "QMSYS", "bin");
  fs.mkdirSync(bin, { recursive: true });
  fs.writeFileSync(path.join(bin, fileName), source);
  const [, handler] = /vfs_(\w+)/.exec(fileName);
  inSystem(account, `SET.VFS.SERVER ${server} EXT ${handler} ${address} ann hush NO.QUERY`);
}

const sample = (name) => fs.readFileSync(path.join(SAMPLES, name), "utf8");

/** The STATUS() that an action fails with. */
function statusOf(action) {
  try {
    action();
  } catch (error) {
    return error.status ?? error;
  }
  return "no error";
}

module.exports = { defineClass, defineModule, inSystem, loginTo, sample, statusOf };
