// F5, with or without a launch configuration, and the toy's panel while it runs.
import { basename, dirname, resolve } from "node:path";
import * as vscode from "vscode";
import type { LanguageClients } from "./language-clients.ts";
import { commandFor } from "./toolchain.ts";
import { ToyPanel } from "./toy-panel.ts";

const TYPE = "ny6";

export function registerDebugging(
  clients: LanguageClients,
  toolchainFor: (file: vscode.Uri) => string,
): vscode.Disposable[] {
  const panel = new ToyPanel();
  const toolchainOf = ({ configuration }: vscode.DebugSession) =>
    toolchainFor(vscode.Uri.file(configuration.program));
  const showToy = (session: vscode.DebugSession | undefined) =>
    session?.type === TYPE && panel.open(session, toolchainOf(session));
  return [
    panel,
    vscode.commands.registerCommand("ny6.debug", (options?: { noDebug?: boolean }) =>
      start(options?.noDebug === true),
    ),
    vscode.commands.registerCommand("ny6.showToy", () => showToy(vscode.debug.activeDebugSession)),
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_folder, given) => ({
        ...given,
        type: TYPE,
        request: "launch",
        name: given.name ?? "Toy",
      }),
      async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        const program = given.program ?? (await chooseProgram(clients));
        if (!program) return undefined;
        const cwd = resolve(folder?.uri.fsPath ?? dirname(program), given.cwd ?? "");
        return { ...given, cwd, program: resolve(cwd, program) };
      },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor(session) {
        const { command, args, options } = commandFor(toolchainOf(session), "dap");
        return new vscode.DebugAdapterExecutable(command, args, options);
      },
    }),
    vscode.debug.onDidStartDebugSession(showToy),
    vscode.debug.onDidReceiveDebugSessionCustomEvent((event) => panel.receive(event)),
    vscode.debug.onDidTerminateDebugSession((session) => panel.end(session)),
  ];
}

/** Left to itself, VS Code would ask which debugger to use for a TypeScript file, or take Node's. */
async function start(noDebug: boolean): Promise<unknown> {
  const file = activeDocument()?.uri;
  const folder = file && vscode.workspace.getWorkspaceFolder(file);
  const configurations = vscode.workspace
    .getConfiguration("launch", folder)
    .get<vscode.DebugConfiguration[]>("configurations", []);
  if (configurations.some(({ type }) => type === TYPE))
    return vscode.commands.executeCommand(`workbench.action.debug.${noDebug ? "run" : "start"}`);
  return vscode.debug.startDebugging(
    folder,
    { type: TYPE, request: "launch", name: "Toy" },
    { noDebug },
  );
}

/** While the toy's panel has the focus, no text editor is active. */
export const activeDocument = (): vscode.TextDocument | undefined =>
  (vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0])?.document;

async function chooseProgram(clients: LanguageClients): Promise<string | undefined> {
  const document = activeDocument();
  const programs = document ? await clients.programsOf(document) : [];
  if (programs.length === 1) return programs[0].fsPath;
  if (programs.length === 0) {
    void vscode.window.showErrorMessage("Open a toy's file first, such as main.ny6.ts.");
    return undefined;
  }
  const choices = programs.map((uri) => ({
    label: basename(uri.fsPath),
    description: vscode.workspace.asRelativePath(uri),
    uri,
  }));
  const chosen = await vscode.window.showQuickPick(choices, {
    title: "Several programs use this file. Which should run?",
  });
  return chosen?.uri.fsPath;
}
