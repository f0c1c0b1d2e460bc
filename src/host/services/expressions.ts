import { once } from "node:events";
import { Worker } from "node:worker_threads";

const MATCH = `
  const { parentPort, workerData: [library, expression, text] } = require("node:worker_threads");
  parentPort.postMessage(require(library).RE2JS.compile(expression).test(text));`;

/** A long match of a regular expression has a thread of its own, because that can be stopped. */
export class ExpressionService {
  async test(signal: AbortSignal, expression: string, text: string): Promise<boolean> {
    const worker = new Worker(MATCH, {
      eval: true,
      workerData: [require.resolve("re2js"), expression, text],
    });
    try {
      return ((await once(worker, "message", { signal })) as [boolean])[0];
    } finally {
      void worker.terminate();
    }
  }
}
