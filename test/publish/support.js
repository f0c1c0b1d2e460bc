// An account, an empty database and publishers between them, for each test.
const { setTimeout: sleep } = require("node:timers/promises");
const pg = require("pg");
const { publish } = require("../../src/publish/publisher");
const { useSharedAccount } = require("../support/processes");

const PATIENCE_MS = 60_000;
const MARKS = { "^": "\xfe", "]": "\xfd", "|": "\xfc" };

const marked = (text) => text.replace(/[\^\]|]/g, (sign) => MARKS[sign]);

function usePublishing(server) {
  const followers = [];
  let client;
  // These must stop before the account goes.
  afterEach(async () => {
    for (const follower of followers.splice(0)) await follower.stop().catch(() => {});
    await client?.end();
    client = undefined;
  });
  const account = useSharedAccount();

  /** Gives each row as an array of PostgreSQL's own text. */
  async function sql(text) {
    if (!client) {
      const types = { getTypeParser: () => String };
      client = new pg.Client({ connectionString: server.url, types, options: "-c TimeZone=UTC" });
      await client.on("error", () => (client = undefined)).connect();
    }
    return (await client.query({ text, rowMode: "array" })).rows;
  }

  function start(files, options) {
    const stopping = new AbortController();
    const said = [];
    const { directory, home } = account;
    const place = { account: { directory, home }, url: server.url, signal: stopping.signal };
    const ended = publish({ ...place, files, say: (notice) => said.push(notice), ...options });
    return { said, ended, stop: () => (stopping.abort(), ended) };
  }

  async function until(probe, expected) {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
      try {
        return expect(await probe()).toEqual(expected);
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }

  beforeEach(() => sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public"));
  return {
    account,
    sql,
    until,
    /** Waits for the query to give these rows. */
    becomes: (text, rows) => until(() => sql(text), rows),
    columnsOf: async (table) =>
      (
        await sql(`SELECT attname || ' ' || atttypid::regtype FROM pg_attribute
          WHERE attrelid = '"${table}"'::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum`)
      ).flat(),
    /** ^ ] and | stand for marks, and undefined deletes. */
    write(name, records) {
      const file = account.session.files.open(name);
      for (const [id, record] of Object.entries(records))
        if (record === undefined) file.delete(id);
        else file.write(id, marked(record));
      file.close();
    },
    /** Gives what it said. */
    async load(files, options) {
      const { said, ended } = start(files, options);
      await ended;
      return said.join("\n");
    },
    async follow(files, options) {
      const follower = start(files, { follow: true, ...options });
      follower.says = (pattern) => until(() => follower.said.join("\n"), expect.stringMatching(pattern));
      followers.push(follower);
      await Promise.race([follower.ended, follower.says(/Following/)]);
      return follower;
    },
  };
}

module.exports = { usePublishing };
