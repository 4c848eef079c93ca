// The built servers, spoken to through the protocols' own client libraries.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as Lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";

type Files = Record<string, string | Uint8Array>;

/** A folder whose name needs escaping in a URI. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "ny6 玩具 #")));

  write(files: Files) {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), contents);
    }
    return this;
  }

  path(name: string) {
    return join(this.root, name);
  }

  uri(name: string) {
    return pathToFileURL(this.path(name)).href;
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true });
  }
}

/** An editor, as the language server sees one. Files go by their names in the folder. */
export class Editor {
  readonly process;
  readonly connection: Lsp.ProtocolConnection;
  readonly usage = new Map();
  private readonly documents = new Map<string, TextDocument>();
  private readonly published = new Map<string, Lsp.PublishDiagnosticsParams>();
  private wake = () => {};

  constructor(
    nodeArguments: string[],
    readonly folder: Folder,
    env = {},
  ) {
    this.process = spawn(process.execPath, nodeArguments, {
      stdio: ["pipe", "pipe", "inherit", "ipc"],
      env: { ...process.env, ...env },
    });
    this.connection = Lsp.createProtocolConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification(Lsp.PublishDiagnosticsNotification.type, (params) => {
      this.published.set(params.uri, params);
      this.wake();
    });
    this.connection.onNotification("ny6/usage", (params) => {
      this.usage.set(params.program, params);
      this.wake();
    });
    this.connection.listen();
  }

  async start(initializationOptions = {}) {
    const capabilities = { textDocument: { hover: { contentFormat: ["markdown" as const] } } };
    const rootUri = this.folder.uri("");
    await this.connection.sendRequest(Lsp.InitializeRequest.type, {
      processId: process.pid,
      rootUri,
      capabilities,
      initializationOptions,
    });
    await this.connection.sendNotification(Lsp.InitializedNotification.type, {});
    return this;
  }

  /** Gives the server's exit status. */
  async stop() {
    const exited = new Promise((resolve) => this.process.on("exit", resolve));
    await this.connection.sendRequest(Lsp.ShutdownRequest.type);
    await this.connection.sendNotification(Lsp.ExitNotification.type);
    const status = await exited;
    this.connection.dispose();
    return status;
  }

  open(name: string, text: string) {
    const uri = this.folder.uri(name);
    this.documents.set(name, TextDocument.create(uri, "", 1, text));
    this.published.delete(uri);
    const textDocument = { uri, languageId: "", version: 1, text };
    void this.connection.sendNotification(Lsp.DidOpenTextDocumentNotification.type, {
      textDocument,
    });
  }

  close(name: string) {
    this.documents.delete(name);
    void this.connection.sendNotification(Lsp.DidCloseTextDocumentNotification.type, {
      textDocument: { uri: this.folder.uri(name) },
    });
  }

  closeAll() {
    for (const name of this.documents.keys()) this.close(name);
  }

  text(name: string, range?: Lsp.Range) {
    return this.documents.get(name)!.getText(range);
  }

  /** The range of the first `part`. A `|` in it marks a place, and makes the range empty. */
  find(name: string, part: string): Lsp.Range {
    const document = this.documents.get(name)!;
    const [start, mark] = [document.getText().indexOf(part.replace("|", "")), part.indexOf("|")];
    if (start < 0) throw new Error(`${name} has no ${part}`);
    const offsets = mark < 0 ? [start, start + part.length] : [start + mark, start + mark];
    return { start: document.positionAt(offsets[0]), end: document.positionAt(offsets[1]) };
  }

  replace(name: string, part: string, text: string) {
    this.edit(name, [{ range: this.find(name, part), newText: text }]);
  }

  edit(name: string, edits: Lsp.TextEdit[]) {
    const document = this.documents.get(name)!;
    const contentChanges = edits.toReversed().map(({ range, newText: text }) => ({ range, text }));
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    this.usage.delete(uri);
    void this.connection.sendNotification(Lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri, version },
      contentChanges,
    });
  }

  /** Waits until the diagnostics of the file's present text are as wanted. */
  diagnostics(name: string, areWanted = (_found: Lsp.Diagnostic[]) => true) {
    return this.until(() => {
      const { version, diagnostics } = this.published.get(this.folder.uri(name)) ?? {};
      return (
        diagnostics &&
        version === this.documents.get(name)?.version &&
        areWanted(diagnostics) &&
        diagnostics
      );
    });
  }

  /** Waits for the whole build of a main file that was just opened or edited. */
  built(name: string) {
    return this.until(() => this.usage.get(this.folder.uri(name)));
  }

  ask(method: string, name: string, place?: string, more = {}) {
    const range = place === undefined ? undefined : this.find(name, place);
    const params = {
      textDocument: { uri: this.folder.uri(name) },
      position: range?.start,
      range,
      ...more,
    };
    return this.connection.sendRequest(`textDocument/${method}`, params);
  }

  async hover(name: string, place: string) {
    return (await this.ask("hover", name, place))?.contents.value;
  }

  private async until(find) {
    while (!find()) await new Promise<void>((resolve) => (this.wake = resolve));
    return find();
  }
}
