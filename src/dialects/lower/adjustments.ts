// Changes to a builtin's statement that leave it one statement, which may then be the condition of a loop.
import type { BuiltinStatement, Expression } from "../../compiler/syntax-tree";
import { binary, number, operand, operandList, takeOperand, text, variable } from "../tree";
import type { Lowering } from "./lowering";

type Adjustment = (statement: BuiltinStatement, lowering: Lowering) => void;

const DEFAULT_FILE = variable("@STDFIL");

const isPlace = (node: Expression | undefined, { declarations }: Lowering): boolean =>
  (node?.kind === "name" && !node.name.startsWith("@")) ||
  (node?.kind === "call" && declarations.isOwn(node.name));

/** A variable after TO may be given the list itself, and so need not have a value. */
const toList: Adjustment = (statement, lowering) => {
  if (isPlace(operand(statement, "list"), lowering)) statement.operands.into = takeOperand(statement, "list");
};

const inDefaultFile: Adjustment = ({ operands }) => void (operands.file ??= DEFAULT_FILE);

const input: Adjustment = (statement, lowering) => {
  const limit = takeOperand(statement, "limit");
  const inTenths = lowering.dialect.name === "D3" || lowering.dialect.name === "JBASE";
  if (limit) statement.operands.seconds = inTenths ? binary(limit, "/", number(10)) : limit;
  if (statement.name === "INPUT") return;
  if (takeOperand(statement, "fill")) lowering.warn("The fill character has no effect here in Fieldmark");
  if (takeOperand(statement, "endings")) lowering.warn("WITH has no effect here in Fieldmark");
};

const readNext: Adjustment = (statement) => {
  const names = operand(statement, "withKey") ? ["key", "target", "value"] : ["target", "value", "subvalue"];
  operandList(statement, "targets").forEach(
    (target, index) => (statement.operands[names[index] ?? "targets"] = target),
  );
  delete statement.operands.withKey;
  if (Array.isArray(statement.operands.targets)) delete statement.operands.targets;
};

const heading: Adjustment = (statement) => {
  statement.operands.eject = number(statement.name === "HEADINGE" ? 1 : 0);
  statement.name = "HEADINGE";
};

const ADJUSTMENTS: [RegExp, Adjustment][] = [
  [/^(S?SELECT[NV]?|GETLIST|FORMLIST|SELECTINDEX)$/, toList],
  [/^(OPENPATH|FILELOCK|FILEUNLOCK|SETINDEX|BSCAN|READX?(FWD|BCK)[LU]?)$/, inDefaultFile],
  [/^INPUT(IF| @|FIELD)?$/, input],
  [/^READ(NEXT|PREV)$/, readNext],
  [/^HEADING[EN]$/, heading],
  [
    /^(FILELOCK|READLIST)$/,
    (statement) => void (takeOperand(statement, "kind") ?? takeOperand(statement, "account")),
  ],
  // How a new file is to be laid out on a disk.
  [/^OPENSEQ$/, (statement) => void takeOperand(statement, "using")],
  [/^PRINTERR$/, ({ operands }) => void (operands.text ??= text(""))],
  [
    // The third position of Pick's form is where to start.
    /^LOCATE\(\)$/,
    (statement) => {
      const positions = operandList(statement, "positions");
      if (positions.length === 3) statement.operands.start = positions.pop();
    },
  ],
  [
    /^OPEN$/,
    (statement) => {
      const part = takeOperand(statement, "part");
      if (part)
        statement.operands.name = binary(binary(operand(statement, "name")!, ":", text(",")), ":", part);
    },
  ],
];

export function adjustBuiltin(lowering: Lowering, statement: BuiltinStatement): void {
  for (const [names, adjust] of ADJUSTMENTS) if (names.test(statement.name)) adjust(statement, lowering);
}
