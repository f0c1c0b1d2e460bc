// U2's HTTP and socket functions, against a server in another process, since a session blocks its own.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { withAccount } = require("../support/account");

const SERVER = `
const server = require("node:http").createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  response.writeHead(201, { "X-Seen": request.headers["x-sent"] ?? "" });
  response.end([request.method, request.url, body].join(" "));
});
server.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`;

let server, port;
beforeAll(async () => {
  server = spawn(process.execPath, ["-e", SERVER], { stdio: ["ignore", "pipe", "inherit"] });
  port = Number(await once(server.stdout, "data"));
});
afterAll(() => server.kill());

const outputOf = (source) =>
  withAccount(({ compile, tcl }) => {
    compile("MAIN", `$DIALECT UNIVERSE\n${source}\nEND`);
    return tcl("RUN BP MAIN");
  });

test("a request sends its headers and parameters", () => {
  const output = outputOf(`
    RC = createRequest("http://127.0.0.1:${port}/parts", "POST", REQUEST)
    RC += setRequestHeader(REQUEST, "X-Sent", "yes")
    RC += addRequestParameter(REQUEST, "name", "a&b", "")
    RC += submitRequest(REQUEST, 10000, "", HEADERS, BODY, STATUS)
    RC += getResponseHeader(REQUEST, "x-seen", SEEN)
    CRT RC : " " : STATUS<1,1> : " " : SEEN : " " : BODY`);
  expect(output).toBe("0 201 yes POST /parts name=a%26b");
});

test("a socket is written and read", () => {
  const output = outputOf(`
    RC = openSocket("127.0.0.1", ${port}, 1, 10000, SOCKET)
    RC += writeSocket(SOCKET, "GET / HTTP/1.0" : STR(CHAR(13) : CHAR(10), 2), 10000, 1, SENT)
    RC += readSocket(SOCKET, REPLY, 12, 10000, 1, READ.COUNT)
    CRT RC + closeSocket(SOCKET) : " " : SENT : " " : REPLY`);
  expect(output).toBe("0 18 HTTP/1.1 201");
});
