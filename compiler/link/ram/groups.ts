// Which objects must share a page, and which would like to.

import { PAGE_NIBBLES, RAM_PAGES } from "../../../chip/parts.ts";
import { append } from "../../lists-by-key.ts";
import type { RamObject } from "../../machine/machine.ts";
import { objectOf } from "../code.ts";
import type { Flow, Routine } from "./flow.ts";
import { pageOf } from "./layout.ts";
import type { Lifetime } from "./lifetimes.ts";

/** Nibbles of each page that are kept for short-lived objects, while there is room to. */
const MOST_HEADROOM = 12;
/** An object that is live in more of the program than this is hardly ever overlaid. */
const LASTING_SHARE = 0.25;

/** Objects that must lie on one page; mostly just one. */
export interface Group {
  readonly members: Lifetime[];
  readonly size: number;
  /** The nibbles that it takes for good: none, if it is short-lived. */
  readonly load: number;
  readonly fixedPage?: number;
  /** The cost in MPG of lying on another page than each of these. */
  readonly affinities: Map<Group, number>;
  /** Where its cluster is meant to go. */
  home: number;
  /** Where it went. */
  page?: number;
}

export function formGroups(lifetimes: Lifetime[], points: number): Group[] {
  const byToken = new Map<object, Lifetime[]>();
  for (const lifetime of lifetimes) append(byToken, lifetime.object.samePage ?? lifetime, lifetime);
  const choices = ({ object }: Lifetime): number => object.starts?.length ?? PAGE_NIBBLES;
  return [...byToken.values()].map((members) => {
    members.sort((a, b) => choices(a) - choices(b) || b.object.size - a.object.size);
    const size = members.reduce((sum, { object }) => sum + object.size, 0);
    const { side, length, object } = members[0];
    const lasts = size > 1 || side !== "main" || length > points * LASTING_SHARE;
    const fixedPage = object.fixedAt === undefined ? undefined : pageOf(object.fixedAt);
    return { members, size, load: lasts ? size : 0, fixedPage, affinities: new Map(), home: 0 };
  });
}

/** Two groups attract each other whenever one is touched next after the other. */
export function measureAffinities(groups: Group[], flow: Flow): void {
  const groupOf = new Map<RamObject, Group>();
  for (const group of groups) for (const { object } of group.members) groupOf.set(object, group);
  const ends = new Map<Routine, { first?: Group; last?: Group }>();

  for (const routine of flow.routines.toReversed()) {
    let first: Group | undefined;
    let last: Group | undefined;
    let lastFrequency = 0;
    const touch = (group: Group | undefined, frequency: number): void => {
      if (!group) return;
      if (last && last !== group) {
        // An MPG costs a word however seldom it runs, so frequency counts for less than in full.
        const cost = 1 + Math.sqrt(Math.min(frequency, lastFrequency));
        group.affinities.set(last, (group.affinities.get(last) ?? 0) + cost);
        last.affinities.set(group, (last.affinities.get(group) ?? 0) + cost);
      }
      first ??= group;
      last = group;
      lastFrequency = frequency;
    };
    for (const { start, end, frequency, callee } of routine.runs) {
      for (let point = start; point < end; point++) {
        const instruction = flow.points[point];
        const object = instruction && objectOf(instruction);
        if (object) touch(groupOf.get(object), frequency);
      }
      if (!callee) continue;
      touch(ends.get(callee)!.first, frequency);
      last = ends.get(callee)!.last ?? last;
    }
    ends.set(routine, { first, last });
  }
}

interface Cluster {
  readonly groups: Group[];
  load: number;
  readonly affinities: Map<Cluster, number>;
}

/**
 * In each round a cluster joins the neighbour that pulls hardest. Their affinities add up, so that
 * many weak ties between two clusters come to count as one strong one.
 */
function formClusters(groups: Group[], capacity: number): Cluster[] {
  const clusterOf = new Map<Group, Cluster>(
    groups.map((group) => [group, { groups: [group], load: group.load, affinities: new Map() }]),
  );
  for (const [group, { affinities }] of clusterOf)
    for (const [other, cost] of group.affinities) affinities.set(clusterOf.get(other)!, cost);

  const clusters = new Set(clusterOf.values());
  const join = (a: Cluster, b: Cluster): void => {
    const [kept, gone] = a.groups.length < b.groups.length ? [b, a] : [a, b];
    kept.load += gone.load;
    for (const group of gone.groups) kept.groups.push(group);
    for (const [other, cost] of gone.affinities) {
      other.affinities.delete(gone);
      if (other === kept) continue;
      const sum = (kept.affinities.get(other) ?? 0) + cost;
      kept.affinities.set(other, sum);
      other.affinities.set(kept, sum);
    }
    clusters.delete(gone);
  };
  const strongestTie = (cluster: Cluster): { other?: Cluster; cost: number } => {
    let best: { other?: Cluster; cost: number } = { cost: 0 };
    for (const [other, cost] of cluster.affinities) {
      const fits = cluster.load === 0 || other.load === 0 || cluster.load + other.load <= capacity;
      if (fits && cost > best.cost) best = { other, cost };
    }
    return best;
  };

  // What takes no lasting room simply follows its strongest tie.
  for (const start of clusters) {
    const { other } = start.load === 0 ? strongestTie(start) : {};
    if (other) join(start, other);
  }
  for (let count = Infinity; clusters.size < count;) {
    count = clusters.size;
    const joined = new Set<Cluster>();
    const ties = [...clusters].map((cluster) => ({ cluster, ...strongestTie(cluster) }));
    for (const { cluster, other } of ties.sort((a, b) => b.cost - a.cost)) {
      if (!other || joined.has(cluster) || !clusters.has(other)) continue;
      if (joined.has(other) && cluster.load > 0) continue;
      joined.add(cluster).add(other);
      join(cluster, other);
    }
  }
  return [...clusters];
}

function mostAtOnce(groups: Group[], points: number): number {
  const changes = new Int32Array(points + 1);
  for (const { members } of groups)
    members[0].live.forEach((point, at) => (changes[point] += at % 2 === 0 ? 1 : -1));
  let live = 0;
  return changes.reduce((most, change) => Math.max(most, (live += change)), 0);
}

/** Shares the clusters out among the pages. */
export function chooseHomes(groups: Group[], points: number): void {
  const headroom = Math.min(
    MOST_HEADROOM,
    mostAtOnce(
      groups.filter((group) => group.load === 0),
      points,
    ),
  );
  const total = groups.reduce((sum, group) => sum + group.load, 0);
  const capacity = Math.max(PAGE_NIBBLES - headroom, Math.ceil(total / RAM_PAGES));
  const loads = Array.from({ length: RAM_PAGES }, () => 0);
  for (const cluster of formClusters(groups, capacity).sort((a, b) => b.load - a.load)) {
    const roomy = loads.findIndex((load) => load + cluster.load <= capacity);
    const home =
      cluster.groups.find((group) => group.fixedPage !== undefined)?.fixedPage ??
      (roomy >= 0 ? roomy : loads.indexOf(Math.min(...loads)));
    loads[home] += cluster.load;
    for (const group of cluster.groups) group.home = home;
  }
}

/** How hard each page pulls, given where the group's neighbours went or are meant to go. */
function pullsOn(group: Group): number[] {
  const pulls = Array.from({ length: RAM_PAGES }, () => 0);
  for (const [other, cost] of group.affinities) pulls[other.page ?? other.home] += cost;
  return pulls;
}

/** All pages, the best for this group first. With `staysHome`, a lasting group prefers its home. */
export function pagesByAffinity(group: Group, staysHome: boolean): number[] {
  const pulls = pullsOn(group);
  pulls[group.home] += staysHome && group.load > 0 ? Number.MAX_SAFE_INTEGER : 1;
  return pulls.map((_, page) => page).sort((a, b) => pulls[b] - pulls[a]);
}

/** What it costs, for each of its nibbles, if the group gets only its second-best page. */
export function regretOf(group: Group): number {
  const [best, second] = pullsOn(group).sort((a, b) => b - a);
  return (best - second) / group.size;
}

/** Of all the ties that cross from one page to another. */
export function costOfPages(groups: Group[]): number {
  let total = 0;
  for (const group of groups)
    for (const [other, cost] of group.affinities) if (other.page !== group.page) total += cost;
  return total;
}
