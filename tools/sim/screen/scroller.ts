import type { Area } from "./area.ts";

/** The position in a list that may be longer than its pane. */
export class Scroller {
  private offset = 0;
  private pageLines = 1;

  /** A list that grows, such as the log, counts from its end. */
  constructor(private readonly isFromEnd: boolean = false) {}

  move(lines: number): void {
    this.offset += this.isFromEnd ? -lines : lines;
  }

  turnPage(pages: number): void {
    this.move(pages * this.pageLines);
  }

  reset(): void {
    this.offset = 0;
  }

  /** Draws each item that is in view on a row of its own. An arrow shows that there is more. */
  draw<Item>(area: Area, items: readonly Item[], drawItem: (row: Area, item: Item) => void): void {
    const hidden = Math.max(0, items.length - area.height);
    this.pageLines = Math.max(1, area.height - 1);
    this.offset = Math.max(0, Math.min(this.offset, hidden));
    const first = this.isFromEnd ? hidden - this.offset : this.offset;
    const width = hidden > 0 ? area.width - 1 : area.width;
    area.onMouse({ wheel: (lines) => this.move(lines) });
    items
      .slice(first, first + area.height)
      .forEach((item, y) => drawItem(area.part(0, y, width, 1), item));
    if (first > 0) area.writeRight(0, ["↑", "key"]);
    if (first < hidden) area.writeRight(area.height - 1, ["↓", "key"]);
  }
}
