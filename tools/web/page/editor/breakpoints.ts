// Breakpoints as marks in the gutter, which move with their lines as the text is edited.
import { type EditorState, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type BlockInfo, type EditorView, GutterMarker, keymap } from "@codemirror/view";
import { gutterLineClass, lineNumbers } from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const setLines = StateEffect.define<readonly number[]>();

const markersOn = ({ doc }: Pick<EditorState, "doc">, lines: readonly number[]) =>
  RangeSet.of(
    lines.map((line) => marker.range(doc.line(line).from)),
    true,
  );

function linesOf(markers: RangeSet<GutterMarker>, { doc }: Pick<EditorState, "doc">): number[] {
  const lines = new Set<number>();
  markers.between(0, doc.length, (from) => void lines.add(doc.lineAt(from).number));
  return [...lines];
}

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { effects, changes, docChanged, startState, newDoc: doc }) {
    for (const effect of effects) if (effect.is(setLines)) return markersOn({ doc }, effect.value);
    if (!docChanged) return markers;
    const moved = linesOf(markers, startState).map(
      (line) => doc.lineAt(changes.mapPos(startState.doc.line(line).from, 1)).number,
    );
    return markersOn({ doc }, moved);
  },
  provide: (self) => gutterLineClass.from(self),
});

export const breakpointLines = (state: EditorState): number[] => linesOf(state.field(field), state);

/** Line numbers on which a click, like F9, sets or clears a breakpoint. */
export function breakpointGutter(onToggle: (line: number, isSet: boolean) => void) {
  function toggle(view: EditorView, { from }: Pick<BlockInfo, "from">): boolean {
    const line = view.state.doc.lineAt(from).number;
    const lines = new Set(breakpointLines(view.state));
    if (!lines.delete(line)) lines.add(line);
    view.dispatch({ effects: setLines.of([...lines]) });
    onToggle(line, lines.has(line));
    return true;
  }
  return [
    field,
    lineNumbers({ domEventHandlers: { click: toggle } }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main) }]),
  ];
}
