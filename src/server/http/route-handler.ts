// Calls the handler of a route: SUBROUTINE NAME(MAT REQUEST, MAT RESPONSE), as SERAPHIM does.
import type { Session } from "../../session/session";
import { Cell } from "../../values/cell";
import { FM, splitOn, VM } from "../../values/marks";
import { Matrix } from "../../values/matrices/matrix";
import { makeAnswer } from "./answers";
import type { Answer, Call } from "./messages";
import {
  associate,
  asText,
  bodyText,
  decodeBytes,
  headerOf,
  isJson,
  parseCookies,
  parseForm,
  parseQuery,
  splitAt,
} from "./request-text";

function requestHead({ method, target, version, headers }: Call): string {
  let head = `${method} ${target} HTTP/${version}\r\n`;
  for (let at = 0; at < headers.length; at += 2) head += `${headers[at]}: ${headers[at + 1]}\r\n`;
  return decodeBytes(`${head}\r\n`);
}

function requestElements(call: Call): string[] {
  const { method, headers } = call;
  const [path, query] = splitAt(call.target, "?");
  const type = headerOf(headers, "content-type");
  const body = bodyText(call.body, type);
  const { fields, fileNames } = parseForm(call, type);
  return [
    method === "HEAD" ? "GET" : method,
    `HTTP/${call.version}`,
    decodeBytes(path),
    associate(call.slugs ?? [], asText),
    associate(parseQuery(query)),
    associate(headers, decodeBytes),
    associate(parseCookies(headers)),
    body,
    associate(fields) + (fileNames?.some(Boolean) ? FM + fileNames.join(VM) : ""),
    isJson(type) ? body : "",
    requestHead(call) + body,
  ];
}

function matrixOf(elements: string[]): Matrix {
  const matrix = new Matrix(elements.length);
  elements.forEach((element, at) => matrix.put(at + 1, element));
  return matrix;
}

export function callRouteHandler({ vm }: Session, call: Call): Answer {
  const response = matrixOf(["", "", "", ""]);
  const args = [new Cell(matrixOf(requestElements(call))), new Cell(response)];
  try {
    vm.call(call.routine, args);
    const element = (index: number) => vm.text(response.peek(index) ?? "");
    const headers = splitOn(element(2), FM).flatMap((line) => (line === "" ? [] : splitAt(line, ":")));
    if (element(4) !== "") headers.push("Content-Type", element(4));
    return makeAnswer(element(1), headers, element(3), { lines: true });
  } finally {
    for (const cell of args) cell.set(undefined);
  }
}
