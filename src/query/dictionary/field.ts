// What a dictionary item says: where a field's data comes from, and how it is shown.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { upcase } from "../../values/characters/letter-case";
import { FM, VM } from "../../values/marks";

export type Source =
  | { kind: "data"; location: number }
  | { kind: "expression"; text: string }
  | { kind: "correlative"; location: number; codes: string }
  | { kind: "program"; text: string }
  | { kind: "element"; path: string }
  /** A field of the records whose ids `key` gives. */
  | { kind: "link"; key: Source; file: string; target: Field };

export interface Heading {
  lines: string[];
  rightJustified: boolean;
  dotted: boolean;
}

export interface Field {
  name: string;
  /** "D", "I", "A" and so on. */
  type: string;
  source: Source;
  heading: Heading;
  conversion: string;
  format: string;
  multivalued: boolean;
  /** Fields that share this name keep their values in step. A null string is no association. */
  association: string;
}

/** Pick's field numbers for the count of records so far, and for the length of the record. */
export const COUNTER_LOCATION = 9998;
export const LENGTH_LOCATION = 9999;

/** What OPTION ASSOC.UNASSOC.MV associates the multivalued fields that have no association by. */
export const UNASSOCIATED = "#";

/** A fault in an expression or correlative. Whoever asked for it to be compiled says which. */
export class ExpressionError extends CommandError {
  constructor(message: string) {
    super(message, Status.ICOMP);
  }
}

/** "D", "PH" and so on, without the description that may follow. */
export function itemType(definition: string): string {
  const start = upcase(definition.slice(0, 2));
  // UniData calls an I-type virtual.
  return start === "PH" ? start : start.slice(0, 1).replace("V", "I");
}

export const plainHeading = (text: string): Heading => ({
  lines: [text],
  rightJustified: false,
  dotted: true,
});

/** A heading may start with 'R' to justify it right, 'X' to drop its dots, or both. */
export function parseHeading(text: string, lineBreak: string | RegExp): Heading {
  const [prefix = "", options = ""] = /^'(R|X|RX|XR)'/.exec(text) ?? [];
  return {
    lines: text.slice(prefix.length).split(lineBreak),
    rightJustified: options.includes("R"),
    dotted: !options.includes("X"),
  };
}

const itemHeading = (name: string, text: string): Heading =>
  text === "" ? plainHeading(name) : parseHeading(text === "\\" ? "" : text, VM);

export function makeField(name: string, source: Source, format: string): Field {
  const heading = plainHeading(name);
  return { name, type: "D", source, heading, conversion: "", format, multivalued: false, association: "" };
}

export class LocationError extends CommandError {
  constructor(name: string) {
    super(`Dictionary entry for ${name} has non-numeric field location`);
  }
}

function locationOf(name: string, text: string): number {
  if (!/^ *\d{0,9} *$/.test(text)) throw new LocationError(name);
  return Number(text);
}

function sourceOf(name: string, type: string, text: string): Source | undefined {
  switch (type) {
    case "D":
      return { kind: "data", location: locationOf(name, text) };
    case "I":
      return { kind: "expression", text };
    case "C":
      return { kind: "program", text };
    case "E":
      return { kind: "element", path: text };
    default:
      return undefined;
  }
}

/** `C;7;8` heads an association and `D;6` joins that of field 6, so the controlling field's number names it. */
function pickAssociation(structure: string, location: number): string {
  const [code, controller = ""] = upcase(structure).split(";");
  return code === "C" ? `#${location}` : code === "D" ? `#${Number(controller)}` : "";
}

function parsePickItem(name: string, type: string, fields: string[]): Field {
  const [, number = "", heading = "", structure = "", , , conversion = "", codes = "", justify, width] =
    fields;
  const location = locationOf(name, number);
  return {
    name,
    type,
    source: codes === "" ? { kind: "data", location } : { kind: "correlative", location, codes },
    heading: itemHeading(name, heading),
    conversion,
    format: width ? `${width}${justify?.[0] ?? "L"}` : "",
    multivalued: true,
    association: pickAssociation(structure, location),
  };
}

/** The field that a D, I, C, E, A or S item defines. Any other record gives undefined. */
export function parseField(name: string, definition: string): Field | undefined {
  const type = itemType(definition);
  const fields = definition.split(FM, 10);
  if (type === "A" || type === "S") return parsePickItem(name, type, fields);
  const [, text = "", conversion = "", heading = "", format = "", depth = "", association = ""] = fields;
  const source = sourceOf(name, type, text);
  if (!source) return undefined;
  const multivalued = /^M/i.test(depth);
  return {
    name,
    type,
    source,
    heading: itemHeading(name, heading),
    conversion,
    format,
    multivalued,
    association,
  };
}

export const isPickStyle = ({ type }: Field): boolean => type === "A" || type === "S";

/** The number of the field of the record that this is, unless it is computed. */
export const dataLocation = ({ source }: Field): number | undefined =>
  source.kind === "data" && source.location < COUNTER_LOCATION ? source.location : undefined;

/** Whether the values of two fields go together: those of an association, or of one field named twice. */
export const areAssociated = (a: Field, b: Field): boolean =>
  a.source === b.source || (a.association !== "" && a.association === b.association);
