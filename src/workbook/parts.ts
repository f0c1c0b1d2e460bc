// The parts of a new workbook other than its rows.
import { columnLetters } from "./references";
import { escapeText } from "./xml";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const FIRST_CUSTOM_FORMAT = 164;
const BUILT_IN_FORMATS: Readonly<Record<string, number>> = { General: 0, "@": 49 };
/** In characters. A wider sheet is printed on its side. */
const PORTRAIT_WIDTH = 85;

/** Each has the font and the border at its own position in the lists of those. */
export const ROLES = ["detail", "heading", "subtotal", "total"] as const;
export type Role = (typeof ROLES)[number];

export interface Style {
  role: Role;
  /** An Excel number format. */
  pattern: string;
  right?: boolean;
  wraps?: boolean;
}

const list = (name: string, items: string[]): string =>
  items.length === 0 ? "" : `<${name} count="${items.length}">${items.join("")}</${name}>`;

export const sheetPart = (index: number): string => `worksheets/sheet${index + 1}.xml`;

export function sheetStart(widths: number[], hasHeading: boolean): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  return (
    `${DECLARATION}<worksheet ${MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>` +
    `<sheetViews><sheetView workbookViewId="0">${hasHeading ? pane : ""}</sheetView></sheetViews>` +
    `<cols>${columns.join("")}</cols><sheetData>`
  );
}

/** Excel would put a warning on each id that looks like a number. */
export function sheetEnd(widths: number[], rows: number): string {
  const isWide = widths.reduce((sum, width) => sum + width, 0) > PORTRAIT_WIDTH;
  const all = `A1:${columnLetters(widths.length - 1)}${Math.max(rows, 1)}`;
  return (
    `</sheetData><pageSetup orientation="${isWide ? "landscape" : "portrait"}" fitToHeight="0"/>` +
    `<ignoredErrors><ignoredError sqref="${all}" numberStoredAsText="1"/></ignoredErrors></worksheet>`
  );
}

function stylesPart(styles: Style[]): string {
  const custom = [...new Set(styles.map(({ pattern }) => pattern))].filter(
    (pattern) => !(pattern in BUILT_IN_FORMATS),
  );
  const formats = custom.map(
    (code, at) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}" formatCode="${escapeText(code)}"/>`,
  );
  const fonts = ROLES.map(
    (role) =>
      `<font>${role === "detail" ? "" : "<b/>"}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`,
  );
  const fills = ['"none"/>', '"gray125"/>', '"solid"><fgColor rgb="FFDDE5F0"/></patternFill>'];
  const borders = [
    ["", ""],
    ["", "thin"],
    ["thin", "thin"],
    ["thin", "double"],
  ].map((lines) => {
    const [top, bottom] = lines.map((line) => (line ? ` style="${line}"` : ""));
    return `<border><left/><right/><top${top}/><bottom${bottom}/><diagonal/></border>`;
  });
  const cellFormats = styles.map(({ role, pattern, right, wraps }) => {
    const [format, index] = [
      BUILT_IN_FORMATS[pattern] ?? FIRST_CUSTOM_FORMAT + custom.indexOf(pattern),
      ROLES.indexOf(role),
    ];
    return (
      `<xf numFmtId="${format}" fontId="${index}" fillId="${role === "heading" ? 2 : 0}" borderId="${index}" xfId="0" ` +
      'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">' +
      `<alignment${right === undefined ? "" : right ? ' horizontal="right"' : ' horizontal="left" indent="1"'} vertical="top"${wraps ? ' wrapText="1"' : ""}/></xf>`
    );
  });
  return (
    `<styleSheet ${MAIN}>${list("numFmts", formats)}${list("fonts", fonts)}` +
    list(
      "fills",
      fills.map((fill) => `<fill><patternFill patternType=${fill}</fill>`),
    ) +
    list("borders", borders) +
    list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']) +
    list("cellXfs", cellFormats) +
    `${list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'])}</styleSheet>`
  );
}

function workbookPart(names: string[], hasHeading: boolean): string {
  const sheets = names.map(
    (name, at) => `<sheet name="${escapeText(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const titles = names.map(
    (name, at) =>
      `<definedName name="_xlnm.Print_Titles" localSheetId="${at}">'${escapeText(name)}'!$1:$1</definedName>`,
  );
  return (
    `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets>` +
    `${hasHeading ? `<definedNames>${titles.join("")}</definedNames>` : ""}</workbook>`
  );
}

function relationships(targets: [type: string, part: string][]): string {
  const each = targets.map(
    ([type, part], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${part}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

function contentTypes(parts: [type: string, part: string][]): string {
  const each = parts.map(
    ([type, part]) =>
      `<Override PartName="/xl/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  return (
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Default Extension="xml" ContentType="application/xml"/>${each.join("")}</Types>`
  );
}

/** By name. */
export function otherParts(sheetNames: string[], styles: Style[], hasHeading: boolean): [string, string][] {
  const related: [string, string][] = [
    ...sheetNames.map((_, at): [string, string] => ["worksheet", sheetPart(at)]),
    ["styles", "styles.xml"],
  ];
  return Object.entries({
    "[Content_Types].xml": contentTypes([["sheet.main", "workbook.xml"], ...related]),
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": workbookPart(sheetNames, hasHeading),
    "xl/_rels/workbook.xml.rels": relationships(related),
    "xl/styles.xml": stylesPart(styles),
  }).map(([name, xml]) => [name, DECLARATION + xml]);
}
