// A real PostgreSQL server of the tests' own, on loopback.
const { execFileSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const { describeNeeding } = require("../support/needs");
const { makeScratch } = require("../support/paths");

const USER = "fieldmark";
const PASSWORD = "s3cret word";
const DEBIAN = "/usr/lib/postgresql";

function findBinaries() {
  const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const places = [
    ...versions.map((version) => path.join(DEBIAN, version, "bin")),
    ...process.env.PATH.split(path.delimiter),
  ];
  return places.find((place) =>
    ["initdb", "pg_ctl", "psql"].every((name) => fs.existsSync(path.join(place, name))),
  );
}

const binaries = findBinaries();

/** PostgreSQL refuses to run as root. */
function owner() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  return { uid: id("-u"), gid: id("-g") };
}

async function freePort() {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function startServer({ fsync = false } = {}) {
  if (!binaries) throw new Error(`CI is set, but PostgreSQL is neither in ${DEBIAN} nor on PATH`);
  const folder = makeScratch();
  const user = owner();
  if (user.uid) fs.chownSync(folder, user.uid, user.gid);
  const env = { PATH: process.env.PATH, PGDATA: path.join(folder, "data"), PGPASSWORD: PASSWORD };
  const run = (name, ...args) =>
    execFileSync(path.join(binaries, name), args, {
      ...user,
      cwd: folder,
      env,
      encoding: "utf8",
      stdio: "pipe",
    });
  fs.writeFileSync(path.join(folder, "password"), PASSWORD, { mode: 0o644 });
  run("initdb", "--no-sync", "--no-locale", "-U", USER, "-A", "scram-sha-256", "--pwfile=password");
  const port = await freePort();
  const settings = `-h 127.0.0.1 -p ${port} -k '' -c fsync=${fsync} -c deadlock_timeout=100ms`;
  const start = () => run("pg_ctl", "start", "-w", "-l", "log", "-o", settings);
  const stop = () => run("pg_ctl", "stop", "-w", "-m", "immediate");
  const sql = (text) =>
    run("psql", "-XAtq", "-h", "127.0.0.1", "-p", `${port}`, "-U", USER, "postgres", "-c", text).trim();
  start();
  return {
    port,
    start,
    stop,
    sql,
    binaries,
    url: `postgresql://${USER}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/postgres`,
    /** The command that makes this server known as PG. */
    definition: `SET.VFS.SERVER PG POSTGRESQL 127.0.0.1:${port} ${USER} "${PASSWORD}" DATABASE postgres NO.QUERY`,
    /** Ends every Fieldmark connection from the server's side. */
    cutConnections() {
      const ours = "FROM pg_stat_activity WHERE application_name LIKE 'fieldmark user%'";
      while (sql(`SELECT count(pg_terminate_backend(pid)) ${ours}`) !== "0");
    },
    remove() {
      stop();
      fs.rmSync(folder, { recursive: true });
    },
  };
}

/** As describe. The body is given the server, which is filled in before its first test. */
function describeWithPostgres(name, body) {
  describeNeeding(`PostgreSQL, in ${DEBIAN} or on PATH`, binaries)(name, () => {
    const server = {};
    beforeAll(async () => Object.assign(server, await startServer()));
    body(server);
    afterAll(() => server.remove?.());
  });
}

module.exports = { describeWithPostgres, PASSWORD, startServer };
