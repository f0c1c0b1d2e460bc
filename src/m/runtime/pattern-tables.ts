// Pattern tables, which give the codes of the ? operator other meanings.
import fs from "node:fs";
import { fail } from "../errors/m-error";
import { sourceLines } from "../routines/source-text";
import { bitOf, type PatternTable, standardTable } from "../values/patterns";
import type { MProcess } from "./process";

/** A follows from U and L, E is everything, and Y and Z are kept for the standard and the vendor. */
const FIXED_CODES = /[AEYZ]/;

function define(table: PatternTable, code: string, bytes: number[]): PatternTable {
  const [bit, letter, letters] = [bitOf(code), bitOf("A"), bitOf("U") | bitOf("L")];
  const classes = table.classes.map((old, byte) => {
    const bits = bytes.includes(byte) ? old | bit : old & ~bit;
    return bits & letters ? bits | letter : bits & ~letter;
  });
  return { name: table.name, classes, defined: table.defined | bit };
}

function parseTables(lines: string[], file: string): PatternTable[] {
  const text = lines
    .map((line) => line.replace(/;.*/, ""))
    .join("\n")
    .replace(/-\s*\n/g, "");
  const body =
    /^\s*PATSTART\s([^]*)\sPATEND\s*$/i.exec(text)?.[1] ??
    fail("PATTABSYNTAX", `${file} must run from PATSTART to PATEND`);
  const [before = "", ...sections] = body.split(/\bPATTABLE\b/i);
  if (before.trim() !== "") fail("PATTABSYNTAX", `${file} has ${before.trim()} before its first PATTABLE`);
  return sections.map((section) => {
    const [name = "", ...codes] = section.split(/\bPATCODE\b/i).map((part) => part.trim().toUpperCase());
    if (!/^\w+$/.test(name) || name === "M") fail("PATTABSYNTAX", `${file} has a table named ${name}`);
    return codes.reduce(
      (table, definition) => {
        const [, code = "E", list = ""] = /^([A-Z])(?:\s+(\d+(?:\s*,\s*\d+)*))?$/.exec(definition) ?? [];
        const bytes = list.match(/\d+/g)?.map(Number) ?? [];
        if (FIXED_CODES.test(code) || bytes.some((byte) => byte > 255))
          fail("PATTABSYNTAX", `${file} has PATCODE ${definition}`);
        return define(table, code, bytes);
      },
      { ...standardTable(), name },
    );
  });
}

export class PatternTables {
  private readonly tables = new Map([["M", standardTable()]]);

  constructor(private readonly m: MProcess) {}

  load(file: string): void {
    const path = this.m.pathOf(file);
    if (!fs.statSync(path, { throwIfNoEntry: false })?.isFile()) fail("PATLOAD", file);
    for (const table of parseTables(sourceLines(fs.readFileSync(path)), file))
      this.tables.set(table.name, table);
  }

  choose(name: string): void {
    this.m.settings.patternTable = this.tables.get(name.toUpperCase()) ?? fail("PATTABNOTFND", name);
  }
}
