import type { Builtin } from "../declare";
import { characterFunctions } from "./characters";
import { cryptographyFunctions } from "./cryptography";
import { fieldFunctions } from "./fields";
import { foldFunctions } from "./folding";
import { multivaluedFunctions } from "./multivalued";
import { searchFunctions } from "./searching";
import { trimFunctions } from "./trimming";
import { characterTests } from "./character-tests";
import { eachElementFunctions } from "./each-element";

export const text: Builtin[] = [
  ...characterFunctions,
  ...cryptographyFunctions,
  ...fieldFunctions,
  ...foldFunctions,
  ...multivaluedFunctions,
  ...searchFunctions,
  ...trimFunctions,
  ...characterTests,
  ...eachElementFunctions,
];
