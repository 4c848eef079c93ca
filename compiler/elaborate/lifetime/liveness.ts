// Which holders are live at each event: will be read again before they are given a new value.
//
// This is the usual backward analysis, with a bit for each holder and a summary for each function.
// A task that waits is itself a holder: it stands for the task's own variables, and restarting or
// stopping the task overwrites it.

import { postorder } from "../../graphs.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import { successorsOf } from "../../ir/visit.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Holder, LifetimeEvent } from "../state/events.ts";
import { type Flow, forEachEvent, functionRunBy } from "./flow.ts";

/** What is live where a function leaves. */
interface Exits {
  readonly returned: bigint;
  /** After the start or resumption of the task that the function is part of. */
  readonly suspended: bigint;
}

/** Live inside a function: `always`, and those of each exit's that are not overwritten first. */
interface Transfer extends Exits {
  readonly always: bigint;
}

interface Solution {
  readonly atEntry: bigint;
  /** At any of the points where the function, or one that it calls, goes on after a wait. */
  readonly atResumption: bigint;
}

type Visit = (event: LifetimeEvent, live: bigint) => void;

const NO_EXITS: Exits = { returned: 0n, suspended: 0n };

export class Liveness {
  private readonly bits = new Map<Holder, bigint>();
  private readonly summaries = new Map<IrFunction, Record<keyof Solution, Transfer>>();
  /** For each task, the holders that nothing else writes. */
  private readonly own = new Map<Coroutine, bigint>();
  /** For each task, the holders that mean nothing while it runs. */
  private readonly idle = new Map<Coroutine, bigint>();

  /** `writers` has the holders to follow, and the task that alone writes each, if there is one. */
  constructor(
    private readonly flow: Flow,
    writers: ReadonlyMap<Holder, Coroutine | undefined>,
  ) {
    const { walk } = flow;
    for (const holder of [...writers.keys(), ...walk.coroutines.keys()])
      this.bits.set(holder, 1n << BigInt(this.bits.size));
    for (const [holder, writer] of writers)
      if (writer) this.own.set(writer, (this.own.get(writer) ?? 0n) | this.bitOf(holder));
    for (const task of walk.coroutines.keys()) {
      const bits = this.bitOf(task) | (task.call ? this.bitOf(task.call.result) : 0n);
      for (let outer: Coroutine | undefined = task; outer; outer = outer.in(walk).joinedBy)
        this.idle.set(outer, (this.idle.get(outer) ?? 0n) | bits);
    }
    for (const fn of flow.functions) this.summarise(fn);
  }

  bitOf(holder: Holder): bigint {
    return this.bits.get(holder) ?? 0n;
  }

  holdersIn(bits: bigint): Holder[] {
    return [...this.bits].flatMap(([holder, bit]) => (bits & bit ? [holder] : []));
  }

  /** The task's own holders that it needs again after a wait. */
  keptBy(task: Coroutine): bigint {
    const summary = this.summaries.get(task.in(this.flow.walk).body.fn);
    return (summary?.atResumption.always ?? 0n) & (this.own.get(task) ?? 0n);
  }

  /** Calls `visit` with what is live just after each event, whoever calls its function. */
  forEachEvent(visit: Visit): void {
    const { walk, functions, interrupt } = this.flow;
    const contexts = new Map<IrFunction, Exits>();
    // The interrupt routine may come anywhere, and return to anywhere.
    const everywhere = interrupt ? this.summaries.get(interrupt)!.atEntry.always : 0n;
    if (interrupt)
      contexts.set(interrupt, { returned: everywhere | this.usedByMainProgram(), suspended: 0n });
    const onInterruptSide = new Set(interrupt ? this.reachedFrom(interrupt) : []);
    for (const fn of functions.toReversed()) {
      const exits = contexts.get(fn) ?? NO_EXITS;
      this.solve(fn, exits, (event, live) => {
        visit(event, onInterruptSide.has(fn) ? live : live | everywhere);
        const callee = functionRunBy(walk, event);
        if (!callee) return;
        const [old, more] = [
          contexts.get(callee) ?? NO_EXITS,
          this.exitsOfCallee(event, live, exits),
        ];
        contexts.set(callee, {
          returned: old.returned | more.returned,
          suspended: old.suspended | more.suspended,
        });
      });
    }
  }

  private reachedFrom(root: IrFunction): IrFunction[] {
    const { walk, eventsOf } = this.flow;
    return postorder([root], (fn) =>
      fn.blocks.flatMap((block) =>
        eventsOf(fn, block).flatMap((event) => functionRunBy(walk, event) ?? []),
      ),
    );
  }

  private usedByMainProgram(): bigint {
    const onInterruptSide = new Set(this.reachedFrom(this.flow.interrupt!));
    let used = 0n;
    forEachEvent(this.flow, (event, fn) => {
      if (event.kind === "use" && !onInterruptSide.has(fn)) used |= this.bitOf(event.holder);
    });
    return used;
  }

  private summarise(fn: IrFunction): void {
    const plain = this.solve(fn, NO_EXITS);
    const returning = this.solve(fn, { returned: -1n, suspended: 0n });
    const suspending = this.solve(fn, { returned: 0n, suspended: -1n });
    const transfer = (point: keyof Solution): Transfer => ({
      always: plain[point],
      returned: returning[point],
      suspended: suspending[point],
    });
    this.summaries.set(fn, {
      atEntry: transfer("atEntry"),
      atResumption: transfer("atResumption"),
    });
  }

  private exitsOfCallee(event: LifetimeEvent, live: bigint, { suspended }: Exits): Exits {
    if (event.kind !== "start" && event.kind !== "resume") return { returned: live, suspended };
    const outside = live & ~(this.idle.get(event.coroutine) ?? 0n);
    return { returned: outside, suspended: outside };
  }

  private solve(fn: IrFunction, exits: Exits, visit?: Visit): Solution {
    const liveIn = new Map<Block, bigint>();
    let atResumption = 0n;
    const run = (block: Block, each?: Visit): bigint => {
      const { terminator } = block;
      let live = terminator.op === "return" ? exits.returned : 0n;
      for (const next of successorsOf(terminator)) live |= liveIn.get(next) ?? 0n;
      if (terminator.op === "suspend")
        [atResumption, live] = [atResumption | live, live | exits.suspended];
      const events = this.flow.eventsOf(fn, block);
      for (let at = events.length - 1; at >= 0; at--) {
        const event = events[at];
        each?.(event, live);
        if (event.kind === "call")
          atResumption |= apply(
            this.summaries.get(event.callee)!.atResumption,
            this.exitsOfCallee(event, live, exits),
          );
        live = this.before(event, live, exits);
      }
      return live;
    };
    const order = fn.blocks.toReversed();
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const block of order) {
        const live = run(block);
        // Going backwards, only the head of a loop leads to blocks that have already been done.
        isChanged ||= live !== (liveIn.get(block) ?? 0n) && block.hint === "loop";
        liveIn.set(block, live);
      }
    }
    if (visit) for (const block of order) run(block, visit);
    return { atEntry: liveIn.get(fn.blocks[0])!, atResumption };
  }

  private before(event: LifetimeEvent, live: bigint, exits: Exits): bigint {
    switch (event.kind) {
      case "use":
        return live | this.bitOf(event.holder);
      case "hold":
        return event.replaces ? live & ~this.bitOf(event.holder) : live;
      case "stop":
        return live & ~this.bitOf(event.coroutine);
      case "call":
      case "start": {
        const { atEntry } = this.summaries.get(functionRunBy(this.flow.walk, event)!)!;
        return apply(atEntry, this.exitsOfCallee(event, live, exits));
      }
      case "resume": {
        const task = event.coroutine;
        const { atResumption } = this.summaries.get(functionRunBy(this.flow.walk, event)!)!;
        const notShared = (this.own.get(task) ?? 0n) | (this.idle.get(task) ?? 0n);
        return live | this.bitOf(task) | (atResumption.always & ~notShared);
      }
      default:
        return live;
    }
  }
}

function apply(transfer: Transfer, { returned, suspended }: Exits): bigint {
  return transfer.always | (transfer.returned & returned) | (transfer.suspended & suspended);
}
