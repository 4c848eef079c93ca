// Inserts MPG wherever the page that an instruction needs may not be the one selected.

import { calleeOf, predecessorsOf, replaceSuccessors, successorsOf } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction, MachineInstruction } from "../machine/machine.ts";
import { blockBefore, type Code, objectOf } from "./code.ts";
import { isLoop, type Region, regionsOf } from "./regions.ts";
import { pageOf, type RamLayout } from "./ram/layout.ts";

/** A bit for each page that may be selected. */
type Pages = number;
/** In a function's summary: whatever was selected when it was called. */
const AS_ON_ENTRY: Pages = 1 << 8;
const AT_RESET: Pages = 1 << 0;

export function insertPageSwitches(code: Code, layout: RamLayout): void {
  new PageSwitcher(layout).run(code);
}

class PageSwitcher {
  /** What each function may leave selected. */
  private readonly leaves = new Map<MachineFunction, Pages>();
  /** Switches put before loops, which go again if they turn out to change nothing. */
  private readonly hoisted = new Set<MachineInstruction>();
  private everSelected = AT_RESET;

  constructor(private readonly layout: RamLayout) {}

  run(code: Code): void {
    for (const fn of code.functions.toReversed()) {
      const ends = this.flow(fn, AS_ON_ENTRY).ends;
      let leaves = 0;
      for (const block of fn.blocks) if (block.exit.kind === "return") leaves |= ends.get(block)!;
      const before = this.hoisted.size;
      if (this.everSelected !== AT_RESET) this.hoistFromLoops(fn, ends);
      // A loop that is left before it touches RAM now leaves its page selected all the same.
      if (this.hoisted.size > before)
        for (const [block, pages] of this.flow(fn, AS_ON_ENTRY).ends)
          if (block.exit.kind === "return") leaves |= pages;
      this.leaves.set(fn, leaves);
    }
    if (this.everSelected === AT_RESET) return;

    const entries = new Map([[code.reset, AT_RESET]]);
    if (code.interrupt) entries.set(code.interrupt, this.everSelected);
    for (const fn of code.functions) {
      const { starts } = this.flow(fn, entries.get(fn) ?? 0);
      for (const block of fn.blocks) this.insertIn(block, starts.get(block)!, entries);
    }
  }

  private insertIn(block: MachineBlock, start: Pages, entries: Map<MachineFunction, Pages>): void {
    let pages = start;
    const switched: MachineInstruction[] = [];
    for (const instruction of block.instructions) {
      const callee = calleeOf(instruction);
      if (callee) entries.set(callee, (entries.get(callee) ?? 0) | pages);
      const object = objectOf(instruction);
      const next = this.step(pages, instruction);
      if (object && next !== pages) switched.push(this.switchFor(instruction, ""));
      if (next !== pages || !this.hoisted.has(instruction)) switched.push(instruction);
      pages = next;
    }
    block.instructions = switched;
  }

  private switchFor(access: MachineInstruction, remark: string): MachineInstruction {
    const object = objectOf(access)!;
    const value = pageOf(this.layout.addresses.get(object)!);
    const name = object.source?.declaration?.name ?? object.name;
    const why = `${name} is on page ${value}${remark}`;
    return { mnemonic: "MPG", operand: { kind: "literal", value }, origin: access.origin, why };
  }

  /** What is selected after an instruction, once it has the MPG that it needs. */
  private step(pages: Pages, instruction: MachineInstruction): Pages {
    const { mnemonic, operand, unless } = instruction;
    const object = objectOf(instruction);
    if (object) return 1 << pageOf(this.layout.addresses.get(object)!);
    let next = pages;
    if (mnemonic === "MPG" && operand?.kind === "literal") next = 1 << operand.value;
    else if (operand?.kind === "function") {
      const leaves = this.leaves.get(operand.callee)!;
      next = leaves & AS_ON_ENTRY ? (leaves & ~AS_ON_ENTRY) | pages : leaves;
    }
    return unless ? next | pages : next;
  }

  private flow(
    fn: MachineFunction,
    entry: Pages,
  ): Record<"starts" | "ends", Map<MachineBlock, Pages>> {
    const starts = new Map([[fn.blocks[0], entry]]);
    const ends = new Map<MachineBlock, Pages>();
    const pending = new Set([fn.blocks[0]]);
    for (const block of pending) {
      pending.delete(block);
      let pages = starts.get(block)!;
      for (const instruction of block.instructions) {
        pages = this.step(pages, instruction);
        this.everSelected |= pages & ~AS_ON_ENTRY;
      }
      ends.set(block, pages);
      for (const next of successorsOf(block)) {
        const known = starts.get(next);
        const merged = (known ?? 0) | pages;
        if (merged === known) continue;
        starts.set(next, merged);
        pending.add(next);
      }
    }
    return { starts, ends };
  }

  /** Selects a loop's first page before the loop, if each round ends on that page too. */
  private hoistFromLoops(fn: MachineFunction, ends: Map<MachineBlock, Pages>): void {
    const predecessors = predecessorsOf(fn);
    const preheaders = new Map<MachineBlock, MachineBlock>();

    const visit = (region: Region): void => {
      for (const loop of region.steps.filter(isLoop)) {
        visit(loop);
        const { header, blocks } = loop;
        const code = [...blocks].flatMap((block) => block.instructions);
        const first = code.find(
          (instruction) => this.step(AS_ON_ENTRY, instruction) !== AS_ON_ENTRY,
        );
        if (!first || !objectOf(first) || loop.entries.length > 1) continue;
        const page = this.step(0, first);
        const sources = predecessors.get(header)!;
        const staysOnPage =
          sources.every((source) => !blocks.has(source) || ends.get(source) === page) ||
          code.every((instruction) => this.step(page, instruction) === page);
        if (!staysOnPage) continue;
        const select = this.switchFor(first, ", which the loop keeps selected");
        this.hoisted.add(select);
        const outside = sources.filter((source) => !blocks.has(source));
        if (outside.length === 1 && outside[0].exit.kind === "jump")
          outside[0].instructions.push(select);
        else {
          const preheader = blockBefore(header, "before_loop", [select]);
          for (const { exit } of outside)
            replaceSuccessors(exit, (next) => (next === header ? preheader : next));
          preheaders.set(header, preheader);
        }
      }
    };
    visit(regionsOf(fn));
    fn.blocks = fn.blocks.flatMap((block) => {
      const preheader = preheaders.get(block);
      return preheader ? [preheader, block] : block;
    });
  }
}
