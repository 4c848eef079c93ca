// What the two editors share. Colours are in styles/editor.css.
import { syntaxHighlighting } from "@codemirror/language";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

export const highlighting: Extension = syntaxHighlighting(classHighlighter);

/** A class that some lines have. */
export class LineMarks {
  readonly extension: Extension;
  private readonly effect = StateEffect.define<readonly number[]>();

  constructor(className: string) {
    const mark = Decoration.line({ class: className });
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, { effects, docChanged, newDoc }) => {
        const lines = effects.find((each) => each.is(this.effect))?.value as number[] | undefined;
        if (!lines) return docChanged ? Decoration.none : marks;
        const present = lines.filter((line) => line <= newDoc.lines);
        return Decoration.set(present.map((line) => mark.range(newDoc.line(line).from)));
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  /** Marks these lines, which count from 1 and rise, and scrolls to the first if need be. */
  show(view: EditorView, lines: readonly number[]): void {
    view.dispatch({ effects: this.effect.of(lines) });
    const { doc } = view.state;
    if (lines.length > 0 && lines[0] <= doc.lines) scrollTo(view, doc.line(lines[0]).from);
  }
}

/** Moves the editor alone: CodeMirror's own scrolling would move the page too, on a small screen. */
function scrollTo(view: EditorView, position: number): void {
  view.requestMeasure({
    read({ scrollDOM: { scrollTop, clientHeight }, defaultLineHeight, state }) {
      const { top } = view.lineBlockAt(Math.min(position, state.doc.length));
      const isSeen = top >= scrollTop && top + 3 * defaultLineHeight <= scrollTop + clientHeight;
      return isSeen ? scrollTop : top - clientHeight / 4;
    },
    write: (top) => void (view.scrollDOM.scrollTop = top),
  });
}
