// Builds the blocks of one machine function.

import type { Mnemonic } from "../../../chip/instructions.ts";
import type { Origin } from "../../ir/ir.ts";
import type {
  MachineBlock,
  MachineExit,
  MachineFunction,
  MachineInstruction,
  MachineOperand,
  Skip,
} from "../../machine/machine.ts";
import type { Cell, Form, RamCell, Source } from "./operands.ts";
import { CARRY, literal, mnemonicFor, newCell } from "./operands.ts";
import type { Routines } from "./routines.ts";

export class Emitter {
  block: MachineBlock;

  constructor(
    readonly fn: MachineFunction,
    readonly routines: Routines,
    public origin: Origin,
  ) {
    this.block = this.newBlock("entry");
    fn.blocks.push(this.block);
  }

  emit(mnemonic: Mnemonic, operand?: MachineOperand, unless?: Skip): MachineInstruction {
    const instruction = { mnemonic, operand, unless, origin: this.origin };
    this.block.instructions.push(instruction);
    return instruction;
  }

  /** A = A op source. */
  apply(form: Form, source: Source, unless?: Skip): MachineInstruction {
    return this.emit(mnemonicFor(form, source), source, unless);
  }

  load(source: Source): void {
    this.apply("load", source);
  }

  store(cell: Cell): MachineInstruction {
    return this.emit("MVAM", cell);
  }

  move(dest: Cell, source: Source): void {
    if (dest === source) return;
    this.load(source);
    this.store(dest);
  }

  /** Stores A in a new temporary. */
  keep(name = "temp"): RamCell {
    const cell = newCell(name);
    this.store(cell);
    return cell;
  }

  /** Notes `why` on the instructions that `body` adds to the current block. */
  explain(why: string, body: () => void): void {
    const { instructions } = this.block;
    const before = instructions.length;
    body();
    for (const instruction of instructions.slice(before)) instruction.why ??= why;
  }

  /** It takes its place in the function when it is started. */
  newBlock(hint: string): MachineBlock {
    return { hint, instructions: [], exit: { kind: "fault", origin: this.origin }, weight: 1 };
  }

  start(block: MachineBlock): void {
    this.fn.blocks.push(block);
    this.block = block;
  }

  end(exit: MachineExit): void {
    this.block.exit = { ...exit, origin: this.origin };
  }

  jump(target: MachineBlock): void {
    this.end({ kind: "jump", target });
  }

  /** Runs on into `block`. */
  enter(block: MachineBlock): void {
    this.jump(block);
    this.start(block);
  }

  branch(skip: Skip, ifSkips: MachineBlock, otherwise: MachineBlock): void {
    this.end({ kind: "branch", skip, ifSkips, otherwise });
  }

  /** Goes to `target` unless the skip is taken. */
  leaveUnless(skip: Skip, target: MachineBlock): void {
    const next = this.newBlock("next");
    this.branch(skip, next, target);
    this.start(next);
  }

  /** `decide` ends the current block by going to one of the two that it is given. */
  when(decide: (yes: MachineBlock, no: MachineBlock) => void, body: () => void): void {
    const yes = this.newBlock("then");
    const after = this.newBlock("after");
    decide(yes, after);
    this.start(yes);
    body();
    this.enter(after);
  }

  /** Starts a loop, and gives its head. */
  loop(hint: string, maxRounds: number): MachineBlock {
    const head = this.newBlock(hint);
    head.maxRounds = maxRounds;
    this.enter(head);
    return head;
  }

  /** Runs `body` from 1 to 256 times. The count rises to a carry, so it comes round with C = 0. */
  repeat(hint: string, rounds: number, body: () => void): void {
    const counter = (rounds > 16 ? [0, 4] : [0]).map((shift) => {
      this.load(literal(-rounds >> shift));
      return this.keep("rounds");
    });
    const head = this.loop(hint, rounds);
    body();
    for (const cell of counter) {
      this.emit("INCM", cell);
      this.leaveUnless(CARRY, head);
    }
  }
}
