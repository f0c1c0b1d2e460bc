import { commandSuite } from "./commands.mjs";
import { several } from "./program.mjs";

/** PQ and PQN PROCs that move text between buffers, test it, and run a command. */
export function procs({ between, maybe, oneOf, pick }, count) {
  const word = () => pick(["a", "bc", "DEF", "7", "12", "007", "x1"]);
  const position = () => between(1, 5);
  const job = (type = pick(["PQ", "PQN"])) => {
    const reference = () => `%${position()}`;
    const common = [
      () => `S${position()}`,
      () => pick(["F", "B"]),
      () => `IH${word()}`,
      // QM takes a negative parameter as zero.
      () => `+${between(1, 20)}`,
      () => `A${maybe(pick(["'", '"', "\\"]))}${maybe(`${position()}`, 0.6)}`,
      () => `A(${between(1, 12)},${between(1, 3)})`,
      () => `H${maybe(" ", 0.6)}${word()}${maybe(" ")}`,
      () => `D${maybe(`${between(0, 5)}`, 0.7)}${maybe("+", 0.2)}`,
      () => `O${word()}${maybe("+")}`,
      // QM has one pointer for both input buffers, and leaves it astray after RI(n) and An,m.
      () => `RI${between(2, 5)}`,
      () => `IH${word()} ${word()}`,
      () => pick(["IH\\", "BO^HSAY ", "Hx y^BO", "RO^HSAY "]),
      () => `A${position()},${between(1, 2)}^S1`,
      () => `D${position()},${between(1, 2)}`,
      () => `SS^S1^IH${word()}^${pick(["D", "A", "D0"])}^SP^S1`,
      () => `RO^HASK^STON^H${word()}${pick(["", "^A2"])}^STOFF`,
      (label = between(1, 999)) =>
        `IF A2 ${pick("=#<")} ${word()} ${pick(["GO ", "G", "GOTO "])}${label}^Onot skipped^${label} Olabel`,
      () => `IF A${position()} = ${word()} IF A${position()} X${word()}`,
      () => `S(${between(1, 12)})`,
      // QM mistakes the operator [ and an IF with two references.
      () =>
        `IF ${pick(["A", `A${position()}`])} ${pick("=#<>]")} ${pick([word(), word(), "(1N)", "(0A)", "(2X)"])} Oyes`,
      () => `IF ${maybe("#", 0.5)}A${maybe(`${position()}`, 0.7)} Oyes`,
      () => `IFN A${position()} ${pick("=#<>]")} ${pick([7, 12, -3, 0, "x"])} Oyes`,
    ];
    // Where a null string is assigned, QM inserts it. Its F knows no negative number, and passes over ?P.
    const newer = [
      () =>
        `MV ${reference()} ${several(between(1, 3), () => pick([`"${word()}"`, "%1"])).join(pick(",,*"))}`,
      () => "IH%1",
      () => `H${reference()}`,
      () => `T "${word()}",${reference()}${maybe(",+")}`,
      () => `IF ${reference()} ${pick("=#<>")} "${word()}" Oyes`,
      () => `F;${pick(["7", "C12"])};${pick(["2", "C5"])};${pick("+-*/R")};?${reference()}`,
      () => `IBH${word()} ${word()}`,
      () => `MV #${between(2, 3)} "${word()}"^T #1,"/",#2`,
      () => `T ${pick(["%1:MCL:", "S3,%1", "I65,X42"])}`,
      () =>
        `F-OPEN 1 VOC^Ono file^F-READ 1 ${pick(["JOB", "ABSENT"])}^Ono record^T &1.0,"/",&1.${between(1, 3)}`,
      () => `MV &2.${position()} "${word()}"^T &2.${position()}`,
    ];
    const steps = several(between(1, 4), () => oneOf(...common, ...(type === "PQN" ? newer : [])));
    return {
      args: several(between(0, 4), word).join(" "),
      lines: [type, "HSAY ", ...steps.flatMap((step) => step.split("^")), "D", "D0", "P"],
    };
  };
  return commandSuite(
    "PROCS",
    several(count, () => job()),
  );
}
