// Where one nibble holds a value that may still be read, across calls.
//
// The walk goes backwards from each read and stops at each certain write, so it costs only as much
// as the lifetime is long. It first climbs from callees to their callers, and only then descends
// into calls, never to climb again: a value that one caller keeps across a call does not leak into
// the callee's other callers.

import type { Access, Flow, Routine, Run } from "./flow.ts";
import type { IntervalBuilder } from "./intervals.ts";

export class Liveness {
  /** Each table holds the number of the last walk for which its fact was true. */
  private walk = 0;
  private readonly killed: Int32Array;
  private readonly liveAtEnd: Int32Array;
  private readonly liveAtStart: Int32Array;
  private readonly searched: Int32Array;
  private readonly mayKill: Int32Array;
  private readonly liveOnReturn: Int32Array;
  private readonly passesKnown: Int32Array;
  private readonly passes: Uint8Array;
  private readonly lastKill: Int32Array;

  private live!: IntervalBuilder;
  private killers: Routine[] = [];
  private readonly pending: Run[] = [];
  private readonly descents: Routine[] = [];

  constructor({ runCount, routines }: Flow) {
    this.killed = new Int32Array(runCount);
    this.lastKill = new Int32Array(runCount);
    this.liveAtEnd = new Int32Array(runCount);
    this.liveAtStart = new Int32Array(runCount);
    this.searched = new Int32Array(runCount);
    this.mayKill = new Int32Array(routines.length);
    this.liveOnReturn = new Int32Array(routines.length);
    this.passesKnown = new Int32Array(routines.length);
    this.passes = new Uint8Array(routines.length);
  }

  /**
   * Adds the points after which the nibble is live. Returns whether it is live on entry to the
   * interrupt routine, and so from one interrupt to the next.
   */
  trace(accesses: readonly Access[], live: IntervalBuilder): boolean {
    const walk = ++this.walk;
    this.live = live;
    this.killers = [];
    for (const { point, run, reads, kills } of accesses) {
      if (reads) this.liveUpTo(run, point);
      if (!kills) continue;
      this.killed[run.index] = walk;
      this.lastKill[run.index] = point;
      this.killers.push(run.routine);
    }

    let outlastsInterrupt = false;
    for (let run; (run = this.pending.pop());) {
      const { routine } = run;
      if (run !== routine.runs[0]) this.leaveBackwards(run);
      else if (routine.fn.kind === "interrupt") outlastsInterrupt = true;
      else for (const call of routine.calls) this.liveThroughEnd(call);
    }
    for (let routine; (routine = this.descents.pop());) {
      if (this.treeMayKill(routine)) {
        for (const run of routine.returns) this.liveThroughEnd(run);
        for (let run; (run = this.pending.pop());) this.leaveBackwards(run);
      } else {
        live.add(routine.start, routine.end);
        for (const callee of routine.callees) this.descendInto(callee);
      }
    }
    return outlastsInterrupt;
  }

  private liveUpTo(run: Run, point: number): void {
    if (this.killed[run.index] === this.walk) return this.live.add(this.lastKill[run.index], point);
    this.live.add(run.start, point);
    if (this.liveAtStart[run.index] === this.walk) return;
    this.liveAtStart[run.index] = this.walk;
    this.pending.push(run);
  }

  private liveThroughEnd(run: Run): void {
    if (this.liveAtEnd[run.index] === this.walk) return;
    this.liveAtEnd[run.index] = this.walk;
    this.liveUpTo(run, run.end);
  }

  private leaveBackwards(run: Run): void {
    for (const before of run.predecessors) {
      if (before.callee) this.descendInto(before.callee);
      if (this.survivesCall(before)) this.liveThroughEnd(before);
    }
  }

  private descendInto(routine: Routine): void {
    if (this.liveOnReturn[routine.index] === this.walk) return;
    this.liveOnReturn[routine.index] = this.walk;
    this.descents.push(routine);
  }

  /** Whether the value can be the same after the call, if any, that ends this run. */
  private survivesCall({ callee, callMayBeSkipped }: Run): boolean {
    if (!callee || callMayBeSkipped || !this.treeMayKill(callee)) return true;
    if (this.passesKnown[callee.index] !== this.walk) {
      this.passes[callee.index] = Number(this.hasPathWithoutKill(callee));
      this.passesKnown[callee.index] = this.walk;
    }
    return this.passes[callee.index] === 1;
  }

  private hasPathWithoutKill(routine: Routine): boolean {
    const pending = [...routine.returns];
    for (let run; (run = pending.pop());) {
      if (this.killed[run.index] === this.walk || this.searched[run.index] === this.walk) continue;
      this.searched[run.index] = this.walk;
      if (!this.survivesCall(run)) continue;
      if (run === routine.runs[0]) return true;
      for (const before of run.predecessors) pending.push(before);
    }
    return false;
  }

  /** Most nibbles never meet a call, so the callers of the killers are marked only on demand. */
  private treeMayKill(routine: Routine): boolean {
    for (let killer; (killer = this.killers.pop());) {
      if (this.mayKill[killer.index] === this.walk) continue;
      this.mayKill[killer.index] = this.walk;
      for (const caller of killer.callers) this.killers.push(caller);
    }
    return this.mayKill[routine.index] === this.walk;
  }
}
