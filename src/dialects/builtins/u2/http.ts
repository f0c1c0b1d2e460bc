// CallHTTP, over HTTP.REQUEST().
import { runFunction } from "../../../builtins/by-name";
import { builtin, type Builtin } from "../../../builtins/declare";
import { Status } from "../../../errors/status";
import type { Session } from "../../../session/session";
import type { Cell } from "../../../values/cell";
import { encodeText } from "../../../values/characters/encodings";
import { toContainer } from "../../../values/collections/collection";
import { FM, splitOn, VM } from "../../../values/marks";
import { Resource, type Value } from "../../../values/value";
import { nodeCrypto } from "../node-crypto";
import { urlEncoded } from "./encoding";
import { authorityOf } from "./security";

const Result = { OK: 0, INVALID: 1, TIMED_OUT: 2, BAD_METHOD: 2, NO_HEADER: 2, NETWORK: 3 } as const;
const FORM = "application/x-www-form-urlencoded";
/** The characters that a header's name may have. */
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

type Pair = [name: string, value: string];

class Request extends Resource {
  readonly typeName = "HTTP request";
  readonly vartype = 13;
  /** By the name in lower case. */
  readonly headers = new Map<string, Pair>();
  readonly parameters: [...Pair, type: string][] = [];
  answered: Pair[] = [];

  constructor(
    readonly url: string,
    readonly method: string,
    readonly authority: string,
  ) {
    super();
  }

  setHeader(name: string, value: string): boolean {
    const isSound = TOKEN.test(name) && !/[\r\n\xfe]/.test(value);
    if (isSound) this.headers.set(name.toLowerCase(), [name, value]);
    return isSound;
  }
}

class Defaults {
  readonly options = new Map<string, string>();
}

/** The method may be followed by a colon and a content type. */
function create(session: Session, url: string, written: string, target: Cell, context?: Value): number {
  const [method = "", ...type] = written.split(":");
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return Result.INVALID;
  if (!/^[A-Z]*$/i.test(method)) return Result.BAD_METHOD;
  const request = new Request(url, method.toUpperCase() || "GET", authorityOf(context));
  const { options } = session.state(Defaults);
  for (const pair of splitOn(options.get("HEADERS") ?? "", FM)) request.setHeader(...headerIn(pair, VM));
  const login = options.get("AUTHENTICATE");
  if (login) request.setHeader("Authorization", `Basic ${encodeText(login, "UTF8").toString("base64")}`);
  if (type.length > 0) request.setHeader("Content-Type", type.join(":"));
  target.set(request);
  return Result.OK;
}

function headerIn(line: string, separator: string): Pair {
  const [name = "", ...value] = line.split(separator);
  return [name, value.join(separator).trim()];
}

const quoted = (name: string): string => name.replace(/["\r\n]/g, encodeURIComponent);

/** The URL and the body, with the parameters in whichever of them the method has them. */
function contentOf(request: Request, data: string): [url: string, body: string] {
  const { url, method, parameters, headers } = request;
  const encode = (text: string) => urlEncoded(encodeText(text, "UTF8"));
  const query = parameters.map(([name, value]) => `${encode(name)}=${encode(value)}`).join("&");
  if (!["POST", "PUT", "PATCH"].includes(method) || (data !== "" && query !== "")) {
    return [
      query === "" ? url : `${url}${url.includes("?") ? "&" : "?"}${query}`,
      method === "GET" || method === "HEAD" ? "" : data,
    ];
  }
  const type = headers.get("content-type")?.[1];
  if (type === undefined) request.setHeader("Content-Type", FORM);
  if (data !== "" || !type?.startsWith("multipart/form-data")) return [url, data || query];
  const boundary = nodeCrypto().randomUUID();
  request.setHeader("Content-Type", `multipart/form-data; boundary=${boundary}`);
  const parts = parameters.map(
    ([name, value, own]) =>
      `--${boundary}\r\nContent-Disposition: form-data; name="${quoted(name)}"\r\n${own && `Content-Type: ${quoted(own)}\r\n`}\r\n${value}\r\n`,
  );
  return [url, `${parts.join("")}--${boundary}--\r\n`];
}

const MADE = 'RC = createRequest("http://127.0.0.1:1/", "GET", R)\n';

export const http: Builtin[] = [
  builtin({
    name: "CREATEREQUEST",
    aliases: ["CREATESECUREREQUEST"],
    params: ["url: text", "method: text", "request: variable", "context?: value"],
    returns: "number",
    doc: "Starts an HTTP request. Gives 0, or 1 for a bad URL and 2 for a bad method.",
    examples: [['createRequest("nowhere", "GET", R)', "1"]],
    run: create,
  }),
  builtin({
    name: "SETREQUESTHEADER",
    params: ["request: value", "name: text", "value: text"],
    returns: "number",
    doc: "Sets a header. Gives 0, or 1 for a bad request and 2 for a bad header.",
    examples: [[`${MADE}CRT setRequestHeader(R, "Accept", "text/plain")`, "0"]],
    run: (_, request, name, value) =>
      !(request instanceof Request)
        ? Result.INVALID
        : request.setHeader(name, value)
          ? Result.OK
          : Result.NO_HEADER,
  }),
  builtin({
    name: "ADDREQUESTPARAMETER",
    params: ["request: value", "name: text", "value: text", "type?: text"],
    returns: "number",
    doc: "Adds a parameter to the query, or for POST to the form.",
    examples: [[`${MADE}CRT addRequestParameter(R, "town", "Hull", "")`, "0"]],
    run(_, request, name, value, type = "") {
      if (!(request instanceof Request)) return Result.INVALID;
      request.parameters.push([name, value, type]);
      return Result.OK;
    },
  }),
  builtin({
    name: "SUBMITREQUEST",
    params: [
      "request: value",
      "milliseconds: number",
      "data: text",
      "headers: variable",
      "body: variable",
      "status: variable",
    ],
    returns: "number",
    doc: "Sends the request. The headers are fields of a name and a value, and the status is a code and its text. Gives 0, or 2 if the time ran out and 3 for a fault of the network.",
    examples: [['submitRequest("", 1000, "", H, B, S)', "1"]],
    run(session, request, milliseconds, data, headers, body, status) {
      for (const cell of [headers, body, status]) cell.set("");
      if (!(request instanceof Request)) return Result.INVALID;
      const [url, content] = contentOf(request, data);
      const lines = [...request.headers.values()].map((pair) => pair.join(": ")).join(FM);
      const answer = toContainer(
        runFunction(
          session,
          "HTTP.REQUEST",
          request.method,
          url,
          lines,
          content,
          milliseconds / 1000,
          request.authority,
        ),
      );
      const code = session.vm.int(answer.get("status")!);
      if (code === 0) return session.status === Status.TIMEOUT ? Result.TIMED_OUT : Result.NETWORK;
      const { STATUS_CODES } = require("node:http") as typeof import("node:http");
      request.answered = splitOn(session.vm.text(answer.get("headers")!), FM).map((line) =>
        headerIn(line, ":"),
      );
      headers.set(request.answered.map((pair) => pair.join(VM)).join(FM));
      body.set(answer.get("body"));
      status.set(code + VM + (STATUS_CODES[code] ?? ""));
      return Result.OK;
    },
  }),
  builtin({
    name: "GETRESPONSEHEADER",
    params: ["request: value", "name: text", "value: variable"],
    returns: "number",
    doc: "Gets one header of the response. Gives 2 if there is none.",
    examples: [[`${MADE}CRT getResponseHeader(R, "Server", V)`, "2"]],
    run(_, request, name, value) {
      if (!(request instanceof Request)) return Result.INVALID;
      const found = request.answered.find(([each]) => each.toLowerCase() === name.toLowerCase());
      value.set(found?.[1] ?? "");
      return found ? Result.OK : Result.NO_HEADER;
    },
  }),
  builtin({
    name: "SETHTTPDEFAULT",
    params: ["option: text", "value: text"],
    returns: "number",
    doc: "Sets HEADERS or AUTHENTICATE for later requests. VERSION and BUFSIZE are kept and not used. Any other option, such as a proxy, gives 1.",
    examples: [['setHTTPDefault("VERSION", "1.1") : setHTTPDefault("PROXY_NAME", "p")', "01"]],
    run(session, option, value) {
      if (!/^(HEADERS|AUTHENTICATE|VERSION|BUFSIZE)$/i.test(option)) return Result.INVALID;
      session.state(Defaults).options.set(option.toUpperCase(), value);
      return Result.OK;
    },
  }),
  builtin({
    name: "GETHTTPDEFAULT",
    params: ["option: text", "value: variable"],
    returns: "number",
    doc: "Gets what setHTTPDefault() set.",
    examples: [['RC = setHTTPDefault("VERSION", "1.1") : getHTTPDefault("VERSION", V)\nCRT V', "1.1"]],
    run(session, option, value) {
      value.set(session.state(Defaults).options.get(option.toUpperCase()) ?? "");
      return Result.OK;
    },
  }),
];
