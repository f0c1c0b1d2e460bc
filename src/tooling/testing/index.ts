// `fieldmark test`
import path from "node:path";
import { makeDirectory, writeFile } from "../../host/files";
import { fileNameOf } from "../../store/file-names";
import { swapMarks } from "../../values/marks";
import type { Engine } from "../../vm/machine";
import { inSession } from "../definition";
import type { Site } from "../definition/definition";
import { Coverage } from "./coverage";
import { isBad, junit, resultLines, summary } from "./reports";
import { type Result, runTest } from "./run-test";
import { Scratch } from "./scratch";
import { compileAccount, findTests } from "./suite";

export interface TestOptions {
  coverage?: boolean;
  /** These two are the paths of reports to write. */
  junit?: string;
  lcov?: string;
  login: boolean;
  timeout: number;
  verbose?: boolean;
  engine?: Engine;
}

function writeReport(file: string, text: string): void {
  makeDirectory(path.dirname(path.resolve(file)));
  writeFile(path.resolve(file), Buffer.from(text));
}

function lcovOf(site: Site, coverage: Coverage): string {
  return inSession(site, ({ files }) =>
    coverage.lcov(({ file, record }) => {
      const location = files.locate(file, false);
      return path.join(typeof location === "object" ? location.path : file, fileNameOf(record));
    }),
  );
}

/** Gives whether every test passed or was skipped. */
export function runTests(
  site: Site,
  wanted: string[],
  options: TestOptions,
  say: (line: string) => void,
): boolean {
  const account = inSession(site, (session) => session.account.name);
  const coverage = options.coverage || options.lcov ? new Coverage() : undefined;
  const results: Result[] = [];
  const scratch = new Scratch(site, account);
  try {
    scratch.fill();
    const [broken, { tests, setup }] = inSession(
      scratch.master,
      (session) => [compileAccount(session, coverage), findTests(session, wanted)] as const,
    );
    const conditions = { ...options, timeoutSeconds: options.timeout, setup, coverage };
    for (const { file, record, program, fault = "" } of [...broken, ...tests]) {
      const result: Result = {
        file: swapMarks(file),
        name: swapMarks(record),
        ...(program
          ? scratch.withCopy((copy) => runTest(copy, program, conditions))
          : { outcome: "error", messages: [swapMarks(fault)], output: "", seconds: 0 }),
      };
      results.push(result);
      for (const line of resultLines(result, options.verbose ?? false)) say(line);
    }
  } finally {
    scratch.close();
  }
  for (const line of [...(options.coverage ? ["", ...coverage!.table()] : []), "", summary(results)])
    say(line);
  if (options.junit) writeReport(options.junit, junit(swapMarks(account), results));
  if (options.lcov) writeReport(options.lcov, lcovOf(site, coverage!));
  return !results.some(isBad);
}
