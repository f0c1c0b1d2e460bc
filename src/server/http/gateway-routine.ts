// Calls a published routine with the 18 arguments that the Apache module openqm_httpd_mod passes.
import type { Session } from "../../session/session";
import { extract } from "../../values/arrays/dynamic-array";
import { Cell } from "../../values/cell";
import { splitOn, VM } from "../../values/marks";
import { makeAnswer } from "./answers";
import type { Answer, Call, Gateway } from "./messages";
import {
  associate,
  asText,
  bodyText,
  decodeBytes,
  headerOf,
  parseForm,
  parseQuery,
  splitAt,
} from "./request-text";

/** What the module puts in the content, status and headers: the sizes of its buffers, which do not apply here. */
const UNSET_OUTPUTS = ["*65535", "*3", "*16383"];

function inputs(
  call: Call,
  { scriptName, pathInfo, documentRoot, secure, client, server }: Gateway,
): string[] {
  const { method, target, headers, body } = call;
  const type = headerOf(headers, "content-type");
  const query = splitAt(target, "?")[1];
  const hostname = decodeBytes(headerOf(headers, "host").replace(/:\d+$/, "")) || server[0];
  const variables = {
    SERVER_SOFTWARE: "Fieldmark",
    SERVER_PROTOCOL: `HTTP/${call.version}`,
    SERVER_NAME: hostname,
    SERVER_ADDR: server[0],
    SERVER_PORT: `${server[1]}`,
    REMOTE_ADDR: client[0],
    REMOTE_PORT: `${client[1]}`,
    REQUEST_SCHEME: secure ? "https" : "http",
    REQUEST_METHOD: method,
    QUERY_STRING: decodeBytes(query),
    CONTENT_TYPE: decodeBytes(type),
    CONTENT_LENGTH: `${body.length}`,
    REQUEST_BODY: bodyText(body, type),
  };
  return Object.values({
    authType: "",
    documentRoot: asText(documentRoot),
    gatewayInterface: "",
    hostname,
    headersIn: associate(headers, decodeBytes),
    pathInfo: asText(pathInfo),
    pathTranslated: translated(documentRoot, pathInfo),
    queryString: associate([...parseQuery(query), ...parseForm(call, type).fields]),
    remoteInfo: client.join(":"),
    remoteUser: "",
    requestMethod: method,
    requestUri: decodeBytes(target),
    scriptFilename: asText(`${documentRoot}/openqm/${scriptName}`),
    scriptName: asText(scriptName),
    serverInfo: associate(Object.entries(variables).flat()),
  });
}

/** A routine may well open this path, so it never leads out of the folder. */
function translated(documentRoot: string, pathInfo: string): string {
  return documentRoot === "" || pathInfo === "" || /[/\\]\.|\0/.test(pathInfo)
    ? ""
    : asText(documentRoot + pathInfo);
}

export function callGatewayRoutine({ vm }: Session, call: Call, gateway: Gateway): Answer {
  const args = [...inputs(call, gateway), ...UNSET_OUTPUTS].map((value) => new Cell(value));
  try {
    vm.call(call.routine, args);
    const [content = "", status = "", headersOut = ""] = args.slice(-UNSET_OUTPUTS.length).map((cell, at) => {
      const text = vm.text(cell.peek() ?? "");
      return text === UNSET_OUTPUTS[at] ? "" : text;
    });
    const values = extract(headersOut, 2).split(VM);
    const headers = splitOn(extract(headersOut, 1), VM).flatMap((name, at) =>
      // A routine that adds headers without first clearing the variable leaves the size as a name.
      name === "" || name === UNSET_OUTPUTS[2] ? [] : [name, values[at] ?? ""],
    );
    return makeAnswer(status, headers, content, { lines: false });
  } finally {
    for (const cell of args) cell.set(undefined);
  }
}
