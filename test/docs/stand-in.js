// The commands of the sandbox that are not the system's own. The first argument says which.
const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { scripts } = require("../../package.json");
const { LAUNCHER } = require("../support/paths");

const [name, ...args] = process.argv.slice(2);
const inPackage = (...steps) => fs.existsSync(path.join(__dirname, "..", "..", ...steps));

function insist(isSo, complaint) {
  if (isSo) return;
  console.error(`${name}: ${complaint}`);
  process.exitCode = 1;
}

/** A server is started on a free port of the loopback address, and stopped once it listens. */
function serve(options) {
  const standIns = { "--http": "0", "--qmclient": "0", "--host": "127.0.0.1" };
  const words = options.flatMap((word) => (word.startsWith("--") ? word.split(/=(.*)/, 2) : word));
  const server = spawn(process.execPath, [
    LAUNCHER,
    "serve",
    ...words.map((word, at) => standIns[words[at - 1]] ?? word),
  ]);
  let log = "";
  function listen(text) {
    log += text;
    if (log.includes("Listening on") && !server.killed) server.kill();
  }
  for (const stream of [server.stdout, server.stderr]) stream.on("data", listen);
  server.on("close", () => insist(server.killed, log));
}

const runNode = (words) =>
  (process.exitCode = spawnSync(process.execPath, words, { stdio: "inherit" }).status ?? 1);

// What builds, tests or measures Fieldmark cannot run inside its tests. It is only checked to exist.
const commands = {
  fieldmark: () => (args[0] === "serve" ? serve(args.slice(1)) : runNode([LAUNCHER, ...args])),
  node: () => insist(args[0] && inPackage(args[0]), `the package has no script ${args[0]}`),
  npm: () => insist((args[0] === "run" ? args[1] : args[0]) in scripts, "package.json has no such script"),
  npx: () => insist(inPackage("node_modules", ".bin", args[0]), `${args[0]} is not a dependency`),
  lp: () => fs.readFileSync(0),
};
commands[name]();
