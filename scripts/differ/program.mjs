// A suite gives its `programs`, and `describe`, which explains a step. They print lines of "#episode step result".

export const several = (length, make) => Array.from({ length }, (_, index) => make(index));

const MARK_NAMES = { "^": "@FM", "]": "@VM", "|": "@SM" };

/** Text as a BASIC expression. */
export const quoted = (text) =>
  text.includes("'") ? (text.includes('"') ? `\\${text}\\` : `"${text}"`) : `'${text}'`;

/** As quoted, where ^, ] and | stand for field, value and subvalue marks. */
export const marked = (text) =>
  `(${text
    .split(/([\^\]|])/)
    .map((part) => MARK_NAMES[part] ?? quoted(part))
    .join(" : ")})`;

/**
 * A suite of episodes that owe nothing to each other. Each is BASIC that reports with `R = ...; GOSUB SHOW`.
 * One that aborts says so, and the program is run again from the next.
 */
export function episodeSuite(name, bodies, { prelude = "", programs = {} } = {}) {
  const common = `COMMON /${name}/ EPISODE, RUNNING`;
  const steps = `${common}
${prelude}
LOOP
EPISODE += 1; RUNNING = 1
${bodies.map((_, index) => `IF EPISODE = ${index + 1} THEN GOSUB S${index + 1}`).join("\n")}
RUNNING = 0
WHILE EPISODE < ${bodies.length} REPEAT
STOP
SHOW: CRT '#' : EPISODE : ' ' : EPISODE : ' ' : CONVERT(@FM : @VM : @SM : @TM : CHAR(10) : CHAR(13), '^]|~{}', R) : '.'
RETURN
${bodies.map((body, index) => `S${index + 1}:\n${body}\nRETURN`).join("\n")}`;
  const main = `${common}
LOOP
EXECUTE 'RUN BP ${name}.STEPS NO.PAGE' TRAPPING ABORTS
IF RUNNING THEN CRT; CRT '#' : EPISODE : ' ' : EPISODE : ' aborted'
WHILE EPISODE > 0 AND EPISODE < ${bodies.length} REPEAT`;
  return {
    programs: { ...programs, [`${name}.STEPS`]: steps, [name]: main },
    describe: (step) => bodies[step - 1].replaceAll("; GOSUB SHOW", ""),
  };
}

export const show = (expression) => `R = ${expression}; GOSUB SHOW`;

/** Shows a call's result with the STATUS() that it leaves. */
export const showWithStatus = (call) => `R = ${call}; R := '/' : STATUS(); GOSUB SHOW`;
