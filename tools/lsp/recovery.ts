// The compiler stops at a broken statement. To find what is wrong with the others, and to give help on
// them, the server blanks it out and builds again. Every other character keeps its place.
import { type Diagnostic, Diagnostics } from "../../lang/diagnostics.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import { parse } from "../../lang/syntax/parse.ts";
import { type TreeNode, walkTree } from "../assist/tree.ts";

const NAME = /(?<![.\p{ID_Continue}$])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;
/** A name that is declared, assigned or stepped; for a field or an element, the name that it starts from. */
const WRITTEN =
  /(?<![.\p{ID_Continue}$])([\p{ID_Start}_$][\p{ID_Continue}$]*)(?:\.\w+|\[[^\]]*\])*\s*(?:[-+*/%&|^<>?]*=(?![=>])|\+\+|--)|(?:\+\+|--)\s*([\p{ID_Continue}$]+)/gu;

const textOf = ({ file, start, end }: Span): string => file.text.slice(start, end);

/** The diagnostic's own place, or if that is in the library, the user's place that led there. */
export const userSpanOf = ({ span, notes = [] }: Diagnostic): Span | undefined =>
  [span, ...notes.map((note) => note.span)].find((each) => each && !each.file.isLibrary);

export class Recovery {
  /** By path: the texts with statements blanked out. */
  readonly texts = new Map<string, string>();
  private readonly blanked: Span[] = [];
  private readonly mentioned = new Set<string>();
  private readonly written = new Set<string>();

  /** Blanks out the statements of these errors. False if that changed nothing. */
  leaveOut(errors: readonly Diagnostic[]): boolean {
    const places = errors.flatMap((error) => userSpanOf(error) ?? []);
    let hasChanged = false;
    for (const file of new Set(places.map((place) => place.file))) {
      const statements = statementsOf(file);
      let { text } = file;
      for (const place of places.filter((each) => each.file === file)) {
        const span = extentOf(place, statements);
        const old = text.slice(span.start, span.end);
        // The semicolon keeps `if (x) broken` a whole statement.
        text =
          text.slice(0, span.start) +
          old.replace(/[^\n]/g, " ").replace(" ", ";") +
          text.slice(span.end);
        this.note(span);
      }
      this.texts.set(file.path, text);
      hasChanged ||= text !== file.text;
    }
    return hasChanged;
  }

  /** Whether an error may be there only because something was left out. */
  mayHaveCaused(error: Diagnostic): boolean {
    const span = userSpanOf(error);
    if (!span || error.code === "syntax") return true;
    const touches = ({ file, start, end }: Span) =>
      file.path === span.file.path && start < span.end && span.start < end;
    const lost = /^(unknown-name|bad-import)$/.test(error.code) ? this.mentioned : this.written;
    return (
      this.blanked.some(touches) || (textOf(span).match(NAME) ?? []).some((name) => lost.has(name))
    );
  }

  private note(span: Span): void {
    const text = textOf(span);
    this.blanked.push(span);
    for (const name of text.match(NAME) ?? []) this.mentioned.add(name);
    for (const [, name, stepped] of text.matchAll(WRITTEN)) this.written.add(name ?? stepped);
    // Without its `return`, a function gives nothing, and its callers would be blamed.
    const before = span.file.text.slice(0, span.start);
    const functions = /\breturn\b/.test(text)
      ? before.matchAll(/([\p{ID_Continue}$]+)\s*=?\s*\([^()]*\)[^(){};]*\{/gu)
      : [];
    for (const [, name] of functions) this.written.add(name);
  }
}

/** Statements and class members, the outer ones first. None if the file has no tree at all. */
function statementsOf(file: SourceFile): Span[] {
  const spans: Span[] = [];
  const isListed = (node: TreeNode, parent: TreeNode | undefined): boolean => {
    const { body, members, consequent, alternate } = (parent ?? {}) as Record<string, unknown>;
    if (!parent || parent.kind === "Function" || parent.kind === "Conditional") return !parent;
    return (
      parent.kind !== "EnumDeclaration" &&
      [body, members, consequent, alternate].flat().includes(node)
    );
  };
  walkTree(parse(file, new Diagnostics())?.syntax.body ?? [], (node, ancestors) => {
    if (isListed(node, ancestors.at(-1))) spans.push(node.span);
  });
  return spans;
}

/** The innermost statement around a place, or failing that its line. */
function extentOf({ file, start }: Span, statements: readonly Span[]): Span {
  const { text } = file;
  const lineStart = start - file.position(start).column + 1;
  const around = statements.filter((each) => each.start <= start && start <= each.end);
  const statement = around.findLast((each) => start < each.end) ?? around.at(-1);
  if (!statement)
    return { file, start: lineStart, end: Math.max(lineStart, text.indexOf("\n", start)) };
  const before = text.slice(Math.max(0, statement.start - 40), statement.start);
  const exported = /\bexport\s+(default\s+)?$/.exec(before)?.[0] ?? "";
  return { ...statement, start: statement.start - exported.length };
}
