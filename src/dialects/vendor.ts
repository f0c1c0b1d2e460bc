// Makes a dialect from the table that describes it.
import type { Builtin } from "../builtins/declare";
import { indexBuiltins, library as qm } from "../builtins/library";
import type { VendorName } from "../bytecode/dialects";
import type { Dialect } from "../compiler/dialect";
import type { Mode } from "../compiler/modes";
import type { VendorRules } from "../session/accounts/account-dialect";
import { findFile } from "./commands/files";
import { translateCommand } from "./commands/verbs";
import { obey } from "./directives";
import { foreignMessage } from "./foreign";
import { includeReader } from "./includes";
import { lowerModule } from "./lower";
import { arrange } from "./syntax/arrange";
import { vendorBuilders } from "./syntax/builders";
import { createMatcher, grammarRecipe, TooDeep } from "./syntax/generated";
import { prepareLines } from "./syntax/lines";
import { COMMON, UNLISTED } from "./vendors/common";

export interface Vendor {
  name: VendorName;
  /** As the vendor spells it. */
  title: string;
  modes: readonly Mode[];
  predefined: readonly string[];
  truncates?: true;
  /** The builtins that it has in common with some other vendors. */
  shared?: readonly Builtin[];
  /** Those that QM lacks, or gives another meaning. A later one takes the place of an earlier. */
  builtins: readonly Builtin[];
  /** The numbers that its SYSTEM() knows. */
  systemKeys: ReadonlySet<number>;
}

export type VendorDialect = Dialect & Vendor & VendorRules;

/** The modes that all four have. */
const COMMON_MODES: Mode[] = ["OPTIONAL.FINAL.END", "STDFIL.SHARED"];

export function defineDialect(vendor: Vendor): VendorDialect {
  const listed = [...Object.values(COMMON).flat(), ...(vendor.shared ?? []), ...vendor.builtins];
  const dialect: VendorDialect = {
    ...vendor,
    ...indexBuiltins([...UNLISTED, ...listed], qm),
    builtins: listed,
    forgives: true,
    modes: [...COMMON_MODES, ...vendor.modes],
    predefined: ["FIELDMARK", vendor.name, ...vendor.predefined],
    syntax: { createMatcher, grammarRecipe, TooDeep },
    hasFunction: (name) => dialect.functions.has(name) || foreignMessage(name) !== undefined,
    prepare: (lines) => prepareLines(vendor.name, lines),
    builders: (usual, symbols) => vendorBuilders(vendor.name, usual, symbols),
    obey: (directive, host) => obey(vendor, directive, host),
    includes: (read) => includeReader(vendor.name, read),
    arrange: (phrases, reporter) => arrange(phrases, reporter),
    findFile: (session, name, dict) => findFile(vendor.name, session, name, dict),
    translateCommand: (session, sentence) => translateCommand(vendor.name, session, sentence),
    lower: (module, reporter) => lowerModule(dialect, module, reporter),
  };
  return dialect;
}
