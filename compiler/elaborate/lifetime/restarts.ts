// A background call that is made again restarts. If one event can make it twice, the first call is
// lost before it has done anything, which is a mistake. A forward analysis finds that: it follows
// the set of calls that have been started since the last wait.

import type { Span } from "../../../lang/source.ts";
import type { Block, IrFunction } from "../../ir/ir.ts";
import { successorsOf } from "../../ir/visit.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { LifetimeEvent } from "../state/events.ts";
import { type Flow, functionRunBy } from "./flow.ts";

/** Stands for whatever had been started when the function was entered. */
const AT_ENTRY = 1n;

interface Summary {
  /** The calls that it can start before it has waited. */
  startsAtOnce: bigint;
  /** The calls that it may have started since the last wait, when it returns. */
  returned: bigint;
}

export function warnOfLostCalls(flow: Flow): void {
  const { walk } = flow;
  const calls = [...walk.coroutines].flatMap(([call, { mustFinish }]) =>
    call.call && mustFinish && call.canWait.seen ? [call] : [],
  );
  if (calls.length === 0) return;
  const bits = new Map(calls.map((call, at) => [call, 2n << BigInt(at)]));
  const summaries = new Map<IrFunction, Summary>();
  const lost = new Map<Coroutine, Span>();
  for (const fn of flow.functions)
    summaries.set(
      fn,
      summarise(flow, fn, bits, summaries, (twice, span) => {
        for (const [call, bit] of bits) if (twice & bit && !lost.has(call)) lost.set(call, span);
      }),
    );
  for (const [{ name, call }, span] of lost) {
    const { calledAt, isOnChosenObject, isCheckedAtRunTime } = call!;
    // Only the run can tell whether it is the same object twice, as in `enemies[i].move()`.
    if (isOnChosenObject) {
      walk.needsAnother ||= !isCheckedAtRunTime;
      call!.isCheckedAtRunTime = true;
      continue;
    }
    const isElsewhere =
      !span.file.isLibrary &&
      (span.file !== calledAt.file || span.start > calledAt.end || span.end < calledAt.start);
    walk.diagnostics.warn(
      "restarted-call",
      calledAt,
      `this can be reached again before anything has waited, which restarts \`${name.split(".").at(-1)}\` and loses the call before`,
      "Write `await` before it, or make each call from a line of its own or from a short constant loop.",
      isElsewhere ? [{ message: "It is reached again from here.", span }] : undefined,
    );
  }
}

function summarise(
  flow: Flow,
  fn: IrFunction,
  bits: ReadonlyMap<Coroutine, bigint>,
  summaries: ReadonlyMap<IrFunction, Summary>,
  report: (twice: bigint, span: Span) => void,
): Summary {
  const summary: Summary = { startsAtOnce: 0n, returned: 0n };
  const step = (started: bigint, event: LifetimeEvent): bigint => {
    // A handler or task that the scheduler starts is an event of its own.
    if (event.kind !== "call" && !(event.kind === "start" && event.coroutine.call)) return started;
    const callee = summaries.get(functionRunBy(flow.walk, event)!)!;
    const own = event.kind === "start" ? (bits.get(event.coroutine) ?? 0n) : 0n;
    const starts = own | callee.startsAtOnce;
    if (started & starts) report(started & starts, event.span);
    if (started & AT_ENTRY) summary.startsAtOnce |= starts;
    if (event.kind === "start") return started | starts;
    return (callee.returned & AT_ENTRY ? started : 0n) | (callee.returned & ~AT_ENTRY);
  };
  const startedAt = new Map<Block, bigint>([[fn.blocks[0], AT_ENTRY]]);
  const positions = new Map(fn.blocks.map((block, at) => [block, at]));
  const { firstRounds } = flow.walk.builders.get(fn)!;
  const pending = new Set(fn.blocks);
  for (const block of pending) {
    pending.delete(block);
    const started = flow.eventsOf(fn, block).reduce(step, startedAt.get(block) ?? 0n);
    const { terminator } = block;
    if (terminator.op === "return") summary.returned |= started;
    if (terminator.op === "suspend") continue;
    for (const successor of successorsOf(terminator)) {
      const entersLoop = positions.get(block)! < positions.get(successor)!;
      const next = (entersLoop && firstRounds.get(successor)) || successor;
      const before = startedAt.get(next) ?? 0n;
      startedAt.set(next, before | started);
      if ((before | started) !== before) pending.add(next);
    }
  }
  return summary;
}
