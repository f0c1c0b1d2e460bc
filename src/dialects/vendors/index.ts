import type { VendorName } from "../../bytecode/dialects";
import { defineDialect, type VendorDialect } from "../vendor";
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
