import type { VendorName } from "../../bytecode/dialects";
import { setFlavour } from "../options";
import { defineDialect, type VendorDialect } from "../vendor";

const plain = (name: VendorName, title: string) =>
  defineDialect({
    name,
    title,
    modes: [...setFlavour(new Set(), "DEFAULT")],
    predefined: [],
    builtins: [],
    systemKeys: new Set(),
  });

export const VENDORS: Readonly<Record<VendorName, VendorDialect>> = {
  D3: plain("D3", "D3"),
  UNIVERSE: plain("UNIVERSE", "UniVerse"),
  UNIDATA: plain("UNIDATA", "UniData"),
  JBASE: plain("JBASE", "jBASE"),
};
