// What `ny6 build --map` prints.

import type { RamAddress } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import { displayWidth, printable } from "../../lang/format-diagnostic.ts";
import type { Linked, RamEntry, RomEntry, StackUse } from "./linked.ts";
import { operandOf, pageOf } from "./ram/layout.ts";

/** Such as "1,024 words". */
export function counted(count: number, unit: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${unit}${count === 1 ? "" : "s"}`;
}

export function formatMap({ map, usage }: Linked): string {
  const { code, tables, sound, size } = usage.rom;
  const inFlash = map.rom.filter((entry) => entry.inFlash);
  const sections = [
    [`RAM: ${usage.ram.used} of ${counted(usage.ram.size, "nibble")}`, ...ramLines(map.ram)],
    [
      `ROM: ${counted(code + tables + sound, "word")} of ${counted(size, "word")}`,
      ...romLines(
        map.rom.filter((entry) => !entry.inFlash),
        "word",
      ),
    ],
    inFlash.length > 0 ? ["Flash:", ...romLines(inFlash, "byte")] : [],
    [`Stack: ${map.stack.used} of ${counted(usage.stack.size, "slot")}`, ...stackLines(map.stack)],
    [`The smallest part that holds it is the ${map.smallestPart.name}.`],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.map(printable).join("\n")}\n`)
    .join("\n");
}

/** Such as "page 0: 0x08-0x0B, 0x10". */
export function formatRamPlace(addresses: RamAddress[]): string {
  const sorted = addresses.toSorted((a, b) => a - b);
  let text = "";
  sorted.forEach((address, at) => {
    const operand = hex(operandOf(address), 2);
    const [previous, next] = [sorted[at - 1], sorted[at + 1]];
    if (at === 0 || pageOf(previous) !== pageOf(address))
      text += `${at > 0 ? "; " : ""}page ${pageOf(address)}: ${operand}`;
    else if (previous !== address - 1) text += `, ${operand}`;
    else if (next !== address + 1) text += `-${operand}`;
  });
  return text;
}

export function describeVariable({ name, type, owner, span }: RamEntry): string {
  return `${name}: ${type}${owner ? ` in ${owner}` : ""}${span?.file.isLibrary ? " (library)" : ""}`;
}

function ramLines(entries: RamEntry[]): string[] {
  const declared = entries.filter((entry) => entry.span);
  const rows = declared.map((entry) => [
    describeVariable(entry),
    counted(entry.addresses.length, "nibble"),
    formatRamPlace(entry.addresses) + (entry.isOverlaid ? " (overlaid)" : ""),
  ]);
  const named = new Set(declared.flatMap((entry) => entry.addresses));
  const rest = [...new Set(entries.flatMap((entry) => entry.addresses))].filter(
    (address) => !named.has(address),
  );
  if (rest.length > 0)
    rows.push([
      "temporaries and task states",
      counted(rest.length, "nibble"),
      formatRamPlace(rest),
    ]);
  return columns(rows);
}

function romLines(entries: RomEntry[], unit: string): string[] {
  return columns(
    entries.map(({ address, words, kind, name }) => [
      hex(address, 6),
      counted(words, unit),
      kind,
      name,
    ]),
  );
}

function stackLines({ chain, interruptChain, dataPointers, slotless }: StackUse): string[] {
  const lines = [`  deepest chain: ${chain.join(" > ")}`];
  if (interruptChain.length > 0) lines.push(`  in an interrupt: ${interruptChain.join(" > ")}`);
  if (dataPointers > 0) lines.push(`  ${counted(dataPointers, "data pointer")}`);
  for (const { name, by } of slotless)
    lines.push(
      `  ${name} takes no slot: it ${by === "inlining" ? "is inlined" : `returns by ${by}`}`,
    );
  return lines;
}

/** The second column holds sizes, and is set to the right. */
function columns(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, displayWidth(cell))));
  return rows.map((row) => {
    const cells = row.map((cell, at) => {
      const padding = " ".repeat(widths[at] - displayWidth(cell));
      return at === 1 ? padding + cell : cell + padding;
    });
    return `  ${cells.join("  ")}`.trimEnd();
  });
}
