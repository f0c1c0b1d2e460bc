// The process and the system around it.
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";

/** How M was started. */
export class Startup {
  /** $STACK(0) */
  how = "-direct";
  /** $ZCMDLINE */
  words = "";
  /** $ZMODE */
  mode = "INTERACTIVE";
}

export const processTopic: Topic = {
  title: "The process",
  functions: [
    mFunction({
      name: "RANDOM",
      short: ["R"],
      params: ["count: integer"],
      doc: "A whole number from 0 to one below the count.",
      examples: [["$RANDOM(1)", "0"]],
      run: (_m, count) =>
        count < 1 ? fail("RANDARGNEG") : Math.floor(Math.random() * Math.min(count, Number.MAX_SAFE_INTEGER)),
    }),
  ],
  specialVariables: [
    {
      name: "SYSTEM",
      short: ["SY"],
      doc: "47, which portable code takes to mean GT.M, and the system's name.",
      get: (m) => `47,${m.environment.gtm_sysid ?? "gtm_sysid"}`,
    },
    {
      name: "ZVERSION",
      short: ["ZV"],
      doc: "The version of GT.M that Fieldmark follows.",
      get: () => "GT.M V7.0-005 Linux x86_64",
    },
    {
      name: "ZCMDLINE",
      short: ["ZCM"],
      doc: "The words after the entryref on the command line.",
      get: (m) => m.state(Startup).words,
    },
  ],
};
