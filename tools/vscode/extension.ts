// The VS Code extension. It only joins things up: the work is done by a copy of ny6, in other processes.
import * as vscode from "vscode";
import { activeDocument, registerDebugging } from "./debugging.ts";
import { DuplicateFilter } from "./duplicate-filter.ts";
import { isNamedAsFirmware, LanguageClients } from "./language-clients.ts";
import { StatusBar } from "./status-bar.ts";
import { toolchainFor } from "./toolchain.ts";

export function activate(context: vscode.ExtensionContext): void {
  const { workspace, window, commands } = vscode;
  const toolchainOf = (file: vscode.Uri) =>
    toolchainFor(file.fsPath, workspace.isTrusted, context.asAbsolutePath("editors"));
  const [statusBar, duplicates] = [new StatusBar(), new DuplicateFilter()];
  const clients = new LanguageClients(toolchainOf, duplicates, (usage) => {
    statusBar.note(usage);
    followEditor();
  });

  function followEditor(): void {
    const document = activeDocument();
    const isFirmware =
      statusBar.show(document?.uri) || (document !== undefined && isNamedAsFirmware(document));
    void commands.executeCommand("setContext", "ny6.isFirmwareOpen", isFirmware);
  }

  context.subscriptions.push(
    clients,
    statusBar,
    duplicates,
    ...registerDebugging(clients, toolchainOf),
    commands.registerCommand("ny6.restartServer", () => clients.restart()),
    window.onDidChangeActiveTextEditor(followEditor),
    workspace.onDidOpenTextDocument((document) => clients.serve(document)),
    workspace.onDidGrantWorkspaceTrust(() => clients.restart()),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("ny6") && clients.restart(),
    ),
  );
  followEditor();
  for (const document of workspace.textDocuments) void clients.serve(document);
}
