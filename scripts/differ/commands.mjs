import { episodeSuite, quoted } from "./program.mjs";

/** Each episode writes its lines to the VOC as JOB, runs that with its arguments, and shows what was printed. */
export function commandSuite(name, jobs) {
  const body = ({ lines, args }) => `JOB = ${lines.map(quoted).join(" : @FM : ")}
WRITE JOB TO VOC, 'JOB'
EXECUTE ${quoted(`JOB ${args}`.trim())} TRAPPING ABORTS CAPTURING R
CLEARDATA; CLEARSELECT; GOSUB SHOW`;
  const suite = episodeSuite(name, jobs.map(body), {
    prelude: "OPEN 'VOC' TO VOC ELSE STOP",
    programs: {
      SAY: "CRT '[' : @SENTENCE[5,999] : ']'",
      ASK: "REPLY = 'no data'\nIF SYSTEM(10) THEN INPUT REPLY\nCRT '{' : REPLY : '}'",
    },
  });
  return { ...suite, describe: (step) => `JOB ${jobs[step - 1].args}: ${jobs[step - 1].lines.join(" ^ ")}` };
}
