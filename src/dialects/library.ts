// The library that a session has. A vendor's dialect is loaded when a program first names it.
import { library as qm } from "../builtins/library";
import type { VendorName } from "../bytecode/dialects";
import type { SessionLibrary } from "../session/accounts/account-dialect";
import type { VendorDialect } from "./vendor";

export function vendorDialect(name: VendorName): VendorDialect {
  const { VENDORS } = require("./vendors") as typeof import("./vendors");
  return VENDORS[name];
}

export const library: SessionLibrary = { ...qm, dialect: vendorDialect };
