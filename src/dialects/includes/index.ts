import type { VendorName } from "../../bytecode/dialects";
import type { IncludeReader } from "../../compiler/dialect";

export const includeReader = (_vendor: VendorName, read: IncludeReader): IncludeReader => read;
