// After some responses the connection stops being HTTP. The client must not wait for more.
const { once } = require("node:events");
const net = require("node:net");
const { HttpService } = require("../../src/host/services/http");

test.each([
  ["GET", "101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket"],
  ["GET", "101 Switching Protocols"],
  ["CONNECT", "200 OK"],
])("%s that is answered with %j", async (method, head) => {
  const answer = (socket) =>
    socket.on("error", () => {}).once("data", () => socket.write(`HTTP/1.1 ${head}\r\n\r\n`));
  const server = net.createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    const url = `http://127.0.0.1:${server.address().port}/`;
    const request = { method, url, headers: [], body: new Uint8Array(), timeoutMs: 60_000 };
    const { status } = await new HttpService().request(new AbortController().signal, request);
    expect(status).toBe(parseInt(head));
  } finally {
    server.close();
  }
});
