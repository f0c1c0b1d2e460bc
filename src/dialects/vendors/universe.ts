import { accountVariable, asInQm, fixedKey, KEYS, systemFunction } from "../builtins/system";
import { moments } from "../builtins/u2/moments";
import { setFlavour } from "../options";
import type { Vendor } from "../vendor";
import { U2 } from "./common";

const system = systemFunction({
  ...asInQm({
    27: "uid",
    28: "effective uid",
    29: "gid",
    30: "effective gid",
    38: "temporary directory",
    42: "client's address",
    91: "this is Windows",
  }),
  11: KEYS.listActive,
  12: KEYS.seconds,
  13: KEYS.yielding,
  16: KEYS.inProc,
  18: KEYS.port,
  19: KEYS.login,
  23: KEYS.breakEnabled,
  24: KEYS.echo,
  25: KEYS.phantom,
  26: KEYS.prompt,
  32: KEYS.systemPath,
  33: KEYS.sentence,
  34: KEYS.dataWaiting,
  35: KEYS.users,
  43: KEYS.lockHolder,
  99: KEYS.epoch,
  1030: KEYS.sentenceWords,
  1301: KEYS.login,
  9001: KEYS.stack,
  9010: fixedKey("which U2 system this is", "UV"),
});

export const universe: Vendor = {
  name: "UNIVERSE",
  title: "UniVerse",
  modes: [
    ...setFlavour(new Set(["CASE.SENSITIVE", "TIME.MS", "WRITE.DELETE.THEN.ELSE"]), "DEFAULT"),
    "CASE.SENSITIVE",
  ],
  predefined: ["U2__UNIVERSE"],
  shared: U2,
  builtins: [system.builtin, accountVariable("@WHO"), ...moments],
  systemKeys: system.keys,
};
