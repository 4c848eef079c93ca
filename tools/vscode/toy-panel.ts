import { basename } from "node:path";
import * as vscode from "vscode";
import { PANEL_MESSAGE } from "../dap/protocol.ts";

/** The toy beside the code. It passes messages between its page and one debug session. */
export class ToyPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private session: vscode.DebugSession | undefined;

  /** The page comes from the same copy of ny6 as the adapter, so the two agree on what a frame is. */
  open(session: vscode.DebugSession, toolchain: string): void {
    const folder = vscode.Uri.file(toolchain);
    const panel = (this.panel ??= this.create());
    const { webview } = panel;
    const link = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
    this.session = session;
    panel.title = `Toy: ${basename(session.configuration.program)}`;
    webview.options = { enableScripts: true, localResourceRoots: [folder] };
    // The page loads again only if its text differs, so that holds the session's id.
    webview.html = `<!doctype html>
<html lang="${vscode.env.language}" data-session="${session.id}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource} 'unsafe-inline'">
<link rel="stylesheet" href="${link("panel.css")}">
<body><script src="${link("panel.js")}"></script></body>
</html>`;
    panel.reveal(undefined, true);
  }

  receive({ session, event, body }: vscode.DebugSessionCustomEvent): void {
    if (session.id === this.session?.id && event === PANEL_MESSAGE)
      void this.panel?.webview.postMessage(body);
  }

  /** The panel stays, so that the next run does not move the editors about. */
  end(session: vscode.DebugSession): void {
    if (session.id !== this.session?.id) return;
    this.session = undefined;
    void this.panel?.webview.postMessage({ hasEnded: true });
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("ny6.toy", "Toy", place, {
      retainContextWhenHidden: true,
    });
    // A message may cross with the end of the session.
    panel.webview.onDidReceiveMessage((message) =>
      this.session?.customRequest(PANEL_MESSAGE, message).then(undefined, () => {}),
    );
    // After a click on the toy, the file of a breakpoint would open on top of it, unless its group is locked.
    const firstFocus = panel.onDidChangeViewState(() => {
      if (!panel.active) return;
      firstFocus.dispose();
      if (vscode.window.tabGroups.activeTabGroup.tabs.length === 1)
        void vscode.commands.executeCommand("workbench.action.lockEditorGroup");
    });
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
