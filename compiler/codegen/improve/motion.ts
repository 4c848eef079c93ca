// Moves loads, stores and the setting of C and RPT from busy blocks to quieter edges.
//
// To hoist, these passes only add a copy where its register is dead. The next simplification finds
// the original redundant, so a mistaken guess costs a word and never correctness.

import {
  A,
  C,
  CHNM,
  EFFECTS,
  registersWritten,
  RPT0,
  successorsOf,
  Z,
} from "../../machine/effects.ts";
import type { Loop } from "../../machine/loops.ts";
import type { MachineBlock, MachineInstruction } from "../../machine/machine.ts";
import { mnemonicFor } from "../lower/operands.ts";
import type { Facts } from "./facts.ts";
import { changed, commutes, formOf, is, Keys, skipReads, touches, writes } from "./instructions.ts";
import type { Liveness } from "./liveness.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";
import type { State } from "./state.ts";
import { insertBlocks, splitEdge } from "./tidy.ts";

/** What a word is worth, in cycles for each call of the function. */
const WORD_PRICE = 1.5;
const JUMP_COST = 2;
const MOST_WAYS_IN = 6;
const POINTER_REGISTERS = [CHNM, RPT0, RPT0 + 1, RPT0 + 2, RPT0 + 3, RPT0 + 4, RPT0 + 5];

export class Motion {
  private readonly added = new Map<MachineBlock, MachineBlock[]>();
  /** The blocks whose exits have been redirected; the analyses are out of date for those. */
  private readonly redirected = new Set<MachineBlock>();
  private hasChanged = false;

  constructor(
    private readonly slots: Slots,
    private readonly liveness: Liveness,
    private readonly loops: Loops,
  ) {}

  /** Gives whether anything changed. */
  finish(): boolean {
    insertBlocks(this.slots.fn, this.added);
    return this.hasChanged;
  }

  private split(from: MachineBlock, to: MachineBlock, code: MachineInstruction[]): void {
    splitEdge(from, to, code, this.added);
    this.redirected.add(from);
    this.hasChanged = true;
  }

  /** Whether code that overwrites these registers can go before the exit of `from`. */
  private fitsBeforeExit(from: MachineBlock, registers: readonly number[]): boolean {
    const { exit } = from;
    if (exit.kind === "jumpTable") return false;
    return registers.every(
      (register) =>
        !(exit.kind === "branch" && skipReads(exit.skip, register)) &&
        successorsOf(from).every((next) => !this.liveness.isLiveAtEntry(next, register)),
    );
  }

  /** A load or a setting of C that starts a block, and that its busiest ways in make needless. */
  hoistSetUps(facts: Facts): this {
    for (const block of this.loops.order) {
      const ways = this.loops.predecessors.get(block)!;
      if (ways.length < 2 || ways.length > MOST_WAYS_IN) continue;
      const carry = block.instructions.find((instruction) => touches(instruction, C));
      if (carry && (is(carry, "CLRC") || is(carry, "SETC")))
        this.hoist(block, carry, [C], facts, (state) => state.carry === Number(is(carry, "SETC")));
      for (const load of firstLoads(block, this.slots))
        if (this.hoist(block, load, [A, Z], facts, (state) => state.isInA(load.operand!))) break;
    }
    return this;
  }

  private hoist(
    block: MachineBlock,
    setUp: MachineInstruction,
    registers: readonly number[],
    facts: Facts,
    holds: (state: State) => boolean,
  ): boolean {
    const ways = this.loops.predecessors.get(block)!;
    if (ways.some((from) => this.redirected.has(from))) return false;
    if (registers.some((register) => this.liveness.isLiveAtEntry(block, register))) return false;
    let gain = WORD_PRICE;
    const plans: { from: MachineBlock; splits: boolean }[] = [];
    for (const from of ways) {
      const weight = this.loops.edgeWeight(from, block);
      const state = facts.follow(from, successorsOf(from).indexOf(block));
      if (!state || holds(state)) {
        gain += weight;
        continue;
      }
      const inPlace = this.fitsBeforeExit(from, registers) ? from.weight - weight : Infinity;
      const onEdge = JUMP_COST * (weight + WORD_PRICE);
      gain -= WORD_PRICE + Math.min(inPlace, onEdge);
      plans.push({ from, splits: onEdge < inPlace });
    }
    if (gain <= 0) return false;
    for (const { from, splits } of plans) {
      if (splits) this.split(from, block, [{ ...setUp }]);
      else from.instructions.push({ ...setUp });
    }
    this.hasChanged = true;
    return true;
  }

  /** A store that ends a block moves to the one block that reads it, if that runs no more often. */
  sinkStores(): this {
    const { slots, liveness, loops } = this;
    const readersOf = (block: MachineBlock, store: MachineInstruction): MachineBlock[] =>
      successorsOf(block).filter((next) => liveness.isLiveAtEntry(next, slots.of(store.operand)));
    const filled = new Set<MachineBlock>();
    for (const block of loops.order)
      for (const store of this.redirected.has(block) ? [] : lastStores(block, slots)) {
        const [reader, ...others] = readersOf(block, store);
        if (!reader || others.length > 0 || filled.has(block)) continue;
        const ways = loops.predecessors.get(reader)!;
        const twins = ways.map((from) =>
          this.redirected.has(from) || filled.has(from) || readersOf(from, store).length > 1
            ? undefined
            : lastStores(from, slots).find(({ operand }) => operand === store.operand),
        );
        const weight = loops.edgeWeight(block, reader);
        if (twins.every((twin) => twin !== undefined)) {
          ways.forEach((from, at) => remove(from, twins[at]));
          reader.instructions.unshift(store);
          filled.add(reader);
        } else if (block.weight - weight > JUMP_COST * (weight + WORD_PRICE)) {
          remove(block, store);
          this.split(block, reader, [store]);
        } else continue;
        this.hasChanged = true;
        break;
      }
    return this;
  }

  /** RPT and CHNM are set before a loop that gives them only one value. */
  hoistInvariants(): this {
    const { loops, liveness } = this;
    const settings = new Map<Loop, Map<number, Setting | undefined>>();
    const keys = new Keys();
    for (const loop of loops.all) {
      const own = new Map<number, Setting | undefined>();
      const note = (register: number, setting: Setting | undefined): void => {
        const before = own.has(register) ? own.get(register) : setting && { ...setting, weight: 0 };
        const agrees = before && before.key === setting?.key;
        own.set(
          register,
          agrees ? { ...before, weight: before.weight + setting.weight } : undefined,
        );
      };
      for (const inner of loop.inner)
        settings.get(inner)!.forEach((setting, register) => note(register, setting));
      for (const block of loop.blocks) forEachSetting(block, keys, note);
      settings.set(loop, own);
    }
    const done = new Map<Loop | undefined, number[]>();
    for (const loop of loops.all.toReversed()) {
      const { header } = loop;
      const hoisted = [...(done.get(loop.outer) ?? [])];
      done.set(loop, hoisted);
      const entries = loops.predecessors
        .get(header)!
        .filter((from) => !loops.goesBack(from, header));
      if (entries.length !== 1 || liveness.isLiveAtEntry(header, A)) continue;
      if (this.redirected.has(entries[0])) continue;
      const code: MachineInstruction[] = [];
      for (const [register, setting] of settings.get(loop)!) {
        if (!setting || hoisted.includes(register) || liveness.isLiveAtEntry(header, register))
          continue;
        if (setting.weight <= loops.edgeWeight(entries[0], header)) continue;
        hoisted.push(register);
        code.push(...setting.code.map((instruction) => ({ ...instruction })));
      }
      if (code.length > 0) this.split(entries[0], header, code);
    }
    return this;
  }
}

/** The stores of the value that is still in A at the exit, whose cells nothing touches again. */
function lastStores({ instructions }: MachineBlock, slots: Slots): MachineInstruction[] {
  const stores: MachineInstruction[] = [];
  const touched = new Set<number>();
  for (let at = instructions.length - 1; at >= 0; at--) {
    const instruction = instructions[at];
    if (writes(instruction, A) || !EFFECTS[instruction.mnemonic].isPure) break;
    const slot = slots.of(instruction.operand);
    if (is(instruction, "MVAM") && slot !== NO_SLOT && !touched.has(slot)) stores.push(instruction);
    touched.add(slot);
  }
  return stores;
}

function remove({ instructions }: MachineBlock, instruction: MachineInstruction): void {
  instructions.splice(instructions.lastIndexOf(instruction), 1);
}

/** A register's being given a constant. */
interface Setting {
  readonly key: string;
  readonly code: readonly MachineInstruction[];
  readonly weight: number;
}

/** Visits every write to RPT or CHNM, with its setting if that is what it is. */
function forEachSetting(
  { instructions, weight }: MachineBlock,
  keys: Keys,
  visit: (register: number, setting: Setting | undefined) => void,
): void {
  let load: MachineInstruction | undefined;
  for (const instruction of instructions) {
    const written = registersWritten(instruction);
    const isStore = is(instruction, "MVAM") || is(instruction, "CHNO");
    for (const register of POINTER_REGISTERS)
      if ((written >> register) & 1)
        visit(
          register,
          isStore && load ? { key: keys.of(load), code: [load, instruction], weight } : undefined,
        );
    if (writes(instruction, A)) load = is(instruction, "MVLA") ? instruction : undefined;
  }
}

/** The loads that the block could begin with: its first, and that of a commuting operand. */
export function firstLoads({ instructions }: MachineBlock, slots: Slots): MachineInstruction[] {
  const at = instructions.findIndex((instruction) => touches(instruction, A));
  const [load, next] = at < 0 ? [] : instructions.slice(at, at + 2);
  if (formOf(load) !== "load") return [];
  const loads = [load];
  if (commutes(formOf(next)))
    loads.push(changed(load, mnemonicFor("load", next.operand!), next.operand));
  return loads.filter(({ mnemonic, operand }) => {
    if (mnemonic === "MVLA") return true;
    const slot = slots.of(operand);
    return (
      slot !== NO_SLOT &&
      instructions
        .slice(0, at)
        .every((earlier) => EFFECTS[earlier.mnemonic].isPure && slots.of(earlier.operand) !== slot)
    );
  });
}
