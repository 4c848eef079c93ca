// Gives every RAM object an address. It tries for the best code first, then for the least room.

import { RAM_PAGES } from "../../../chip/parts.ts";
import type { RamObject } from "../../machine/machine.ts";
import type { Code } from "../code.ts";
import { findCopyPartners } from "./copies.ts";
import { buildFlow, type Flow } from "./flow.ts";
import {
  chooseHomes,
  costOfPages,
  regretOf,
  formGroups,
  type Group,
  measureAffinities,
  pagesByAffinity,
} from "./groups.ts";
import { type RamLayout, pageOf } from "./layout.ts";
import { findLifetimes, type Lifetime } from "./lifetimes.ts";
import { Nibbles } from "./nibbles.ts";

/** To say by how much a program is too large, it is laid out on up to this many imagined pages. */
const MOST_IMAGINED_PAGES = 64;

const REFINING_ROUNDS = 4;
/** A larger program keeps its first layout, so that it links quickly. */
const MOST_POINTS_TO_REFINE = 20_000;

export interface RamAllocation {
  layout: RamLayout;
  fits: boolean;
  /** Nibbles needed, with overlays. */
  used: number;
}

type Order = (a: Group, b: Group) => number;

const isAligned = (group: Group): number => Number(group.members[0].object.starts !== undefined);
const isFixed = (group: Group): number => Number(group.fixedPage !== undefined);
const firstPoint = (group: Group): number => group.members[0].live[0] ?? 0;
const warmth = (group: Group): number => Math.round(Math.log2(1 + group.members[0].heat) / 2);

const largestFirst: Order = (a, b) =>
  isFixed(b) - isFixed(a) || b.size - a.size || isAligned(b) - isAligned(a);
const longestFirst: Order = (a, b) =>
  largestFirst(a, b) || b.members[0].length - a.members[0].length;
const hottestFirst: Order = (a, b) =>
  largestFirst(a, b) || b.load - a.load || warmth(b) - warmth(a) || firstPoint(a) - firstPoint(b);
const alignedFirst: Order = (a, b) =>
  isFixed(b) - isFixed(a) ||
  isAligned(b) - isAligned(a) ||
  largestFirst(a, b) ||
  b.load - a.load ||
  firstPoint(a) - firstPoint(b);

const firstPages = (count: number): number[] => Array.from({ length: count }, (_, page) => page);

export function allocateRam(code: Code): RamAllocation {
  const flow = buildFlow(code);
  const hasWatched = [...flow.accesses.keys()].some((object) => object.watched);
  const forDebugger = hasWatched ? new Allocator(flow, true).fit() : undefined;
  if (forDebugger) return forDebugger;
  const allocator = new Allocator(flow, false);
  return allocator.fit() ?? allocator.overflow();
}

class Allocator {
  private readonly lifetimes: Map<RamObject, Lifetime>;
  private readonly groups: Group[];
  private readonly partners: Map<RamObject, RamObject[]>;
  /** The groups of one nibble that may lie anywhere. */
  private readonly loose = new Map<RamObject, Group>();

  constructor(
    private readonly flow: Flow,
    keepWatched: boolean,
  ) {
    const lifetimes = findLifetimes(flow, keepWatched);
    this.lifetimes = new Map(lifetimes.map((lifetime) => [lifetime.object, lifetime]));
    this.groups = formGroups(lifetimes, flow.points.length);
    this.partners = findCopyPartners(flow);
    for (const group of this.groups)
      if (group.size === 1 && !isAligned(group) && !isFixed(group))
        this.loose.set(group.members[0].object, group);
  }

  fit(): RamAllocation | undefined {
    const onePage = [this.groups.find(isFixed)?.fixedPage ?? 0];
    const allPages = firstPages(RAM_PAGES);
    return (
      this.attempt(longestFirst, () => onePage) ??
      this.byAffinity() ??
      this.attempt(longestFirst, () => allPages) ??
      this.attempt(alignedFirst, () => allPages)
    );
  }

  overflow(): RamAllocation {
    const pages = firstPages(MOST_IMAGINED_PAGES);
    const nibbles = new Nibbles(this.flow.points.length);
    let beyond = 0;
    for (const group of this.groups.toSorted(longestFirst))
      if (beyond > 0 || !pages.some((page) => nibbles.placeOnPage(group.members, page)))
        beyond += group.load;
    const { layout, used } = this.result(nibbles);
    return { layout, fits: false, used: used + beyond };
  }

  private byAffinity(): RamAllocation | undefined {
    measureAffinities(this.groups, this.flow);
    chooseHomes(this.groups, this.flow.points.length);
    let best = this.attempt(hottestFirst, (group) => pagesByAffinity(group, true));
    if (!best || this.flow.points.length > MOST_POINTS_TO_REFINE) return best;

    // Each round starts from the last, and lets those with the most to lose choose their page first.
    let lowest = costOfPages(this.groups);
    for (let round = 0; round < REFINING_ROUNDS; round++) {
      const regrets = new Map(this.groups.map((group) => [group, regretOf(group)]));
      for (const group of this.groups) group.home = group.page!;
      const next = this.attempt(
        (a, b) =>
          isFixed(b) - isFixed(a) ||
          isAligned(b) - isAligned(a) ||
          b.size - a.size ||
          regrets.get(b)! - regrets.get(a)!,
        (group) => pagesByAffinity(group, false),
      );
      if (!next) break;
      const cost = costOfPages(this.groups);
      if (cost < lowest) [best, lowest] = [next, cost];
    }
    return best;
  }

  private attempt(order: Order, pagesFor: (group: Group) => number[]): RamAllocation | undefined {
    const nibbles = new Nibbles(this.flow.points.length);
    for (const group of this.groups) group.page = undefined;
    for (const group of this.groups.toSorted(order)) {
      if (group.page !== undefined) continue;
      const pages = group.fixedPage === undefined ? pagesFor(group) : [group.fixedPage];
      group.page = pages.find((page) => nibbles.placeOnPage(group.members, page));
      if (group.page === undefined) return undefined;
      this.coalesce(group.members[0].object, nibbles, pagesFor);
    }
    return this.result(nibbles);
  }

  /** Gives the same nibble to whatever it is copied to or from, where that is free. */
  private coalesce(
    placed: RamObject,
    nibbles: Nibbles,
    pagesFor: (group: Group) => number[],
  ): void {
    const address = nibbles.addresses.get(placed)!;
    const page = pageOf(address);
    const pending = [placed];
    for (let object; (object = pending.pop());)
      for (const partner of this.partners.get(object) ?? []) {
        const group = this.loose.get(partner);
        if (!group || group.page !== undefined) continue;
        if (!nibbles.fits(group.members[0], address) || pagesFor(group)[0] !== page) continue;
        nibbles.take(group.members[0], address);
        group.page = page;
        pending.push(partner);
      }
  }

  private result(nibbles: Nibbles): RamAllocation {
    const tenants = nibbles.tenants();
    const { lifetimes, flow } = this;
    const layout = {
      addresses: nibbles.addresses,
      lifetimes,
      points: flow.points,
      tenants,
      merged: new Map(),
    };
    return { layout, fits: true, used: tenants.size };
  }
}
