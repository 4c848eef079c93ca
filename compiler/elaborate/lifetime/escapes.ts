// The escape check. Code that runs again puts its new object, array or variable where the old one
// was. That is JavaScript's behaviour exactly if nothing that refers to the old one is used again.

import type { Span } from "../../../lang/source.ts";
import { append } from "../../lists-by-key.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Holder, LifetimeEvent, Storage } from "../state/events.ts";
import type { Walk } from "../state/walk.ts";
import type { Entity } from "../values/entities.ts";
import { isEntity, possibilitiesOf, type Value } from "../values/value.ts";
import { type Flow, forEachEvent } from "./flow.ts";
import { Liveness } from "./liveness.ts";
import { isEverChanged, References, type Referrer } from "./references.ts";
import { repeatedStorage } from "./repeats.ts";

export interface Escape {
  /** The making or copying that could be noticed. */
  readonly event: Extract<LifetimeEvent, { kind: "make" | "copy" }>;
  /** What still refers to the old storage, or to the source of the copy. */
  readonly holders: readonly Holder[];
  /** Where each holder is used, for the message. */
  readonly uses: ReadonlyMap<Holder, Span>;
}

interface Holdings {
  readonly holders: Map<Referrer, Holder[]>;
  /** The task that alone writes each holder, if there is one. */
  readonly writers: Map<Holder, Coroutine | undefined>;
  readonly uses: Map<Holder, Span>;
  readonly copies: Extract<LifetimeEvent, { kind: "copy" }>[];
}

function holdingsOf(flow: Flow): Holdings {
  const found: Holdings = { holders: new Map(), writers: new Map(), uses: new Map(), copies: [] };
  forEachEvent(flow, (event) => {
    if (event.kind === "copy") found.copies.push(event);
    if (event.kind === "use") found.uses.set(event.holder, event.span);
    if (event.kind !== "hold") return;
    const { holder, held, coroutine } = event;
    append(found.holders, held, holder);
    const isSame = !found.writers.has(holder) || found.writers.get(holder) === coroutine;
    found.writers.set(holder, isSame ? coroutine : undefined);
  });
  return found;
}

export function findEscapes(flow: Flow): Escape[] {
  const { walk } = flow;
  const repeated = repeatedStorage(flow);
  const { holders, writers, uses, copies } = holdingsOf(flow);
  if (repeated.size === 0 && copies.length === 0) return [];
  const references = new References(walk, holders.keys(), repeated);
  const sources = copies.flatMap(({ source }) => possibilitiesOf(source).filter(isEntity));
  const holdersOf = new Map(
    [...references.hazards, ...sources].map((subject): [Referrer, Holder[]] => [
      subject,
      references
        .referringTo(subject)
        .flatMap((node) => holders.get(node) ?? [])
        .filter((holder) => uses.has(holder)),
    ]),
  );
  const followed = new Set([...holdersOf.values()].flat());
  if (followed.size === 0 && copies.length === 0) return [];
  const liveness = new Liveness(
    flow,
    new Map([...followed].map((holder) => [holder, writers.get(holder)])),
  );
  const tasks = [...walk.coroutines.keys()].map((task) => [task, liveness.keptBy(task)] as const);
  const bitsReferringTo = (subject: Referrer): bigint => {
    const direct = (holdersOf.get(subject) ?? []).reduce(
      (all, holder) => all | liveness.bitOf(holder),
      0n,
    );
    return tasks.reduce(
      (all, [task, kept]) => (kept & direct ? all | liveness.bitOf(task) : all),
      direct,
    );
  };
  // Only a background call is named as such. For other tasks, their own variables say more.
  const holdersOfStale = (stale: bigint, subject: Referrer): Holder[] =>
    liveness
      .holdersIn(stale)
      .flatMap((holder) =>
        holder.kind === "coroutine" && !holder.call
          ? liveness.holdersIn(liveness.keptBy(holder) & bitsReferringTo(subject))
          : [holder],
      );
  const escapes: Escape[] = [];
  liveness.forEachEvent((event, live) => {
    if (event.kind === "make" && !event.isCancelled && references.hazards.has(event.storage)) {
      const stale = live & bitsReferringTo(event.storage);
      if (stale) escapes.push({ event, holders: holdersOfStale(stale, event.storage), uses });
    }
    if (event.kind !== "copy") return;
    const noticeable = possibilitiesOf(event.source)
      .filter(isEntity)
      .filter((source) => canTellApart(walk, source, event.target));
    const twins = live & noticeable.reduce((all, source) => all | bitsReferringTo(source), 0n);
    // A row is always within reach, through its array.
    if (twins || noticeable.some((source) => source.kind === "object" && source.row))
      escapes.push({ event, holders: liveness.holdersIn(twins), uses });
  });
  return escapes;
}

/** A copy is as good as a reference unless one of the two is changed, or they are compared. */
function canTellApart({ comparisons }: Walk, source: Entity, target: Storage): boolean {
  const storageOf = (value: Value): unknown =>
    (value.kind === "object" && value.row?.records) || value;
  const original = storageOf(source) as Storage;
  if (isEverChanged(original) || isEverChanged(target)) return true;
  const mayBe = (value: Value, wanted: Storage): boolean =>
    possibilitiesOf(value).some((option) => storageOf(option) === wanted);
  return comparisons.some(([a, b]) => mayBe(a, target) || mayBe(b, target));
}
