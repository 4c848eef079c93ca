// Turns blocks and their exits into one list of labels and instructions for each function.

import type { Origin } from "../../ir/ir.ts";
import { calleeOf, inverseOf, successorsOf } from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  RomTarget,
  Skip,
} from "../../machine/machine.ts";
import { type Code, endsInTailCall } from "../code.ts";
import {
  fallsThrough,
  type FlatFunction,
  type Item,
  jumpTo,
  type Label,
  newLabel,
} from "./items.ts";

export interface FlatCode {
  functions: FlatFunction[];
  /** For each block whose address is taken. */
  labels: Map<MachineBlock, Label>;
}

export function flatten(code: Code, addressed: ReadonlySet<RomTarget>): FlatCode {
  const shared: Shared = {
    code,
    addressed,
    entries: new Map(code.functions.map((fn) => [fn, newLabel(fn.name)])),
    returnPoints: new Map(),
    labels: new Map(),
  };
  for (const [fn, { calls }] of code.slotless)
    for (const call of calls)
      shared.returnPoints.set(call, { ...newLabel(`after_${fn.name}`), isUsed: true });
  const functions = code.functions.map((fn) => new Flattener(fn, shared).flatten());
  return { functions, labels: shared.labels };
}

interface Shared {
  code: Code;
  addressed: ReadonlySet<RomTarget>;
  entries: Map<MachineFunction, Label>;
  returnPoints: Map<MachineInstruction, Label>;
  labels: Map<MachineBlock, Label>;
}

class Flattener {
  private readonly items: Item[] = [];
  private readonly destinations = new Map<MachineBlock, MachineBlock>();

  constructor(
    private readonly fn: MachineFunction,
    private readonly shared: Shared,
  ) {}

  flatten(): FlatFunction {
    const { fn } = this;
    const blocks = fn.blocks.filter((block, at) => at === 0 || this.destination(block) === block);
    blocks.forEach((block, at) => {
      this.items.push(this.label(block));
      for (const instruction of block.instructions) this.addInstruction(instruction);
      this.addExit(block, blocks[at + 1]);
    });

    const label = this.shared.entries.get(fn)!;
    label.isUsed = true;
    const items: Item[] = [label];
    let isReached = true;
    for (const item of this.items) {
      if (item.kind === "label" ? !item.isUsed : item.kind === "step" && !isReached) continue;
      items.push(item);
      isReached = fallsThrough(item);
    }
    return { fn, label, items };
  }

  /** Where a jump to this block ends up, past blocks that only jump on. */
  private destination(start: MachineBlock): MachineBlock {
    const passed = new Set<MachineBlock>();
    let block = start;
    while (
      block.instructions.length === 0 &&
      block.exit.kind === "jump" &&
      !this.shared.addressed.has(block) &&
      !this.destinations.has(block) &&
      !passed.has(block)
    ) {
      passed.add(block);
      [block] = successorsOf(block);
    }
    block = this.destinations.get(block) ?? block;
    for (const empty of passed) this.destinations.set(empty, block);
    return block;
  }

  private label(block: MachineBlock): Label {
    let label = this.shared.labels.get(block);
    if (!label) {
      label = newLabel(`${this.fn.name}_${block.hint}`);
      label.isUsed = this.shared.addressed.has(block);
      this.shared.labels.set(block, label);
    }
    return label;
  }

  private addInstruction(instruction: MachineInstruction): void {
    const callee = calleeOf(instruction);
    const target = callee && this.shared.entries.get(callee);
    const returnPoint = callee && this.shared.returnPoints.get(instruction);
    if (returnPoint) {
      const why = `the stack has no slot for this call: ${callee.name} jumps back`;
      this.items.push(jumpTo(target!, instruction.origin, { why, unless: instruction.unless }));
      this.items.push(returnPoint);
    } else this.items.push({ kind: "step", instruction, target, callee });
  }

  private addExit(block: MachineBlock, next: MachineBlock | undefined): void {
    const { exit } = block;
    const { origin } = exit;
    switch (exit.kind) {
      case "jump":
        return this.goTo(this.destination(exit.target), next, origin);
      case "branch": {
        let { skip } = exit;
        let [ifSkips, otherwise] = [
          this.destination(exit.ifSkips),
          this.destination(exit.otherwise),
        ];
        if (ifSkips === otherwise) return this.goTo(ifSkips, next, origin);
        // The way that skips is free if it comes next, and else the slower of the two.
        const inverse = inverseOf(skip);
        if (
          inverse &&
          ifSkips !== next &&
          (otherwise === next || ifSkips.weight > otherwise.weight)
        )
          [skip, ifSkips, otherwise] = [inverse, otherwise, ifSkips];
        this.goTo(otherwise, undefined, origin, skip);
        return this.goTo(ifSkips, next, origin);
      }
      case "jumpTable": {
        const targets = exit.targets.map((target) => this.label(this.destination(target)));
        return this.addTable(exit.table, exit.alignment, targets, origin);
      }
      case "return":
        if (!endsInTailCall(block)) this.addReturn(origin);
        return;
      case "fault": {
        const here =
          block.instructions.length > 0 ? newLabel(`${this.fn.name}_fault`) : this.label(block);
        if (block.instructions.length > 0) this.items.push(here);
        const why = exit.probe ? "the simulator stops here and reports the fault" : "never reached";
        this.items.push(jumpTo(here, origin, { probe: exit.probe, why }));
      }
    }
  }

  private goTo(
    block: MachineBlock,
    next: MachineBlock | undefined,
    origin: Origin,
    unless?: Skip,
  ): void {
    if (block === next) return;
    const onlyReturns = block.instructions.length === 0 && block.exit.kind === "return";
    if (onlyReturns && !this.shared.code.slotless.get(this.fn)?.table)
      this.addReturn(origin, unless);
    else this.items.push(jumpTo(this.label(block), origin, { unless }));
  }

  private addReturn(origin: Origin, unless?: Skip): void {
    const slotless = this.shared.code.slotless.get(this.fn);
    if (!slotless) {
      const mnemonic = this.fn.kind === "interrupt" ? "IRET" : "RET";
      this.items.push({ kind: "step", instruction: { mnemonic, origin, unless } });
      return;
    }
    const { calls, table } = slotless;
    const targets = calls.map((call) => this.shared.returnPoints.get(call)!);
    if (table) this.addTable(table.block, table.alignment, targets, origin);
    else this.items.push(jumpTo(targets[0], origin, { unless, why: "back to its only caller" }));
  }

  private addTable(block: MachineBlock, alignment: number, targets: Label[], origin: Origin): void {
    const label = this.label(block);
    for (const used of [label, ...targets]) used.isUsed = true;
    const why = "go to the one of the jumps below whose address is in RPT";
    this.items.push({
      kind: "step",
      instruction: { mnemonic: "LDPC", origin, why },
      target: label,
    });
    this.items.push({ kind: "table", label, alignment, targets, origin });
  }
}
