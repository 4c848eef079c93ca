import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import {
  PROGRAMS_REQUEST,
  type Settings,
  USAGE_NOTIFICATION,
  type UsageParams,
} from "../lsp/protocol.ts";
import type { DuplicateFilter } from "./duplicate-filter.ts";
import { commandFor } from "./toolchain.ts";

const LANGUAGES = ["typescript", "ny6-asm"];

export const isNamedAsFirmware = ({ languageId, uri }: vscode.TextDocument): boolean =>
  uri.scheme === "file" && (languageId === "ny6-asm" || /\.ny6(\.ts)?$/i.test(uri.path));

function settings(): Settings {
  const configuration = vscode.workspace.getConfiguration("ny6");
  return {
    programs: configuration.get("programs"),
    release: configuration.get("release"),
    costHints: configuration.get("costHints"),
  };
}

/** A language server for each copy of ny6 that is in use. None starts in a workspace without firmware. */
export class LanguageClients implements vscode.Disposable {
  private readonly clients = new Map<string, Promise<LanguageClient>>();
  /** The copy that serves each open file. It is kept, so that an `npm install` does not change it midway. */
  private readonly owners = new Map<string, string>();
  private readonly output = vscode.window.createOutputChannel("ny6", { log: true });
  private hasFirmware: Thenable<boolean> | undefined;

  constructor(
    private readonly toolchainFor: (file: vscode.Uri) => string,
    private readonly duplicates: DuplicateFilter,
    private readonly onUsage: (params: UsageParams) => void,
  ) {}

  async serve(document: vscode.TextDocument): Promise<LanguageClient | undefined> {
    if (document.uri.scheme !== "file" || !LANGUAGES.includes(document.languageId))
      return undefined;
    const toolchain = this.ownerOf(document.uri);
    const isWanted =
      this.clients.has(toolchain) || isNamedAsFirmware(document) || settings().programs?.length;
    if (!isWanted && !(await this.workspaceHasFirmware())) return undefined;
    if (!this.clients.has(toolchain)) this.clients.set(toolchain, this.start(toolchain));
    return this.clients.get(toolchain);
  }

  /** The main files of the programs that a file is part of. */
  async programsOf(document: vscode.TextDocument): Promise<vscode.Uri[]> {
    const client = await this.serve(document);
    const uris = await client?.sendRequest<string[]>(PROGRAMS_REQUEST, {
      uri: document.uri.toString(),
    });
    return uris?.map((uri) => vscode.Uri.parse(uri)) ?? [];
  }

  async restart(): Promise<void> {
    await this.dispose();
    await Promise.all(vscode.workspace.textDocuments.map((document) => this.serve(document)));
  }

  async dispose(): Promise<void> {
    const running = [...this.clients.values()];
    this.clients.clear();
    this.owners.clear();
    this.hasFirmware = undefined;
    await Promise.allSettled(running.map(async (client) => (await client).dispose()));
    this.duplicates.clear();
  }

  private workspaceHasFirmware(): Thenable<boolean> {
    return (this.hasFirmware ??= vscode.workspace
      .findFiles("**/*.{ny6,ny6.ts}", "**/node_modules/**", 1)
      .then((found) => found.length > 0));
  }

  private ownerOf(uri: vscode.Uri): string {
    if (!this.owners.has(uri.fsPath)) this.owners.set(uri.fsPath, this.toolchainFor(uri));
    return this.owners.get(uri.fsPath)!;
  }

  private async start(toolchain: string): Promise<LanguageClient> {
    const isOwn = ({ uri }: vscode.TextDocument): boolean => this.ownerOf(uri) === toolchain;
    const client = new LanguageClient("ny6", "ny6", commandFor(toolchain, "lsp"), {
      documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
      initializationOptions: settings(),
      outputChannel: this.output,
      middleware: {
        // A server answers nothing about a file that it was not told is open.
        didOpen: async (document, next) => (isOwn(document) ? next(document) : undefined),
        didChange: async (event, next) => (isOwn(event.document) ? next(event) : undefined),
        handleDiagnostics: (uri, diagnostics) => this.duplicates.show(uri, diagnostics),
      },
    });
    client.onNotification(USAGE_NOTIFICATION, this.onUsage);
    this.output.info(`Using the ny6 in ${toolchain}`);
    await client.start();
    return client;
  }
}
