// The editor's end of the language server's or the debug adapter's standard streams.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { LAUNCHER } = require("../support/paths");

function connect(args, { home, directory }) {
  const env = { ...process.env, FIELDMARK_HOME: home };
  const child = spawn(process.execPath, [LAUNCHER, ...args], {
    env,
    cwd: directory,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const received = [];
  const waiting = new Set();
  let bytes = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    bytes = Buffer.concat([bytes, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(bytes.toString("latin1", 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (bytes.length < end) break;
      received.push(JSON.parse(bytes.toString("utf8", header[0].length, end)));
      bytes = bytes.subarray(end);
    }
    for (const look of waiting) look();
  });
  const raw = (text) => child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  return {
    child,
    /** The messages that nothing has taken. */
    received,
    ended: once(child, "close").then(([status]) => status),
    raw,
    send: (message) => raw(JSON.stringify(message)),
    /** Takes the first message that is wanted, waiting for it if need be. */
    take: (wanted) =>
      new Promise((resolve) => {
        const look = () => {
          const at = received.findIndex(wanted);
          if (at >= 0 && waiting.delete(look)) resolve(received.splice(at, 1)[0]);
        };
        waiting.add(look);
        look();
      }),
  };
}

function languageClient(account) {
  const link = connect(["lsp", "--stdio"], account);
  let lastId = 0;
  let version = 0;
  const notify = (method, params) => link.send({ jsonrpc: "2.0", method, params });
  async function request(method, params) {
    const id = ++lastId;
    link.send({ jsonrpc: "2.0", id, method, params });
    const { result, error } = await link.take((message) => message.id === id);
    if (error) throw new Error(error.message);
    return result;
  }
  const diagnostics = async (uri, wanted) =>
    (await link.take(({ params }) => params?.uri === uri && params.version === wanted)).params.diagnostics;
  return {
    ...link,
    notify,
    request,
    /** Both of these give the document's diagnostics. */
    open(uri, text) {
      notify("textDocument/didOpen", {
        textDocument: { uri, languageId: "qmbasic", version: ++version, text },
      });
      return diagnostics(uri, version);
    },
    change(uri, range, text) {
      notify("textDocument/didChange", {
        textDocument: { uri, version: ++version },
        contentChanges: [{ range, text }],
      });
      return diagnostics(uri, version);
    },
  };
}

function debugClient(account) {
  const link = connect(["dap"], account);
  let lastSeq = 0;
  return {
    ...link,
    async request(command, args) {
      const seq = ++lastSeq;
      link.send({ seq, type: "request", command, arguments: args });
      const { success, message, body } = await link.take((each) => each.request_seq === seq);
      if (!success) throw new Error(message);
      return body;
    },
    event: async (name) => (await link.take(({ event }) => event === name)).body,
    output: () =>
      link.received.flatMap(({ event, body }) => (event === "output" ? body.output : [])).join(""),
  };
}

module.exports = { debugClient, languageClient };
