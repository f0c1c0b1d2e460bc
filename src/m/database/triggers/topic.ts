// $ZTRIGGER(), ZTRIGGER, and the variables that a trigger's code sees.
import fs from "node:fs";
import { command, mFunction, type SpecialVariable, type Topic } from "../../compiler/declarations";
import { call } from "../../engine/operation";
import { fail } from "../../errors/m-error";
import { sourceLines } from "../../routines/source-text";
import type { MProcess } from "../../runtime/process";
import { toBytes } from "../../values/utf8";
import { fromTruth, toText, type Value } from "../../values/value";
import type { Reference } from "../../variables/reference";
import { type Firing, TriggerContext } from "./firing";
import type { Outcome } from "./loading";

const MAX_WORMHOLE = 131_072;

function manage(m: MProcess, action: string, text: string | undefined): Outcome {
  const { itemsOf, loadTriggers, selectTriggers } = require("./loading") as typeof import("./loading");
  const globals = m.globals.accountOf(undefined);
  const is = (word: string) => action !== "" && word.startsWith(action.toUpperCase());
  if (is("SELECT")) return selectTriggers(m, globals.table, text ?? "");
  if (text === undefined || !(is("ITEM") || is("FILE"))) return fail("ZTRIGINVACT", action);
  if (m.state(TriggerContext).firing) fail("DZTRIGINTRIG");
  const { table } = globals.writable();
  if (is("ITEM")) return loadTriggers(m, table, [[1, text.trimStart()]]);
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(m.pathOf(text));
  } catch (error) {
    return { succeeded: false, report: [`Error: ${toBytes((error as Error).message)}`] };
  }
  return loadTriggers(m, table, itemsOf(sourceLines(bytes)), text);
}

function pull(m: MProcess, variable: Reference): void {
  if (!variable.touch().name.startsWith("^")) fail("GBLNAME");
  m.globals.accountOf(variable.environment).writable().pull(variable);
}

const firingOf = (m: MProcess, name: string): Firing =>
  m.state(TriggerContext).firing ?? fail("SETINTRIGONLY", `$${name}`);

const ofFiring = (
  name: string,
  short: string,
  doc: string,
  get: (firing: Firing) => Value,
): SpecialVariable => ({
  name,
  short: [short],
  doc,
  get(m) {
    const { firing } = m.state(TriggerContext);
    return firing ? get(firing) : "";
  },
});

export const triggerTopic: Topic = {
  title: "Triggers",
  commands: [
    command({
      name: "ZTRIGGER",
      short: ["ZTR"],
      syntax: "ZTRIGGER global",
      doc: "Runs the node's ZTR triggers, and changes nothing itself.",
      argument: "RequiredVariable",
      compile: (c, variable) => call(pull, c.m, c.variable(variable)),
    }),
  ],
  functions: [
    mFunction({
      name: "ZTRIGGER",
      short: ["ZTRI"],
      params: ["action: text", "text?: text"],
      doc: 'Applies a definition ("ITEM") or a file of them ("FILE"), or lists triggers ("SELECT"). Gives 1 if it did.',
      run(m, action, text) {
        const { succeeded, report } = manage(m, action, text);
        const { current } = m.devices;
        if (report.length > 0 && current.x > 0 && /^[SF]/i.test(action)) current.newLine();
        for (const line of report) {
          current.write(line);
          current.newLine();
        }
        return fromTruth(succeeded);
      },
    }),
  ],
  specialVariables: [
    ofFiring(
      "ZTRIGGEROP",
      "ZTRI",
      "What fired the trigger: S, K, ZK or ZTR.",
      ({ update }) => update.command,
    ),
    ofFiring("ZTOLDVAL", "ZTOL", "The node's value before the update.", ({ update }) => update.old),
    {
      ...ofFiring(
        "ZTVALUE",
        "ZTVA",
        "The value that is being set. A trigger may change it.",
        ({ update }) => update.value,
      ),
      set(m, value) {
        const { update } = firingOf(m, "ZTVALUE");
        if (update.command !== "S") fail("SETINSETTRIGONLY");
        update.value = toText(value);
      },
    },
    ofFiring(
      "ZTDATA",
      "ZTDA",
      "$DATA of the node before the update. For SET it is 0 or 1.",
      ({ update }) => update.data,
    ),
    ofFiring(
      "ZTUPDATE",
      "ZTUP",
      "The numbers of the pieces that have changed.",
      ({ changedPieces }) => changedPieces,
    ),
    ofFiring("ZTDELIM", "ZTDE", "The trigger's delimiter.", ({ definition, update }) =>
      update.command === "S" ? (definition.delimiter ?? "") : "",
    ),
    ofFiring("ZTNAME", "ZTNA", "The trigger's name.", ({ definition }) => `${definition.name}#`),
    ofFiring("ZTCODE", "ZTCO", "The same as $ZTNAME.", ({ definition }) => `${definition.name}#`),
    {
      name: "ZTLEVEL",
      short: ["ZTLE"],
      doc: "How many triggers are running, one inside another.",
      get: (m) => m.state(TriggerContext).firing?.level ?? 0,
    },
    {
      name: "ZTSLATE",
      short: ["ZTSL"],
      doc: "A text that the triggers of one transaction share. Only they can set it.",
      get: (m) => m.transaction?.slate ?? "",
      set(m, value) {
        firingOf(m, "ZTSLATE");
        if (m.transaction) m.transaction.slate = toText(value);
      },
    },
    {
      name: "ZTWORMHOLE",
      short: ["ZTWO"],
      doc: "A text that a program leaves for its triggers, which cannot see its locals.",
      get: (m) => m.state(TriggerContext).wormhole,
      set(m, value) {
        if (toText(value).length > MAX_WORMHOLE) fail("ZTWORMHOLE2BIG");
        m.state(TriggerContext).wormhole = toText(value);
      },
      hide(m) {
        const context = m.state(TriggerContext);
        const { wormhole } = context;
        return () => void (context.wormhole = wormhole);
      },
    },
  ],
};
