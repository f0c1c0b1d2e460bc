import { programError } from "../../errors/errors";
import { flag } from "../../values/value";
import { Instance, toInstance } from "../../vm/objects";
import { builtin, statement } from "../declare";

/** The start of an example's program: it writes, compiles and catalogues classes, given with "|" between lines. */
function withClasses(...sources: string[]): string {
  const steps = sources.flatMap((source) => {
    const name = /^CLASS (\w+)/.exec(source)![1];
    return [
      `WRITE CONVERT("|", @FM, "$CATALOGUE|${source}|END") TO BP, "${name}"`,
      `EXECUTE "BASIC BP ${name}" CAPTURING SAID`,
    ];
  });
  return ['OPEN "BP" TO BP ELSE STOP', ...steps].join("\n");
}

const BOX = "CLASS BOX|GET SIDES|RETURN 6|END";
const crate = (body: string): string =>
  `CLASS CRATE|PUBLIC SUBROUTINE CREATE.OBJECT|B = OBJECT('BOX')|${body}|END`;

export const objects = [
  builtin({
    name: "OBJECT",
    runsBasic: true,
    params: ["class: text", "arguments: source[]"],
    doc: "Makes an object of a catalogued class, passing the arguments to its CREATE.OBJECT routine. DESTROY.OBJECT runs when the last reference goes.",
    examples: [[`${withClasses(BOX)}\nB = OBJECT("BOX")\nCRT B->SIDES`, "6"]],
    run: ({ vm }, className, args) => vm.createObject(className, args),
  }),
  builtin({
    name: "OBJINFO",
    params: ["object: source", "key: int"],
    doc: "With key 0, whether the value is an object. With key 1, the name of its class.",
    examples: [['OBJINFO("text", 0)', "0"]],
    run({ vm }, cell, key) {
      if (key === 0) return flag(cell.held instanceof Instance);
      if (key === 1) return toInstance(vm.load(cell)).module.object.name;
      throw programError("RANGE", `OBJINFO() has no key ${key}`);
    },
  }),
  statement({
    name: "INHERIT",
    syntax: "INHERIT object",
    params: ["object: value"],
    doc: "In a class: names that this object lacks are then looked for in the other.",
    examples: [[`${withClasses(BOX, crate("INHERIT B"))}\nC = OBJECT("CRATE")\nCRT C->SIDES`, "6"]],
    run: ({ vm }, parent) => toInstance(vm.currentObject()).inherit(toInstance(parent)),
  }),
  statement({
    name: "DISINHERIT",
    syntax: "DISINHERIT object",
    params: ["object: value"],
    doc: "In a class: undoes INHERIT.",
    examples: [
      [
        `${withClasses(BOX, crate("INHERIT B|DISINHERIT B"))}\nC = OBJECT("CRATE")\nTRY\nCRT C->SIDES\nCATCH SYS\nCRT "gone"\nEND`,
        "gone",
      ],
    ],
    run: ({ vm }, parent) => toInstance(vm.currentObject()).disinherit(toInstance(parent)),
  }),
];
