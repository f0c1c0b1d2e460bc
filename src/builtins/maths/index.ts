import type { Builtin } from "../declare";
import { arithmeticFunctions } from "./arithmetic";
import { bitFunctions } from "./bits";
import { exactFunctions } from "./exact";
import { randomFunctions } from "./random";
import { scientificFunctions } from "./scientific";
import { roundingFunctions } from "./rounding";

export const maths: Builtin[] = [
  ...arithmeticFunctions,
  ...bitFunctions,
  ...exactFunctions,
  ...randomFunctions,
  ...scientificFunctions,
  ...roundingFunctions,
];
