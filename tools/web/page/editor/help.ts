import { type Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { element, prose } from "../dom.ts";

export function helpCard(heading: string, ...paragraphs: string[]): HTMLElement {
  const texts = paragraphs.filter(Boolean).map((text) => element("p", {}, ...prose(text)));
  return element("div", "help-card", element("code", {}, heading), ...texts);
}

/** Shows help on the word under the pointer. `before` is its line up to the word. */
export function hoverHelp(
  helpOn: (word: string, before: string, program: string) => HTMLElement | undefined,
): Extension {
  return hoverTooltip(({ state }, position) => {
    const word = state.wordAt(position);
    if (!word) return null;
    const before = state.sliceDoc(state.doc.lineAt(word.from).from, word.from);
    const dom = helpOn(state.sliceDoc(word.from, word.to), before, state.doc.toString());
    return dom ? { pos: word.from, end: word.to, create: () => ({ dom }) } : null;
  });
}
