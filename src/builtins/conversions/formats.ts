import { fixedFormat, fmt, type Prepared, prepareFmt } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { displayWidth } from "../../values/characters/display-width";
import { formatByColumns } from "../../values/format";
import { toScalar } from "../../values/value";
import { builtin } from "../declare";
import { eachElement } from "./each-element";

function prepareByColumns(session: Session, mask: string): Prepared {
  const format = prepareFmt(session, mask);
  return (value) => formatByColumns(format, value, displayWidth);
}

export const formats = [
  builtin({
    name: "FMT",
    params: ["value: value", "format: text"],
    returns: "text",
    doc: "Lays a value out by a format: a width, a fill character, a justification, decimal places, sign codes and a mask. Text wider than the field is broken with text marks. STATUS() is 2 for a bad format.",
    examples: [
      ['FMT("abc", "6*R")', "***abc"],
      ['FMT(1234.5, "R2,$")', "$1,234.50"],
      ['FMT("5550101", "L###-####")', "555-0101"],
    ],
    run: fmt,
    prepare: (_value, format) => fixedFormat(format),
  }),
  builtin({
    name: "FMTS",
    params: ["array: value", "format: text"],
    returns: "text",
    doc: "Applies FMT() to each element of a dynamic array.",
    examples: [['FMTS(7:@VM:42, "R%3")', "007]042"]],
    run: (session, array, format) => eachElement(array, prepareFmt(session, format)),
  }),
  builtin({
    name: "FMTDW",
    params: ["value: value", "format: text"],
    returns: "text",
    doc: "As FMT(), measuring in display columns, so that a double-width character counts as two.",
    examples: [['FMTDW("日本", "6.L")', "日本.."]],
    run: (session, value, format) => prepareByColumns(session, format)(toScalar(value)),
  }),
  builtin({
    name: "FMTDWS",
    params: ["array: value", "format: text"],
    returns: "text",
    doc: "Applies FMTDW() to each element of a dynamic array.",
    examples: [['FMTDWS("日":@VM:"a", "3.R")', ".日]..a"]],
    run: (session, array, format) => eachElement(array, prepareByColumns(session, format)),
  }),
];
