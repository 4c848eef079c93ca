// One walk through one block's instructions, for `simplify`.

import { A, C, EFFECTS, Z } from "../../machine/effects.ts";
import type { MachineInstruction, MachineOperand, Skip } from "../../machine/machine.ts";
import { CARRY, FORMS, IS_ZERO, isCell, literal, literalValue } from "../lower/operands.ts";
import { mnemonicFor, NO_CARRY, NOT_ZERO } from "../lower/operands.ts";
import { agree, type Bit, isKnown, numberOf } from "./bits.ts";
import { changed, formOf, formOfMnemonic, is, touches } from "./instructions.ts";
import { ALL_BITS, type Demand, isRemovable, isWanted } from "./liveness.ts";
import { Output } from "./output.ts";
import { NO_SLOT } from "./slots.ts";
import type { Outcome, State } from "./state.ts";

export interface Manner {
  readonly keeps: "exact" | "live";
  /** False while the order of statements may still change: each then starts by setting A and C. */
  readonly reusesRegisters: boolean;
}

const LITERAL_LOGIC: Partial<Record<string, (a: number, b: number) => number>> = {
  ANDL: (a, b) => a & b,
  ORL: (a, b) => a | b,
  XORL: (a, b) => a ^ b,
};

/** A flag is better to test than A, whose load may then go. */
export function flagTest(state: State, condition: Bit): Skip | undefined {
  const { carry } = state;
  if (isKnown(carry ^ condition)) return carry === condition ? CARRY : NO_CARRY;
  const { zero } = state;
  if (isKnown(zero ^ condition)) return zero === condition ? IS_ZERO : NOT_ZERO;
  return undefined;
}

export class Rewriter {
  private readonly output: Output;
  private at = 0;

  constructor(
    private readonly state: State,
    private readonly manner: Manner,
    private readonly input: MachineInstruction[],
    private readonly demands: Demand[],
  ) {
    this.output = new Output(state);
  }

  run(): Output {
    for (; this.at < this.input.length; this.at++) {
      const next = this.input[this.at];
      if (isRemovable(next) && !isWanted(next, this.demand(0))) continue;
      const instruction = this.withPlainestSkip(next);
      if (!instruction) continue;
      if (EFFECTS[instruction.mnemonic].isPure)
        this.rewrite(this.withoutCarryIn(this.withPlainestOperand(instruction)));
      else this.output.emit(instruction);
    }
    return this.output;
  }

  /** After the instruction so many places on. */
  private demand(ahead: number): Demand {
    const demand = this.demands[this.at + ahead];
    if (this.manner.keeps === "live") return demand;
    const z = demand.z || (this.testsZeroAfter(this.at + ahead) ? ALL_BITS : 0);
    return { a: ALL_BITS, c: ALL_BITS, z, m: ALL_BITS };
  }

  /** Liveness ignores the skip of a dead instruction, but an exact pass keeps that result too. */
  private testsZeroAfter(place: number): boolean {
    for (let at = place + 1; at < this.input.length; at++) {
      const { mnemonic, unless } = this.input[at];
      if (unless && EFFECTS[unless.mnemonic].reads & (1 << Z)) return true;
      if (!unless && EFFECTS[mnemonic].writes & (1 << Z)) return false;
    }
    return false;
  }

  /** Undefined if it is always skipped. */
  private withPlainestSkip(instruction: MachineInstruction): MachineInstruction | undefined {
    if (!instruction.unless) return instruction;
    const skips = this.state.conditionOf(instruction.unless);
    if (isKnown(skips)) return skips ? undefined : { ...instruction, unless: undefined };
    const unless = flagTest(this.state, skips) ?? instruction.unless;
    return unless.mnemonic === instruction.unless.mnemonic
      ? instruction
      : { ...instruction, unless };
  }

  /** A constant becomes a literal, and a copy its original. */
  private withPlainestOperand(instruction: MachineInstruction): MachineInstruction {
    const { state } = this;
    const { mnemonic, operand } = instruction;
    const form = formOfMnemonic(mnemonic);
    const slot = form ? state.slots.of(operand) : NO_SLOT;
    if (!form || slot === NO_SLOT) return instruction;
    const value = state.get(slot);
    const number = numberOf(value);
    if (number !== undefined && form === "sub")
      return changed(instruction, "ADDL", literal(~number));
    if (number !== undefined) return changed(instruction, FORMS[form].literal, literal(number));
    const home = state.homeOf(value) ?? slot;
    return home === slot ? instruction : changed(instruction, mnemonic, state.slots.cells[home]);
  }

  /** Instructions that do the same whatever C is, so that C need not be set for them. */
  private withoutCarryIn(instruction: MachineInstruction): MachineInstruction {
    const { state } = this;
    const { mnemonic, operand } = instruction;
    if (mnemonic === "ADDM" && state.isInA(operand!)) return changed(instruction, "RLC");
    if (mnemonic !== "ADDL" || !isKnown(state.carry)) return instruction;
    const amount = (literalValue(operand) ?? NaN) + state.carry;
    if (amount === 1 || amount === 15) return changed(instruction, amount === 1 ? "INCA" : "DECA");
    return instruction;
  }

  private rewrite(instruction: MachineInstruction): void {
    const demand = this.demand(0);
    const outcome = this.state.outcomeOf(instruction);
    const setsUp = formOf(instruction) === "load" || (!outcome.a && !outcome.m);
    const mayGo = this.manner.reusesRegisters || !setsUp;
    if (mayGo && this.undoesRun(instruction, outcome, demand)) return;
    if (this.shortensRotation(instruction, outcome, demand)) return;
    if (mayGo && this.changesNothing(instruction, outcome, demand)) return;
    if (!instruction.unless && this.fuses(instruction)) return;
    const simpler = setsUp ? undefined : this.asSetting(instruction, outcome, demand);
    if (simpler) this.output.emit(simpler);
    else this.output.emit(instruction, outcome);
  }

  private changesNothing(
    instruction: MachineInstruction,
    outcome: Outcome,
    demand: Demand,
  ): boolean {
    const { state } = this;
    const target = state.targetOf(instruction);
    if (outcome.m && (target === NO_SLOT || !agree(outcome.m, state.get(target), demand.m)))
      return false;
    if (outcome.a && !agree(outcome.a, state.get(A), demand.a)) return false;
    if (demand.z && EFFECTS[instruction.mnemonic].writes & (1 << Z))
      if (!outcome.z || state.algebra.equals(outcome.z, 0) !== state.zero) return false;
    return this.keepsCarry(outcome, demand);
  }

  private keepsCarry({ c }: Outcome, demand: Demand): boolean {
    return c === undefined || !demand.c || c === this.state.carry;
  }

  /** With those just before it, this instruction may bring back the C of then, or a bit of A. */
  private undoesRun(instruction: MachineInstruction, { a, c }: Outcome, demand: Demand): boolean {
    if (!a || c === undefined || isKnown(c) || !demand.c || demand.a || demand.z) return false;
    for (const mark of this.output.marks) {
      const end = mark.a[0] === c ? "RRC" : mark.a[3] === c ? "RLC" : undefined;
      // While statements may move, none may lean on the A of another.
      if (mark.c[0] !== c && (!end || mark === this.output.marks[0])) continue;
      this.output.backTo(mark);
      if (mark.c[0] !== c)
        this.output.emit({ ...changed(instruction, end!), unless: undefined, carry: undefined });
      return true;
    }
    return false;
  }

  /** With those just before it, this instruction may only turn the wanted bits of A by one place. */
  private shortensRotation(
    instruction: MachineInstruction,
    { a }: Outcome,
    demand: Demand,
  ): boolean {
    if (!a || !demand.a || demand.c || demand.z || numberOf(a, demand.a) !== undefined)
      return false;
    // The first mark may come before the load that starts this statement.
    for (const mark of this.output.marks.slice(1)) {
      const [b0, b1, b2, b3] = mark.a;
      const mnemonic = agree(a, [b1, b2, b3, b0], demand.a) ? "RRA" : "RLA";
      if (mnemonic === "RLA" && !agree(a, [b3, b0, b1, b2], demand.a)) continue;
      this.output.backTo(mark);
      this.output.emit({ mnemonic, origin: instruction.origin, why: instruction.why });
      return true;
    }
    return false;
  }

  /** A computation whose wanted result is a constant, or its operand, needs no input. */
  private asSetting(
    instruction: MachineInstruction,
    outcome: Outcome,
    demand: Demand,
  ): MachineInstruction | undefined {
    const { a, c } = outcome;
    if (!a || demand.z || formOfMnemonic(instruction.mnemonic) === "load") return undefined;
    const always = (
      mnemonic: MachineInstruction["mnemonic"],
      operand?: MachineOperand,
    ): MachineInstruction => ({
      ...instruction,
      mnemonic,
      operand,
      unless: undefined,
      carry: undefined,
    });
    if (!this.keepsCarry(outcome, demand)) {
      const onlyCarry = isKnown(c!) && agree(a, this.state.get(A), demand.a);
      return onlyCarry ? always(c ? "SETC" : "CLRC") : undefined;
    }
    const number = numberOf(a, demand.a);
    if (number !== undefined) return always("MVLA", literal(number));
    const { operand } = instruction;
    const isOperand = operand && agree(a, this.state.valueOf(operand), demand.a);
    return isOperand ? always(mnemonicFor("load", operand), operand) : undefined;
  }

  /** Rewrites this instruction together with another, and gives whether it did. */
  private fuses(instruction: MachineInstruction): boolean {
    if (this.stepsInMemory(instruction) || this.stepsInA(instruction)) return true;
    if (this.joinsLogic(instruction)) return true;
    if (!this.manner.reusesRegisters) return false;
    return this.swapsOperands(instruction) || this.absorbsCarry(instruction);
  }

  /** A step of 1, or of the carry, that goes straight back to memory is done there. */
  private stepsInMemory({ mnemonic, operand, carry }: MachineInstruction): boolean {
    const { state, output } = this;
    const store = this.input.at(this.at + 1);
    if (!store || !is(store, "MVAM") || !this.demand(1).m) return false;
    const cell = store.operand!;
    const after = this.demand(1);
    const amount = mnemonic === "ADDL" ? literalValue(operand) : undefined;
    const setsLowBit =
      (mnemonic === "ORL" || mnemonic === "XORL") &&
      literalValue(operand) === 1 &&
      !after.c &&
      state.get(A)[0] === 0;
    const isUp = mnemonic === "INCA" || amount === 0 || setsLowBit;
    if (!isUp && mnemonic !== "DECA" && amount !== 15) return false;
    const followsLoad = is(output.last, "MVMA") && output.last!.operand === cell;
    const slot = state.slots.of(cell);
    // Loading a shared variable again could give what the interrupt routine has put there.
    if (slot === NO_SLOT && after.a) return false;
    if (slot === NO_SLOT ? !followsLoad : !state.slots.holdsNibble(slot) || !state.isInA(cell))
      return false;
    const unless = amount === undefined ? undefined : isUp ? NO_CARRY : CARRY;
    if (
      unless
        ? after.a || after.z
        : after.a && (after.z || !followsLoad || this.manner.keeps === "exact")
    )
      return false;
    if (after.a) output.takeBack();
    this.at++;
    output.emit({ ...store, mnemonic: isUp ? "INCM" : "DECM", unless, carry });
    if (after.a) output.emit(changed(store, "MVMA", cell));
    return true;
  }

  /** A step of 1 whose result is loaded next is done in A, if the cell is there or dies. */
  private stepsInA(step: MachineInstruction): boolean {
    const { mnemonic, operand } = step;
    const load = this.input.at(this.at + 1);
    if ((mnemonic !== "INCM" && mnemonic !== "DECM") || !is(load, "MVMA")) return false;
    if (load!.operand !== operand || this.state.slots.of(operand) === NO_SLOT) return false;
    const isKept = this.demand(1).m !== 0;
    if (isKept && !(this.manner.reusesRegisters && this.state.isInA(operand!))) return false;
    this.at++;
    if (!isKept) this.output.emit(load!);
    this.output.emit(changed(step, mnemonic === "INCM" ? "INCA" : "DECA"));
    if (isKept) this.output.emit(changed(load!, "MVAM", operand));
    return true;
  }

  /** `ANDL 14; ANDL 13` is `ANDL 12`, and `XORM x; XORM x` is `XORL 0`. */
  private joinsLogic(first: MachineInstruction): boolean {
    const combine = LITERAL_LOGIC[first.mnemonic];
    const next = this.input.at(this.at + 1);
    const isTwice = is(first, "XORM") && is(next, "XORM") && first.operand === next!.operand;
    if (isTwice && this.state.slots.of(first.operand) !== NO_SLOT) {
      this.input[this.at + 1] = changed(first, "XORL", literal(0));
      return true;
    }
    if (!combine || !is(next, first.mnemonic)) return false;
    const [a, b] = [literalValue(first.operand), literalValue(next!.operand)];
    if (a === undefined || b === undefined) return false;
    this.input[this.at + 1] = changed(first, first.mnemonic, literal(combine(a, b)));
    return true;
  }

  /** With x in A, `MVMA y; ADDM x` is `ADDM y`, and `MVMA y; SUBM x` is `XORL 15; ADDM y`. */
  private swapsOperands(load: MachineInstruction): boolean {
    const next = this.input.at(this.at + 1);
    const form = formOf(next);
    if (formOf(load) !== "load" || !next || !form || form === "load") return false;
    if (!isCell(next.operand) && !isCell(load.operand)) return false;
    // The subtraction is no shorter this way, but x need not be stored if this is its last use.
    if ((form === "sub" && this.demand(1).m) || !this.state.isInA(next.operand!)) return false;
    if (form === "sub") this.output.emit(changed(load, "XORL", literal(15)));
    const mnemonic = mnemonicFor(form === "sub" ? "add" : form, load.operand!);
    this.input[this.at + 1] = changed(next, mnemonic, load.operand);
    return true;
  }

  /** With C = 1, `CLRC; ADDL 5` is `ADDL 4`. */
  private absorbsCarry({ mnemonic }: MachineInstruction): boolean {
    if (mnemonic !== "CLRC" || this.state.carry !== 1) return false;
    for (let at = this.at + 1; at < this.input.length; at++) {
      const later = this.input[at];
      if (!touches(later, C)) continue;
      const amount = formOf(later) === "add" ? literalValue(later.operand) : undefined;
      if (!amount) return false;
      this.input[at] = changed(later, "ADDL", literal(amount - 1));
      return true;
    }
    return false;
  }
}
