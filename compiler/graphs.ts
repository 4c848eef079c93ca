// Walks of a directed graph, given as a function from a node to those that it leads to.

type Next<T> = (node: T) => readonly T[];

/** What can be reached from `roots`, each after all that it leads to, cycles aside. */
export function postorder<T>(roots: readonly T[], next: Next<T>): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const path: { node?: T; children: readonly T[]; left: number }[] = [
    { children: roots, left: roots.length },
  ];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.left === 0) {
      path.pop();
      if (top.node !== undefined) order.push(top.node);
      continue;
    }
    // Last child first, so that the reversed order keeps children as they were listed.
    const node = top.children[--top.left];
    if (seen.has(node)) continue;
    seen.add(node);
    const children = next(node);
    path.push({ node, children, left: children.length });
  }
  return order;
}

/**
 * Tarjan's algorithm, without recursion: `found` gets each strongly connected component that can be
 * reached from `start`, after all those that it leads to. Its members come in postorder.
 *
 * `marks` must give `UNSEEN` for a node until it is set. Searches that share their marks pass over
 * the components that earlier ones found.
 */
export function findComponents<T>(
  start: T,
  next: Next<T>,
  marks: Marks<T>,
  found: (members: T[]) => void,
): void {
  if (marks.get(start) !== UNSEEN) return;
  const finished: T[] = [];
  const path: Visit<T>[] = [];
  let seen = 0;
  const enter = (node: T): void => {
    marks.set(node, ++seen);
    const firstMember = finished.length;
    path.push({ node, children: next(node), at: 0, order: seen, lowest: seen, firstMember });
  };
  enter(start);
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.at < top.children.length) {
      const child = top.children[top.at];
      const mark = marks.get(child);
      if (mark === UNSEEN) enter(child);
      else {
        top.lowest = Math.min(top.lowest, mark);
        top.at++;
      }
      continue;
    }
    path.pop();
    finished.push(top.node);
    marks.set(top.node, top.lowest);
    if (top.lowest < top.order) continue;
    const members = finished.splice(top.firstMember);
    for (const member of members) marks.set(member, FINISHED);
    found(members);
  }
}

export const UNSEEN = 0;
export const FINISHED = 0x7fffffff;

/** For each node: `UNSEEN`, `FINISHED`, or the number of the earliest open node that it leads to. */
export interface Marks<T> {
  get(node: T): number;
  set(node: T, mark: number): void;
}

interface Visit<T> {
  readonly node: T;
  readonly children: readonly T[];
  /** The child to look at next. */
  at: number;
  readonly order: number;
  lowest: number;
  readonly firstMember: number;
}

/** A node that lies on a cycle, if one can be reached from `roots`. */
export function nodeOnCycle<T>(roots: readonly T[], next: Next<T>): T | undefined {
  const finished = new Set<T>();
  for (const node of postorder(roots, next)) {
    if (!next(node).every((child) => finished.has(child))) return node;
    finished.add(node);
  }
  return undefined;
}
