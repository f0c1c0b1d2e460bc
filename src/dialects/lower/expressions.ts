// Each of these is given a node whose parts are lowered already.
import type { BinaryOperator, Expression } from "../../compiler/syntax-tree";
import { INERT_FUNCTIONS } from "../builtins/u2/security";
import { callOfC, foreignMessage } from "../foreign";
import { binary, call, constantOf, number, type Of, text } from "../tree";
import type { Lowering } from "./lowering";

const RELATIONS = new Set<BinaryOperator>(["=", "#", "<", ">", "<=", ">="]);
const ARITHMETIC = new Set<BinaryOperator>(["+", "-", "*", "/", "**"]);

/** Whether the case of letters could matter in comparing it. */
function mayHaveLetters(node: Expression): boolean {
  if (node.kind === "string") return node.value.toUpperCase() !== node.value.toLowerCase();
  return constantOf(node) === undefined && !(node.kind === "binary" && ARITHMETIC.has(node.operator));
}

const isWhole = (node: Expression): boolean => Number.isInteger(constantOf(node));

export function lowerBinary({ modes }: Lowering, node: Of<"binary">): Expression {
  const { left, operator, right } = node;
  if (modes.has("CASING") && RELATIONS.has(operator) && mayHaveLetters(left) && mayHaveLetters(right)) {
    return binary(call("CASED COMPARISON", left, right), operator, number(0));
  }
  const addsPlaces =
    operator === "/" || operator === "**" || (operator === "*" && !isWhole(left) && !isWhole(right));
  return addsPlaces && modes.has("CUT.PRODUCTS") ? call("CUT OFF", node) : node;
}

function lowerCall(lowering: Lowering, node: Of<"call">): Expression {
  const { declarations, dialect } = lowering;
  const { name, args, column } = node;
  if (declarations.isOwn(name)) return declarations.element(node);
  const upper = name.toUpperCase();
  if (upper === "SYSTEM") {
    const key = constantOf(args[0]);
    if (key !== undefined && !dialect.systemKeys.has(key))
      lowering.warn(`SYSTEM(${key}) of ${dialect.title} is not provided, and gives 0`, column);
  }
  if (dialect.name === "JBASE" && /^(SIN|COS|TAN)$/.test(upper)) return call("CUT OFF", node);
  if (upper === "NEW OBJECT" && args[0]?.kind === "string" && args[0].value === "$vararg")
    return call("NEW VARARG", number(lowering.params.filter((param) => !param.name.startsWith("~")).length));
  if (upper === "SELECTINFO" && args.length === 1) return { ...node, args: [...args, number(1)] };
  if (INERT_FUNCTIONS.has(upper)) {
    lowering.warn(`${name}() has no effect in Fieldmark`, column);
    return number(0);
  }
  const problem =
    !dialect.functions.has(upper) && (declarations.inC.has(name) ? callOfC(name) : foreignMessage(name));
  if (!problem) return node;
  lowering.error(problem, column);
  return number(0);
}

/** In jBASE an arrow reaches into a dynamic object, where case matters. Elsewhere it has QM's meaning. */
function lowerMember({ dialect }: Lowering, node: Of<"member">): Expression {
  const { of, name, args } = node;
  const written = name.kind === "string" ? name.value : undefined;
  if (dialect.name !== "JBASE")
    return written === undefined ? node : { ...node, name: text(written.toUpperCase()) };
  return written?.startsWith("$") || args.length > 0
    ? call("->", of, name, ...args)
    : { kind: "element", of, path: [name] };
}

export function lowerPlace(lowering: Lowering, node: Expression): Expression {
  if (node.kind === "call") return lowerCall(lowering, node);
  return node.kind === "member" ? lowerMember(lowering, node) : node;
}

export function lowerExpression(lowering: Lowering, node: Expression): Expression {
  if (node.kind === "binary") return lowerBinary(lowering, node);
  if (node.kind === "substring" && node.args.length === 2 && lowering.modes.has("NEGATIVE.SUBSTR")) {
    return node.args.every((arg) => (constantOf(arg) ?? -1) >= 0) ? node : call("[]", node.of, ...node.args);
  }
  const problem = node.kind === "name" && node.name.startsWith("@") && foreignMessage(node.name);
  if (!problem) return lowerPlace(lowering, node);
  lowering.error(problem, node.column);
  return number(0);
}
