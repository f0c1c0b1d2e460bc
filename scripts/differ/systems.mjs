// Runs the program DRIVER, among others, in a new account of QM or of Fieldmark, and gives what it printed.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const LAUNCHER = path.join(path.dirname(new URL(import.meta.url).pathname), "../../bin/fieldmark.js");
const CONTROL_CODES = /\x1b\[[0-9;?]*[A-Za-z]|[\r\f\0\x07]/g;

/** Real pipes, as in a shell, and one for both output streams. */
function execute(command, args, cwd, input, env) {
  return new Promise((resolve) => {
    const script = 'cat | timeout 300 "$@" 2>&1';
    const child = spawn("sh", ["-c", script, "sh", command, ...args], {
      cwd,
      env: { ...process.env, TZ: "UTC", ...env },
    });
    const chunks = [];
    child.stdout.on("data", (chunk) => chunks.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child.on("close", () => resolve(Buffer.concat(chunks).toString("latin1").replace(CONTROL_CODES, "")));
  });
}

function writePrograms(account, programs) {
  for (const [name, source] of Object.entries(programs))
    fs.writeFileSync(path.join(account, "BP", name), `${source}\nEND\n`);
}

export async function onQm(scratch, programs) {
  // Its register refuses a repeated name.
  const account = path.join(scratch, path.basename(scratch));
  const qm = (args, input = "") => execute("qm", args, account, input, { TERM: "vt100" });
  fs.mkdirSync(account);
  await qm([], "Y\nOFF\n");
  const said = await qm(["-quiet", "CREATE.FILE BP DIRECTORY"]);
  if (!fs.existsSync(path.join(account, "BP")))
    throw new Error(`A started OpenQM must be on PATH as qm: ${said}`);
  writePrograms(account, programs);
  await qm(["-quiet", "BASIC BP DRIVER"]);
  return qm(["-quiet", "RUN BP DRIVER"]);
}

export async function onFieldmark(scratch, programs, engine) {
  const account = path.join(scratch, engine);
  const env = {
    FIELDMARK_HOME: path.join(scratch, "home"),
    ...(engine !== "default" && { FIELDMARK_ENGINE: engine }),
  };
  const created = await execute(process.execPath, [LAUNCHER, "init", account], scratch, "", env);
  if (!fs.existsSync(account)) return created;
  writePrograms(account, programs);
  return execute(process.execPath, [LAUNCHER], account, "BASIC BP DRIVER\nRUN BP DRIVER\n", env);
}
