import fs from "node:fs";

/** Is told again and again how far a long job has got. */
export type Progress = (stage: string, done: number, total?: number) => void;

/** A terminal has one line kept up to date. A log gets a line now and then. */
export function withProgress<T>(job: (progress: Progress) => T): T {
  const { isTTY } = process.stderr;
  const interval = isTTY ? 100 : 2000;
  const start = Date.now();
  let due = start + interval;
  try {
    return job((stage, done, total) => {
      if (Date.now() < due) return;
      due = Date.now() + interval;
      const text = total === undefined ? `${stage} ${done}` : `${stage} ${done} of ${total}`;
      fs.writeSync(2, isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    });
  } finally {
    if (isTTY && due > start + interval) fs.writeSync(2, "\r\x1b[K");
  }
}
