// What one load makes of a dictionary and its records.
const { PASSWORD } = require("../vfs/postgres");

const REJECTS = "SELECT id, item, position, text, cause FROM fieldmark_rejects ORDER BY 1, 2, 3";

module.exports = (server, { account, sql, write, load, columnsOf }) => {
  test("the dictionary gives the columns and their types", async () => {
    write("DICT F", {
      NAME: "D^1^MCU^^10L^S",
      PRICE: "D^2^MD2,^^10R^S",
      QTY: "D^3^^^5R^S",
      DAY: "D^4^D2/^^8R^S",
      AT: "D^5^MTS^^8R^S",
      SEEN: "D^6^E^^20R^S",
      PAID: "D^7^B^^1L^S",
      TWICE: "I^QTY * 2^^^5R^S",
    });
    write("F", { "007": "köln^-1250^3^20934^34200^1700000000^1", EMPTY: "" });
    expect(await load(["f"])).toBe('F: 2 records in "public"."F"');
    expect(await columnsOf("F")).toEqual([
      "id text",
      "NAME text",
      "PRICE numeric",
      "QTY numeric",
      "DAY date",
      "AT time without time zone",
      "SEEN timestamp with time zone",
      "PAID boolean",
    ]);
    expect(await sql('SELECT * FROM "F" ORDER BY id')).toEqual([
      [
        "007",
        expect.stringMatching(/^K.LN$/),
        "-12.50",
        "3",
        "2025-04-24",
        "09:30:00",
        "2023-11-14 22:13:20+00",
        "t",
      ],
      ["EMPTY", "", null, null, null, null, null, null],
    ]);
  });

  test("an association is a child table, and so is a multivalued field in none", async () => {
    write("DICT F", {
      PART: "D^1^^^5L^M^LINES",
      QTY: "D^2^^^5R^M^LINES",
      TAGS: "D^3^^^5L^M",
      MORE: "I^QTY + 1^^^5R^M^LINES",
    });
    write("F", { 1: "A]B]C^1]2^x]]z", 2: "^^" });
    await load(["F"], { computed: "all" });
    expect(await sql('SELECT id, position, "PART", "QTY" FROM "F_LINES" ORDER BY 1, 2')).toEqual([
      ["1", "1", "A", "1"],
      ["1", "2", "B", "2"],
      ["1", "3", "C", null],
    ]);
    expect((await sql('SELECT "TAGS" FROM "F_TAGS" ORDER BY position')).flat()).toEqual(["x", "", "z"]);
    await expect(sql(`INSERT INTO "F_LINES" VALUES ('1', 2)`)).rejects.toThrow("duplicate key");
  });

  test("a Pick item has a table of its own only if it is associated, or has several values", async () => {
    write("DICT F", {
      NAME: "A^1^^^^^^^L^9",
      PHONE: "A^2^^^^^^^L^9",
      PART: "A^4^^C;3^^^^^L^9",
      QTY: "A^3^^D;4^^^^^R^9",
    });
    write("F", { 1: "Ann^1^5]6^A]B", 2: "Bo^2]3" });
    await load(["F"]);
    expect(await columnsOf("F")).toEqual(["id text", "NAME text"]);
    expect(await sql('SELECT count(*) FROM "F_PHONE"')).toEqual([["3"]]);
    expect(await sql('SELECT sum("QTY"), max("PART") FROM "F_PART"')).toEqual([["11", "B"]]);
  });

  test("a value that does not suit is NULL, and is listed with its text", async () => {
    write("DICT F", { N: "D^1^MD2^^9R^S", DAY: "D^2^D^^9R^M^A", T: "D^3^^^9L^S" });
    write("F", { 1: "n/a^1]soon]3|4^a\0b", 2: "1]2^99999999^\ud800", "3\ud800": "5" });
    expect(await load(["F"])).toMatch("3 records in");
    expect(await sql('SELECT "N", "T" FROM "F" ORDER BY id')).toEqual([
      [null, null],
      [null, null],
      ["0.05", ""],
    ]);
    expect(await sql(REJECTS)).toEqual([
      ["1", "DAY", "2", "soon", "is not a date"],
      ["1", "DAY", "3", "3\n4", "has several values or subvalues"],
      ["1", "N", null, "n/a", "is not a number"],
      ["1", "T", null, "a\\u0000b", expect.stringContaining("NUL")],
      ["2", "DAY", "1", "99999999", "is not a date"],
      ["2", "N", null, "1\n2", "has several values or subvalues"],
      ["2", "T", null, "\\ud800", expect.stringContaining("surrogate")],
      ["3\uf8ffd800", "@ID", null, "3\\ud800", expect.stringContaining("surrogate")],
    ]);
  });

  test("no stored text, in a column of any type, stops the load or vanishes", async () => {
    const codes = ["", "MD2", "MD0", "MR25", "D", "MT", "MTM", "E", "B"];
    const texts = [
      "0",
      "-1",
      ".",
      "-.5",
      "1e5",
      "1.5",
      " 7 ",
      "86400",
      "86399.9",
      "\\N",
      "\\.",
      "\t",
      "NaN",
      "😀",
    ];
    const edges = [-718430, 2933628, -62135596800, -62167219200, 253402300799, 2 ** 31, 2 ** 53];
    texts.push("9".repeat(999), "9".repeat(200_000), ...edges.flatMap((edge) => [edge - 1, edge, edge + 1]));
    write("DICT F", Object.fromEntries(codes.map((code, at) => [`C${at}`, `D^1^${code}^^9R^S`])));
    write("F", Object.fromEntries(texts.map((text, at) => [at, `${text}`])));
    await load(["F"]);
    const counts = codes.map((_, at) => `count("C${at}")`).join(" + ");
    expect(await sql(`SELECT ${counts} + (SELECT count(*) FROM fieldmark_rejects) FROM "F"`)).toEqual([
      [`${codes.length * (texts.length - 1)}`],
    ]);
  });

  test("a record too wide for a row loses nothing", async () => {
    const fields = Array.from({ length: 600 }, (_, at) => at + 1);
    write("DICT F", Object.fromEntries(fields.map((field) => [`C${field}`, `D^${field}^^^9L^S`])));
    write("F", { 1: fields.map(() => "x".repeat(20)).join("^"), 2: "y" });
    await load(["F"]);
    const held = (await sql(`SELECT * FROM "F" WHERE id = '1'`))[0].filter((cell) => cell?.length === 20);
    expect(held.length + (await sql(REJECTS)).length).toBe(600);
  });

  test("I-types come on request, and one that fails spoils only itself", async () => {
    account.compile("RISKY", "SUBROUTINE RISKY(OUT, N)\nIF N = 2 THEN ABORT 'No twos'\nOUT = N * 10\nEND");
    write("DICT F", {
      N: "D^1^^^5R^S",
      TENS: "I^SUBR('RISKY', N)^^^5R^S",
      BROKEN: "I^NO.SUCH + 1^^^5R^S",
    });
    write("F", { 1: "1", 2: "2", 3: "3" });
    expect(await load(["F"], { computed: ["tens"] })).not.toMatch("BROKEN");
    expect((await sql('SELECT "TENS" FROM "F" ORDER BY id')).flat()).toEqual(["10", null, "30"]);
    expect(await sql(REJECTS)).toEqual([
      ["2", "TENS", null, "", expect.stringMatching(/cannot be worked.*No twos/s)],
    ]);
    expect(await load(["F"], { computed: "all" })).toMatch(
      "BROKEN is left out: Field 'NO.SUCH' is not defined",
    );
    await expect(load(["F"], { computed: ["TYPO"] })).rejects.toThrow("has an item TYPO");
  });

  test("names and text stay what they are", async () => {
    const [name, long] = [`a"b'; --`, "é".repeat(40)];
    const items = ['x" text); --', "select", "xmin", "position", `${long}1`, `${long}2`];
    const text = "tab\t \\N \\. \r\n $1 ' \" 東京 😀 \uf8fc";
    account.session.files.create(name);
    write(`DICT ${name}`, Object.fromEntries(items.map((item) => [item, `D^1^^^9L^M^o"k`])));
    write(name, { "\\.\t'": `${text}|next` });
    await load([name], { schema: 'my "own"' });
    expect(await sql(`SELECT * FROM "my ""own"""."a""b'; --_o""k"`)).toEqual([
      ["\\.\t'", "1", ...items.map(() => `${text.replace("\uf8fc", "ü")}\nnext`)],
    ]);
  });

  test("it touches only tables that it made, and keeps what users have built on those", async () => {
    account.tcl("CREATE.FILE G");
    write("DICT F", { N: "D^1^^^5R^S" });
    write("F", { 1: "5" });
    await sql(`CREATE TABLE "G" AS SELECT 'mine' AS id`);
    await expect(load(["F", "G"])).rejects.toThrow('"public"."G" is there already');
    expect(await sql(`SELECT id, to_regclass('"F"') FROM "G"`)).toEqual([["mine", null]]);
    await load(["F"]);
    await sql('CREATE VIEW total AS SELECT sum("N") FROM "F"');
    write("F", { 1: undefined, 2: "7" });
    write("DICT F", { MORE: "D^2^^^5L^S" });
    await load(["F"]);
    write("DICT F", { N: undefined });
    await expect(load(["F"])).rejects.toThrow("view total depends on column N");
    expect(await sql("SELECT * FROM total")).toEqual([["7"]]);
    await sql('DROP TABLE "F" CASCADE; CREATE TABLE "F" (id text)');
    await expect(load(["F"])).rejects.toThrow("left alone");
  });

  test("another account's tables are not taken over", async () => {
    await load(["VOC"]);
    const system = { directory: `${account.home}/QMSYS`, home: account.home };
    await expect(load(["VOC"], { account: system })).rejects.toThrow("published from another account");
  });

  test("directory and PostgreSQL files are loaded, but cannot be followed", async () => {
    account.tcl("CREATE.FILE NOTES DIRECTORY");
    for (const name of ["F", "NOTES"]) {
      write(`DICT ${name}`, { N: "D^2^^^5R^S" });
      write(name, { 1: "a^5" });
    }
    expect(account.tcl("LOGTO QMSYS", server.definition, "LOGTO CASE", "MOVE.FILE F TO PG")).toMatch(
      /moved/i,
    );
    expect(await load(["F", "NOTES"])).toMatch("NOTES: it is not a hashed file");
    expect(await sql('SELECT "N" FROM "F" UNION ALL SELECT "N" FROM "NOTES"')).toEqual([["5"], ["5"]]);
    await expect(load(["NOTES"], { follow: true })).rejects.toThrow("NOTES is a directory file");
    await expect(load(["F"], { follow: true })).rejects.toThrow("F is a PostgreSQL");
  });

  test.each([
    ["a wrong password", (url) => [url.replace("s3cret", "s3cret!"), "F"], "password authentication failed"],
    ["no password", (url) => [url.replace(/:s3.*@/, "@"), "F"], "it needs a password"],
    ["no such database", (url) => [`${url}x`, "F"], 'database "postgresx" does not exist'],
    ["a slash in the password", (url) => [url.replace(":s3", ":12/s3"), "F"], "%2F"],
    ["the URL last", (url) => ["F", url], "The URL must come first"],
    ["two URLs", (url) => [url, url], "Give one URL"],
    ["the URL as an option", (url) => [`--url=${url}`, "F", "F"], "unknown option '--url'"],
    ["no such file", (url) => [url, "NOPE"], "File not found: NOPE"],
  ])("%s is refused, and the password is not shown", async (_, words, complaint) => {
    const { status, output } = await account.launch([
      "-a",
      account.directory,
      "publish",
      ...words(server.url),
    ]).ended;
    expect({ status, output }).toEqual({ status: 1, output: expect.stringContaining(complaint) });
    expect(output).not.toContain(PASSWORD.split(" ")[0]);
  });
};
