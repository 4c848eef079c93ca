// Runs machine code on symbolic bits, to learn what each register and nibble holds.

import { A, C, CHNM, EFFECTS, registersWritten, Z } from "../../machine/effects.ts";
import type { MachineInstruction, MachineOperand, Skip } from "../../machine/machine.ts";
import { isCell } from "../lower/operands.ts";
import {
  agree,
  Algebra,
  type Bit,
  CONSTANTS,
  invert,
  isKnown,
  type Sum,
  type Value,
} from "./bits.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

/** What a pure instruction leaves in each thing that it writes. */
export interface Outcome {
  a?: Value;
  c?: Bit;
  /** The value whose being zero Z reports. */
  z?: Value;
  /** In its operand, or in CHNM. */
  m?: Value;
}

export class State {
  readonly algebra = new Algebra();
  /** C is the lowest bit of its value; Z is as in an Outcome. */
  readonly values = new Map<number, Value>();
  /** The slot that has held each value for longest. */
  private readonly homes = new Map<Value, number>();
  private readonly addresses = new Map<object, Map<number, Value>>();
  private addressBits = 0;
  /** The foreign slots that have values. */
  private foreign: number[] = [];

  constructor(readonly slots: Slots) {}

  /** Forgets everything; the names of bits below `next` are taken. */
  reset(next: Bit): void {
    this.algebra.reset(next);
    this.values.clear();
    this.homes.clear();
    this.foreign = [];
  }

  get(slot: number): Value {
    let value = this.values.get(slot);
    if (!value) this.put(slot, (value = this.algebra.freshValue()));
    return value;
  }

  set(slot: number, value: Value): void {
    this.values.set(slot, value);
    if (slot > CHNM && this.slots.isForeign(slot)) this.foreign.push(slot);
  }

  private put(slot: number, value: Value): void {
    this.set(slot, value);
    if (this.slots.holdsNibble(slot) && this.homeOf(value) === undefined)
      this.homes.set(value, slot);
  }

  homeOf(value: Value): number | undefined {
    const slot = this.homes.get(value);
    return slot !== undefined && this.values.get(slot) === value ? slot : undefined;
  }

  get carry(): Bit {
    return this.get(C)[0];
  }

  get zero(): Bit {
    return this.algebra.equals(this.get(Z), 0);
  }

  valueOf(operand: MachineOperand): Value {
    if (operand.kind === "literal") return CONSTANTS[operand.value];
    if (operand.kind === "ramAddress")
      return this.addressValue(operand.nibble.object, operand.nibble.offset, operand.part);
    if (operand.kind === "romAddress")
      return this.addressValue(operand.target, operand.offset, operand.part);
    const slot = this.slots.of(operand);
    return slot === NO_SLOT ? this.algebra.freshValue() : this.get(slot);
  }

  private addressValue(base: object, offset: number, part: number): Value {
    const known = this.addresses.get(base) ?? new Map<number, Value>();
    const key = 8 * offset + part;
    if (!known.has(key)) {
      const value = CONSTANTS[0].map(() => (this.addressBits -= 2));
      this.addresses.set(base, known.set(key, value));
    }
    return known.get(key)!;
  }

  isInA(operand: MachineOperand): boolean {
    return agree(this.get(A), this.valueOf(operand));
  }

  /** 1 when the skip is taken. */
  conditionOf({ mnemonic, operand = 0 }: Skip): Bit {
    const { algebra } = this;
    switch (mnemonic) {
      case "SCNZ":
      case "SCEZ":
        return this.carry ^ Number(mnemonic === "SCEZ");
      case "SZNZ":
      case "SZEZ":
        return this.zero ^ Number(mnemonic === "SZEZ");
      case "SAEL":
        return algebra.equals(this.get(A), operand);
      case "SALT":
        return algebra.isBelow(this.get(A), operand);
      case "SAGT":
        return algebra.isBelow(this.get(A), operand + 1) ^ 1;
      default:
        return algebra.fresh();
    }
  }

  /** The slot that an Outcome's `m` is for. */
  targetOf({ mnemonic, operand }: MachineInstruction): number {
    return mnemonic === "CHNO" ? CHNM : this.slots.of(operand);
  }

  execute(instruction: MachineInstruction): void {
    if (EFFECTS[instruction.mnemonic].isPure)
      return this.commit(instruction, this.outcomeOf(instruction));
    const { values } = this;
    const written = registersWritten(instruction);
    for (let slot = 0; written >> slot !== 0; slot++)
      if ((written >> slot) & 1) values.delete(slot);
    if (instruction.operand?.kind !== "function") return;
    for (const slot of this.slots.call(instruction.operand.callee).writes) values.delete(slot);
    for (const slot of this.foreign.splice(0)) values.delete(slot);
  }

  commit(instruction: MachineInstruction, { a, c, z, m }: Outcome): void {
    if (a) this.values.set(A, a);
    if (c !== undefined) this.values.set(C, isKnown(c) ? CONSTANTS[c] : [c, 0, 0, 0]);
    if (z) this.values.set(Z, z);
    else if (EFFECTS[instruction.mnemonic].writes & (1 << Z)) this.values.delete(Z);
    const target = m ? this.targetOf(instruction) : NO_SLOT;
    if (m && target !== NO_SLOT) this.put(target, m);
  }

  /** Of a pure instruction, whether or not its skip is taken. */
  outcomeOf(instruction: MachineInstruction): Outcome {
    const outcome = this.outcomeIfRun(instruction);
    if (outcome.c !== undefined) outcome.c = instruction.carry ?? outcome.c;
    if (!instruction.unless) return outcome;
    const { algebra } = this;
    const skips = this.conditionOf(instruction.unless);
    const either = (slot: number, ran: Value | undefined): Value | undefined => {
      if (!ran || skips === 0 || slot === NO_SLOT) return ran;
      const old = this.get(slot);
      return skips === 1 ? old : old.map((bit, at) => algebra.choose(skips, bit, ran[at]));
    };
    const { a, c, m } = outcome;
    return {
      a: either(A, a),
      c: c === undefined ? c : either(C, [c, 0, 0, 0])![0],
      m: either(this.targetOf(instruction), m),
    };
  }

  outcomeIfRun({ mnemonic, operand }: MachineInstruction): Outcome {
    const { algebra } = this;
    switch (mnemonic) {
      case "MVMA":
      case "MVLA":
        return { a: this.valueOf(operand!) };
      case "MVAM":
      case "CHNO":
        return { m: this.get(A) };
      case "CLRC":
      case "SETC":
        return { c: Number(mnemonic === "SETC") };
      case "ANDL":
      case "ANDM":
        return this.logic(operand!, (x, y) => algebra.and(x, y));
      case "ORL":
      case "ORM":
        return this.logic(operand!, (x, y) => algebra.or(x, y));
      case "XORL":
      case "XORM":
        return this.logic(operand!, (x, y) => algebra.xor(x, y));
      case "ADDL":
      case "ADDM":
      case "SUBL":
      case "SUBM": {
        const value = this.valueOf(operand!);
        const addend = mnemonic.startsWith("SUB") ? invert(value) : value;
        const { sum, carry } = algebra.add(this.get(A), addend, this.carry);
        return { a: sum, c: carry, z: sum };
      }
      case "INCA":
      case "DECA":
      case "INCM":
      case "DECM": {
        const { sum, carry } = this.step(
          isCell(operand) ? this.valueOf(operand) : this.get(A),
          mnemonic.startsWith("INC"),
        );
        return operand ? { m: sum, c: carry, z: sum } : { a: sum, c: carry, z: sum };
      }
      case "RRC":
      case "RLC":
      case "RRA":
      case "RLA":
        return this.rotation(mnemonic);
      default:
        return { a: algebra.freshValue() };
    }
  }

  private logic(operand: MachineOperand, combine: (x: Bit, y: Bit) => Bit): Outcome {
    const [old, other] = [this.get(A), this.valueOf(operand)];
    const result = old.map((bit, at) => combine(bit, other[at]));
    // A value that is only passed on keeps its identity, and so its home.
    const a = agree(result, old) ? old : agree(result, other) ? other : result;
    return { a, z: a };
  }

  /** The carry of a step of 1 also says whether the value wrapped round. */
  private step(old: Value, isUp: boolean): Sum {
    const { algebra } = this;
    const { sum } = algebra.ripple(old, CONSTANTS[isUp ? 1 : 15], 0);
    const wraps = algebra.equals(old, isUp ? 15 : 0);
    if (!isKnown(wraps)) algebra.equals(sum, isUp ? 0 : 15, wraps);
    return { sum, carry: isUp ? wraps : wraps ^ 1 };
  }

  private rotation(mnemonic: "RRC" | "RLC" | "RRA" | "RLA"): Outcome {
    const [b0, b1, b2, b3] = this.get(A);
    if (mnemonic === "RRA") return { a: [b1, b2, b3, b0] };
    if (mnemonic === "RLA") return { a: [b3, b0, b1, b2] };
    const a = mnemonic === "RRC" ? [b1, b2, b3, this.carry] : [this.carry, b0, b1, b2];
    return { a, c: mnemonic === "RRC" ? b0 : b3, z: a };
  }
}
