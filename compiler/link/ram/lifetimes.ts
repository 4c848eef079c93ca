// When each RAM object needs its nibbles. Two objects may share them unless one is written while
// the other is live.

import type { RamObject } from "../../machine/machine.ts";
import type { Access, Flow, Routine } from "./flow.ts";
import { IntervalBuilder, type Intervals, lengthOf } from "./intervals.ts";
import { Liveness } from "./liveness.ts";

export interface Lifetime {
  readonly object: RamObject;
  /** It shares only with others of its side, and with none if that is "always". */
  readonly side: "main" | "interrupt" | "always";
  /** The points after which it holds a value that matters. */
  readonly live: Intervals;
  readonly length: number;
  readonly writes: Intervals;
  /** The code of the functions that touch it. */
  readonly users: Intervals;
  /** How often its busiest access is guessed to run. */
  readonly heat: number;
}

/** With `keepWatched`, variables outlive their last use, for the debugger. */
export function findLifetimes(flow: Flow, keepWatched: boolean): Lifetime[] {
  const liveness = new Liveness(flow);
  return [...flow.accesses].map(([object, accesses]): Lifetime => {
    const writes = new IntervalBuilder();
    const users = new IntervalBuilder();
    let heat = 0;
    for (const access of accesses) {
      if (access.writes) writes.add(access.point, access.point + 1);
      users.add(access.run.routine.start, access.run.routine.end);
      heat = Math.max(heat, access.run.frequency);
    }

    const { inInterrupt } = accesses[0].run.routine;
    const isWatched = keepWatched && object.watched;
    const builder = new IntervalBuilder();
    const isPermanent =
      object.shared ||
      object.uninitialised ||
      object.fixedAt !== undefined ||
      inInterrupt !== accesses[accesses.length - 1].run.routine.inInterrupt ||
      (isWatched && object.source?.declaration?.owner === undefined) ||
      nibbleByNibble(object, accesses).some((nibble) => liveness.trace(nibble, builder));
    if (isPermanent) builder.add(0, flow.points.length);
    else if (isWatched) keepWhileInScope(object, accesses, builder);

    const live = builder.finish();
    const side = isPermanent ? "always" : inInterrupt ? "interrupt" : "main";
    const length = lengthOf(live);
    return { object, side, live, length, writes: writes.finish(), users: users.finish(), heat };
  });
}

/** An array that is set one nibble at a time is dead before that, but only nibble by nibble. */
function nibbleByNibble(object: RamObject, accesses: Access[]): Access[][] {
  if (object.size === 1) return [accesses];
  const offsets = new Set(accesses.filter(({ kills }) => kills).map(({ offset }) => offset));
  offsets.delete(undefined);
  if (offsets.size < object.size)
    return [accesses.filter(({ kills, offset }) => !kills || offset === undefined)];
  return [...offsets].map((wanted) =>
    accesses.filter(({ offset }) => offset === undefined || offset === wanted),
  );
}

/**
 * A local stays from its first access to the end of the function that declares it. Where that was
 * inlined, its end is not known, and the local stays to the end of the run that last touches it.
 */
function keepWhileInScope(object: RamObject, accesses: Access[], live: IntervalBuilder): void {
  const declared = object.source!.declaration!.span;
  const declares = ({ fn: { kind, span } }: Routine): boolean =>
    kind !== "reset" &&
    span.file === declared.file &&
    span.start <= declared.start &&
    declared.end <= span.end;

  let home: Routine | undefined;
  const called = new Set<Routine>();
  for (const { point, run } of accesses) {
    if (run.routine === home) continue;
    if (!declares(run.routine)) {
      live.add(point, run.end);
      continue;
    }
    home = run.routine;
    live.add(point, home.end);
    for (const { callee, end } of home.runs) if (callee && end > point) called.add(callee);
  }
  for (const routine of called) {
    live.add(routine.start, routine.end);
    for (const callee of routine.callees) called.add(callee);
  }
}
