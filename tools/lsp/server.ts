// `ny6 lsp`: the protocol's requests, answered from the workspace's builds.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as Lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../lang/source.ts";
import packageJson from "../../package.json" with { type: "json" };
import type { Suggestion } from "../assist/assembly-help.ts";
import { FileHelp, joinHelp } from "../assist/file-help.ts";
import { programKind } from "../host/load.ts";
import { AssemblyFile } from "./assembly-features.ts";
import { fileKey } from "./editor-files.ts";
import { markupOf } from "./markdown.ts";
import { completePath } from "./path-completion.ts";
import { rangeOf } from "./positions.ts";
import type { Program } from "./program.ts";
import {
  PROGRAMS_REQUEST,
  type Settings,
  USAGE_NOTIFICATION,
  type UsageParams,
} from "./protocol.ts";
import { Publisher } from "./publisher.ts";
import { Workspace } from "./workspace.ts";

/** How long a request waits for the build that is under way: if an earlier build has an answer, and if none has. */
const BRIEF_WAIT_MS = 700;
const LONG_WAIT_MS = 20_000;
/** Enough of the text before the cursor to see which call a string is in. */
const CONTEXT_LENGTH = 400;

const CAPABILITIES: Lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: Lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [Lsp.CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: ['"', "'", "/", "#"] },
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

const COMPLETION_KINDS: Readonly<Record<Suggestion["kind"], Lsp.CompletionItemKind>> = {
  instruction: Lsp.CompletionItemKind.Operator,
  directive: Lsp.CompletionItemKind.Keyword,
  register: Lsp.CompletionItemKind.Field,
  label: Lsp.CompletionItemKind.Function,
  constant: Lsp.CompletionItemKind.Constant,
  define: Lsp.CompletionItemKind.Constant,
  variable: Lsp.CompletionItemKind.Variable,
  parameter: Lsp.CompletionItemKind.Variable,
  macro: Lsp.CompletionItemKind.Module,
};

export interface Installation {
  readonly workerScript: string;
  readonly explanations: string;
}

/** Serves on standard input and output, until the client says "exit" or goes away. */
export function serveLanguage(installation: Installation): void {
  const connection = Lsp.createConnection(process.stdin, process.stdout);
  connection.onInitialize((params) => {
    new Server(connection, params, installation).listen();
    return {
      capabilities: { ...CAPABILITIES },
      serverInfo: { name: "ny6", version: packageJson.version },
    };
  });
  connection.listen();
}

/** Undefined for a text that has no file yet, whose imports and sounds could not be found. */
function pathOf(uri: string): string | undefined {
  try {
    return fileKey(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

const isAssembly = (path: string): boolean =>
  programKind(path) === "assembly" || /\.h$/i.test(path);

/** An open file, with the programs that it is part of. */
interface Subject {
  readonly path: string;
  readonly document: TextDocument;
  readonly programs: readonly Program[];
}

class Server {
  private readonly documents = new Lsp.TextDocuments(TextDocument);
  private readonly uris = new Map<string, string>();
  private readonly client: Lsp.ClientCapabilities;
  private readonly settings: Settings;
  private readonly workspace: Workspace;
  private readonly publisher: Publisher;

  constructor(
    private readonly connection: Lsp.Connection,
    { capabilities, initializationOptions, workspaceFolders, rootUri }: Lsp.InitializeParams,
    { workerScript, explanations }: Installation,
  ) {
    this.client = capabilities;
    this.settings = initializationOptions ?? {};
    const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    const folders = roots.flatMap((uri) => pathOf(uri) ?? []);
    const named = [this.settings.programs ?? []]
      .flat()
      .flatMap((path) => folders.map((folder) => fileKey(resolve(folder, String(path)))));
    const identify = (path: string) => ({
      uri: this.uriOf(path),
      version: this.documents.get(this.uriOf(path))?.version,
    });
    this.publisher = new Publisher(
      { identify, publish: (params) => void connection.sendDiagnostics(params) },
      explanations,
    );
    this.workspace = new Workspace({
      workerScript,
      folders,
      named,
      release: this.settings.release === true,
      findingsChanged: () =>
        this.publisher.update([...this.workspace.programs.values()], this.uris.keys()),
      buildEnded: (program) => this.announce(program),
    });
  }

  listen(): void {
    const { connection, documents, workspace } = this;
    documents.onDidChangeContent(({ document }) => this.setText(document.uri, document.getText()));
    documents.onDidClose(({ document }) => this.setText(document.uri, undefined));
    documents.onDidSave(() => workspace.searchAgain());
    documents.listen(connection);
    connection.onNotification(Lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const [added, removed] = [event.added, event.removed].map((all) =>
        all.flatMap(({ uri }) => pathOf(uri) ?? []),
      );
      workspace.finder.folders = [
        ...workspace.finder.folders.filter((each) => !removed.includes(each)),
        ...added,
      ];
      workspace.searchAgain();
    });

    connection.onHover(this.about((subject, { position }) => this.hover(subject, position)));
    connection.languages.inlayHint.on(
      this.about((subject, { range }) => this.hints(subject, range)),
    );
    connection.onCodeAction(this.about((subject, { range }) => this.quickFixes(subject, range)));
    connection.onCompletion(
      this.about((subject, { position }) => this.complete(subject, position)),
    );
    // In source, these three are the work of the editor's own TypeScript support.
    connection.onDefinition(
      this.about((subject, { position }) =>
        this.locate(this.assembly(subject)?.definitions(position)),
      ),
    );
    connection.onReferences(
      this.about((subject, { position, context }) =>
        this.locate(
          this.assembly(subject)?.references(position, context?.includeDeclaration ?? true),
        ),
      ),
    );
    connection.onDocumentSymbol(this.about((subject) => this.assembly(subject)?.outline()));
    connection.onRequest(PROGRAMS_REQUEST, async ({ uri }: { uri: string }) =>
      (await workspace.programsOf(pathOf(uri) ?? "")).map(({ entry }) => this.uriOf(entry)),
    );
  }

  private uriOf(path: string): string {
    return this.uris.get(path) ?? pathToFileURL(path).href;
  }

  private setText(uri: string, text: string | undefined): void {
    const path = pathOf(uri);
    if (path === undefined) return;
    if (!this.uris.has(path)) this.publisher.forget(path);
    if (text === undefined) this.uris.delete(path);
    else this.uris.set(path, uri);
    this.workspace.setText(path, text);
  }

  private announce({ entry, inputs, usage }: Program): void {
    const params: UsageParams = {
      program: this.uriOf(entry),
      files: [...inputs].map((path) => this.uriOf(path)),
      usage,
    };
    void this.connection.sendNotification(USAGE_NOTIFICATION, params);
    if (this.client.workspace?.inlayHint?.refreshSupport)
      this.connection.languages.inlayHint.refresh().catch(() => {});
  }

  /** A handler for a request about an open file. Other files get null. */
  private about<Params extends { textDocument: Lsp.TextDocumentIdentifier }, Result>(
    answer: (subject: Subject, params: Params) => Result | undefined | Promise<Result | undefined>,
  ): (params: Params) => Promise<Result | null> {
    return async (params) => {
      const { uri } = params.textDocument;
      const [path, document] = [pathOf(uri), this.documents.get(uri)];
      if (path === undefined || !document) return null;
      return (
        (await answer(
          { path, document, programs: await this.workspace.programsOf(path) },
          params,
        )) ?? null
      );
    };
  }

  private assembly({ path, programs }: Subject): AssemblyFile | undefined {
    return isAssembly(path) ? new AssemblyFile(path, programs, this.workspace.open) : undefined;
  }

  private locate(spans: readonly Span[] | undefined): Lsp.Location[] | undefined {
    return spans?.map((span) => ({ uri: this.uriOf(span.file.path), range: rangeOf(span) }));
  }

  /** A module that several programs use is described as part of the first. */
  private helpOn({ path, document, programs }: Subject): FileHelp {
    return new FileHelp(
      document.getText(),
      programs.flatMap((program) => program.editionsOf(path)),
    );
  }

  private async hover(subject: Subject, at: Lsp.Position): Promise<Lsp.Hover | undefined> {
    const ask = () =>
      joinHelp(
        this.assembly(subject)?.hover(at),
        this.helpOn(subject).hover(at.line + 1, at.character),
      );
    const [program] = subject.programs;
    await program?.whenBuilt(program.hasBeenBuilt && ask() ? BRIEF_WAIT_MS : LONG_WAIT_MS);
    const help = ask();
    if (!help) return undefined;
    const takesMarkdown =
      this.client.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    return {
      contents: markupOf(help.cards, takesMarkdown),
      range: Lsp.Range.create(at.line, help.from, at.line, help.to),
    };
  }

  private async hints(subject: Subject, { start, end }: Lsp.Range): Promise<Lsp.InlayHint[]> {
    // A client that can be told to ask again need not wait.
    if (!this.client.workspace?.inlayHint?.refreshSupport)
      await subject.programs[0]?.whenBuilt(LONG_WAIT_MS);
    const help = this.helpOn(subject);
    const lines = subject.document.getText().split(/\r\n?|\n/);
    return lines.slice(start.line, end.line + 1).flatMap((text, at) => {
      const line = start.line + at;
      const label = help.hint(line + 1, this.settings.costHints !== false);
      return label
        ? { position: { line, character: text.length }, label: ` ${label}`, paddingLeft: true }
        : [];
    });
  }

  /** A fix from an older text would edit the wrong place. */
  private async quickFixes(
    { path, programs }: Subject,
    range: Lsp.Range,
  ): Promise<Lsp.CodeAction[]> {
    await Promise.all(
      programs.map((program) => !program.areFindingsCurrent && program.whenBuilt(BRIEF_WAIT_MS)),
    );
    return programs.every((program) => program.areFindingsCurrent)
      ? this.publisher.quickFixes(path, range)
      : [];
  }

  private async complete(
    subject: Subject,
    at: Lsp.Position,
  ): Promise<Lsp.CompletionItem[] | undefined> {
    const { path, document, programs } = subject;
    if (programs.length === 0 && !isAssembly(path)) return undefined;
    const [text, offset] = [document.getText(), document.offsetAt(at)];
    const [before, after] = [
      text.slice(Math.max(0, offset - CONTEXT_LENGTH), offset),
      text.slice(offset, offset + CONTEXT_LENGTH),
    ];
    const formats = this.client.textDocument?.completion?.completionItem?.documentationFormat;
    const itemOf = ({ name, kind, card }: Suggestion): Lsp.CompletionItem => {
      const found = card();
      return {
        label: name,
        kind: COMPLETION_KINDS[kind],
        documentation: found && markupOf([found], formats?.includes("markdown") ?? false),
      };
    };
    return (
      (await completePath(path, before, after, at)) ??
      this.assembly(subject)?.suggestions(at).map(itemOf)
    );
  }
}
