// Objects have no names of their own: each is called after what holds it, as in `keys[2]`.

import type { Binding } from "../../../lang/check/program.ts";
import type { ArrayValue, Entity, ObjectValue, Value } from "./value.ts";

/** The highest wins, and among equals the first. */
const RANK = { libraryName: 0, libraryContainer: 1, localName: 2, container: 3, topLevelName: 4 };

export function nameAfterBinding(value: Value, binding: Binding, isTopLevel: boolean): void {
  if (binding.kind === "param") return;
  const userRank = isTopLevel ? RANK.topLevelName : RANK.localName;
  offer(value, binding.span?.file.isLibrary ? RANK.libraryName : userRank, binding.name);
}

/** `path` is ".field" or "[3]". */
export function nameAfterContainer(
  value: Value,
  container: ObjectValue | ArrayValue,
  path: string,
): void {
  const rank = container.span.file.isLibrary ? RANK.libraryContainer : RANK.container;
  offer(value, rank, path, container);
}

function offer(value: Value, rank: number, name: string, within?: Entity): void {
  if (!("id" in value) || (value.holder && value.holder.rank >= rank)) return;
  for (let outer = within; outer; outer = outer.holder?.within) if (outer === value) return;
  value.holder = { rank, name, within };
}

export function nameOf(entity: Entity): string | undefined {
  const { holder } = entity;
  if (!holder?.within) return holder?.name;
  const outer = nameOf(holder.within);
  return outer === undefined ? undefined : outer + holder.name;
}

/** Whether its name starts with one that the user chose. */
export function isHeldByUser({ holder }: Entity): boolean {
  if (!holder) return false;
  return holder.within ? isHeldByUser(holder.within) : holder.rank >= RANK.localName;
}

/** For a class, whose static members are called after it. */
export function nameAfterClass(statics: ObjectValue, name: string): void {
  offer(statics, statics.span.file.isLibrary ? RANK.libraryName : RANK.topLevelName, name);
}
