// The registers, the stack and the RAM pages. What has just changed is marked.
import { PAGE_SPAN, RAM_PAGES, RAM_START, STACK_SLOTS } from "../../../../chip/parts.ts";
import type { RegistersView, SlotView } from "../../../../runtime/debug/views.ts";
import { digits } from "../../../live/format.ts";
import type { Frame } from "../../../live/frame.ts";
import { t } from "../../../texts/texts.ts";
import type { Pane } from "../chip-link.ts";
import { element, setText } from "../dom.ts";
import { heading } from "./readings.ts";

const ROW_NIBBLES = 8;

const known = (value: number | undefined, count: number = 1): string =>
  value === undefined ? "?".repeat(count) : digits(value, count);

const REGISTERS: Readonly<Record<string, (registers: RegistersView) => string>> = {
  PC: ({ pc }) => known(pc, 6),
  A: ({ a }) => known(a),
  C: ({ c }) => known(c),
  Z: ({ z }) => known(z),
  page: ({ page }) => known(page),
  bank: ({ bank }) => known(bank),
  RPT: ({ rpt }) => known(rpt, 6),
  ROD: ({ rod }) => known(rod, 2),
  CHNM: ({ chnm }) => known(chnm),
  int: ({ allowsInterrupts, isInInterrupt }) =>
    isInInterrupt ? "inside" : allowsInterrupts ? "on" : "off",
};

const slotText = ({ use, address, name }: SlotView): string =>
  use === "free" ? "·" : `${digits(address, 5)} ${use === "return" ? "↩" : "→"} ${name ?? ""}`;

/** While the chip stands still, the marks of its last move stay. */
function show(cell: HTMLElement, text: string, hasMoved: boolean): void {
  const isChanged = cell.textContent !== "" && cell.textContent !== text;
  if (hasMoved || isChanged) cell.classList.toggle("changed", isChanged);
  setText(cell, text);
}

function terms(className: string, names: readonly string[]) {
  const cells = names.map((name) => element("dd", { title: name }));
  const pairs = names.map((name, at) => element("div", {}, element("dt", {}, name), cells[at]));
  return { cells, list: element("dl", className, ...pairs) };
}

function ramPage(page: number) {
  const cells = Array.from({ length: PAGE_SPAN - RAM_START }, () => element("td"));
  const rows = Array.from({ length: cells.length / ROW_NIBBLES }, (_, row) => {
    const start = row * ROW_NIBBLES;
    const address = element("th", { scope: "row" }, digits(RAM_START + start, 2));
    return element("tr", {}, address, ...cells.slice(start, start + ROW_NIBBLES));
  });
  return {
    cells,
    table: element("table", {}, element("caption", {}, t("memory.page", { page })), ...rows),
  };
}

export function memoryPane(): Pane {
  const registers = terms("registers", Object.keys(REGISTERS));
  const slotNumbers = Array.from({ length: STACK_SLOTS }, (_, at) => STACK_SLOTS - 1 - at);
  const stack = terms("stack", slotNumbers.map(String));
  const pages = Array.from({ length: RAM_PAGES }, (_, page) => ramPage(page));
  const tables = element("div", "pages", ...pages.map(({ table }) => table));
  const owner = element("span", {}, t("memory.point"));
  tables.addEventListener("pointerover", ({ target }) => {
    if (target instanceof HTMLTableCellElement && target.title) setText(owner, target.title);
  });
  let lastCycle = -1;

  function drawRam({ ram, registers: { page: current } }: Frame, hasMoved: boolean): void {
    ram.forEach((nibbles, page) => {
      pages[page].table.classList.toggle("current", page === current);
      nibbles.forEach((nibble, at) => {
        const cell = pages[page].cells[at];
        show(cell, nibble.value === undefined ? "·" : known(nibble.value), hasMoved);
        const title = `${t("memory.page", { page })}, 0x${digits(nibble.m, 2)}: ${nibble.owner ?? t("memory.free")}`;
        if (cell.title !== title) cell.title = title;
        cell.classList.toggle("owned", nibble.owner !== undefined);
      });
    });
  }

  return {
    root: element(
      "div",
      { id: "memory", className: "scrolls", tabIndex: 0 },
      element("div", {}, heading(t("memory.registers")), registers.list),
      element("div", {}, heading(t("budget.stack")), stack.list),
      element("div", "ram", heading("RAM", owner), tables),
    ),
    draw(frame) {
      const hasMoved = frame.cycle !== lastCycle;
      lastCycle = frame.cycle;
      Object.values(REGISTERS).forEach((textOf, at) =>
        show(registers.cells[at], textOf(frame.registers), hasMoved),
      );
      slotNumbers.forEach((slot, at) =>
        show(stack.cells[at], slotText(frame.slots[slot]), hasMoved),
      );
      drawRam(frame, hasMoved);
    },
  };
}
