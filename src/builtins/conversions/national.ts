import { Conversions, type NationalSetting } from "../../session/conversions/conversion-context";
import { builtin, statement } from "../declare";

/** In the order of their keys, from 1. */
const SETTINGS: readonly NationalSetting[] = ["currency", "thousands", "decimal"];

export const national = [
  builtin({
    name: "GETNLS",
    params: ["key: int"],
    returns: "text",
    doc: "A national setting: 1 the currency symbol, 2 the thousands separator, 3 the decimal separator. Any other key gives a null string.",
    examples: [["GETNLS(1)", "$"]],
    run(session, key) {
      const setting = SETTINGS[key - 1];
      return setting ? session.state(Conversions)[setting] : "";
    },
  }),
  statement({
    name: "SETNLS",
    syntax: "SETNLS key, value",
    params: ["key: int", "value: text"],
    doc: "Changes a national setting for this session. The keys are those of GETNLS(). The currency symbol is up to eight characters and a separator is one; a null separator changes nothing.",
    examples: [['SETNLS 1, "kr"\nCRT OCONV(1250, "MD2$")', "kr12.50"]],
    run(session, key, value) {
      const setting = SETTINGS[key - 1];
      if (setting && (value !== "" || setting === "currency"))
        session.state(Conversions).setNational(setting, value);
    },
  }),
];
