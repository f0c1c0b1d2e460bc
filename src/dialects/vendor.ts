// Makes a dialect from the table that describes it.
import type { Builtin } from "../builtins/declare";
import { indexBuiltins, library as qm } from "../builtins/library";
import type { VendorName } from "../bytecode/dialects";
import type { Dialect } from "../compiler/dialect";
import type { Mode } from "../compiler/modes";
import { obey } from "./directives";
import { includeReader } from "./includes";
import { lowerModule } from "./lower";
import { arrange } from "./syntax/arrange";
import { vendorBuilders } from "./syntax/builders";
import { createMatcher, grammarRecipe, TooDeep } from "./syntax/generated";
import { prepareLines } from "./syntax/lines";

export interface Vendor {
  name: VendorName;
  /** As the vendor spells it. */
  title: string;
  modes: readonly Mode[];
  predefined: readonly string[];
  truncates?: true;
  /** Those that QM lacks, or gives another meaning. A later one takes the place of an earlier. */
  builtins: readonly Builtin[];
  /** The numbers that its SYSTEM() knows. */
  systemKeys: ReadonlySet<number>;
}

export type VendorDialect = Dialect & Vendor;

/** The modes that all four have. */
const COMMON_MODES: Mode[] = ["OPTIONAL.FINAL.END", "STDFIL.SHARED"];

export function defineDialect(vendor: Vendor): VendorDialect {
  const dialect: VendorDialect = {
    ...vendor,
    ...indexBuiltins(vendor.builtins, qm),
    forgives: true,
    modes: [...COMMON_MODES, ...vendor.modes],
    predefined: ["FIELDMARK", vendor.name, ...vendor.predefined],
    syntax: { createMatcher, grammarRecipe, TooDeep },
    prepare: (lines) => prepareLines(vendor.name, lines),
    builders: (usual, symbols) => vendorBuilders(vendor.name, usual, symbols),
    obey: (directive, host) => obey(vendor, directive, host),
    includes: (read) => includeReader(vendor.name, read),
    arrange: (phrases, reporter) => arrange(phrases, reporter),
    lower: (module, reporter) => lowerModule(dialect, module, reporter),
  };
  return dialect;
}
