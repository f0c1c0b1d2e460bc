const { strFromU8, strToU8, unzipSync, zipSync } = require("fflate");

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const relationships = (targets) =>
  `<Relationships>${targets.map(([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

/** A cell is text, a number, [number, format], or XML that starts with "<c". */
function workbook(sheets, { strings = [], head = "", tail = "", after = "" } = {}) {
  const formats = [];
  const cellXml = (cell) => {
    if (Array.isArray(cell)) return `<c s="${formats.push(cell[1])}"><v>${cell[0]}</v></c>`;
    if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
    return cell.startsWith("<c") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  const named = Object.entries(Array.isArray(sheets) ? { Sheet1: sheets } : sheets);
  const parts = {
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": relationships([
      ...named.map((_, at) => ["worksheet", `/xl/worksheets/${at}.xml`]),
      ["styles", "styles.xml"],
      ["sharedStrings", "sharedStrings.xml"],
    ]),
    "xl/workbook.xml": `<workbook>${head}<sheets>${named.map(([name], at) => `<sheet name="${name}" r:id="rId${at + 1}"${name === "Hidden" ? ' state="hidden"' : ""}/>`).join("")}</sheets>${tail}</workbook>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`,
  };
  named.forEach(([, rows], at) => {
    const data = rows.map((cells) => `<row>${cells.map(cellXml).join("")}</row>`).join("");
    parts[`xl/worksheets/${at}.xml`] = `<worksheet><sheetData>${data}</sheetData>${after}</worksheet>`;
  });
  const ids = formats.map((format, at) => (typeof format === "number" ? format : 200 + at));
  parts["xl/styles.xml"] =
    `<styleSheet><numFmts>${formats.map((format, at) => `<numFmt numFmtId="${200 + at}" formatCode='${format}'/>`).join("")}</numFmts>` +
    `<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, ...ids].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}

const partsOf = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, part]) => [name, strFromU8(part)]));

/** The rows of a sheet that Fieldmark wrote. A number is [number, what a spreadsheet shows]. */
function rowsOf(bytes, sheet = 1) {
  const { format } = require("numfmt");
  const parts = partsOf(bytes);
  const unescaped = (text) =>
    text.replaceAll("&quot;", '"').replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
  const styles = parts["xl/styles.xml"];
  const codes = new Map(
    Array.from(styles.matchAll(/numFmtId="(\d+)" formatCode="(.*?)"/g), ([, id, code]) => [
      id,
      unescaped(code),
    ]),
  );
  const patterns = Array.from(
    styles.split("<cellXfs")[1].matchAll(/<xf numFmtId="(\d+)"/g),
    ([, id]) => codes.get(id) ?? "General",
  );
  return Array.from(parts[`xl/worksheets/sheet${sheet}.xml`].matchAll(/<row .*?<\/row>/gs), ([row]) => {
    const cells = [];
    for (const [, letter, style, rest] of row.matchAll(/<c r="([A-Z])\d+" s="(\d+)"(?!\/)(.*?)<\/c>/gs)) {
      const value = unescaped(rest.replace(/^[^>]*>|<[^>]*>/g, ""));
      const number = Number(value);
      cells[letter.charCodeAt(0) - 65] = rest.startsWith(' t="b"')
        ? value === "1"
        : rest.startsWith(" t")
          ? value
          : [number, format(patterns[style], number).trim()];
    }
    return Array.from(cells, (cell) => cell ?? "");
  });
}

module.exports = { partsOf, rowsOf, workbook };
