// An account with an archive, and the means to look at what is made from it.
const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { createAccount, login } = require("../../src/login");
const { startArchiving } = require("../../src/store/archive/control");
const { withLog } = require("../../src/store/backup/account-copy");
const { backUp } = require("../../src/store/backup/backup");
const { walk } = require("../../src/store/backup/directory-copy");
const { restore } = require("../../src/store/backup/restore");
const { Schema } = require("../../src/store/hashed/schema");
const { makeScratch } = require("../support/paths");

function useSite() {
  const site = {
    at: (...names) => path.join(site.root, ...names),
    /** Runs the action in a session of its own, which then logs out. */
    session(name, use) {
      const device = new MemoryDevice();
      const session = login({ directory: site.at(name), home: site.at("home"), device, engine: "interpret" });
      const tcl = (...commands) => {
        for (const command of commands) session.commands.run(command);
        session.terminal.flush();
        return device.takeOutput().toString().trim();
      };
      try {
        return use(tcl, session);
      } finally {
        session.close();
      }
    },
    tcl: (name, ...commands) => site.session(name, (tcl) => tcl(...commands)),
    /** Compiles and runs a program in A, with F open. */
    run(...lines) {
      return site.session("A", (tcl, { store }) => {
        const source = ["OPEN 'F' TO F ELSE ABORT", ...lines, "END"].join("\xfe");
        store.open(site.at("A", "BP")).write("JOB", source);
        expect(tcl("BASIC BP JOB")).toMatch(/^0 error/m);
        return tcl("RUN BP JOB");
      });
    },
    write: (id, record) =>
      site.session("A", (_, { store }) => store.open(site.at("A", "F")).write(id, record)),
    records: (name, file = "F") =>
      site.session(name, (_, { store }) => Object.fromEntries(store.open(site.at(name, file)).records())),
    archive: (options) => startArchiving(site.account, site.at("log"), options),
    backUp: (name, since) => backUp(site.account, site.at(name), { since: since && site.at(since) }),
    restore: (backup, name, options) => restore(site.at(backup), site.at(name), options),
    roll: (backup, name, options) => site.restore(backup, name, { archive: site.at("log"), ...options }),
    lastEntry: () => withLog(site.at("A"), (log) => log.lastNumber),
    pieces: () =>
      fs.readdirSync(site.at("log")).flatMap((name) => (/^log-/.test(name) ? site.at("log", name) : [])),
    /** Every table but the settings, and every ordinary file. */
    contents(name) {
      const tables = withLog(site.at(name), (log) =>
        new Schema(log)
          .tables()
          .flatMap((table) => (table === 0 ? [] : JSON.stringify([table, ...log.scan(table)]))),
      );
      const files = Array.from(walk(site.at(name)), ([file, stats]) => [
        file,
        stats.mode,
        stats.isFile() && fs.readFileSync(site.at(name, file), "latin1"),
      ]);
      return { tables, files };
    },
  };
  let template;
  beforeAll(() => {
    site.root = template = fs.realpathSync(makeScratch());
    createAccount(site.at("A"), site.at("home"));
    site.tcl("A", "CREATE.FILE F");
  });
  beforeEach(() => {
    site.root = fs.realpathSync(makeScratch());
    fs.cpSync(template, site.root, { recursive: true });
    site.account = { name: "A", directory: site.at("A") };
  });
  afterEach(() => fs.rmSync(site.root, { recursive: true }));
  afterAll(() => fs.rmSync(template, { recursive: true }));
  return site;
}

function flipByte(file, at) {
  const bytes = fs.readFileSync(file);
  bytes[at < 0 ? bytes.length + at : at] ^= 0x10;
  fs.writeFileSync(file, bytes);
}

module.exports = { flipByte, useSite };
