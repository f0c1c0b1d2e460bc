import { builtin } from "../../builtins/declare";
import { programError } from "../../errors/errors";

/** The @-variable that holds what each number asks for. */
const VARIABLES: Readonly<Record<number, string>> = {
  3: "@RECORD",
  4: "@NI",
  6: "@NV",
  7: "@NS",
  8: "@ND",
  9: "@NB",
  10: "@ID",
  11: "@FILENAME",
};

export const access = builtin({
  name: "ACCESS",
  params: ["key: int"],
  doc: `In a subroutine that a dictionary item calls: ${Object.entries(VARIABLES)
    .map(([key, name]) => `${key} is ${name}`)
    .join(", ")}. Any other key is an error.`,
  examples: [['@ID = "K"\nCRT ACCESS(10)', "K"]],
  run({ vm }, key) {
    const name = VARIABLES[key];
    if (name) return vm.at(name).get();
    throw programError(
      "RANGE",
      `ACCESS(${key}) belongs to D3's own processors. The nearest thing is a trigger's arguments`,
    );
  },
});
