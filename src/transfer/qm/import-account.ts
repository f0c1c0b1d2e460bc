// Fills a new account from one of OpenQM or ScarletDME, which is only read.
import path from "node:path";
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { needsCompiling, saveCompiled } from "../../query/dictionary/compiled-items";
import { Dictionary } from "../../query/dictionary/dictionary";
import { type Account, installationOf, updateAccount } from "../../session/accounts/accounts";
import { createPart } from "../../session/files/file-creation";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { FM, swapMarks } from "../../values/marks";
import { failureOf, inAccount, recreateIndex, using } from "../account-work";
import { FileCopier } from "./copy-files";
import { type ImportedFile, type ImportJob, type ImportOptions, ImportReport } from "./job";
import { vocOf } from "./places";
import { ProgramImporter } from "./programs";
import { decoderFor } from "./text";
import { SourceVoc } from "./voc";

export const REPORT_ID = "IMPORT.REPORT";

export function requireQmAccount(directory: string): void {
  if (statOf(vocOf(directory))?.isDirectory()) return;
  throw new CommandError(`${directory} is not a QM account: it has no VOC`, Status.NO_ACC);
}

const openPart = ({ session }: ImportJob, pathname: string | undefined): DataFile | undefined =>
  pathname === undefined ? undefined : session.store.open(osPath(session, swapMarks(pathname)));

function copyFiles(job: ImportJob, voc: SourceVoc): void {
  const leftOut = new Set([vocOf(job.source), path.join(job.source, "stacks"), voc.privateCatalogue]);
  const copier = new FileCopier(job, voc.dictionaries, leftOut);
  copier.copy(job.source, "");
  for (const [source, pathname] of voc.outsiders) copier.copy(source, pathname);
  copier.sync();
  if (copier.utf8Records.size === 0) return;
  const files = Array.from(
    copier.utf8Records,
    ([pathname, count]) => `${swapMarks(pathname)} (${count})`,
  ).join(", ");
  job.report.attention.push(
    `Records that look like UTF-8 were kept as bytes, so each accented letter is several characters: ${files}.\nTo make them text, import with --encoding utf8`,
  );
}

function fillVoc({ session, report }: ImportJob, voc: SourceVoc): void {
  createPart(session.store, osPath(session, "VOC"));
  for (const [id, entry] of voc.entries) {
    const failure = failureOf(() => session.files.voc.write(id, entry));
    if (failure) report.attention.push(`A VOC entry was left out: ${failure}`);
    else report.counts["VOC entries"]++;
  }
  updateAccount(installationOf(session), session.account.directory);
}

function compileDictionary({ session, report }: ImportJob, file: DataFile, pathname: string): void {
  const dictionary = new Dictionary(session, file);
  for (const id of file.ids()) {
    const failure = failureOf(() => {
      const field = /^[IC]/i.test(file.read(id)!) ? dictionary.field(id) : undefined;
      if (field && needsCompiling(field)) saveCompiled(dictionary, file, field);
    });
    if (failure)
      report.attention.push(`Item ${id} of dictionary ${swapMarks(pathname)} does not compile: ${failure}`);
  }
}

function restoreDesign(
  job: ImportJob,
  { pathname, trigger, indices }: ImportedFile,
  file: DataFile,
  dictionary: DataFile | undefined,
): void {
  const { session, report } = job;
  const fileName = swapMarks(pathname);
  for (const index of indices) {
    const name = job.decode(index.name);
    const title = `Index ${name} of ${fileName}`;
    job.progress(`Indexing ${fileName} by ${name}`);
    const failure = failureOf(() =>
      recreateIndex(session, file, dictionary, { ...index, name, definition: job.decode(index.definition) }),
    );
    if (failure) report.attention.push(`${title} was not built: ${failure}`);
    else report.counts.Indices++;
    if (index.ownOrder)
      report.attention.push(`${title} ignored case or had a collation map, and now compares keys exactly`);
  }
  if (!trigger) return;
  // It is set even if it cannot run: writes that it would have checked must fail, and not slip by.
  file.design!.setTrigger(trigger);
  report.counts.Triggers++;
  if (!session.catalogue.scopeOf(trigger.name))
    report.attention.push(`${fileName} cannot be used until its trigger ${trigger.name} is catalogued`);
}

function runImport(job: ImportJob): void {
  const { session } = job;
  const voc = new SourceVoc(job);
  session.store.initialise(session.account.directory);
  copyFiles(job, voc);
  fillVoc(job, voc);
  new ProgramImporter(job, voc).run();
  job.progress("Compiling dictionaries");
  for (const { pathname } of job.hashedFiles.filter(({ pathname }) => voc.dictionaries.has(pathname))) {
    using(openPart(job, pathname)!, (file) => compileDictionary(job, file, pathname));
  }
  for (const imported of job.hashedFiles) {
    using(openPart(job, imported.pathname)!, (file) =>
      using(openPart(job, voc.dictionaryOf.get(imported.pathname)), (dictionary) =>
        restoreDesign(job, imported, file, dictionary),
      ),
    );
  }
  using(openPart(job, "$HOLD"), (hold) => hold?.write(REPORT_ID, job.report.lines().join(FM)));
  session.store.sync();
}

/** @param account Its directory is empty. If this throws, what is in it is of no use. */
export function importQmAccount(
  session: Session,
  source: string,
  account: Account,
  options: ImportOptions,
): ImportReport {
  const report = new ImportReport();
  const decode = decoderFor(options.encoding);
  inAccount(session, account, () =>
    runImport({ ...options, session, source, decode, report, hashedFiles: [], objects: new Map() }),
  );
  return report;
}
