// Breakpoints as marks in the gutter, which follow their statements as the text is edited.
import {
  type EditorState,
  RangeSet,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import {
  type BlockInfo,
  type EditorView,
  GutterMarker,
  keymap,
  showDialog,
} from "@codemirror/view";
import { gutterLineClass, lineNumbers } from "@codemirror/view";
import type { Rule } from "../../../../runtime/debug/trigger.ts";
import { InputError } from "../../../../runtime/inputs/input.ts";
import { LineMoves } from "../../../host/line-moves.ts";
import { formatRule, parseRule, RULE_FORMS } from "../../../live/breakpoint-text.ts";
import { t } from "../../../texts/texts.ts";

/** By line. */
type Rules = ReadonlyMap<number, Rule>;

class Marker extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}
const [PLAIN, RULED] = [new Marker("breakpoint"), new Marker("breakpoint ruled")];

const setRules = StateEffect.define<Rules>();

/** An edit that leaves some of the line says where it went. One that replaces it, as a paste may, does not. */
function afterEdit(rules: Rules, { changes, startState: { doc }, newDoc }: Transaction): Rules {
  let moves: LineMoves | undefined;
  const moved = [...rules].flatMap(([number, rule]): [number, Rule][] => {
    const { from, to, text } = doc.line(number);
    const start = from + Math.max(0, text.search(/\S/));
    let isReplaced = false;
    changes.iterChangedRanges((changeFrom, changeTo) => {
      isReplaced ||= changeFrom <= start && to <= changeTo && (changeFrom < from || to < changeTo);
    });
    if (!isReplaced) return [[newDoc.lineAt(changes.mapPos(start, 1)).number, rule]];
    const line = (moves ??= new LineMoves(doc.toString(), newDoc.toString())).follow(number);
    return line === undefined ? [] : [[line, rule]];
  });
  return new Map(moved);
}

const field: StateField<Rules> = StateField.define<Rules>({
  create: () => new Map(),
  update(rules, transaction) {
    for (const effect of transaction.effects) if (effect.is(setRules)) return effect.value;
    return transaction.docChanged ? afterEdit(rules, transaction) : rules;
  },
  provide: (self) =>
    gutterLineClass.compute([self, "doc"], (state) =>
      RangeSet.of(
        [...state.field(self)].map(([line, rule]) =>
          (formatRule(rule) ? RULED : PLAIN).range(state.doc.line(line).from),
        ),
        true,
      ),
    ),
});

export const breakpointRules = (state: EditorState): Rules => state.field(field);

/** Line numbers on which a click, like F9, sets or clears a breakpoint. A right click gives it a rule. */
export function breakpointGutter(onChange: (line: number, isSet: boolean) => void) {
  function set(view: EditorView, line: number, rule: Rule | undefined): void {
    const rules = new Map(breakpointRules(view.state));
    if (rule) rules.set(line, rule);
    else rules.delete(line);
    view.dispatch({ effects: setRules.of(rules) });
    onChange(line, rule !== undefined);
  }

  function toggle(view: EditorView, { from }: Pick<BlockInfo, "from">): boolean {
    const line = view.state.doc.lineAt(from).number;
    set(view, line, breakpointRules(view.state).has(line) ? undefined : {});
    return true;
  }

  function askForRule(view: EditorView, { from }: Pick<BlockInfo, "from">): boolean {
    const line = view.state.doc.lineAt(from).number;
    const ask = async (label: string, value: string): Promise<void> => {
      const input = { type: "text", name: "rule", placeholder: RULE_FORMS, value, size: "40" };
      const { close, result } = showDialog(view, {
        label,
        input,
        focus: true,
        submitLabel: t("editor.set"),
      });
      const text = (await result)?.querySelector("input")!.value;
      view.dispatch({ effects: close });
      if (text === undefined || line > view.state.doc.lines) return;
      try {
        set(view, line, parseRule(text));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        await ask(error.help, text);
      }
    };
    void ask(t("editor.breakpoint", { line }), formatRule(breakpointRules(view.state).get(line)));
    return true;
  }

  return [
    field,
    lineNumbers({ domEventHandlers: { click: toggle, contextmenu: askForRule } }),
    keymap.of([
      {
        key: "F9",
        run: (view) => toggle(view, view.state.selection.main),
        shift: (view) => askForRule(view, view.state.selection.main),
      },
    ]),
  ];
}
