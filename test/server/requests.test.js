const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const zlib = require("node:zlib");
const { Route } = require("../../src/server/http/routes");
const { openAccount } = require("../support/account");
const { addRoutes, startWebServer } = require("../support/server");

const FORM = { "Content-Type": "application/x-www-form-urlencoded" };
const LONG = "0123456789".repeat(100);
const ELEMENTS = "type version url slugs query headers cookies body form json raw".split(" ");
const INPUTS =
  "AUTH.TYPE ROOT GATEWAY HOSTNAME HEADERS.IN PATH.INFO TRANSLATED QUERY REMOTE USER METHOD URI FILENAME SCRIPT SERVER".split(
    " ",
  );
const shown = (value) => `CONVERT(@IM:@FM:@VM:@SM:@TM, '_^]\\~', ${value})`;
const published = (name, statements) =>
  `SUBROUTINE ${name}(${INPUTS}, CONTENT, CODE, HEADERS.OUT)\n${statements}\nRETURN\nEND`;

let account, server, folder;
beforeAll(async () => {
  account = openAccount();
  addRoutes(account, {
    "/echo/<first>/<second>.html": `C = COLLECTION()
      ${ELEMENTS.map((name, at) => `C{'${name}'} = ${shown(`REQUEST(${at + 1})`)}`).join("\n")}
      RESPONSE(3) = JBUILD(C)`,
    "/login": `RESPONSE(1) = 302
      RESPONSE(2)<-1> = 'Location: ' : REQUEST(5)<2, 1>
      RESPONSE(2)<-1> = 'Set-Cookie: a=1' : @FM : 'Set-Cookie: b=2' : @FM : 'Content-Length: 99'`,
    "/status/<code>": "RESPONSE(1) = REQUEST(4)<2>",
    "/lines": "RESPONSE(3) = 'Müller' : @FM : '東京'",
    "/bytes": "RESPONSE(2) = 'Content-Type: image/png'\nRESPONSE(3) = REQUEST(8) : CHAR(254)",
    "/latin": "RESPONSE(2) = 'Content-Type: text/plain; charset=iso-8859-1'\nRESPONSE(3) = REQUEST(8)",
    "/json": `C = JPARSE(REQUEST(10))\nRESPONSE(3) = ${shown("C{'a'}")}`,
  });
  const echo = INPUTS.map((name) => `C{'${name}'} = ${shown(name)}`).join("\n");
  account.compile(
    "ECHO",
    published(
      "ECHO",
      `C = COLLECTION()\n${echo}\nC{'OUT'} = CONTENT : CODE : HEADERS.OUT\nCONTENT = JBUILD(C)`,
    ),
  );
  account.compile(
    "GONE",
    published(
      "GONE",
      "CODE = 410\nCONTENT = STR('x', 100000)\nHEADERS.OUT = 'Content-Type':@VM:'X-Why':@FM:'text/plain':@VM:'old'",
    ),
  );
  account.tcl("HTTP.PUBLISH ECHO");
  folder = path.join(account.scratch, "static");
  fs.mkdirSync(path.join(folder, "docs"), { recursive: true });
  const files = {
    "long.txt": LONG,
    "a b.css": "p {}",
    "docs/index.html": "<p>",
    ".secret": "x",
    "../outside.txt": "x",
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  fs.symlinkSync(path.join(account.scratch, "outside.txt"), path.join(folder, "link.txt"));
  server = await startWebServer(
    account.home,
    account.directory,
    "--sessions",
    "1",
    "--static",
    folder,
    "--max-body",
    "0.5",
  );
});
afterAll(async () => {
  await server?.stop();
  account.close();
});

const echo = async (query = "", options) =>
  JSON.parse((await server.ask(`/echo/a/b.html${query}`, options)).text);
const statusOf = async (target, options) => (await server.ask(target, options)).status;

test.each([
  ["/devlog/<page>", "/devlog/one", ["page", "one"]],
  ["/devlog/<page>", "/devlog/", undefined],
  ["/devlog/<page>", "/devlog/a/b", undefined],
  ["/<a>-<b>.txt", "/x-y-z.txt", ["a", "x", "b", "y-z"]],
  ["/ab<x>ba", "/aba", undefined],
  ["/a.c", "/abc", undefined],
  ["/", "/", []],
])("the route %s and the path %s", (pattern, target, slugs) => {
  expect(new Route(pattern, "X").match(target.split("/"))).toEqual(slugs);
});

describe("the protocol", () => {
  /** Sends the text, closes this end, and gives all that comes back. */
  async function exchange(text, { url } = server) {
    const socket = net.connect(new URL(url).port, "127.0.0.1").end(text);
    return Buffer.concat(await socket.toArray()).toString();
  }
  const GET = "GET /status/205 HTTP/1.1\r\nHost: x\r\n\r\n";

  test("a client that half closes is answered, and a 205 has no content", async () =>
    expect(await exchange(GET)).toMatch(/^HTTP\/1.1 205 .*Content-Length: 0\r\n.*\r\n\r\n$/s));

  test("without Node's private switch for that, other clients are still answered", async () => {
    const { NODE_OPTIONS = "" } = process.env;
    process.env.NODE_OPTIONS = `-r ${require.resolve("../support/without-internals")}`;
    process.env.FIELDMARK_TEST_WITHOUT = "halfOpen";
    const starting = startWebServer(account.home, account.directory, "--sessions", "1");
    process.env.NODE_OPTIONS = NODE_OPTIONS;
    const other = await starting;
    try {
      await exchange(GET, other);
      expect((await other.ask("/status/205")).status).toBe(205);
    } finally {
      await other.stop();
    }
  });

  test("HTTP/1.0 is not told to continue", async () => {
    const post = "POST /lines HTTP/1.0\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\nx";
    expect(await exchange(post)).toMatch(/^HTTP\/1.1 200/);
  });

  test("a compressed form is refused, and compressed bytes are passed on", async () => {
    const send = (type) =>
      server.ask("/bytes", { headers: { ...type, "Content-Encoding": "gzip" }, body: zlib.gzipSync("a=1") });
    expect(await send(FORM)).toMatchObject({ status: 415, headers: { "accept-encoding": "identity" } });
    expect((await send({ "Content-Type": "application/octet-stream" })).status).toBe(200);
  });

  test.each([
    ['filename="12\\" ruler.txt"', '12" ruler.txt'],
    ['filename="C:\\notes\\a.txt"', "a.txt"],
    ['filename="für; dich.txt"', "für; dich.txt"],
  ])("an upload with %s", async (parameter, name) => {
    const body = `--B\r\nContent-Disposition: form-data; name="f"; ${parameter}\r\n\r\nx\r\n--B--\r\n`;
    const headers = { "Content-Type": "multipart/form-data; boundary=B" };
    expect((await echo("", { headers, body })).form).toBe(`f^x^${name}`);
  });

  test.each([
    ["; boundary=B", ""],
    ["; boundary=B", "no parts"],
    ["; boundary=B", '--B\r\nContent-Disposition: form-data; name="f"\r\n\r\ncut sho'],
    ["; boundary=B", "--B\r\nContent-Disposition: form-da"],
    ["", "--B--"],
  ])("the multipart form %j %j is refused", async (parameter, body) => {
    const headers = { "Content-Type": `multipart/form-data${parameter}`, "Transfer-Encoding": "chunked" };
    expect(await statusOf("/lines", { headers, body })).toBe(400);
  });
});

describe("a route's handler", () => {
  test("is given slugs, query, headers, cookies and form", async () => {
    const headers = { ...FORM, Cookie: "id=7; token=a=b" };
    const { text } = await server.ask("/echo/M%C3%BCller/a%2Fb.html?q=a+b&empty&q=2", {
      headers,
      body: "user=Zo%C3%AB&pass=",
    });
    expect(JSON.parse(text)).toEqual({
      type: "POST",
      version: "HTTP/1.1",
      url: "/echo/M%C3%BCller/a%2Fb.html",
      slugs: "first]second^Müller]a/b",
      query: "q]empty]q^a b]]2",
      headers: expect.stringMatching(/^Content-Type\]Cookie\].*\^application/),
      cookies: "id]token^7]a=b",
      body: "user=Zo%C3%AB&pass=",
      form: "user]pass^Zoë]",
      json: "",
      raw: expect.stringMatching(/^POST \/echo\S+ HTTP\/1.1\r\n[^]*\r\n\r\nuser=Zo%C3%AB&pass=$/),
    });
  });

  test("is given a multipart form, with the names of its files", async () => {
    const body = new FormData();
    body.set("note", "für dich");
    body.set("upload", new Blob([Buffer.from([65, 13, 10, 254])]), "../a.bin");
    const response = await fetch(`${server.url}/echo/a/b.html`, { method: "POST", body });
    expect((await response.json()).form).toBe("note]upload^für dich]A\r\nþ^]a.bin");
    const headers = { "Content-Type": "multipart/form-data; boundary=x" };
    expect(await statusOf("/echo/a/b.html", { headers, body: "--x\r\n" })).toBe(400);
  });

  test("is never given a mark that the client sent", async () => {
    const body = Buffer.concat([Buffer.from("a=þ\uf8fe"), Buffer.from([0xfe, 0xfd])]);
    const seen = await echo("?a%FD=%FE%C3%BE%EF%A3%BE", { headers: { ...FORM, Cookie: "c=\xfe\xfd" }, body });
    expect(seen).toMatchObject({
      query: "aý^þþ\ufffd",
      form: "a^þ\ufffdþý",
      body: "a=þ\ufffdþý",
      cookies: "c^þý",
    });
    expect(seen.raw).not.toMatch(/[\^\]]/);
    expect((await server.ask("/echo/%EF%A3%BE/%C3%BD.html")).text).toMatch('"first]second^\ufffd]ý"');
    const json = { headers: { "Content-Type": "application/json" }, body: '{"a":"\\uF8FE \\\\uf8fe"}' };
    expect((await server.ask("/json", json)).text).toBe("\ufffd \\uf8fe");
  });

  test("sets headers, but request text cannot add one", async () => {
    expect((await server.ask("/login?to=/")).headers).toMatchObject({
      location: "/",
      "set-cookie": ["a=1", "b=2"],
      "content-length": "0",
    });
    const split = await server.ask("/login?to=/%0D%0AX-Extra:%201");
    expect([split.status, split.headers["x-extra"]]).toEqual([500, undefined]);
    expect((await server.ask("/login?to=/%FEX-Extra:1")).headers["x-extra"]).toBeUndefined();
  });

  test("sets the status", async () => {
    expect(await server.ask("/status/404")).toMatchObject({ status: 404, text: "404 Not Found\n" });
    expect(await statusOf("/status/204")).toBe(204);
    expect(await statusOf("/status/99")).toBe(500);
    await server.logs('status "99" is not from 200 to 599');
  });

  test("sends text as UTF-8 lines, another charset as named, and other content as bytes", async () => {
    const page = await server.ask("/lines");
    expect([page.text, page.headers["content-type"]]).toEqual(["Müller\r\n東京", "text/html; charset=utf-8"]);
    const head = await server.ask("/lines", { method: "HEAD" });
    expect([head.text, head.headers["content-length"]]).toEqual(["", "15"]);
    expect([...(await server.ask("/latin", { body: "éü" })).bytes]).toEqual([0xe9, 0xfc]);
    const every = Array.from({ length: 256 }, (_, byte) => byte);
    const { bytes } = await server.ask("/bytes", {
      headers: { "Content-Type": "image/png" },
      body: Buffer.from(every),
    });
    expect([...bytes]).toEqual([...every, 254]);
  });

  test("is not called for a request that is malformed or over a limit", async () => {
    expect(await statusOf("/echo/%zz/b.html")).toBe(400);
    const body = "x".repeat(600_000);
    const headers = { Connection: "keep-alive" };
    expect(await statusOf("/lines", { body, headers })).toBe(413);
    expect(await statusOf("/lines", { body, headers: { ...headers, "Transfer-Encoding": "chunked" } })).toBe(
      413,
    );
    expect(await statusOf("/lines", { body: "a&".repeat(10_001), headers: FORM })).toBe(413);
    expect(await statusOf("/lines", { headers: { Cookie: "x".repeat(20_000) } })).toBe(431);
    expect(
      await statusOf("/lines", { body: "x", headers: { "Content-Type": "text/plain; charset=none" } }),
    ).toBe(415);
    expect((await echo("", { body: body.slice(0, 500_000) })).body).toHaveLength(500_000);
  });

  test("is run as it is now catalogued", async () => {
    account.compile("WEB2", "SUBROUTINE WEB2(MAT A, MAT B)\nDIM A(11), B(3)\nB(3) = 'new'\nEND");
    expect((await server.ask("/status/1")).text).toBe("new");
  });
});

describe("/openqm/", () => {
  test("passes the module's 18 arguments", async () => {
    const { text } = await server.ask("/openqm/echo/more/path?a=1", { headers: FORM, body: "b=%FD" });
    expect(JSON.parse(text)).toMatchObject({
      ROOT: folder,
      HOSTNAME: "127.0.0.1",
      "HEADERS.IN": expect.stringMatching(/^Content-Type\].*\^application/),
      "PATH.INFO": "/more/path",
      TRANSLATED: `${folder}/more/path`,
      QUERY: "a]b^1]ý",
      REMOTE: expect.stringMatching(/^127\.0\.0\.1:\d+$/),
      METHOD: "POST",
      URI: "/openqm/echo/more/path?a=1",
      SCRIPT: "echo",
      SERVER: expect.stringMatching(/REQUEST_BODY\^Fieldmark\]HTTP\/1.1\].*\]b=%FD$/),
      OUT: "*65535*3*16383",
    });
    expect(JSON.parse((await server.ask("/openqm/ECHO/../x")).text).TRANSLATED).toBe("");
  });

  test("calls only what is published, and sends a long error body", async () => {
    for (const name of ["GONE", "WEB3", "!ERRTEXT", "ECHO%C3%BEGONE", ""])
      expect(await statusOf(`/openqm/${name}`)).toBe(404);
    expect(account.tcl("HTTP.PUBLISH gone", "HTTP.PUBLISH")).toBe(
      "GONE is published as /openqm/GONE\nECHO\nGONE",
    );
    const { status, headers, text } = await server.ask("/openqm/GONE");
    expect([status, headers["x-why"], text.length]).toEqual([410, "old", 100_000]);
    account.tcl("HTTP.UNPUBLISH GONE");
    expect(await statusOf("/openqm/GONE")).toBe(404);
  });

  test("HTTP.PUBLISH says what is wrong", () => {
    expect(account.tcl("HTTP.PUBLISH NOWHERE")).toBe("NOWHERE is not in the catalogue");
    expect(account.tcl("HTTP.PUBLISH WEB0")).toBe("WEB0 has 2 argument(s), and a published routine needs 18");
    expect(account.tcl("HTTP.UNPUBLISH WEB0")).toBe("WEB0 is not published");
  });
});

describe("static files", () => {
  test("are served with their type, and revalidated", async () => {
    const { text, headers } = await server.ask("/a%20b.css");
    expect([text, headers["content-type"]]).toEqual(["p {}", "text/css; charset=utf-8"]);
    expect(await statusOf("/a%20b.css", { headers: { "If-None-Match": headers.etag } })).toBe(304);
    expect(await statusOf("/a%20b.css", { body: "x" })).toBe(405);
    expect((await server.ask("/docs")).headers.location).toBe("/docs/");
    expect((await server.ask("/docs?x=1")).headers.location).toBe("/docs/?x=1");
    expect((await server.ask("/docs/")).text).toBe("<p>");
  });

  test.each([
    [{ "If-None-Match": "*" }, 304],
    [{ "If-None-Match": '"other"', "If-Modified-Since": "Fri, 01 Jan 2100 00:00:00 GMT" }, 200],
    [{ "If-Modified-Since": "Fri, 01 Jan 2100 00:00:00 GMT" }, 304],
    [{ "If-Modified-Since": "soon" }, 200],
    [{ "If-Match": '"other"' }, 412],
    [{ "If-Unmodified-Since": "Sat, 01 Jan 2000 00:00:00 GMT" }, 412],
    [{ Range: "bytes=0-1", "If-Range": '"other"' }, 200],
    [{ Range: "bytes=0-1,5-6" }, 200],
    [{ Range: "lines=0-1" }, 200],
    [{ Range: "bytes=1000-" }, 416],
  ])("%j gives %i", async (headers, status) => expect(await statusOf("/long.txt", { headers })).toBe(status));

  test.each([
    ["2-4", "2-4", "234"],
    ["998-", "998-999", "89"],
    ["997-5000", "997-999", "789"],
    ["-2", "998-999", "89"],
    ["-5000", "0-999", LONG],
  ])("the range %s", async (asked, given, content) => {
    const options = { headers: { Range: `bytes=${asked}`, "Accept-Encoding": "gzip" } };
    const { status, headers, text } = await server.ask("/long.txt", options);
    expect([status, headers["content-range"], text]).toEqual([206, `bytes ${given}/1000`, content]);
  });

  test.each([
    ["gzip, deflate, br", "br", zlib.brotliDecompressSync],
    ["br;q=0.5, gzip", "gzip", zlib.gunzipSync],
    ["gzip;q=0", undefined, Buffer.from],
  ])("a client that accepts %s", async (accepted, coding, decode) => {
    const { headers, bytes } = await server.ask("/long.txt", { headers: { "Accept-Encoding": accepted } });
    expect([headers["content-encoding"], headers.vary, `${decode(bytes)}`]).toEqual([
      coding,
      "Accept-Encoding",
      LONG,
    ]);
    expect(await statusOf("/long.txt", { headers: { "If-None-Match": headers.etag } })).toBe(
      coding ? 200 : 304,
    );
  });

  test.each([
    "/../outside.txt",
    "/%2e%2e/outside.txt",
    "/docs%2F..%2F..%2Foutside.txt",
    "/link.txt",
    "/.secret",
    "/a%00",
    "//docs",
    "/",
  ])("%s is not found", async (target) => expect(await statusOf(target)).toBe(404));
});

test("each request has a line in the log, without its query", async () => {
  await server.ask("/nowhere?password=x");
  await server.logs(/^\d{4}-\S+Z 127\.0\.0\.1 GET \/nowhere 404 \d+ms$/m);
});
