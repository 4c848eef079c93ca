import { type Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import type { Card } from "../../../assist/insights.ts";
import { element, prose } from "../dom.ts";
import type { Knowledge } from "./knowledge.ts";

export function helpCard(heading: string, ...paragraphs: string[]): HTMLElement {
  const texts = paragraphs.filter(Boolean).map((text) => element("p", {}, ...prose(text)));
  return element("div", "help-card", element("code", {}, heading), ...texts);
}

export function drawCard({ heading, paragraphs, listing }: Card): HTMLElement {
  const card = helpCard(heading, ...paragraphs);
  if (listing) card.firstChild!.after(element("pre", {}, listing.join("\n")));
  return card;
}

/** Shows what the build knows of the place under the pointer. */
export function hoverKnowledge(knowledge: Knowledge, path: string): Extension {
  return hoverTooltip(({ state: { doc } }, position, side) => {
    const { from: start } = doc.lineAt(position);
    const help = knowledge.hover(
      path,
      doc.toString(),
      Math.max(start, side < 0 ? position - 1 : position),
    );
    if (!help) return null;
    const dom = element("div", {}, ...help.cards.map(drawCard));
    return { pos: start + help.from, end: start + help.to, create: () => ({ dom }) };
  });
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
