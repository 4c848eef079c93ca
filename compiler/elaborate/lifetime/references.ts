// Which values refer to which storage, and for which storage a new life can be told from the old.

import { append } from "../../lists-by-key.ts";
import type { Cell } from "../state/cell.ts";
import { mayRefer, type Storage } from "../state/events.ts";
import { capturedCells } from "../state/scope.ts";
import type { Walk } from "../state/walk.ts";
import { needsRam } from "../values/content.ts";
import type { Records } from "../values/entities.ts";
import { NOTHING, possibilitiesOf, type Value } from "../values/value.ts";

/** A value, or storage that is not itself a value. */
export type Referrer = Value | Cell | Records;

export class References {
  /** Storage that is made more than once, and whose lives can differ. */
  readonly hazards = new Set<Storage>();
  /** For each node, the nodes that refer to it directly. */
  private readonly referrers = new Map<Referrer, Referrer[]>();
  private readonly known = new Set<Referrer>();
  private readonly compared = new Set<Referrer>();

  constructor(walk: Walk, held: Iterable<Referrer>, repeated: ReadonlySet<Storage>) {
    for (const node of held) this.add(node);
    for (const [left, right] of walk.comparisons) {
      const others = new Set(possibilitiesOf(right).map(identityOwner));
      for (const option of possibilitiesOf(left).map(identityOwner))
        if (others.has(option)) this.compared.add(option);
    }
    // Storage that holds only constants still differs if one of them refers to a hazard.
    const owners = new Map<Referrer, Storage[]>();
    for (const storage of repeated) {
      if (hasState(storage) || this.compared.has(storage)) this.hazards.add(storage);
      for (const value of constantsIn(storage)) {
        this.add(value);
        append(owners, value, storage);
      }
    }
    const reached = new Set<Referrer>();
    for (const hazard of this.hazards)
      for (const node of this.referringTo(hazard, reached))
        for (const owner of owners.get(node) ?? []) this.hazards.add(owner);
  }

  /** The node itself, and all that refer to it. Those in `skipped` are left out, and the rest added. */
  referringTo(subject: Referrer, skipped: Set<Referrer> = new Set()): Referrer[] {
    const found = skipped.has(subject) ? [] : [subject];
    skipped.add(subject);
    for (const node of found)
      for (const referrer of this.referrers.get(node) ?? [])
        if (!skipped.has(referrer)) {
          skipped.add(referrer);
          found.push(referrer);
        }
    return found;
  }

  private add(root: Referrer): void {
    const pending = [root];
    for (const node of pending) {
      if (this.known.has(node)) continue;
      this.known.add(node);
      for (const referent of referentsOf(node)) {
        append(this.referrers, referent, node);
        pending.push(referent);
      }
    }
  }
}

/** A bound method is as old as its object, and a row as its array of records. */
function identityOwner(value: Value): Referrer {
  if (value.kind === "native" && value.boundTo) return value.boundTo;
  return value.kind === "object" && value.row ? value.row.records : value;
}

/** What a node refers to other than through a cell. Cells are holders, and are followed by liveness. */
function referentsOf(node: Referrer): readonly Referrer[] {
  switch (node.kind) {
    case "choice":
      return node.options;
    case "native":
      return node.boundTo ? [node.boundTo] : [];
    case "closure":
      return capturedCells(node).filter(({ mayBeRedeclared }) => mayBeRedeclared);
    case "class":
      return [
        node.statics,
        ...(node.parent ? [node.parent] : []),
        ...capturedCells(node).filter(({ mayBeRedeclared }) => mayBeRedeclared),
      ];
    case "object": {
      const accessors = [...node.slots.values()].flatMap((slot) =>
        slot.kind === "accessor" ? [slot.get ?? NOTHING, slot.set ?? NOTHING] : [],
      );
      const rows = node.row ? [node.row.records, node.row.records.array] : [];
      return [...accessors, ...rows, ...(node.class ? [node.class] : [])];
    }
    default:
      return [];
  }
}

function cellsOf(storage: Storage): readonly Cell[] {
  if (storage.kind === "cell") return [storage];
  if (storage.kind === "promise") return storage.members;
  if (storage.kind === "array") return storage.items.filter((item) => item.kind === "cell");
  if (storage.kind !== "object") return [];
  return [...storage.slots.values()].flatMap((slot) =>
    slot.kind !== "field" ? [] : slot.presence ? [slot.cell, slot.presence] : [slot.cell],
  );
}

function hasState(storage: Storage): boolean {
  if (storage.kind === "promise" || storage.kind === "records") return true;
  const isInRam =
    storage.kind === "array" && (storage.isInRam.seen || storage.records !== undefined);
  return isInRam || cellsOf(storage).some(({ seen }) => needsRam(seen));
}

function constantsIn(storage: Storage): Value[] {
  const items =
    storage.kind === "array" ? storage.items.filter((item) => item.kind !== "cell") : [];
  const values = cellsOf(storage).flatMap(({ seen }) => (seen.kind === "one" ? [seen.value] : []));
  return [...items, ...values].filter(mayRefer);
}

/** Whether the program assigns to a field of it, so that a copy would drift from the original. */
export function isEverChanged(storage: Storage): boolean {
  const cells =
    storage.kind === "records"
      ? [...storage.columns.values()].map(({ element }) => element)
      : cellsOf(storage);
  const element = storage.kind === "array" ? [storage.element] : [];
  return [...cells, ...element].some(({ use }) => use.isAssigned);
}
