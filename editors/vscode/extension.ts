// Joins VS Code to `fieldmark lsp` and `fieldmark dap`, which do all the work.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** A name, with any subscripts, members and positions after it. */
const REFERENCE = /@?[a-z][\w.$%]*(?:->[\w.$%]+|\([\w.$%, ]*\)|<[\w.$%, +-]*>)*/gi;

let client: LanguageClient | undefined;

/** npm installs a command on Windows as a batch file, which only a shell can start. */
function fieldmark(...args: string[]): { command: string; args: string[] } {
  const command = vscode.workspace.getConfiguration("fieldmark").get("path", "fieldmark");
  return process.platform === "win32"
    ? { command: "cmd.exe", args: ["/d", "/c", command, ...args] }
    : { command, args };
}

async function restart(): Promise<void> {
  await deactivate();
  const server = fieldmark("lsp", "--stdio");
  client = new LanguageClient("fieldmark", "Fieldmark", server, {
    documentSelector: ["qmbasic", "mumps"].flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    ),
  });
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(
      "Fieldmark could not be started. Install it, or give its path in the setting fieldmark.path.",
    );
  }
}

/** With no launch.json, F5 runs the program that is being edited. */
function completeLaunch(config: vscode.DebugConfiguration): vscode.DebugConfiguration {
  const usual = config.request
    ? {}
    : { type: "fieldmark", request: "launch", name: "This program", program: "${file}" };
  return { internalConsoleOptions: "neverOpen", ...config, ...usual };
}

/** Shows wherever the program runs. Left to itself, VS Code hides a program's terminal behind the debug console. */
function panelChooser(): vscode.DebugAdapterTracker {
  let panel = "workbench.debug.action.focusRepl";
  return {
    onDidSendMessage({ command, success }: { command?: string; success?: boolean }) {
      if (command === "runInTerminal") panel = "workbench.action.terminal.focus";
      if (command === "launch" && success) void vscode.commands.executeCommand(panel);
    },
  };
}

function adapterFor({ workspaceFolder }: vscode.DebugSession): vscode.DebugAdapterExecutable {
  const { command, args } = fieldmark("dap");
  return new vscode.DebugAdapterExecutable(command, args, { cwd: workspaceFolder?.uri.fsPath });
}

/** On its name, all of R<4> is shown. On a name in the brackets, that is. */
function expressionAt(
  document: vscode.TextDocument,
  { line, character }: vscode.Position,
): vscode.EvaluatableExpression | undefined {
  const word = document.getWordRangeAtPosition(new vscode.Position(line, character), /@?[a-z][\w.$%]*/i);
  const { text } = document.lineAt(line);
  for (const { 0: whole, index } of text.matchAll(REFERENCE)) {
    if (character < index || character >= index + whole.length) continue;
    const isInBrackets = word && /[(<,]\s*$/.test(text.slice(index, word.start.character));
    return new vscode.EvaluatableExpression(
      isInBrackets ? word : new vscode.Range(line, index, line, index + whole.length),
    );
  }
  return undefined;
}

export async function activate({ subscriptions }: vscode.ExtensionContext): Promise<void> {
  subscriptions.push(
    vscode.commands.registerCommand("fieldmark.restart", restart),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("fieldmark.path") && restart(),
    ),
    vscode.debug.registerDebugConfigurationProvider("fieldmark", {
      resolveDebugConfiguration: (_folder, config) => completeLaunch(config),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory("fieldmark", {
      createDebugAdapterDescriptor: adapterFor,
    }),
    vscode.debug.registerDebugAdapterTrackerFactory("fieldmark", { createDebugAdapterTracker: panelChooser }),
    vscode.languages.registerEvaluatableExpressionProvider("qmbasic", {
      provideEvaluatableExpression: expressionAt,
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
