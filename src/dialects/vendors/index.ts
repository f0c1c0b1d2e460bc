import type { Builtin } from "../../builtins/declare";
import type { VendorName } from "../../bytecode/dialects";
import { defineDialect, type VendorDialect } from "../vendor";
import { COMMON, U2 } from "./common";
import { d3 } from "./d3";
import { jbase } from "./jbase";
import { unidata } from "./unidata";
import { universe } from "./universe";

export const VENDORS: Readonly<Record<VendorName, VendorDialect>> = {
  D3: defineDialect(d3),
  UNIVERSE: defineDialect(universe),
  UNIDATA: defineDialect(unidata),
  JBASE: defineDialect(jbase),
};

/** A function with a space in its name is one that syntax is rewritten to. */
const written = (builtins: readonly Builtin[]): Builtin[] =>
  builtins.filter(({ kind, name }) => kind !== "function" || !/^(?!CALL ).* /.test(name));

/** Under the headings of the reference pages. */
export const vendorTopics: Readonly<Record<string, Builtin[]>> = Object.fromEntries(
  Object.entries({
    ...COMMON,
    u2: U2,
    d3: d3.builtins,
    universe: universe.builtins,
    unidata: unidata.builtins,
    jbase: jbase.builtins,
  }).map(([topic, builtins]) => [topic, written(builtins)]),
);
