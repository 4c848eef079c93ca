// The nibbles of RAM, and who has been given each.

import type { RamAddress } from "../../../chip/debug-info.ts";
import { PAGE_SPAN, RAM_START } from "../../../chip/parts.ts";
import type { RamObject } from "../../machine/machine.ts";
import { PointSet } from "./intervals.ts";
import type { Lifetime } from "./lifetimes.ts";

interface Tenancy {
  side: Lifetime["side"];
  count: number;
  live: PointSet;
  writes: PointSet;
}

export class Nibbles {
  readonly addresses = new Map<RamObject, RamAddress>();
  private readonly tenancies: (Tenancy | undefined)[] = [];

  constructor(private readonly points: number) {}

  tenants(): Map<RamAddress, number> {
    const counts = new Map<RamAddress, number>();
    this.tenancies.forEach((tenancy, address) => counts.set(address, tenancy!.count));
    return counts;
  }

  /** Places all of `group` on one page, or none of it. */
  placeOnPage(group: readonly Lifetime[], page: number): boolean {
    const starts: RamAddress[] = [];
    const collides = (start: RamAddress, size: number): boolean =>
      starts.some((other, at) => start < other + group[at].object.size && other < start + size);
    for (const lifetime of group) {
      const start = this.bestStart(lifetime, page, collides);
      if (start === undefined) return false;
      starts.push(start);
    }
    group.forEach((lifetime, at) => this.take(lifetime, starts[at]));
    return true;
  }

  fits(lifetime: Lifetime, start: RamAddress): boolean {
    const { object, side, live, writes } = lifetime;
    for (let address = start; address < start + object.size; address++) {
      const tenancy = this.tenancies[address];
      if (!tenancy) continue;
      if (side === "always" || tenancy.side !== side) return false;
      if (tenancy.live.meets(writes) || tenancy.writes.meets(live)) return false;
    }
    return true;
  }

  take({ object, side, live, writes }: Lifetime, start: RamAddress): void {
    this.addresses.set(object, start);
    const points = side === "always" ? 0 : this.points;
    for (let address = start; address < start + object.size; address++) {
      const tenancy = (this.tenancies[address] ??= {
        side,
        count: 0,
        live: new PointSet(points),
        writes: new PointSet(points),
      });
      tenancy.count++;
      if (side === "always") continue;
      tenancy.live.add(live);
      tenancy.writes.add(writes);
    }
  }

  /**
   * The start that takes the fewest fresh nibbles. Objects that must be aligned fill a page from
   * the top and the rest from the bottom, so that what is free stays in one piece.
   */
  private bestStart(
    lifetime: Lifetime,
    page: number,
    collides: (start: RamAddress, size: number) => boolean,
  ): RamAddress | undefined {
    const { size, starts, fixedAt } = lifetime.object;
    const base = page * PAGE_SPAN;
    const operands = fixedAt === undefined ? (starts?.toReversed() ?? OPERANDS) : [fixedAt - base];
    let best: RamAddress | undefined;
    let fewest = Infinity;
    for (const operand of operands) {
      if (operand < RAM_START || operand + size > PAGE_SPAN) continue;
      const start = base + operand;
      let fresh = 0;
      for (let at = 0; at < size; at++) if (!this.tenancies[start + at]) fresh++;
      if (fresh >= fewest || !this.fits(lifetime, start) || collides(start, size)) continue;
      if (fresh === 0) return start;
      best = start;
      fewest = fresh;
    }
    return best;
  }
}

const OPERANDS = Array.from({ length: PAGE_SPAN - RAM_START }, (_, at) => RAM_START + at);
