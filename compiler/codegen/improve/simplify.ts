// Drops and cheapens instructions by what is known before them and what is wanted after them.
//
// The two kinds of knowledge cannot be used across blocks at once: one block would rely on a dead
// value that another has stopped making. So a pass either keeps every value ("exact"), or keeps
// only the live bits and, on entry to a block, knows only those ("live").

import { A, C, EFFECTS, Z } from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineInstruction,
  MachineOperand,
  Skip,
} from "../../machine/machine.ts";
import { CARRY, FORMS, IS_ZERO, isCell, literal, literalValue } from "../lower/operands.ts";
import { mnemonicFor, NO_CARRY, NOT_ZERO } from "../lower/operands.ts";
import { agree, type Bit, isKnown, numberOf } from "./bits.ts";
import type { Facts } from "./facts.ts";
import { changed, commutes, formOf, formOfMnemonic, is, touches } from "./instructions.ts";
import { ALL_BITS, type Demand, isRemovable, isWanted, type Liveness } from "./liveness.ts";
import { NO_SLOT, type Slots } from "./slots.ts";
import type { Outcome, State } from "./state.ts";

export interface Manner {
  readonly keeps: "exact" | "live";
  /** False while the order of statements may still change: each then starts by setting A and C. */
  readonly reusesRegisters: boolean;
}

/** Gives whether anything changed. */
export function simplify(slots: Slots, liveness: Liveness, facts: Facts, manner: Manner): boolean {
  let hasChanged = false;
  for (const block of slots.fn.blocks) {
    const { instructions, exit } = block;
    const demands = liveness.demands(block);
    const state = facts.enter(block, manner.keeps === "live" ? liveness.atEntry(block) : undefined);
    const rewriter = new Rewriter(state, manner, [...instructions], demands);
    block.instructions = rewriter.run();
    rewriter.finish(block, liveness.beyond(block).of(A) === 0);
    hasChanged ||=
      block.exit !== exit ||
      block.instructions.length !== instructions.length ||
      block.instructions.some((instruction, at) => instruction !== instructions[at]);
  }
  return hasChanged;
}

class Rewriter {
  private readonly output: MachineInstruction[] = [];
  private at = 0;
  /** Z as it was before the last instruction, if that is a load from memory. */
  private zeroBeforeLoad: Bit | undefined;

  constructor(
    private readonly state: State,
    private readonly manner: Manner,
    private readonly input: MachineInstruction[],
    private readonly demands: Demand[],
  ) {}

  run(): MachineInstruction[] {
    for (; this.at < this.input.length; this.at++) {
      const instruction = this.withPlainestSkip(this.input[this.at]);
      if (!instruction) continue;
      if (isRemovable(instruction) && !isWanted(instruction, this.demand(0))) continue;
      if (EFFECTS[instruction.mnemonic].isPure) this.rewrite(this.withPlainestOperand(instruction));
      else this.emit(instruction);
    }
    return this.output;
  }

  /** After the instruction so many places on. */
  private demand(ahead: number): Demand {
    const demand = this.demands[this.at + ahead];
    if (this.manner.keeps === "live") return demand;
    return { a: ALL_BITS, c: ALL_BITS, z: demand.z, m: ALL_BITS };
  }

  private emit(instruction: MachineInstruction, outcome?: Outcome): void {
    const { state } = this;
    const isLast = this.at >= this.input.length - 1;
    this.zeroBeforeLoad = isLast && is(instruction, "MVMA") ? state.zero : undefined;
    this.output.push(instruction);
    if (outcome) state.commit(instruction, outcome);
    else state.execute(instruction);
  }

  /** Undefined if it is always skipped. */
  private withPlainestSkip(instruction: MachineInstruction): MachineInstruction | undefined {
    if (!instruction.unless) return instruction;
    const skips = this.state.conditionOf(instruction.unless);
    if (isKnown(skips)) return skips ? undefined : { ...instruction, unless: undefined };
    const unless = this.flagTest(skips) ?? instruction.unless;
    return unless.mnemonic === instruction.unless.mnemonic
      ? instruction
      : { ...instruction, unless };
  }

  /** A flag is better to test than A, whose load may then go. */
  private flagTest(condition: Bit): Skip | undefined {
    const { carry, zero } = this.state;
    if (isKnown(carry ^ condition)) return carry === condition ? CARRY : NO_CARRY;
    if (isKnown(zero ^ condition)) return zero === condition ? IS_ZERO : NOT_ZERO;
    return undefined;
  }

  /** A constant becomes a literal, and a copy its original. */
  private withPlainestOperand(instruction: MachineInstruction): MachineInstruction {
    const { state } = this;
    const { mnemonic, operand } = instruction;
    const form = formOfMnemonic(mnemonic);
    const slot = state.slots.of(operand);
    if (!form || slot === NO_SLOT) return instruction;
    const value = state.get(slot);
    const number = numberOf(value);
    if (number !== undefined && form === "sub")
      return changed(instruction, "ADDL", literal(~number));
    if (number !== undefined) return changed(instruction, FORMS[form].literal, literal(number));
    const home = state.homeOf(value) ?? slot;
    return home === slot ? instruction : changed(instruction, mnemonic, state.slots.cells[home]);
  }

  private rewrite(original: MachineInstruction): void {
    const { state } = this;
    const instruction = this.withoutCarryIn(original);
    const demand = this.demand(0);
    const outcome = state.outcomeOf(instruction);
    const setsUp =
      formOf(instruction) === "load" || (!instruction.operand && !outcome.a && !outcome.m);
    if (
      (this.manner.reusesRegisters || !setsUp) &&
      this.changesNothing(instruction, outcome, demand)
    )
      return;
    if (!instruction.unless && this.fuses(instruction)) return;
    const simpler = setsUp ? undefined : this.asSetting(instruction, outcome, demand);
    if (simpler) this.emit(simpler);
    else this.emit(instruction, outcome);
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

  /** A computation whose wanted result is a constant, or its operand, needs no input. */
  private asSetting(
    instruction: MachineInstruction,
    outcome: Outcome,
    demand: Demand,
  ): MachineInstruction | undefined {
    const { a, c } = outcome;
    if (!a || demand.z || formOfMnemonic(instruction.mnemonic) === "load") return undefined;
    const always = { ...instruction, unless: undefined };
    if (!this.keepsCarry(outcome, demand)) {
      const onlyCarry = isKnown(c!) && agree(a, this.state.get(A), demand.a);
      return onlyCarry ? changed(always, c ? "SETC" : "CLRC") : undefined;
    }
    const number = numberOf(a, demand.a);
    if (number !== undefined) return changed(always, "MVLA", literal(number));
    const { operand } = instruction;
    if (operand && agree(a, this.state.valueOf(operand), demand.a))
      return changed(always, mnemonicFor("load", operand), operand);
    return undefined;
  }

  /** Rewrites this instruction together with a later one, and gives whether it did. */
  private fuses(instruction: MachineInstruction): boolean {
    if (this.fusesStep(instruction)) return true;
    if (!this.manner.reusesRegisters) return false;
    return this.swapsOperands(instruction) || this.absorbsCarry(instruction);
  }

  /** A step of 1, or of the carry, that goes straight back to memory is done there. */
  private fusesStep(instruction: MachineInstruction): boolean {
    const { mnemonic, operand } = instruction;
    const store = this.input.at(this.at + 1);
    const amount = mnemonic === "ADDL" ? literalValue(operand) : undefined;
    const isUp = mnemonic === "INCA" || amount === 0;
    if (!isUp && mnemonic !== "DECA" && amount !== 15) return false;
    if (store?.mnemonic !== "MVAM" || store.unless || !this.wasLoadedFrom(store.operand!))
      return false;
    const after = this.demand(1);
    const unless = amount === undefined ? undefined : isUp ? NO_CARRY : CARRY;
    const reloads = after.a !== 0;
    if (unless ? reloads || after.z : reloads && (after.z || !this.followsLoad(store.operand!)))
      return false;
    if (reloads) this.output.pop();
    this.at++;
    this.emit({ ...store, mnemonic: isUp ? "INCM" : "DECM", unless });
    if (reloads) this.emit(changed(store, "MVMA", store.operand));
    return true;
  }

  private wasLoadedFrom(cell: MachineOperand): boolean {
    const slot = this.state.slots.of(cell);
    if (slot === NO_SLOT) return this.followsLoad(cell);
    return this.state.slots.holdsNibble(slot) && this.state.isInA(cell);
  }

  private followsLoad(cell: MachineOperand): boolean {
    const last = this.output.at(-1);
    return formOf(last) === "load" && last!.operand === cell;
  }

  /** `MVMA y; ADDM x`, with x in A, is `ADDM y`. */
  private swapsOperands(load: MachineInstruction): boolean {
    const next = this.input.at(this.at + 1);
    const form = formOf(next);
    if (formOf(load) !== "load" || !commutes(form) || !this.state.isInA(next!.operand!))
      return false;
    if (!isCell(next!.operand) && !isCell(load.operand)) return false;
    this.input[this.at + 1] = changed(next!, mnemonicFor(form, load.operand!), load.operand);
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

  /** Decides the block's branch if it can, or has it test a flag. */
  finish(block: MachineBlock, isADead: boolean): void {
    const { exit } = block;
    if (exit.kind !== "branch") return;
    const skips = this.state.conditionOf(exit.skip);
    if (isKnown(skips)) {
      block.exit = {
        kind: "jump",
        target: skips ? exit.ifSkips : exit.otherwise,
        origin: exit.origin,
      };
      return;
    }
    let skip = this.flagTest(skips);
    const zero = this.zeroBeforeLoad;
    if (
      !skip &&
      zero !== undefined &&
      isKnown(zero ^ skips) &&
      isADead &&
      this.manner.keeps === "live"
    ) {
      this.output.pop();
      skip = zero === skips ? IS_ZERO : NOT_ZERO;
    }
    if (skip && skip.mnemonic !== exit.skip.mnemonic) block.exit = { ...exit, skip };
  }
}
