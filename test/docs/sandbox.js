// Where the examples of the docs and of HELP run: a home with DEMO, and stand-ins for the system's folders.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { login } = require("../../src/login");
const { locate } = require("../../src/login/locations");
const { visible } = require("../support/account");
const { makeScratch } = require("../support/paths");
const { writeQmFile } = require("../transfer/qm-writer");

const FOLDERS = [
  "srv",
  "tmp",
  "var",
  "home",
  "mnt",
  "media",
  "opt",
  "etc",
  "old",
  "backup",
  "backups",
  "usr/qmsys",
];
const SYSTEM_PATH = new RegExp(`(?<![\\w./$}~-])/(?=(${FOLDERS.join("|")})\\b)`, "g");
/** A shell finds nothing else, so that no example can reach the network or change the machine. */
const TOOLS =
  "cat chmod cp cut diff echo find grep head ln ls mkdir mv sed sh sleep sort tail tar touch tr wc".split(
    " ",
  );
const STAND_INS = ["fieldmark", "node", "npm", "npx", "lp"];
const TIME_LIMIT_MS = 60_000;

/** A device that asks a function for each line, as the session comes to need it. */
class Conversation {
  interactive = false;
  answersByLine = true;
  shown = "";
  nextLine = () => undefined;
  size = () => undefined;
  write = (bytes) => void (this.shown += Buffer.from(bytes));
  takeBreak = () => false;
  close() {}

  read(timeoutMs) {
    if (timeoutMs === 0) return "timeout";
    const question = visible(this.shown.slice(this.shown.lastIndexOf("\n") + 1));
    const line = this.nextLine(question, this.write);
    if (line === undefined) return "end";
    this.shown += `${line}\n`;
    return Buffer.from(`${line}\n`);
  }
}

function fillBin(bin) {
  fs.mkdirSync(bin);
  for (const tool of TOOLS) {
    const found = process.env.PATH.split(path.delimiter).find((at) => fs.existsSync(path.join(at, tool)));
    fs.symlinkSync(path.join(found, tool), path.join(bin, tool));
  }
  for (const name of STAND_INS) {
    const script = `#!/bin/sh\nexec "${process.execPath}" "${path.join(__dirname, "stand-in.js")}" ${name} "$@"\n`;
    fs.writeFileSync(path.join(bin, name), script, { mode: 0o755 });
  }
}

function writeQmAccounts(root) {
  const entries = { VOC: "F\xfeVOC", ORDERS: "F\xfeORDERS" };
  writeQmFile(path.join(root, "srv/qm/SALES/VOC"), entries);
  writeQmFile(path.join(root, "srv/qm/SALES/ORDERS"), { 1: "C100" });
  writeQmFile(path.join(root, "usr/qmsys/VOC"), { VOC: entries.VOC });
  fs.mkdirSync(path.join(root, "usr/qmsys/gcat"));
}

function openSandbox() {
  const root = makeScratch();
  const [home, work, bin] = ["fieldmark", "work", "bin"].map((name) => path.join(root, name));
  for (const folder of [...FOLDERS, "work/node_modules"])
    fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.symlinkSync(path.join(__dirname, "..", ".."), path.join(work, "node_modules", "fieldmark"));
  fillBin(bin);
  writeQmAccounts(root);
  const env = { PATH: bin, HOME: path.join(root, "home"), FIELDMARK_HOME: home, TZ: "UTC" };
  const inside = (text) => text.replace(SYSTEM_PATH, `${root}/`);

  function expectSuccess(command, args, input) {
    const options = { cwd: work, env, input, encoding: "utf8", timeout: TIME_LIMIT_MS };
    const { status, stdout, stderr } = spawnSync(command, args, options);
    if (status !== 0) throw new Error(`It ended with status ${status}:\n${stdout}${stderr}`);
  }

  /** Gives `use` a session in DEMO, and a function that runs a command and says how it went. */
  function withSession(use, device = new Conversation()) {
    const session = login({ ...locate("DEMO", home), device });
    session.config.set("SPOOLER", path.join(bin, "lp"));
    function run(command, nextLine = () => undefined) {
      Object.assign(device, { shown: "", nextLine });
      const succeeded = session.commands.run(inside(command));
      session.terminal.flush();
      return { succeeded, shown: visible(device.shown).replaceAll(root, "") };
    }
    try {
      return use({ session, run, runAll: (lines) => runAll(run, [...lines]) });
    } finally {
      session.close();
    }
  }

  /** Puts the folders back as they were when it was first called. Copying is quicker than making DEMO again. */
  function reset() {
    const saved = path.join(root, "saved");
    const folders = ["fieldmark", "srv", "tmp"];
    const copy = (from, to) =>
      folders.forEach((name) => fs.cpSync(path.join(from, name), path.join(to, name), { recursive: true }));
    if (!fs.existsSync(saved)) {
      withSession(() => {});
      return copy(root, saved);
    }
    for (const name of folders) fs.rmSync(path.join(root, name), { recursive: true });
    copy(saved, root);
  }

  return {
    home,
    inside,
    withSession,
    shell: (script, input = "") =>
      expectSuccess("/bin/bash", ["-eo", "pipefail", "-c", inside(script)], input),
    module: (source) => expectSuccess(process.execPath, ["--input-type=module"], inside(source)),
    reset,
    remove: () => fs.rmSync(root, { recursive: true, force: true }),
  };
}

/** As in a script, a line may be the reply to the command before it. Every command must succeed. */
function runAll(run, lines) {
  for (let command; (command = lines.shift()) !== undefined;) {
    const { succeeded, shown } = run(command, () => lines.shift());
    if (!succeeded) throw new Error(`${command} failed:\n${shown}`);
  }
}

module.exports = { Conversation, openSandbox };
