// WRITE /TLS. Its settings are in the file that $gtmcrypt_config names, in libconfig's format.
import fs from "node:fs";
import path from "node:path";
import type { SecureContextOptions } from "node:tls";
import { HostError } from "../../../host/bridge";
import { callHost } from "../../../session/terminal/waiting";
import { fail } from "../../errors/m-error";
import { sourceLines } from "../../routines/source-text";
import type { MProcess } from "../../runtime/process";
import { fromBytes, toBytes } from "../../values/utf8";
import type { Socket } from "./socket";

const TOKEN = /\/\*[^]*?\*\/|(?:\/\/|#).*|"(?:\\.|[^"\\])*"|[\w*.+-]+|\S/g;

/** Each setting by its path, such as `tls.PRODUCTION.cert`. */
function parseSettings(text: string): Map<string, string> {
  const settings = new Map<string, string>();
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^(\/[*/]|#)/.test(token));
  const groups: string[] = [];
  let name = "";
  tokens.forEach((token, at) => {
    if (/^[:=]$/.test(tokens[at + 1] ?? "")) name = token;
    else if (/^[{([]$/.test(token)) {
      groups.push(name);
      settings.set(groups.join("."), "");
    } else if (/^[})\]]$/.test(token)) groups.pop();
    else if (!/^[:=;,]$/.test(token))
      settings.set([...groups, name].join("."), token.replace(/^"|"$/g, "").replace(/\\(.)/g, "$1"));
  });
  return settings;
}

function readFile(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    return fail("TLSCONVSOCK", toBytes((error as Error).message));
  }
}

/** Gives the setting for the id: from WRITE /TLS's own text, the id's section, or else the whole tls section. */
function settingsFor(m: MProcess, id: string, extra: string): (name: string) => string | undefined {
  const file = m.environment.gtmcrypt_config;
  const all = parseSettings(file ? fromBytes(sourceLines(readFile(file)).join("\n")) : "");
  const own = parseSettings(fromBytes(extra));
  if (id !== "" && own.size === 0 && !all.has(`tls.${id}`))
    fail("TLSPARAM", `$gtmcrypt_config has no section ${id}`);
  return (name) => own.get(name) ?? all.get(`tls.${id}.${name}`) ?? all.get(`tls.${name}`);
}

function contextOf(setting: (name: string) => string | undefined): SecureContextOptions {
  const contents = (name: string) => (setting(name) ? readFile(setting(name)!) : undefined);
  const folder = setting("CApath");
  const inFolder =
    folder && fs.existsSync(folder)
      ? fs.readdirSync(folder).filter((name) => /\.(pem|crt|\d+)$/.test(name))
      : [];
  const authorities = [
    contents("CAfile") ?? [],
    inFolder.map((name) => readFile(path.join(folder!, name))),
  ].flat();
  const text = (buffer: Buffer | undefined) => buffer?.toString();
  return {
    cert: text(contents("cert")),
    key: text(contents("key") ?? contents("cert")),
    crl: text(contents("crl")),
    ca: authorities.length > 0 ? authorities.map(String) : undefined,
    ciphers: setting("cipher-list"),
  };
}

/** Gives what went wrong in the handshake, if anything did. */
export function startTls(
  m: MProcess,
  socket: Socket,
  role: string,
  id: string,
  extra: string,
  timeoutMs: number,
): string | undefined {
  // TLS 1.3 changes its keys by itself.
  if (role === "RENEGOTIATE")
    return socket.tls === "" ? fail("TLSPARAM", "TLS has not been started") : undefined;
  if (role !== "SERVER" && role !== "CLIENT")
    fail("TLSPARAM", "the first argument is server, client or renegotiate");
  if (socket.tls !== "" || socket.listens) fail("TLSPARAM", "the socket is listening, or already has TLS");
  const setting = settingsFor(m, id, extra);
  const isServer = role === "SERVER";
  if (isServer && !setting("cert")) fail("TLSPARAM", "a server needs a cert");
  const mode = setting("verify-mode") ?? "";
  const verify = isServer ? mode.includes("FAIL_IF_NO_PEER_CERT") : !mode.includes("SSL_VERIFY_NONE");
  const request = {
    isServer,
    verify,
    context: contextOf(setting),
    early: Buffer.from(socket.input, "latin1"),
  };
  socket.input = "";
  try {
    callHost(m.session, "streams", "startTls", socket.connection.handle, request, timeoutMs);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    // Nothing may go in clear on a connection that was meant to be secure.
    callHost(m.session, "streams", "release", socket.connection.handle);
    return toBytes(error.message);
  }
  socket.tls = `1,${role}${id && `,${id}`}`;
  return undefined;
}
