// fieldmark lsp: the protocol, and when to do what. The other files here answer its questions.
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import { CommandError } from "../../errors/command-error";
import { accountAbove } from "../analysis/account-view";
import { isRoutine, Workspace } from "../analysis/workspace";
import { soundMessages } from "../framing";
import { coloursOf, LEGEND } from "./colours";
import { completionsAt } from "./completion";
import { diagnosticsOf } from "./diagnostics";
import { Document, rangeIn } from "./document";
import { formattingOf } from "./formatting";
import { hoverAt } from "./hover";
import type { MDocument } from "./m-document";
import { definitionAt, highlightsAt, referencesAt } from "./navigation";
import { foldsOf, outlineOf } from "./outline";
import { rename, renameRange } from "./rename";
import { signatureAt } from "./signature-help";

/** Changes that come closer together than this are checked as one. */
const TYPING_MS = 10;
/** The other open files may include or call the one that changed. They are checked when typing pauses. */
const OTHERS_MS = 500;
/** After this long with nothing to do, the server logs out and forgets what it knew of the account's files. */
const IDLE_MS = 2000;

const CAPABILITIES: lsp.ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  completionProvider: { triggerCharacters: ["@", "$", "<"] },
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

interface About {
  textDocument: lsp.TextDocumentIdentifier;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : `${error}`);

class LanguageServer {
  private readonly documents = new lsp.TextDocuments(TextDocument);
  private readonly workspace: Workspace;
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly published = new Map<string, string>();
  private client: lsp.ClientCapabilities = {};
  private root = process.cwd();

  constructor(
    private readonly connection: lsp.Connection,
    home: string,
    account: string | undefined,
  ) {
    this.workspace = new Workspace(home, account);
    process.on("exit", () => this.workspace.rest());
  }

  listen(): void {
    const { connection, documents, workspace } = this;
    connection.onInitialize(({ capabilities, rootUri, workspaceFolders }) => {
      const root = workspaceFolders?.[0]?.uri ?? rootUri;
      if (root?.startsWith("file:")) this.root = fileURLToPath(root);
      this.client = capabilities ?? {};
      return { capabilities: CAPABILITIES, serverInfo: { name: "fieldmark" } };
    });
    // Ohm takes a while to load, which the first slip should not wait for.
    connection.onInitialized(() =>
      this.later("warm", OTHERS_MS, () => workspace.explainers.of(undefined).explain("Phrase", "X = ")),
    );
    documents.onDidChangeContent(({ document }) => {
      workspace.texts.edit(this.fileOf(document.uri), document.getText());
      this.later(document.uri, TYPING_MS, () => this.publish(document, true));
      this.checkAllSoon();
    });
    documents.onDidClose(({ document: { uri } }) => {
      workspace.texts.close(this.fileOf(uri));
      clearTimeout(this.timers.get(uri));
      this.published.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.checkAllSoon();
    });
    const filesChanged = () => (workspace.forget(), this.checkAllSoon());
    documents.onDidOpen(filesChanged);
    documents.onDidSave(filesChanged);
    connection.onDidChangeWatchedFiles(filesChanged);
    this.answerQuestions();
    documents.listen(connection);
    connection.listen();
  }

  private answerQuestions(): void {
    const { connection } = this;
    const about =
      <Params extends About, Answer>(
        inBasic: (document: Document, params: Params) => Answer,
        inM?: (document: MDocument, params: Params) => Answer,
      ) =>
      (params: Params) =>
        this.answer(params, (file) =>
          isRoutine(file)
            ? inM?.(this.routine(file), params)
            : inBasic(new Document(this.workspace, file), params),
        );
    connection.onDefinition(
      about(
        (document, { position }) => definitionAt(document, position),
        (routine, { position }) => routine.definitionAt(position),
      ),
    );
    connection.onReferences(
      about((document, { position, context }) =>
        referencesAt(document, position, context?.includeDeclaration ?? true),
      ),
    );
    connection.onDocumentHighlight(about((document, { position }) => highlightsAt(document, position)));
    connection.onHover(about((document, { position }) => hoverAt(document, position)));
    connection.onSignatureHelp(about((document, { position }) => signatureAt(document, position)));
    connection.onCompletion(
      about((document, { position, context }) =>
        completionsAt(document, position, context?.triggerCharacter),
      ),
    );
    connection.onPrepareRename(about((document, { position }) => renameRange(document, position)));
    connection.onRenameRequest(
      about((document, { position, newName }) => {
        const edits = this.client.workspace?.workspaceEdit;
        this.workspace.forget();
        return rename(
          document,
          position,
          newName,
          !!edits?.documentChanges && !!edits.resourceOperations?.includes("rename"),
        );
      }),
    );
    connection.onDocumentSymbol(about(outlineOf, (routine) => routine.outline()));
    connection.onFoldingRanges(about(foldsOf, (routine) => routine.folds()));
    connection.onDocumentFormatting(about((document, { options }) => formattingOf(document, options)));
    connection.onDocumentRangeFormatting(
      about((document, { options, range }) => formattingOf(document, options, range)),
    );
    connection.languages.semanticTokens.on(about(coloursOf, () => ({ data: [] })));
  }

  private routine(file: string): MDocument {
    const { MDocument } = require("./m-document") as typeof import("./m-document");
    return new MDocument(this.workspace, file);
  }

  private answer<Answer>(params: About, answer: (file: string) => Answer) {
    const uri: unknown = params?.textDocument?.uri;
    if (typeof uri !== "string")
      return new lsp.ResponseError<void>(lsp.ErrorCodes.InvalidParams, "The request names no document");
    try {
      const file = this.fileOf(uri);
      if (this.workspace.texts.read(file) === undefined)
        throw new CommandError(`${uri} is neither open nor a file`);
      this.wake();
      return answer(file);
    } catch (error) {
      return new lsp.ResponseError<void>(lsp.LSPErrorCodes.RequestFailed, messageOf(error));
    }
  }

  /** Text that is not yet saved counts as a program in the BP of the editor's folder. */
  private fileOf(uri: string): string {
    if (uri.startsWith("file:")) return fileURLToPath(uri);
    return path.join(accountAbove(this.root) ?? this.root, "BP", encodeURIComponent(uri));
  }

  private later(key: string, delay: number, action: () => unknown): void {
    clearTimeout(this.timers.get(key));
    this.timers.set(key, setTimeout(action, delay).unref());
  }

  private wake(): void {
    this.workspace.refresh();
    this.later("idle", IDLE_MS, () => (this.workspace.rest(), this.workspace.forget()));
  }

  /** One at a time, so that a key pressed meanwhile is not kept waiting. */
  private checkAllSoon(waiting = this.documents.all(), delay = OTHERS_MS): void {
    this.later("others", delay, () => {
      const [document, ...rest] = waiting;
      if (document && this.documents.get(document.uri)) this.publish(document, false);
      if (rest.length > 0) this.checkAllSoon(rest, 0);
    });
  }

  private publish({ uri, version }: TextDocument, evenIfSame: boolean): void {
    const diagnostics = this.diagnose(this.fileOf(uri));
    const text = JSON.stringify(diagnostics);
    if (evenIfSame || text !== this.published.get(uri))
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    this.published.set(uri, text);
  }

  private diagnose(file: string): lsp.Diagnostic[] {
    const general = (message: string) =>
      lsp.Diagnostic.create(rangeIn(0, 0, 0), message, lsp.DiagnosticSeverity.Error, undefined, "fieldmark");
    try {
      this.wake();
      const found = isRoutine(file)
        ? this.routine(file).diagnostics()
        : diagnosticsOf(new Document(this.workspace, file));
      if (this.workspace.accountOf(file).isAccount) return found;
      return [
        ...found,
        general(
          "This file is not in an account, so its catalogue and dictionaries are unknown. To make one: fieldmark init",
        ),
      ];
    } catch (error) {
      return [general(`This file cannot be checked: ${messageOf(error)}`)];
    }
  }
}

/** @param account For files that are in no account. */
export function serveLanguage(input: Readable, output: Writable, home: string, account?: string): void {
  const writer = new lsp.StreamMessageWriter(output);
  const messages = soundMessages(input, {
    isMessage: (fields) => typeof fields.method === "string" || "result" in fields || "error" in fields,
    refuse(message, fields) {
      const id = typeof fields?.id === "number" || typeof fields?.id === "string" ? fields.id : null;
      const code = fields ? lsp.ErrorCodes.InvalidRequest : lsp.ErrorCodes.ParseError;
      const response: lsp.ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
      void writer.write(response);
    },
  });
  const connection = lsp.createConnection(new lsp.StreamMessageReader(messages), writer);
  let status = 1;
  connection.onShutdown(() => void (status = 0));
  input.on("end", () => setTimeout(() => process.exit(status), OTHERS_MS));
  output.on("error", () => process.exit(status));
  new LanguageServer(connection, home, account).listen();
}
