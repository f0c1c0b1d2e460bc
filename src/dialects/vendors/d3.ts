import { accountVariable, KEYS, systemFunction } from "../builtins/system";
import { pickScreen } from "../builtins/terminal";
import type { Vendor } from "../vendor";
import { access } from "../builtins/access";

const system = systemFunction({
  11: KEYS.listCount,
  12: KEYS.milliseconds,
  13: KEYS.yielding,
  15: KEYS.options,
  16: KEYS.level,
  17: KEYS.returnCode,
  18: KEYS.users,
  19: KEYS.uniqueId,
  22: KEYS.port,
  24: KEYS.phantom,
  26: KEYS.account,
  33: KEYS.caller,
  100: KEYS.uname,
});

export const d3: Vendor = {
  name: "D3",
  title: "D3",
  // prettier-ignore
  modes: [
    "CASING", "CHARACTER.MX", "COUNT.OVERLAP", "CUT.PRODUCTS", "FOR.STORE.BEFORE.TEST", "HEADING.NO.EJECT", "INDEX.OVERLAP",
    "NO.ECHO.DATA", "NO.RESELECT", "NUMERIC.SIGNS", "OPTIONAL.THEN.ELSE", "OWN.LIST", "PICK.CONVERT", "PICK.ENTER", "PICK.ERRMSG",
    "PICK.JUMP.RANGE", "PICK.MATRIX", "PICK.READ", "PICK.READNEXT", "PICK.SUBSTR.ASSIGN", "SELECTV", "STATIC.DIM",
    "UNASSIGNED.COMMON", "UV.LOCATE",
  ],
  predefined: [],
  truncates: true,
  builtins: [system.builtin, accountVariable("@WHO"), pickScreen, access],
  systemKeys: system.keys,
};
