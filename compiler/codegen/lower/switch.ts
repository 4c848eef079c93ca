// A `switch`: a jump table where the cases are many and dense, and otherwise a tree of comparisons.

import type { Part } from "../../../chip/parts.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { bitwise, combined } from "./arithmetic.ts";
import { branchOn } from "./compare.ts";
import type { Emitter } from "./emitter.ts";
import { ZERO } from "./operands.ts";
import { shifted } from "./shift.ts";
import { addressCells } from "./tables.ts";
import {
  assumeAtMost,
  constantWord,
  powerOfTwoFrom,
  romAddressWord,
  unsignedWord,
  type Word,
} from "./words.ts";

/** A jump table costs as much as about five comparisons before it has any entries. */
const FEWEST_TABLE_TARGETS = 7;
const MOST_TABLE_ENTRIES = 512;
const MOST_ENTRIES_FOR_A_CASE = 2;
/** Entries for the default take no more words than a test of the range would. */
const SPARE_ENTRIES = 2n;
const LONGEST_CHAIN = 3;

export interface Case {
  readonly value: bigint;
  readonly target: MachineBlock;
}

/** Ends the current block. */
export function switchOn(
  out: Emitter,
  value: Word,
  all: readonly Case[],
  otherwise: MachineBlock,
  part: Part,
): void {
  const { min, max } = value.range;
  // The first of two equal cases wins.
  const distinct = new Map(all.toReversed().map((arm) => [arm.value, arm]));
  const cases = [...distinct.values()]
    .filter((arm) => arm.value >= min && arm.value <= max && arm.target !== otherwise)
    .toSorted((a, b) => (a.value < b.value ? -1 : 1));
  new Dispatch(out, value, otherwise, part).among(cases, min, max);
}

class Dispatch {
  constructor(
    private readonly out: Emitter,
    private readonly value: Word,
    private readonly otherwise: MachineBlock,
    private readonly part: Part,
  ) {}

  /** Here the value is known to lie from `min` to `max`. */
  among(cases: readonly Case[], min: bigint, max: bigint): void {
    const { out } = this;
    if (cases.length === 0) return out.jump(this.otherwise);
    const [first, last] = [cases[0].value, cases.at(-1)!.value];
    const span = Number(last - first) + 1;
    const targets = new Set(cases.map((arm) => arm.target));
    const isRun =
      targets.size === 1 && span === cases.length && (span > 2 || last - first === max - min);
    const isDense = span <= Math.min(MOST_TABLE_ENTRIES, MOST_ENTRIES_FOR_A_CASE * cases.length);
    if (isRun || (isDense && targets.size >= FEWEST_TABLE_TARGETS)) {
      const spare = isRun ? 0n : SPARE_ENTRIES;
      const from = first - min <= spare ? min : first;
      const to = max - last <= spare ? max : last;
      if (min < from) this.leave("lt", from, this.otherwise);
      if (max > to) this.leave("gt", to, this.otherwise);
      return isRun ? out.jump(cases[0].target) : this.jumpTable(cases, from, Number(to - from) + 1);
    }
    if (cases.length <= LONGEST_CHAIN) {
      const isComplete = BigInt(cases.length) === max - min + 1n;
      for (const arm of isComplete ? cases.slice(0, -1) : cases)
        this.leave("eq", arm.value, arm.target);
      return out.jump(isComplete ? cases.at(-1)!.target : this.otherwise);
    }
    const half = cases.length >> 1;
    const upper = out.newBlock("higher");
    this.leave("ge", cases[half].value, upper);
    this.among(cases.slice(0, half), min, cases[half].value - 1n);
    out.start(upper);
    this.among(cases.slice(half), cases[half].value, max);
  }

  private leave(test: "lt" | "gt" | "ge" | "eq", limit: bigint, target: MachineBlock): void {
    const next = this.out.newBlock("case");
    branchOn(this.out, test, this.value, constantWord(limit), target, next);
    this.out.start(next);
  }

  private jumpTable(cases: readonly Case[], first: bigint, span: number): void {
    const { out } = this;
    // One spare entry is shorter than a subtraction.
    const from = first === 1n ? 0n : first;
    const targets = Array<MachineBlock>(span + Number(first - from)).fill(this.otherwise);
    for (const arm of cases) targets[Number(arm.value - from)] = arm.target;
    const moved =
      from === 0n ? this.value : combined(out, "sub", this.value, constantWord(from), 3);
    const offset = shifted(out, "shl", assumeAtMost(moved, targets.length - 1), 1, 3);
    const table = out.newBlock("cases");
    const alignment = powerOfTwoFrom(2 * targets.length);
    const start = romAddressWord(table, 0).nibbles.map((nibble, at) =>
      16 ** (at + 1) <= alignment ? ZERO : nibble,
    );
    out.explain("points RPT at this case's entry in a jump table", () =>
      bitwise(out, "or", addressCells(this.part), offset, unsignedWord(start)),
    );
    out.end({ kind: "jumpTable", table, targets, alignment });
  }
}
