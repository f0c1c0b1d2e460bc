import { programError } from "../../errors/errors";
import {
  fixedConversion,
  iconvValue,
  oconvValue,
  prepareIconv,
  prepareOconv,
} from "../../session/conversions/convert";
import { fromHexadecimal, writeInBase } from "../../values/conversions/radix";
import { MAX_FIELD_WIDTH } from "../../values/format/mask";
import { atCell, builtin } from "../declare";
import { eachElement } from "./each-element";

export const codes = [
  builtin({
    name: "OCONV",
    runsBasic: true,
    params: ["value: value", "code: text"],
    doc: "Converts a value from its stored form to the form that people read. Value marks separate codes that apply in turn. If it fails, the value comes back unchanged and STATUS() is 1 for bad data or 2 for a bad code.",
    examples: [
      ['OCONV(12345, "D4-YMD")', "2001-10-18"],
      ['OCONV(123456, "MD2,$")', "$1,234.56"],
      ['OCONV(49530, "MTH")', "01:45pm"],
    ],
    run: oconvValue,
    prepare: (_value, code) => fixedConversion("outputs", code),
  }),
  builtin({
    name: "ICONV",
    runsBasic: true,
    params: ["value: value", "code: text"],
    doc: "Converts a value as people write it to its stored form. If it fails, the result is a null string and STATUS() is 1 for bad data or 2 for a bad code. STATUS() is 3 if a date ran on into the next month.",
    examples: [
      ['ICONV("18 Oct 2001", "D")', "12345"],
      ['ICONV("$12.50", "MD2")', "1250"],
    ],
    run: iconvValue,
    prepare: (_value, code) => fixedConversion("inputs", code),
  }),
  builtin({
    name: "OCONVS",
    runsBasic: true,
    params: ["array: value", "code: text"],
    returns: "text",
    doc: "Applies OCONV() to each element of a dynamic array. STATUS() is that of the last.",
    examples: [['OCONVS(150:@VM:275, "MD2")', "1.50]2.75"]],
    run: (session, array, code) => eachElement(array, prepareOconv(session, code)),
  }),
  builtin({
    name: "ICONVS",
    runsBasic: true,
    params: ["array: value", "code: text"],
    returns: "text",
    doc: "Applies ICONV() to each element of a dynamic array. STATUS() is that of the last.",
    examples: [['ICONVS("1:00":@FM:"2:30pm", "MT")', "3600^52200"]],
    run: (session, array, code) => eachElement(array, prepareIconv(session, code)),
  }),
  builtin({
    name: "DTX",
    params: ["number: int", "width?: int"],
    returns: "text",
    doc: "Writes a whole number in hexadecimal, with leading zeros to make up the width.",
    examples: [
      ["DTX(255)", "FF"],
      ["DTX(255, 4)", "00FF"],
    ],
    run(_session, number, width = 0) {
      if (!Number.isFinite(number)) throw programError("RANGE", "The number is too large for DTX()");
      if (width > MAX_FIELD_WIDTH) throw programError("RANGE", `A width may be at most ${MAX_FIELD_WIDTH}`);
      return writeInBase(number, 16).padStart(width, "0");
    },
  }),
  builtin({
    name: "XTD",
    params: ["digits: text"],
    doc: "Reads a hexadecimal number. Text that is not hexadecimal comes back unchanged.",
    examples: [['XTD("1f")', "31"]],
    run: (_session, digits) => fromHexadecimal(digits),
  }),
  atCell({
    name: "@CONV",
    writable: true,
    doc: "In the subroutine of a U conversion, what follows the first dot in the conversion code.",
    examples: [["@CONV", ""]],
  }),
];
