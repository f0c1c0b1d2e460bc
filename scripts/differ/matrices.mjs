import { episodeSuite, marked, several, show } from "./program.mjs";

const TEXTS = ["", "a", "a^b", "^", "a^^c", "a^b^c^d^e^f^g^h", "a]b^c|d", "a,b;;c,", ",,a", "1^2^3^4^^^"];

/** Redimensioning, copying, MATPARSE, MATBUILD and records, on matrices of one and two dimensions. */
export function matrices({ between, oneOf, pick }, count) {
  const episode = (index) => {
    const shapes = {};
    const dim = (
      name,
      shape = oneOf(
        () => [between(1, 6)],
        () => [between(1, 3), between(1, 3)],
      ),
    ) => {
      shapes[name] = shape;
      return `DIM ${name}(${shape})`;
    };
    const names = [`A${index}`, `B${index}`];
    const [a, b] = names;
    const start = [dim(a), dim(b), `MAT ${a} = 'a'`, `MAT ${b} = ''`];
    const zero = (name) => `${name}(${shapes[name].map(() => 0)})`;
    const element = (name) => `${name}(${shapes[name].map((size) => between(1, size))})`;
    const contents = (name) => {
      const [rows, columns] = shapes[name];
      const elements = several(
        rows * (columns ?? 1),
        (at) => `${name}(${columns ? [Math.floor(at / columns) + 1, (at % columns) + 1] : at + 1})`,
      );
      return show(
        [zero(name), ...elements]
          .map((cell) => `(IF ASSIGNED(${cell}) THEN ${cell} ELSE '?')`)
          .join(" : '/' : "),
      );
    };
    const step = (name = pick(names)) => {
      const changed = (statement) => `${statement}\n${contents(name)}`;
      const counted = (statement) => changed(`${statement}\n${show("INMAT()")}`);
      return oneOf(
        () =>
          changed(
            `${dim(
              name,
              shapes[name].map(() => between(1, 4)),
            )}\n${show(`INMAT(${name})`)}`,
          ),
        () => changed(`${pick([element, element, zero])(name)} = ${marked(pick(TEXTS))}`),
        () => changed(`MAT ${name} = ${pick(["''", 7, `MAT ${name === a ? b : a}`])}`),
        // QM miscounts with a null delimiter.
        () =>
          counted(
            `MATPARSE ${name} FROM ${marked(pick(TEXTS))}, ${pick(["@FM", "@FM", "','", "',;'", "@FM : @VM"])}`,
          ),
        // QM aborts on a range with USING.
        () =>
          `MATBUILD R FROM ${name}${pick(["", " USING ','", `, ${between(0, 3)}, ${between(-1, 7)}`])}; GOSUB SHOW`,
        () => counted(`WRITE ${marked(pick(TEXTS))} TO F, 'R'\nMATREAD ${name} FROM F, 'R' ELSE STOP`),
        () => `MATWRITE ${name} TO F, 'R'\nREAD R FROM F, 'R' THEN GOSUB SHOW`,
      );
    };
    return [...start, ...several(between(2, 5), () => step())].join("\n");
  };
  const prelude = `EXECUTE 'CREATE.FILE GRIDS' CAPTURING R\nOPEN 'GRIDS' TO F ELSE STOP`;
  const suite = episodeSuite("MATRICES", several(count, episode), { prelude });
  return {
    ...suite,
    describe: (step) => suite.describe(step).replace(/^R = \(IF ASSIGNED.*/gm, "(contents)"),
  };
}
