// Problems as marks in the text, with their quick fixes.
import { type Action, type Diagnostic, forEachDiagnostic } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Problem } from "../../jobs.ts";

/** Undefined for a problem that has no place. */
export function markOf(
  { range, severity, message, help = "", fixes = [] }: Problem,
  { doc }: EditorState,
): Diagnostic | undefined {
  if (!range) return undefined;
  const within = (offset: number): number => Math.min(offset, doc.length);
  const actions = fixes.map(({ title, changes }): Action => ({
    name: title.replaceAll("`", ""),
    // A fix counts characters in the text that was built. After an edit, the next build brings a new one.
    apply(view) {
      if (view.state.doc !== doc) return;
      view.dispatch({
        changes: changes.map(({ from, to, insert }) => ({
          from: within(from),
          to: within(to),
          insert,
        })),
      });
      view.focus();
    },
  }));
  return {
    from: within(range[0]),
    to: within(range[1]),
    severity,
    message: `${message} ${help}`,
    actions,
  };
}

/** Applies the best fix of the first problem on the cursor's line. */
export function applyFixHere(view: EditorView): boolean {
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const fixes: (() => void)[] = [];
  forEachDiagnostic(view.state, ({ actions: [best] = [] }, from, to) => {
    if (best && from <= line.to && line.from <= to) fixes.push(() => best.apply(view, from, to));
  });
  fixes[0]?.();
  return fixes.length > 0;
}
