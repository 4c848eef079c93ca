import type { Machine } from "../machine.ts";
import { isValidAt } from "./source-map.ts";

/**
 * A compiled function may begin by storing an argument that came in A, and until then that
 * parameter has no value to show. Gives where the body begins if `address` is in such a beginning,
 * and otherwise `address` itself.
 */
export function pastPrologue({ program, sourceMap }: Machine, address: number): number {
  const entry = sourceMap.regionAt(address)?.address;
  if (entry === undefined || sourceMap.startOfLine(address) !== entry) return address;
  let store = program.at(entry);
  if (store.instruction.mnemonic === "MPG") store = program.at(store.end);
  if (store.instruction.mnemonic !== "MVAM") return address;

  const isOnHeading = (at: number) => sourceMap.startOfLine(at) === entry;
  const next = program.at(store.end);
  const jumpsToBody =
    next.instruction.mnemonic === "JMP" && isOnHeading(next.address) && !isOnHeading(next.end);
  const end = jumpsToBody ? next.end : store.end;
  const setsLocal = () =>
    sourceMap.info.variables.some((each) => isValidAt(each, store.end) && !isValidAt(each, entry));
  return address < end && setsLocal() ? end : address;
}
