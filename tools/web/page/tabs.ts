import { element, fill } from "./dom.ts";

/** Fills a tablist, keeping the focus in it. The arrow keys move along it. */
export function drawTabs(
  list: HTMLElement,
  names: readonly string[],
  chosen: string,
  choose: (name: string) => void,
): void {
  const hadFocus = list.contains(document.activeElement);
  const tabs = names.map((name, at) =>
    element("button", {
      role: "tab",
      textContent: name,
      ariaSelected: String(name === chosen),
      tabIndex: name === chosen ? 0 : -1,
      onclick: () => choose(name),
      onkeydown: ({ key }) => {
        const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
        if (step) choose(names.at((at + step) % names.length)!);
      },
    }),
  );
  fill(list, ...tabs);
  if (hadFocus) tabs[names.indexOf(chosen)]?.focus();
}

/** A panel that shows one of several pages. */
export class TabbedPanel {
  private readonly list = element("div", { role: "tablist" });
  private names: readonly string[];

  constructor(
    panel: HTMLElement,
    private readonly pages: Readonly<Record<string, HTMLElement>>,
    private readonly onShow: () => void,
    aside?: HTMLElement,
  ) {
    this.names = Object.keys(pages);
    for (const [name, page] of Object.entries(pages))
      Object.assign(page, { role: "tabpanel", ariaLabel: name });
    fill(panel, element("div", "bar", this.list, aside), ...Object.values(pages));
    this.draw(this.names[0]);
  }

  /** Offers only these pages, and shows the first. */
  offer(names: readonly string[]): void {
    this.names = names;
    this.show(names[0]);
  }

  show(name: string): void {
    this.draw(name);
    this.onShow();
  }

  private draw(chosen: string): void {
    for (const [name, page] of Object.entries(this.pages)) page.hidden = name !== chosen;
    drawTabs(this.list, this.names, chosen, (name) => this.show(name));
  }
}
