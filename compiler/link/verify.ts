// Checks what each of the linker's passes promises, by simpler means than the pass itself uses.

import { MEMORY_REGISTERS } from "../../chip/registers.ts";
import { PAGE_SPAN, RAM_PAGES, STACK_SLOTS } from "../../chip/parts.ts";
import { nodeOnCycle } from "../graphs.ts";
import { append } from "../lists-by-key.ts";
import { calleeOf, successorsOf } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction, RamObject } from "../machine/machine.ts";
import { verifyProgram } from "../machine/verify.ts";
import { callsOf, type Code, forEachInstruction, objectOf } from "./code.ts";
import { nibblesOf, operandOf, pageOf, type RamLayout } from "./ram/layout.ts";

export function verifyCode(code: Code): string[] {
  return verifyProgram(code, "linking");
}

/** The deepest calls need the slots that were counted, and the chip has that many. */
export function verifyStack(code: Code, dataPointers: number, counted: number): string[] {
  const depths = new Map<MachineFunction, number>();
  for (const fn of code.functions.toReversed()) {
    let depth = 0;
    for (const { callee, instruction } of callsOf(fn)) {
      const pushes = instruction.mnemonic === "CALL" && !code.slotless.has(callee);
      depth = Math.max(depth, depths.get(callee)! + Number(pushes));
    }
    depths.set(fn, depth);
  }
  const forInterrupt = code.interrupt ? 1 + depths.get(code.interrupt)! : 0;
  const needed = depths.get(code.reset)! + forInterrupt + dataPointers;
  const allowed = Math.min(counted, STACK_SLOTS);
  return needed > allowed ? [`The program needs ${needed} slots, not ${allowed}.`] : [];
}

/** Each object lies where it may, and none shares a nibble that it must have to itself. */
export function verifyRam(code: Code, layout: RamLayout): string[] {
  const problems: string[] = [];
  const sides = new Map<RamObject, "main" | "interrupt" | "both">();
  for (const fn of code.functions) {
    const side = code.inInterrupt.has(fn) ? "interrupt" : "main";
    forEachInstruction([fn], (instruction) => {
      const object = objectOf(instruction);
      if (object) sides.set(object, (sides.get(object) ?? side) === side ? side : "both");
    });
  }
  const pagesOfTokens = new Map<object, number>();
  const tenants = new Map<number, RamObject[]>();
  for (const object of sides.keys()) {
    const address = layout.addresses.get(object);
    if (address === undefined || !mayLieAt(object, address)) {
      problems.push(`${object.name} cannot lie at ${address}.`);
      continue;
    }
    const { samePage = object } = object;
    if ((pagesOfTokens.get(samePage) ?? pageOf(address)) !== pageOf(address))
      problems.push(`${object.name} is not on the page of those that it goes with.`);
    pagesOfTokens.set(samePage, pageOf(address));
    if (object.fixedAt === undefined)
      for (const nibble of nibblesOf(layout, object)) append(tenants, nibble, object);
  }
  const lasts = (object: RamObject): boolean =>
    sides.get(object) === "both" || object.shared === true || object.uninitialised === true;
  for (const [first, ...others] of tenants.values())
    for (const other of others)
      if (lasts(first) || lasts(other) || sides.get(first) !== sides.get(other))
        problems.push(`${first.name} and ${other.name} must not share a nibble.`);
  return problems;
}

function mayLieAt({ size, starts, fixedAt }: RamObject, address: number): boolean {
  const operand = operandOf(address);
  const isInRam =
    pageOf(address) < RAM_PAGES &&
    operand >= MEMORY_REGISTERS.length &&
    operand + size <= PAGE_SPAN;
  return isInRam && (starts?.includes(operand) ?? true) && (fixedAt ?? address) === address;
}

/** On every way to an access, the page of its object and no other is selected. */
export function verifyPages(code: Code, layout: RamLayout): string[] {
  const problems: string[] = [];
  // Sets of pages, as bits. An interrupt may come while any page is selected that ever is.
  let anyPage = 1;
  forEachInstruction(code.functions, ({ mnemonic, operand }) => {
    if (mnemonic === "MPG" && operand?.kind === "literal") anyPage |= 1 << operand.value;
  });
  const walked = new Map<MachineFunction, Map<number, number>>();

  /** Gives the pages that may be selected when the function returns. */
  const walk = (fn: MachineFunction, entry: number): number => {
    const known = walked.get(fn) ?? new Map<number, number>();
    walked.set(fn, known);
    if (known.has(entry)) return known.get(entry)!;
    let leaves = 0;
    const starts = new Map([[fn.blocks[0], entry]]);
    const pending = new Set([fn.blocks[0]]);
    for (const block of pending) {
      pending.delete(block);
      let pages = starts.get(block)!;
      for (const instruction of block.instructions) {
        const { mnemonic, operand, unless } = instruction;
        const object = objectOf(instruction);
        if (object && pages & ~(1 << pageOf(layout.addresses.get(object)!)))
          problems.push(`In ${fn.name}, the page of ${object.name} may not be selected.`);
        const ifSkipped = unless ? pages : 0;
        if (operand?.kind === "function") pages = ifSkipped | walk(operand.callee, pages);
        else if (mnemonic === "MPG" && operand?.kind === "literal")
          pages = ifSkipped | (1 << operand.value);
      }
      if (block.exit.kind === "return") leaves |= pages;
      for (const next of successorsOf(block)) {
        const before = starts.get(next) ?? 0;
        if ((pages & ~before) === 0) continue;
        starts.set(next, pages | before);
        pending.add(next);
      }
    }
    known.set(entry, leaves);
    return leaves;
  };

  walk(code.reset, 1);
  if (code.interrupt) walk(code.interrupt, anyPage);
  return problems;
}

/** No cycle is left that has no bound, and neither clears the watchdog nor calls what might. */
export function verifyWatchdog(code: Code): string[] {
  const problems: string[] = [];
  const mayClear = new Set<MachineFunction | undefined>();
  // A fault ends a way as surely as a clear does.
  const clears = ({ instructions, exit }: MachineBlock): boolean =>
    exit.kind === "fault" ||
    instructions.some((each) => each.mnemonic === "CWDT1" || mayClear.has(calleeOf(each)));
  for (const fn of code.functions.toReversed()) {
    const clearing = new Set(fn.blocks.filter(clears));
    if (clearing.size > 0) mayClear.add(fn);
    const starved = nodeOnCycle(fn.blocks, (block) =>
      clearing.has(block) || block.maxRounds !== undefined ? [] : successorsOf(block),
    );
    if (starved)
      problems.push(`In ${fn.name}, the loop at "${starved.hint}" starves the watchdog.`);
  }
  return problems;
}
