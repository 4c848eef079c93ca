// The range of a `for` loop's counter inside its body. The optimiser would find it too, but what
// depends on it here is whether a program is valid (`i >>> 1`) and how many sound channels it needs.

import type { Expression, For } from "../../../lang/syntax/ast.ts";
import { fits, type Range } from "../../ir/ranges.ts";
import type { Cell } from "../state/cell.ts";
import { EVER, Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import type { Value } from "../values/value.ts";

export interface Counter {
  readonly cell: Cell;
  readonly step: bigint;
  /** How far inside the test's right side the body stays: 1 for `<`, 0 for `<=`, -1 for `>`. */
  readonly margin: bigint;
}

/** The variable that the loop declares, tests and moves towards the limit, if it is that simple. */
export function counterOf(frame: Frame, { init, test, update }: For): Counter | undefined {
  if (
    init?.kind !== "VariableDeclaration" ||
    test?.kind !== "Binary" ||
    test.left.kind !== "Identifier"
  )
    return undefined;
  const { binding } = test.left;
  const isCounter = (node: { kind: string; binding?: unknown }): boolean =>
    node.kind === "Identifier" && node.binding === binding;
  if (!binding || binding.isCaptured || !init.declarators.some(({ target }) => isCounter(target)))
    return undefined;
  if ((update?.kind !== "Update" && update?.kind !== "Assignment") || !isCounter(update.target))
    return undefined;
  const [cell, step] = [frame.scope.find(binding), stepOf(update)];
  const margins: Record<string, bigint | undefined> =
    step > 0n ? { "<": 1n, "<=": 0n } : { ">": -1n, ">=": 0n };
  const margin = margins[test.operator];
  return cell && step !== 0n && margin !== undefined ? { cell, step, margin } : undefined;
}

function stepOf(update: Expression): bigint {
  if (update.kind === "Update") return update.operator === "++" ? 1n : -1n;
  if (update.kind !== "Assignment" || update.value.kind !== "Integer") return 0n;
  return update.operator === "+"
    ? update.value.value
    : update.operator === "-"
      ? -update.value.value
      : 0n;
}

/** Runs the body with the counter's range narrowed, unless the body changes it or it could wrap. */
export function withCounterRange(
  frame: Frame,
  { cell, step, margin }: Counter,
  limit: Value,
  body: () => void,
): void {
  const { walk } = frame;
  const isChanged = frame.scope.once(cell, () => new Fact(EVER));
  const { intType, use } = cell;
  const start = use.firstValue?.kind === "int" ? use.firstValue.range : undefined;
  if (start && use.stores === 1 && intType && limit.kind === "int" && !isChanged.get(walk)) {
    const range: Range =
      step > 0n
        ? { min: start.min, max: limit.range.max - margin }
        : { min: limit.range.min - margin, max: start.max };
    if (range.min <= range.max && fits({ min: range.min + step, max: range.max + step }, intType))
      use.rangeHere = range;
  }
  const before = use.stores;
  body();
  use.rangeHere = undefined;
  isChanged.add(walk, use.stores > before);
}
