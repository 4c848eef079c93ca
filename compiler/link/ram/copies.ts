// Copies from one nibble to another, which cost nothing if both get the same address.

import { append } from "../../lists-by-key.ts";
import type { MachineInstruction, Nibble, RamObject } from "../../machine/machine.ts";
import { type Code } from "../code.ts";
import type { Flow } from "./flow.ts";
import { addressOf, type RamLayout } from "./layout.ts";

function copyOf(
  load: MachineInstruction | undefined,
  store: MachineInstruction | undefined,
): [from: Nibble, to: Nibble] | undefined {
  if (load?.mnemonic !== "MVMA" || store?.mnemonic !== "MVAM" || load.unless || store.unless)
    return undefined;
  if (load.operand?.kind !== "ram" || store.operand?.kind !== "ram") return undefined;
  const [from, to] = [load.operand.nibble, store.operand.nibble];
  return from.object === to.object ? undefined : [from, to];
}

/** For each single nibble, those that it is copied to or from. */
export function findCopyPartners({ points }: Flow): Map<RamObject, RamObject[]> {
  const partners = new Map<RamObject, RamObject[]>();
  for (let point = 1; point < points.length; point++) {
    const copy = copyOf(points[point - 1], points[point]);
    if (!copy || copy.some(({ object }) => object.size > 1)) continue;
    append(partners, copy[0].object, copy[1].object);
    append(partners, copy[1].object, copy[0].object);
  }
  return partners;
}

/** A single nibble whose name says nothing. */
export function isTemporary({ name, size, source }: RamObject): boolean {
  return size === 1 && !source?.declaration && /^t(emp)?(_\d+)?$/.test(name);
}

export function mergedInto({ merged }: RamLayout, object: RamObject): RamObject {
  let last = object;
  for (let next; (next = merged.get(last));) last = next;
  if (last !== object) merged.set(object, last);
  return last;
}

/** Without the copy, a store under one name and a load under another would puzzle a reader. */
function merge(layout: RamLayout, from: RamObject, to: RamObject): void {
  const [a, b] = [mergedInto(layout, from), mergedInto(layout, to)];
  if (a === b || a.size > 1 || b.size > 1) return;
  if (isTemporary(a)) layout.merged.set(a, b);
  else if (isTemporary(b)) layout.merged.set(b, a);
}

const RELOADS_A: ReadonlySet<string> = new Set(["MVMA", "MVTA", "MVLA"]);

export function dropIdleCopies(code: Code, layout: RamLayout): void {
  for (const fn of code.functions)
    for (const block of fn.blocks) {
      const kept: MachineInstruction[] = [];
      block.instructions.forEach((instruction, at) => {
        const copy = copyOf(block.instructions[at - 1], instruction);
        if (!copy || addressOf(layout, copy[0]) !== addressOf(layout, copy[1])) {
          kept.push(instruction);
          return;
        }
        merge(layout, copy[0].object, copy[1].object);
        const next = block.instructions[at + 1];
        if (next && !next.unless && RELOADS_A.has(next.mnemonic)) kept.pop();
      });
      block.instructions = kept;
    }
}
