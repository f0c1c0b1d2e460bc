import { CommandError } from "../../../src/errors/command-error";
import { Dictionary } from "../../../src/query/dictionary/dictionary";
import { dataLocation, type Field } from "../../../src/query/dictionary/field";
import { Conversions } from "../../../src/session/conversions/conversion-context";
import { oconv } from "../../../src/session/conversions/convert";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { FM } from "../../../src/values/marks";
import { withLock } from "../../asking";
import { verb } from "../../verb";

const SETTINGS_ID = "$INCLUDE";

/** The fields of the settings record, counted from 0. */
const Setting = {
  FILE: 1,
  RECORD: 2,
  PREFIX: 3,
  COPYRIGHT: 4,
  NO_CONVERSIONS: 6,
  TYPES: 7,
  MATRIX: 8,
  MATRIX_PREFIX: 10,
} as const;

function askForSettings({ terminal }: Session): string[] {
  let types = "";
  while (!/^(D|M|DM|MD)$/.test(types))
    types = upcase(terminal.ask("Type (D dynamic array, M matrix, or both): ").trim());
  const settings = ["X"];
  settings[Setting.TYPES] = types;
  const askPrefix = (kind: string) =>
    `${terminal.ask(`Prefix for ${kind} tokens  (excluding separator): `)}.`.replace(/^\.$/, "");
  if (types.includes("D")) settings[Setting.PREFIX] = askPrefix("dynamic array");
  if (types.includes("M")) settings[Setting.MATRIX_PREFIX] = askPrefix("matrix");
  return Array.from(settings, (setting) => setting ?? "");
}

function equates(tokens: [name: string, value: string][], least = 0): string[] {
  const width = Math.max(least, ...tokens.map(([name]) => name.length));
  return tokens.map(([name, value]) => `equate ${name.padEnd(width)} to ${value}`);
}

function dynamicArrayTokens(fields: Field[], settings: string[]): string[] {
  const prefix = settings[Setting.PREFIX] ?? "";
  const suffix = settings[Setting.NO_CONVERSIONS] ? "" : ".CNV";
  const width = Math.max(0, ...fields.map(({ name }) => (prefix + name + suffix).length));
  return equates(
    fields.flatMap((field): [string, string][] => {
      const { name, conversion } = field;
      const position: [string, string] = [prefix + name, `${dataLocation(field)}`.padStart(4)];
      if (!conversion || !suffix) return [position];
      return [
        position,
        [prefix + name + suffix, conversion.includes('"') ? `'${conversion}'` : `"${conversion}"`],
      ];
    }),
    width,
  );
}

function matrixTokens(fields: Field[], settings: string[], fileName: string): string[] {
  const matrix = settings[Setting.MATRIX] || `${fileName}.REC`;
  const prefix = settings[Setting.MATRIX_PREFIX] ?? "";
  const size = Math.max(1, ...fields.map((field) => dataLocation(field)!));
  return [
    `dim ${matrix}(${size})`,
    ...equates(fields.map((field) => [prefix + field.name, `${matrix}(${dataLocation(field)})`])),
  ];
}

function includeLines(session: Session, file: DataFile, fileName: string, settings: string[]): string[] {
  const fields = new Dictionary(session, file)
    .storedFields()
    .filter((field) => dataLocation(field) && /^[A-Za-z][\w.$%]*$/.test(field.name))
    .sort((a, b) => dataLocation(a)! - dataLocation(b)!);
  const { date, time } = session.state(Conversions).now();
  const day = oconv(session, oconv(session, date, "D4"), "MCT");
  const copyright = settings[Setting.COPYRIGHT];
  const types = upcase(settings[Setting.TYPES] || "D");
  return [
    `* Generated from DICT ${fileName} at ${oconv(session, time, "MTS")} on ${day}`,
    ...(copyright ? [`* Copyright (c) ${copyright}, All Rights Reserved`] : []),
    ...(types.includes("D") ? ["", ...dynamicArrayTokens(fields, settings)] : []),
    ...(types.includes("M") ? ["", ...matrixTokens(fields, settings, fileName)] : []),
  ];
}

function writeInclude(session: Session, dictionary: DataFile, fileName: string): void {
  let settings = dictionary.read(SETTINGS_ID)?.split(FM);
  if (!settings) dictionary.write(SETTINGS_ID, (settings = askForSettings(session)).join(FM));
  const targetName = settings[Setting.FILE] || "BP";
  const id = settings[Setting.RECORD] || `${fileName}.H`;
  const lines = [`* ${targetName} ${id}`, ...includeLines(session, dictionary, fileName, settings)];
  const target = session.files.open(targetName);
  if (!target) throw new CommandError(`Cannot open ${targetName}`);
  try {
    withLock(target, id, () => target.write(id, lines.join(FM)));
  } finally {
    target.close();
  }
}

export const generate = verb({
  name: "GENERATE",
  syntax: "GENERATE file",
  doc: "Writes an include record that equates the names in a dictionary to their field numbers. The X item $INCLUDE says where and with what prefix; GENERATE asks if there is none.",
  example: "GENERATE ORDERS",
  run({ session, args }) {
    const typed = args.require("a file name");
    args.expectEnd();
    const name = session.files.vocEntry(typed)?.id ?? typed;
    const dictionary = session.files.open(name, { dict: true });
    if (!dictionary) throw new CommandError("Cannot open dictionary");
    try {
      writeInclude(session, dictionary, name);
    } finally {
      dictionary.close();
    }
  },
});
