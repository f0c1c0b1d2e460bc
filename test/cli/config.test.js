// QMSYS/config: a setting is obeyed, or the login is refused.
const fs = require("node:fs");
const path = require("node:path");
const { loadConfig } = require("../../src/session/config");
const { makeScratch } = require("../support/paths");

const home = makeScratch();
afterAll(() => fs.rmSync(home, { recursive: true }));

function load(text) {
  fs.mkdirSync(path.join(home, "QMSYS"), { recursive: true });
  fs.writeFileSync(path.join(home, "QMSYS", "config"), text);
  return loadConfig(home);
}

test.each([
  ["YEARBASE=1950  # for birth dates", "YEARBASE", "1950"],
  ["[qm]\r\n# YEARBASE=1\r\nyearbase = 1950; why\r\n", "YEARBASE", "1950"],
  ["YEARBASE=", "YEARBASE", "1930"],
  ["MUSTLOCK=01 # on", "MUSTLOCK", "1"],
  ["MAXIDLEN=255 # as ever", "MAXIDLEN", "255"],
  ["TIMEZONE=Europe/London # head office", "TIMEZONE", "Europe/London"],
  ["SPOOLER=lpr -#2 # two copies", "SPOOLER", "lpr -#2"],
  ["GRPSIZE=16", "GRPSIZE", "16"],
  ["OFFICE=Suite #4", "OFFICE", "Suite #4"],
])("%j is obeyed", (text, name, value) => expect(load(text).find(name)).toBe(value));

test.each([
  ["MUSTLOCK=yes", 'MUSTLOCK must be a whole number from 0 to 1, not "yes"'],
  ["QMCLIENT=3", "QMCLIENT must be a whole number from 0 to 2"],
  ['YEARBASE="1950"', "YEARBASE must be a whole number"],
  ["CMDSTACK=lots", 'CMDSTACK must be a whole number, not "lots"'],
  ["YEARBASE 1950", '"YEARBASE 1950" should be YEARBASE=value'],
])("%j is refused", (text, message) => expect(() => load(text)).toThrow(message));
