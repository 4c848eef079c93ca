import * as vscode from "vscode";

/** The kinds of mistake that TypeScript finds too. Only the editor knows whether it has. */
const ALSO_FOUND_BY_TYPESCRIPT = new Set([
  "syntax",
  "unknown-name",
  "duplicate-name",
  "assign-to-constant",
  "bad-import",
  "misplaced",
  "type-mismatch",
]);

const codeOf = ({ code }: vscode.Diagnostic): unknown =>
  typeof code === "object" ? code.value : code;

/** Shows ny6's diagnostics, but not one that TypeScript has marked in the same place. Its quick fix stays. */
export class DuplicateFilter implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("ny6");
  private readonly files = new Map<
    string,
    { all: vscode.Diagnostic[]; shown?: vscode.Diagnostic[] }
  >();
  private readonly listener = vscode.languages.onDidChangeDiagnostics(({ uris }) =>
    uris.forEach((uri) => this.update(uri)),
  );

  show(uri: vscode.Uri, all: vscode.Diagnostic[]): void {
    this.files.set(uri.toString(), { all });
    this.update(uri);
  }

  clear(): void {
    this.files.clear();
    this.collection.clear();
  }

  dispose(): void {
    this.listener.dispose();
    this.collection.dispose();
  }

  private update(uri: vscode.Uri): void {
    const file = this.files.get(uri.toString());
    if (!file) return;
    const others = vscode.languages
      .getDiagnostics(uri)
      .filter(
        ({ source, severity }) => source === "ts" && severity === vscode.DiagnosticSeverity.Error,
      );
    const isRepeat = (own: vscode.Diagnostic) =>
      ALSO_FOUND_BY_TYPESCRIPT.has(String(codeOf(own))) &&
      others.some(({ range }) => range.intersection(own.range));
    const shown = file.all.filter((own) => !isRepeat(own));
    // Showing them is a change too, and comes back here.
    if (file.shown?.length === shown.length && file.shown.every((each, at) => each === shown[at]))
      return;
    file.shown = shown;
    this.collection.set(uri, shown);
  }
}
