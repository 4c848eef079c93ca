// Objects have no names of their own: each is called after what holds it, as in `keys[2]`.

import type { Binding } from "../../../lang/check/program.ts";
import type { ArrayValue, Identity, ObjectValue } from "./entities.ts";
import { isEntity, type Value } from "./value.ts";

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

/** For a class, whose static members are called after it. */
export function nameAfterClass(statics: ObjectValue, name: string): void {
  offer(statics, statics.span.file.isLibrary ? RANK.libraryName : RANK.topLevelName, name);
}

function offer(value: Value, rank: number, name: string, within?: Identity): void {
  if (!isEntity(value) || (value.label && value.label.rank >= rank)) return;
  for (let outer = within; outer; outer = outer.label?.within) if (outer === value) return;
  value.label = { rank, name, within };
}

export function nameOf({ label }: Identity): string | undefined {
  if (!label?.within) return label?.name;
  const outer = nameOf(label.within);
  return outer === undefined ? undefined : outer + label.name;
}

/** Whether its name starts with one that the user chose. */
export function isHeldByUser({ label }: Identity): boolean {
  if (!label) return false;
  return label.within ? isHeldByUser(label.within) : label.rank >= RANK.localName;
}

/** A class and its subclass may each have a `#count`, so the slot's name has the class's depth. */
export function privateSlotName(name: string, depth: number): string {
  return `${name}\0${depth}`;
}

export function isPrivateSlot(name: string): boolean {
  return name.includes("\0");
}

/** A slot's name as the source has it. */
export function writtenName(name: string): string {
  return name.split("\0")[0];
}
