// The instructions that simplification has kept so far, with a memory of A and the flags before the
// last few, so that a run that achieves little can be taken back.

import { A, C, EFFECTS, Z } from "../../machine/effects.ts";
import type { MachineInstruction } from "../../machine/machine.ts";
import type { Value } from "./bits.ts";
import type { Outcome, State } from "./state.ts";

const LONGEST_TRAIL = 6;

/** A point since which only A, C and Z have changed. */
export interface Mark {
  readonly length: number;
  readonly a: Value;
  readonly c: Value;
  readonly z: Value;
}

export class Output {
  readonly instructions: MachineInstruction[] = [];
  /** Earliest first. */
  readonly marks: Mark[] = [];

  constructor(private readonly state: State) {}

  get last(): MachineInstruction | undefined {
    return this.instructions.at(-1);
  }

  emit(instruction: MachineInstruction, outcome?: Outcome): void {
    const { state, marks, instructions } = this;
    const { isPure, writesOperand } = EFFECTS[instruction.mnemonic];
    if (!isPure || writesOperand || instruction.mnemonic === "CHNO") marks.length = 0;
    else
      marks.push({
        length: instructions.length,
        a: state.get(A),
        c: state.get(C),
        z: state.get(Z),
      });
    if (marks.length > LONGEST_TRAIL) marks.shift();
    instructions.push(instruction);
    if (outcome) state.commit(instruction, outcome);
    else state.execute(instruction);
  }

  backTo(mark: Mark): void {
    this.instructions.length = mark.length;
    this.marks.length = this.marks.indexOf(mark);
    this.state.values.set(A, mark.a).set(C, mark.c).set(Z, mark.z);
  }

  /** For a last instruction that changed only A and the flags. */
  takeBack(): void {
    this.backTo(this.marks.at(-1)!);
  }
}
