import { ciphers } from "../builtins/jbase/ciphers";
import { objects } from "../builtins/jbase/objects";
import { jbaseOthers } from "../builtins/jbase/others";
import { jbaseText } from "../builtins/jbase/text";
import { timestamps } from "../builtins/jbase/timestamps";
import { utilities } from "../builtins/jbase/utilities";
import { accountVariable, fixedKey, KEYS, systemFunction } from "../builtins/system";
import { pickScreen } from "../builtins/terminal";
import type { Vendor } from "../vendor";
import { U2 } from "./common";

const system = systemFunction({
  11: KEYS.listCount,
  12: KEYS.milliseconds,
  13: KEYS.yielding,
  15: KEYS.options,
  16: KEYS.level,
  17: KEYS.returnCode,
  18: KEYS.port,
  19: KEYS.login,
  21: KEYS.port,
  23: KEYS.breakDisabled,
  24: KEYS.echo,
  25: KEYS.phantom,
  26: KEYS.prompt,
  27: KEYS.inProc,
  37: KEYS.thousands,
  38: KEYS.decimal,
  39: KEYS.currency,
  40: KEYS.command,
  43: KEYS.lockHolder,
  44: fixedKey("the type of system", 99),
  47: KEYS.inTransaction,
  50: KEYS.login,
  52: KEYS.host,
  101: KEYS.port,
  1000: KEYS.words,
  1001: KEYS.sentence,
  1002: KEYS.scratch,
  1007: KEYS.epoch,
  1008: KEYS.systemPath,
  1009: KEYS.vocPath,
  1011: KEYS.systemPath,
  1012: KEYS.systemPath,
  1015: KEYS.login,
  1017: KEYS.platform,
  1018: KEYS.processors,
  1019: KEYS.uname,
  1020: KEYS.login,
  1029: KEYS.jbaseStack,
  1030: KEYS.level,
  1043: KEYS.capturing,
  2092: KEYS.prompt,
});

export const jbase: Vendor = {
  name: "JBASE",
  title: "jBASE",
  // prettier-ignore
  modes: [
    "CASE.SENSITIVE", "CHARACTER.MX", "COUNT.OVERLAP", "FOR.STORE.BEFORE.TEST", "INDEX.OVERLAP", "NEGATIVE.SUBSTR",
    "NO.ECHO.DATA", "NULL.NAMED.COMMON", "NUMERIC.SIGNS", "OPTIONAL.THEN.ELSE", "OWN.LIST", "PICK.CONVERT", "PICK.ENTER", "PICK.ERRMSG",
    "PICK.MATRIX", "PICK.READ", "PICK.SUBSTR.ASSIGN", "STATIC.DIM", "UNASSIGNED.COMMON", "UV.LOCATE", "WHOLE.DELIMITER",
  ],
  predefined: [process.platform === "win32" ? "WIN32" : "UNIX"],
  truncates: true,
  shared: U2,
  builtins: [
    system.builtin,
    accountVariable("@WHO"),
    pickScreen,
    ...objects,
    ...timestamps,
    ...ciphers,
    ...jbaseOthers,
    ...utilities,
    ...jbaseText,
  ],
  systemKeys: system.keys,
};
