// What scripts/generate-matcher.mjs makes from VendorBasic in qmbasic.ohm, in generated/index.js.
export { createMatcher, grammarRecipe, TooDeep } from "../../compiler/generated";
