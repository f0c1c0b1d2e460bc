import { accountVariable, fixedKey, KEYS, systemFunction } from "../builtins/system";
import type { Vendor } from "../vendor";
import { U2 } from "./common";

const system = systemFunction({
  11: KEYS.listCount,
  12: KEYS.milliseconds,
  13: KEYS.yielding,
  15: KEYS.options,
  16: KEYS.level,
  33: KEYS.platform,
  37: KEYS.thousands,
  38: KEYS.decimal,
  39: KEYS.currency,
  40: KEYS.program,
  49: KEYS.stack,
  99: KEYS.epoch,
  9010: fixedKey("which U2 system this is", "UD"),
});

export const unidata: Vendor = {
  name: "UNIDATA",
  title: "UniData",
  modes: ["CASE.SENSITIVE", "FOR.STORE.BEFORE.TEST", "PICK.ENTER", "PICK.SUBSTR.ASSIGN"],
  predefined: ["U2__UNIDATA"],
  shared: U2,
  builtins: [system.builtin, accountVariable("@PATH")],
  systemKeys: system.keys,
};
