// What `ny6 build --map` prints.

import type { RamAddress } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import { columns, counted, joinSections, printable } from "../../lang/plain-text.ts";
import type { Declaration } from "../ir/ir.ts";
import type { Linked, MemoryMap, RomEntry, StackUse } from "./linked.ts";
import { operandOf, pageOf } from "./ram/layout.ts";

export function formatMap({ map, usage }: Linked): string {
  const { code, tables, sound, size } = usage.rom;
  const inFlash = map.rom.filter((entry) => entry.inFlash);
  const sections = [
    [`RAM: ${usage.ram.used} of ${counted(usage.ram.size, "nibble")}`, ...ramLines(map)],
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
  return joinSections(sections);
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

/** Such as "score: u8 in addPoint". */
export function describeVariable({ name, typeText, owner, span }: Declaration): string {
  const where = owner ? ` in ${owner}` : "";
  return `${name}: ${typeText}${where}${span.file.isLibrary ? " (library)" : ""}`;
}

function ramLines({ ram, scratch }: MemoryMap): string[] {
  const rows = ram.map(({ declaration, addresses, isOverlaid }) => [
    describeVariable(declaration),
    counted(addresses.length, "nibble"),
    formatRamPlace(addresses) + (isOverlaid ? " (overlaid)" : ""),
  ]);
  if (scratch.length > 0)
    rows.push([
      "temporaries and task states",
      counted(scratch.length, "nibble"),
      formatRamPlace(scratch),
    ]);
  return columns(rows, [1]);
}

function romLines(entries: RomEntry[], unit: string): string[] {
  return columns(
    entries.map(({ address, words, kind, name }) => [
      hex(address, 6),
      counted(words, unit),
      kind,
      name,
    ]),
    [1],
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
  return lines.map((line) => printable(line));
}
