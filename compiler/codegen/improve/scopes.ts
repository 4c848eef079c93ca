// Which functions can see each nibble of RAM, and so what a call or a return may read and write.

import { postorder } from "../../graphs.ts";
import { calleesOf, EFFECTS, nibblesInProbe } from "../../machine/effects.ts";
import type { MachineFunction, Nibble, RamObject } from "../../machine/machine.ts";
import type { Lowered } from "../lower/program.ts";
import type { Signature } from "../lower/routines.ts";

/** The global objects that a call may touch. */
export interface Reach {
  readonly reads: Set<RamObject>;
  readonly writes: Set<RamObject>;
}

export class Scopes {
  /** Callees first. */
  readonly functions: MachineFunction[];
  readonly interruptSide: ReadonlySet<MachineFunction>;
  /** The function whose parameter or result each of these carries. */
  readonly passing = new Map<RamObject, MachineFunction>();
  /** Named by more than one function, or kept from one call to the next. */
  readonly globals = new Set<RamObject>();
  private readonly hidden: Set<RamObject>;
  private readonly reaches = new Map<MachineFunction, Reach>();

  constructor(private readonly lowered: Lowered) {
    const { program, assembly, assemblyObjects } = lowered;
    const reachedFrom = (root?: MachineFunction): MachineFunction[] =>
      postorder(root ? [root] : [], calleesOf).filter((fn) => !assembly.has(fn));
    this.interruptSide = new Set(reachedFrom(program.interrupt));
    this.functions = [...this.interruptSide, ...reachedFrom(program.reset)];
    this.hidden = new Set(assemblyObjects);
    for (const fn of this.functions) {
      const { parameters, results } = this.signatureOf(fn);
      for (const { nibble } of [...parameters, ...results]) this.passing.set(nibble.object, fn);
    }
    const namedBy = new Map<RamObject, MachineFunction>();
    for (const fn of this.functions)
      this.forEachAccess(fn, (object) => {
        const isForeign = (namedBy.get(object) ?? fn) !== fn;
        if ((isForeign || object.shared) && !this.passing.has(object)) this.globals.add(object);
        namedBy.set(object, fn);
      });
  }

  signatureOf(fn: MachineFunction): Signature {
    return this.lowered.signatures.get(fn)!;
  }

  /** Something that the passes cannot see reads or writes it, so they leave its accesses alone. */
  isUntracked(object: RamObject, fn: MachineFunction): boolean {
    if (object.size > 1 || object.uninitialised || object.fixedAt !== undefined) return true;
    return this.hidden.has(object) || (object.shared === true && !this.interruptSide.has(fn));
  }

  /** Only for a function whose callees have been asked about, or that has none. */
  reachOf(fn: MachineFunction): Reach {
    let reach = this.reaches.get(fn);
    if (reach) return reach;
    const { reads, writes } = (reach = { reads: new Set(), writes: new Set() });
    this.forEachAccess(fn, (object, isRead, isWritten) => {
      if (!this.globals.has(object)) return;
      if (isRead) reads.add(object);
      if (isWritten) writes.add(object);
    });
    for (const callee of new Set(calleesOf(fn))) {
      for (const object of this.reachOf(callee).reads) reads.add(object);
      for (const object of this.reachOf(callee).writes) writes.add(object);
    }
    this.reaches.set(fn, reach);
    return reach;
  }

  private forEachAccess(
    fn: MachineFunction,
    visit: (object: RamObject, isRead: boolean, isWritten: boolean) => void,
  ): void {
    const probed = ({ object }: Nibble): void => visit(object, true, false);
    for (const { instructions, exit } of fn.blocks) {
      for (const { mnemonic, operand, through, probe } of instructions) {
        const { readsOperand, writesOperand } = EFFECTS[mnemonic];
        if (operand?.kind === "ram") visit(operand.nibble.object, readsOperand, writesOperand);
        if (through) this.hidden.add(through);
        if (probe) nibblesInProbe(probe).forEach(probed);
      }
      if (exit.kind === "fault") nibblesInProbe(exit.probe).forEach(probed);
    }
  }
}
