import { disassemble } from "../../../src/bytecode/disassembler";
import { readRecord } from "../../../src/session/files/read-record";
import { FM } from "../../../src/values/marks";
import { verb } from "../../verb";
import { takeProgram } from "./object-files";

export const run = verb({
  name: "RUN",
  syntax: "RUN {file} record {LPTR} {NO.PAGE} {words}",
  doc:
    "Runs a compiled program, from BP by default. It finds any further words in @SENTENCE. LPTR starts it with " +
    "PRINTER ON, and NO.PAGE without pauses between pages.",
  example: "RUN BP INVOICE",
  keepsReturnCode: true,
  run({ session, args }) {
    const [toPrinter, noPage] = [args.takeOption("LPTR"), args.takeOption("NO.PAGE")];
    const program = takeProgram(session, args);
    const { printer, terminal } = session;
    const { on } = printer;
    if (noPage || session.options.has("RUN.NO.PAGE")) terminal.stopPaging();
    printer.on ||= toPrinter;
    try {
      session.vm.call(program);
    } finally {
      if (toPrinter) printer.on = on;
    }
  },
});

export const listObject = verb({
  name: "LIST.OBJECT",
  aliases: ["DISASSEMBLE"],
  syntax: "LIST.OBJECT {file} record",
  doc: "Shows the bytecode of a compiled program, under the source line that each part came from.",
  example: "LIST.OBJECT BP INVOICE",
  run({ session, args }) {
    const program = takeProgram(session, args);
    args.expectEnd();
    const source = program.source && readRecord(session, program.source.file, program.source.record);
    for (const line of disassemble(program, source?.split(FM))) session.terminal.writeLine(line);
  },
});
