// Reorders a block's independent statements so that each finds in A what the last one left there.

import {
  A,
  C,
  CHNM,
  EFFECTS,
  registersRead,
  registersWritten,
  successorsOf,
  Z,
} from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineInstruction,
  MachineOperand,
  RamObject,
} from "../../machine/machine.ts";
import { formOf, is, Keys, touches, writes } from "./instructions.ts";
import type { Demand, Liveness } from "./liveness.ts";
import type { Loops } from "./loops.ts";
import { NO_SLOT, type Slots } from "./slots.ts";

/** How far a statement may move. */
const WINDOW = 16;
const LONGEST_RUN = 3;
/** In a longer block the finer grain is not worth its time. */
const MOST_LINKS = 400;

/** A slot, an object that has none, or whatever the interrupt routine and the pins can see. */
type Resource = number | RamObject | "outside";

/** Whether statements are whole carry chains, or single links, between which others may go. */
export type Grain = "chains" | "links";

/** Instructions that hand A or a flag on to each other, and take none from outside. */
interface Statement {
  readonly instructions: readonly MachineInstruction[];
  readonly reads: Set<Resource>;
  readonly writes: Set<Resource>;
  /** It stays where it is, and nothing passes it. */
  isFixed: boolean;
  /** It writes a register of the chip. Work may be put off until after it, but never brought before. */
  isOutput?: boolean;
  /** By operand: the instructions saved if A holds that beforehand. */
  readonly wants: Map<string, number>;
  /** By operand: how often A holds that afterwards. Absent if it leaves A alone. */
  gives?: Map<string, number>;
}

/** Gives whether anything changed. */
export function schedule(slots: Slots, liveness: Liveness, loops: Loops, grain: Grain): boolean {
  let hasChanged = false;
  const keys = new Keys();
  const statements = new Map(
    loops.order.map((block) => [block, statementsOf(block, liveness, slots, keys, grain)]),
  );
  const edge = (
    ways: readonly MachineBlock[],
    pick: (list: Statement[]) => Map<string, number> | undefined,
    share: (way: MachineBlock) => number,
  ): Map<string, number> => {
    const sum = new Map<string, number>();
    for (const way of ways.length > WINDOW ? [] : ways)
      for (const [key, gain] of pick(statements.get(way) ?? []) ?? [])
        sum.set(key, (sum.get(key) ?? 0) + gain * share(way));
    return sum;
  };
  for (const block of loops.order.toSorted((a, b) => b.weight - a.weight)) {
    const own = statements.get(block)!;
    if (own.length < 2 || (grain === "links" && own.length > MOST_LINKS)) continue;
    const weight = block.weight || 1;
    const gives = edge(
      loops.predecessors.get(block)!.filter((from) => from !== block),
      (list) => list.findLast((statement) => statement.gives)?.gives,
      (from) => loops.edgeWeight(from, block) / weight,
    );
    const wants = edge(
      successorsOf(block).filter((next) => next !== block),
      (list) => list.find((statement) => statement.gives)?.wants,
      (next) => loops.edgeWeight(block, next) / weight,
    );
    const order = [boundary(new Map(), gives), ...own, boundary(wants, new Map())];
    const isLoop = successorsOf(block).includes(block) && order.length <= 2 * WINDOW;
    for (let from = 0; from < order.length - 2; from += WINDOW) {
      const stretch = order.slice(from, from + 2 * WINDOW);
      order.splice(from, stretch.length, ...improved(stretch, isLoop && from === 0));
    }
    statements.set(block, order.slice(1, -1));
    block.instructions = order.flatMap((statement) => statement.instructions);
    hasChanged ||= own.some((statement, at) => statement !== order[at + 1]);
  }
  return hasChanged;
}

function boundary(wants: Map<string, number>, gives: Map<string, number>): Statement {
  return { instructions: [], reads: new Set(), writes: new Set(), isFixed: true, wants, gives };
}

function statementsOf(
  block: MachineBlock,
  liveness: Liveness,
  slots: Slots,
  keys: Keys,
  grain: Grain,
): Statement[] {
  const { instructions } = block;
  const demands = liveness.demands(block);
  const holdsOn = ({ a, c, z }: Demand): boolean => (a | z | (grain === "chains" ? c : 0)) !== 0;
  const statements: Statement[] = [];
  for (let from = 0, to = 0; to < instructions.length; to++) {
    if (holdsOn(demands[to]) && to < instructions.length - 1) continue;
    const statement = describe(
      instructions.slice(from, to + 1),
      demands.slice(from, to + 1),
      slots,
      keys,
    );
    statement.isFixed ||= holdsOn(demands[to]);
    for (const instruction of grain === "links" ? statement.instructions : [])
      if (touches(instruction, C)) statement[writes(instruction, C) ? "writes" : "reads"].add(C);
    statements.push(statement);
    from = to + 1;
  }
  if (statements.length > 0)
    statements[0].isFixed ||= [A, C, Z].some((register) => liveness.isLiveAtEntry(block, register));
  return statements;
}

function describe(
  instructions: MachineInstruction[],
  demands: Demand[],
  slots: Slots,
  keys: Keys,
): Statement {
  const statement: Statement = {
    instructions,
    reads: new Set(),
    writes: new Set(),
    isFixed: false,
    wants: new Map(),
  };
  const keyOf = (operand: MachineOperand | undefined): string | undefined =>
    operand?.kind === "ram" && slots.of(operand) === NO_SLOT ? undefined : keys.ofOperand(operand);
  instructions.forEach((instruction, at) => {
    const { mnemonic, operand, through } = instruction;
    noteAccesses(statement, instruction, slots);
    const isTransfer = mnemonic === "MVTA" || mnemonic === "MVAT";
    statement.isOutput ||= mnemonic === "MVAT" && !through;
    statement.isFixed ||= !EFFECTS[mnemonic].isPure && !isTransfer;
    if (!statement.gives && formOf(instruction) === "load")
      for (const use of [at, at + 1]) {
        const form = formOf(instructions[use]);
        const key = form && keyOf(instructions[use].operand);
        // If this is the value's last use, its store may go as well.
        if (key) statement.wants.set(key, Number(form !== "sub") + Number(demands[use].m === 0));
      }
    if (writes(instruction, A)) statement.gives = new Map();
    const key = keyOf(operand);
    if (key && (formOf(instruction) === "load" || is(instruction, "MVAM")))
      statement.gives?.set(key, 1);
    else if (key && EFFECTS[mnemonic].writesOperand) statement.gives?.delete(key);
  });
  return statement;
}

function noteAccesses(statement: Statement, instruction: MachineInstruction, slots: Slots): void {
  const { mnemonic, operand, through } = instruction;
  const [read, written] = [registersRead(instruction), registersWritten(instruction)];
  for (let slot = CHNM; (read | written) >> slot !== 0; slot++) {
    if ((read >> slot) & 1) statement.reads.add(slot);
    if ((written >> slot) & 1) statement.writes.add(slot);
  }
  const slot = slots.of(operand);
  const object = operand?.kind === "ram" ? operand.nibble.object : through;
  const access = EFFECTS[mnemonic].writesOperand || mnemonic === "MVAT" ? "writes" : "reads";
  if (slot !== NO_SLOT) statement[access].add(slot);
  else if (object && !object.shared) statement[access].add(object);
  else if (object || operand?.kind === "register") statement.writes.add("outside");
}

/** Whether `a`, which comes first, may change places with `b`. */
function mayPass(a: Statement, b: Statement): boolean {
  if (a.isFixed || b.isFixed || a.isOutput) return false;
  for (const slot of a.writes) if (b.reads.has(slot) || b.writes.has(slot)) return false;
  for (const slot of a.reads) if (b.writes.has(slot)) return false;
  return true;
}

function gainOf(giver: Statement | undefined, taker: Statement): number {
  let best = 0;
  for (const [key, gain] of taker.wants)
    best = Math.max(best, gain * (giver?.gives!.get(key) ?? 0));
  return best;
}

function scoreOf(order: readonly Statement[], isLoop: boolean): number {
  let score = 0;
  let giver: Statement | undefined;
  for (const statement of order) {
    if (!statement.gives) continue;
    score += gainOf(giver, statement);
    giver = statement;
  }
  const inner = isLoop ? order.slice(1, -1).filter((statement) => statement.gives) : [];
  return inner.length > 0 ? score + Math.min(1, gainOf(inner.at(-1), inner[0])) : score;
}

/** Moves short runs of statements while that helps. The first and last stay. */
function improved(start: Statement[], isLoop: boolean): Statement[] {
  let order = start;
  let score = scoreOf(order, isLoop);
  for (let from = 1, quiet = 0; quiet < order.length; from = (from % (order.length - 2)) + 1) {
    quiet++;
    for (const candidate of moves(order, from, isLoop)) {
      const candidateScore = scoreOf(candidate, isLoop);
      if (candidateScore <= score + 1e-6) continue;
      [order, score, quiet] = [candidate, candidateScore, 0];
      break;
    }
  }
  return order;
}

/** The orders with a run that starts at `from` put somewhere where it gains a neighbour. */
function* moves(
  order: readonly Statement[],
  from: number,
  isLoop: boolean,
): Generator<Statement[]> {
  for (let end = from + 1; end <= from + LONGEST_RUN && end < order.length; end++) {
    const run = order.slice(from, end);
    if (run.at(-1)!.isFixed) return;
    const rest = order.toSpliced(from, run.length);
    for (const step of [-1, 1])
      for (let to = from + step; to > 0 && to < rest.length; to += step) {
        const passed = rest[step < 0 ? to : to - 1];
        if (!run.every((own) => (step < 0 ? mayPass(passed, own) : mayPass(own, passed)))) break;
        const [before, after] = [rest[to - 1], rest[to]];
        const mayGain =
          isLoop ||
          Math.abs(to - from) === 1 ||
          !before.gives ||
          !after.gives ||
          gainOf(before, run[0]) > 0 ||
          (run.at(-1)!.gives && gainOf(run.at(-1), after) > 0);
        if (mayGain) yield rest.toSpliced(to, 0, ...run);
      }
  }
}
