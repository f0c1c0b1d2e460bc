// ZSHOW and $ZJOBEXAM: the state of the process.
import fs from "node:fs";
import { writeFile } from "../../host/files";
import { command, mFunction } from "../compiler/declarations";
import { Locks } from "../database/locks";

import { call } from "../engine/operation";
import { fail } from "../errors/m-error";
import { Debugger } from "../runtime/debugger";
import type { MProcess } from "../runtime/process";
import { quote } from "../values/names";
import { toBytes } from "../values/utf8";
import type { Reference } from "../variables/reference";
import { LocalWriter, toDevice } from "./zwrite";

const EVERYTHING = "IVBDLGS";

function variables(m: MProcess): string[] {
  const lines: string[] = [];
  new LocalWriter(m, (line) => lines.push(line)).writeAll();
  return lines;
}

function devices({ devices: { principal, open } }: MProcess): string[] {
  return [principal, ...open.values()]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((device) =>
      device.describe().map((line, at) => (at === 0 ? `${device.name} OPEN ${line}` : line)),
    );
}

function specialVariables(m: MProcess): string[] {
  return m.vocabulary.specialVariables.all
    .map((variable) => `$${variable.name}=${quote(variable.get(m), m.utf8)}`)
    .sort();
}

const stack = (m: MProcess): string[] =>
  m
    .frames()
    .reverse()
    .map(({ line }) =>
      line.routine ? line.place : line.text === "" ? "+1^GTM$DMOD    (Direct mode) " : "        Indirection",
    );

const SECTIONS: Readonly<Record<string, (m: MProcess) => string[]>> = {
  B: (m) => m.state(Debugger).describe(),
  D: devices,
  I: specialVariables,
  L: (m) => m.state(Locks).describe(),
  R: stack,
  S: stack,
  V: variables,
  // GT.M's statistics, its external packages and its relink tables have nothing to stand for them.
  A: () => [],
  C: () => [],
  G: () => [],
  T: () => [],
};

function sections(m: MProcess, codes: string): [code: string, lines: string[]][] {
  const wanted = codes.includes("*") ? EVERYTHING : codes.toUpperCase() || "S";
  return Array.from(wanted, (code) => [code, (SECTIONS[code] ?? fail("ZSHOWBADFUNC", code))(m)]);
}

function show(m: MProcess, codes: string, destination: Reference | undefined): void {
  const shown = sections(m, codes);
  if (!destination) return shown.flatMap(([, lines]) => lines).forEach(toDevice(m));
  destination.touch();
  for (const [code, lines] of shown) {
    destination.withKeys([...destination.keys, code]).kill();
    lines.forEach((line, at) => destination.withKeys([...destination.keys, code, at + 1]).set(line));
  }
}

class Examinations {
  count = 0;
}

function examine(m: MProcess, name = "", codes = "*"): string {
  const usual = `GTM_JOBEXAM.ZSHOW_DMP_${process.pid}_${++m.state(Examinations).count}`;
  const named = m.pathOf(name);
  const file = fs.statSync(named, { throwIfNoEntry: false })?.isDirectory() ? `${named}/${usual}` : named;
  const text = sections(m, codes).flatMap(([, lines]) => lines.map((line) => `${line}\n`));
  const write = () => writeFile(file, Buffer.from(text.join(""), "latin1"));
  m.session.outside(() => m.session.store.changeFile(file, write));
  return toBytes(file);
}

export const zshowCommand = command({
  name: "ZSHOW",
  short: ["ZSH"],
  syntax: "ZSHOW {codes{:variable}}",
  doc: 'Shows the stack ("S"), locals ("V"), special variables ("I"), devices ("D"), locks ("L"), breakpoints ("B") or all ("*"), or puts them in an array.',
  argument: "Showing",
  bare: (c) => call(show, c.m, "S", undefined),
  compile: (c, { codes, destination }) =>
    call(show, c.m, c.text(codes), destination && c.target(destination)),
});

export const jobExamFunction = mFunction({
  name: "ZJOBEXAM",
  params: ["file?: text", "codes?: text"],
  doc: 'Writes what ZSHOW "*" shows to a file, and gives its path.',
  run: examine,
});
