// The registers, the eight slots and the six pages of RAM.
import type { NibbleView } from "../../../runtime/debug/views.ts";
import { digits } from "../../live/format.ts";
import type { Area } from "../screen/area.ts";
import type { Line, Span, Style } from "../screen/styles.ts";
import type { TerminalSimulator } from "../terminal-simulator.ts";

const SLOT_WIDTH = 26;
const OWNER_WIDTH = 26;
const GROUP = 8;
const LABEL_WIDTH = 7;
const OWNER_STYLES: readonly Style[] = ["green", "magenta", "yellow", "blue"];

const known = (value: number | undefined, count: number = 1): string =>
  value === undefined ? "?".repeat(count) : digits(value, count);

export function drawRegisters(row: Area, { session }: TerminalSimulator): void {
  const { pc, a, c, z, page, bank, rpt, chnm, ...state } = session.view.registers();
  const fields = {
    PC: digits(pc, 4),
    A: known(a),
    C: known(c),
    Z: known(z),
    PAGE: known(page),
    BANK: known(bank),
    RPT: known(rpt, 6),
    CHNM: known(chnm),
    INT: state.isInInterrupt ? "inside" : state.allowsInterrupts ? "on" : "off",
    ...(row.width >= 90 && { ROD: known(state.rod, 2), cycle: String(session.cycle) }),
  };
  const line = Object.entries(fields).flatMap(([name, text]): Line => [
    [`${name} `, "title"],
    `${text}  `,
  ]);
  row.write(1, 0, ...line);
}

/** Gives the room under them. */
export function drawSlots(area: Area, { session }: TerminalSimulator): Area {
  const slots = session.view.slots();
  const rows = Math.ceil(slots.length / Math.max(1, Math.floor((area.width - 2) / SLOT_WIDTH)));
  const [pane, rest] = area.rows(rows + 1);
  const inside = pane.titled("Slots", "data pointers from 0 up, the stack from 7 down");
  slots.forEach(({ use, address, name = "" }, slot) => {
    const cell = inside.part(Math.floor(slot / rows) * SLOT_WIDTH, slot % rows, SLOT_WIDTH - 1, 1);
    const role: Span = use === "return" ? ["ret ", "magenta"] : ["ptr ", "cyan"];
    const holds: Line =
      use === "free" ? [["free", "faint"]] : [role, `${digits(address, 4)} ${name}`];
    cell.write(0, 0, [`${slot} `, "strong"], ...holds);
  });
  return rest;
}

/** Nibbles next to each other that belong to one variable. */
interface Run {
  readonly page: number;
  readonly owner: string;
  readonly nibbles: NibbleView[];
  readonly style: Style;
}

function runsOf(pages: readonly NibbleView[][]): Run[] {
  const runs: Run[] = [];
  pages.forEach((nibbles, page) =>
    nibbles.forEach((nibble, index) => {
      const { owner } = nibble;
      if (owner === undefined) return;
      const style = OWNER_STYLES[runs.length % OWNER_STYLES.length];
      if (owner === nibbles[index - 1]?.owner) runs.at(-1)!.nibbles.push(nibble);
      else runs.push({ page, owner, nibbles: [nibble], style });
    }),
  );
  return runs;
}

/** Each nibble has the colour of its owner, and the list below has their names. */
export function drawRam(area: Area, { session, ui }: TerminalSimulator): void {
  const pages = session.view.ram();
  const runs = runsOf(pages);
  const { ramCursor } = ui;
  const chosen = pages[ramCursor.page][ramCursor.index];
  const note = `page ${ramCursor.page}, 0x${digits(chosen.m, 2)}: ${chosen.owner ?? "no owner"}`;
  const [grid, list] = area.titled("RAM", note).rows(pages.length + 1);
  const step = grid.width >= 130 ? 2 : 1;
  const columnOf = (index: number) => LABEL_WIDTH + index * step + Math.floor(index / GROUP);
  const styles = new Map(
    runs.flatMap(({ nibbles, style }) => nibbles.map((each) => [each, style])),
  );
  pages.forEach((nibbles, page) => {
    grid.write(0, page + 1, [`page ${page}`, "faint"]);
    nibbles.forEach((nibble, index) => {
      const { m, value, isRecent } = nibble;
      if (page === 0 && index % GROUP === 0)
        grid.write(columnOf(index), 0, [digits(m, 2), "faint"]);
      const usual = styles.get(nibble) ?? (value === undefined ? "faint" : "plain");
      const style = isRecent ? "changed" : nibble === chosen ? "chosen" : usual;
      const text = value === undefined ? "·" : digits(value, 1);
      grid.link(columnOf(index), page + 1, [[text, style]], () =>
        Object.assign(ramCursor, { page, index }),
      );
    });
  });
  drawOwners(list, runs, ui);
}

function drawOwners(area: Area, runs: readonly Run[], ui: TerminalSimulator["ui"]): void {
  const columns = Math.max(1, Math.floor(area.width / OWNER_WIDTH));
  const rows = Array.from({ length: Math.ceil(runs.length / columns) }, (_, y) =>
    runs.slice(y * columns, (y + 1) * columns),
  );
  ui.scrollers.owners.draw(area, rows, (row, own) =>
    own.forEach(({ page, owner, nibbles, style }, column) => {
      const [first, last] = [nibbles[0], nibbles.at(-1)!].map(({ m }) => digits(m, 2));
      const range = `${page}:${first}${first === last ? "   " : `-${last}`}`;
      const isRecent = nibbles.some((nibble) => nibble.isRecent);
      const cell = row.part(column * OWNER_WIDTH, 0, OWNER_WIDTH - 1);
      cell.write(0, 0, [range, "faint"], [isRecent ? "*" : " ", "key"], [owner, style]);
    }),
  );
}
