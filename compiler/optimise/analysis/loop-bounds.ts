// How many rounds a loop can run, and so how far a sum that it keeps can grow.

import {
  bitLength,
  contains,
  exactly,
  fits,
  greatest,
  least,
  type Range,
  rangeOfBinary,
  union,
} from "../../ir/ranges.ts";
import { rangeBeforeWrapping, rangeOfAll } from "./range-rules.ts";
import type { Value, ValueBlock, ValueGraph } from "./values.ts";

/** How many values one look at a loop variable may follow. */
const SEARCH_BUDGET = 200;

/** For a phi at a loop's head: how far it can get from the value with which it entered. */
export type Drifts = ReadonlyMap<Value, Range>;

export interface LoopBounds {
  /** For a loop's head: the most times that it runs for one entry to the loop. */
  readonly rounds: ReadonlyMap<ValueBlock, bigint>;
  readonly drifts: Drifts;
}

/** Needs the values' ranges. */
export function boundLoops(graph: ValueGraph): LoopBounds {
  const rounds = new Map<ValueBlock, bigint>();
  const drifts = new Map<Value, Range>();
  for (const { blocks } of graph.functions.values())
    // Inner loops first: what they add in all is one round's worth for the loop outside.
    for (const head of blocks.toReversed()) {
      if (head.phis.length === 0 || head.isDead || !head.node.isLoopHead) continue;
      const changes = head.phis.map((phi) => phi.range && new Walk(phi, rounds).changePerRound());
      const bounds = head.phis.flatMap(
        (phi, at) =>
          roundsByCounter(phi, changes[at]) ?? roundsByWrapping(phi) ?? roundsByShifting(phi) ?? [],
      );
      if (bounds.length === 0) continue;
      rounds.set(head, bounds.reduce(least));
      head.phis.forEach((phi, at) => {
        if (changes[at])
          drifts.set(phi, afterRounds(exactly(0n), changes[at].amount, rounds.get(head)!));
      });
    }
  return { rounds, drifts };
}

/** A phi's inputs from before its loop, and from the ends of its rounds. */
export function splitInputs({ inputs, edges }: Value): { entering: Value[]; repeating: Value[] } {
  const entering: Value[] = [];
  const repeating: Value[] = [];
  edges!.forEach(({ from, to, isDead }, at) => {
    if (!isDead) (to.node.dominates(from.node) ? repeating : entering).push(inputs[at]);
  });
  return { entering, repeating };
}

interface Change {
  readonly amount: Range;
  /** Otherwise it holds only in the arithmetic of the variable's type. */
  readonly neverWraps: boolean;
}

/** Follows values back to a loop's phi, summing what is added on the way. */
class Walk {
  private budget = SEARCH_BUDGET;
  private neverWraps = true;
  private readonly known = new Map<Value, Range | undefined>();

  constructor(
    private readonly phi: Value,
    private readonly rounds: LoopBounds["rounds"],
  ) {}

  changePerRound(): Change | undefined {
    const amount = this.offsetOfAny(splitInputs(this.phi).repeating);
    return amount && { amount, neverWraps: this.neverWraps };
  }

  private offsetOfAny(values: Value[]): Range | undefined {
    const offsets = values.map((value) => this.offsetOf(value.root));
    if (offsets.length === 0 || offsets.includes(undefined)) return undefined;
    return (offsets as Range[]).reduce(union);
  }

  /** The range of `value - phi`. */
  private offsetOf(value: Value): Range | undefined {
    if (value === this.phi) return exactly(0n);
    if (this.known.has(value)) return this.known.get(value);
    if (this.budget-- <= 0 || !value.range) return undefined;
    this.known.set(value, undefined);
    const offset = value.kind === "phi" ? this.offsetOfPhi(value) : this.offsetOfResult(value);
    this.known.set(value, offset);
    return offset;
  }

  private offsetOfPhi(phi: Value): Range | undefined {
    const { entering, repeating } = splitInputs(phi);
    const head = phi.edges![0].to;
    if (!this.phi.edges![0].to.node.dominates(head.node)) return undefined;
    const offset = this.offsetOfAny(entering);
    if (!offset || repeating.length === 0) return offset;
    const rounds = this.rounds.get(head);
    if (rounds === undefined || phi.type.bits < this.phi.type.bits) return undefined;
    const inner = new Walk(phi, this.rounds);
    inner.budget = this.budget;
    const change = inner.changePerRound();
    this.budget = inner.budget;
    if (!change) return undefined;
    this.neverWraps &&= change.neverWraps;
    return afterRounds(offset, change.amount, rounds);
  }

  private offsetOfResult(value: Value): Range | undefined {
    const op = value.site?.step.op;
    if (op !== "add" && op !== "sub" && op !== "copy") return undefined;
    const exact = rangeBeforeWrapping(value);
    if (!exact) return undefined;
    if (!fits(exact, value.type)) {
      if (value.type.bits < this.phi.type.bits) return undefined;
      this.neverWraps = false;
    }
    const [a, b] = value.inputs;
    const offset = this.offsetOf(a.root);
    if (op === "copy") return offset;
    if (offset) return rangeOfBinary(op, offset, b.range!);
    const other = op === "add" ? this.offsetOf(b.root) : undefined;
    return other && rangeOfBinary(op, other, a.range!);
  }
}

function afterRounds(start: Range, amount: Range, rounds: bigint): Range {
  return {
    min: start.min + least(0n, amount.min * (rounds - 1n)),
    max: start.max + greatest(0n, amount.max * (rounds - 1n)),
  };
}

/** A variable that moves one way on every round runs out of range. */
function roundsByCounter({ range }: Value, change: Change | undefined): bigint | undefined {
  if (!range || !change?.neverWraps) return undefined;
  const stride = greatest(change.amount.min, -change.amount.max);
  return stride > 0n ? (range.max - range.min) / stride + 1n : undefined;
}

/** One that steps by 1 until it equals a constant gets there, even by wrapping round. */
function roundsByWrapping(phi: Value): bigint | undefined {
  const { entering, repeating } = splitInputs(phi);
  const start = rangeOfAll(entering);
  const next = repeating.at(0);
  if (!start || !next || repeating.some((value) => value !== next) || next.test !== "ne")
    return undefined;
  const end = next.inputs[1].range;
  const { site, inputs } = next.root;
  const op = site?.step.op;
  if (!end || end.min !== end.max || !fits(end, phi.type) || (op !== "add" && op !== "sub"))
    return undefined;
  if (inputs[0].root !== phi || inputs[1].range?.min !== 1n || inputs[1].range.max !== 1n)
    return undefined;
  const all = 1n << BigInt(phi.type.bits);
  if (contains(start, end)) return all;
  return BigInt.asUintN(phi.type.bits, op === "add" ? end.min - start.min : start.max - end.min);
}

/** One that is at least halved on every round, and tested against 0, runs out of bits. */
function roundsByShifting(phi: Value): bigint | undefined {
  const { repeating } = splitInputs(phi);
  if (!phi.range || phi.range.min < 0n || repeating.length !== 1) return undefined;
  const { site, inputs, type } = repeating[0].root;
  const by = inputs.at(1)?.range?.min;
  if (!site || by === undefined || inputs[0].root !== phi || !fits(phi.range, type))
    return undefined;
  const { op } = site.step;
  const bits = op === "shr" ? by : op === "div" && by > 0n ? BigInt(bitLength(by) - 1) : 0n;
  const isTested = [inputs[0], repeating[0]].some(({ range }) => range && range.min > 0n);
  if (bits < 1n || !isTested) return undefined;
  return (BigInt(bitLength(phi.range.max)) + bits - 1n) / bits + 1n;
}

/** The range to which its drift keeps a phi, given the ranges that it may enter with. */
export function limitOf(phi: Value, drifts: Drifts): Range | undefined {
  const drift = drifts.get(phi);
  const start = drift && rangeOfAll(splitInputs(phi).entering);
  const limit = start && rangeOfBinary("add", start, drift);
  return limit && fits(limit, phi.type) ? limit : undefined;
}
