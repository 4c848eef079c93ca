// Making arrays. One that is never written keeps its elements at compile time, and so in ROM.

import type { Span } from "../../../lang/source.ts";
import type { ArrayLiteral } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import type { Operation } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import { Cell } from "../state/cell.ts";
import { EVER, Fact } from "../state/fact.ts";
import { type Frame, NotConstant } from "../state/frame.ts";
import { freshId } from "../state/scope.ts";
import { obstaclesOf } from "../state/setup.ts";
import { encode, needsRam } from "../values/content.ts";
import { nameAfterContainer } from "../values/naming.ts";
import { withoutLiteral } from "../values/select.ts";
import { type ArrayValue, isConstant, isSameConstant, type Value } from "../values/value.ts";
import { evaluateList } from "./calls.ts";

/** As many as the largest ROM that code can share, in elements. */
export const LONGEST_ARRAY = 1 << 19;

export interface ArrayOptions {
  readonly span: Span;
  readonly element?: Type;
  /** A type for each element. */
  readonly tuple?: readonly Type[];
  readonly spans?: readonly Span[];
  /** Without an element type, numbers keep their exact values instead of being `i32`. */
  readonly isExact?: boolean;
}

export function arrayLiteral(frame: Frame, node: ArrayLiteral, expected: Type | undefined): Value {
  const shape = expected?.kind === "array" ? expected : undefined;
  const element = frame.scope.resolve(shape?.element);
  const { values, spans } = evaluateList(
    frame,
    node.elements,
    (at) => shape?.tuple?.[at] ?? element,
  );
  return makeArray(frame, node, values, { span: node.span, element, tuple: shape?.tuple, spans });
}

/** The array that this code makes. `key` tells it from others in the same scope. */
export function makeArray(
  frame: Frame,
  key: unknown,
  values: readonly Value[],
  options: ArrayOptions,
): ArrayValue {
  const array = frame.scope.once(key, () => allocate(frame, options));
  array.obstacles = frame.isEvaluating ? undefined : obstaclesOf(frame);
  array.hasRuntimeItems = !values.every(isConstant);
  if (frame.isEvaluating && (array.hasRuntimeItems || (frame.pass.stepsLeft -= values.length) <= 0))
    throw new NotConstant();
  values.forEach((value, at) => "id" in value && nameAfterContainer(value, array, `[${at}]`));
  const isInRam = !array.isTransient && array.isInRam.get(frame.pass);
  const items = values.map((value, at) => {
    const span = options.spans?.[at] ?? options.span;
    if (isInRam) return array.element.accept(frame, value, span);
    const cell =
      options.tuple || !isConstant(value) ? itemCell(frame, array, at, options) : array.element;
    if (isConstant(value)) return cell.present(withoutLiteral(cell.convert(frame, value, span)));
    cell.write(frame, value, span);
    return cell;
  });
  if (array.readIn === frame.pass && !isSameList(array.items, items, isInRam))
    frame.pass.needsAnother = true;
  array.items = items;
  if (isInRam) storeItems(frame, array, items as Value[]);
  return array;
}

function allocate(frame: Frame, { span, element: type, isExact }: ArrayOptions): ArrayValue {
  const array = { kind: "array" as const, id: freshId(), span, isTransient: frame.isEvaluating };
  const owner = frame.activation?.name;
  const element = new Cell({
    role: "element",
    name: "element",
    span,
    within: array,
    owner,
    type,
    isExact,
    changesOften: true,
  });
  return Object.assign(array, {
    items: [],
    hasRuntimeItems: false,
    element,
    isInRam: new Fact(EVER),
    isReadonly: false,
  });
}

function itemCell(
  frame: Frame,
  array: ArrayValue,
  at: number,
  { span, element, tuple, isExact }: ArrayOptions,
): Cell {
  const type = tuple?.[at] ?? element;
  return frame.scope.once(
    `item ${array.id} ${at}`,
    () =>
      new Cell({
        role: "field",
        name: `${at}`,
        span,
        within: array,
        type,
        isExact,
        isMutable: true,
      }),
  );
}

function isSameList(
  before: ArrayValue["items"],
  now: ArrayValue["items"],
  isInRam: boolean,
): boolean {
  const isSame = (item: Value | Cell, at: number): boolean => {
    const other = now[at];
    return (
      item === other ||
      (item.kind !== "cell" && other.kind !== "cell" && isSameConstant(item, other))
    );
  };
  return before.length === now.length && (isInRam || before.every(isSame));
}

/** Fills with the commonest value, then stores the others. */
function storeItems(frame: Frame, array: ArrayValue, items: readonly Value[]): void {
  const content = array.element.get(frame.pass);
  if (!needsRam(content)) return;
  const ram = array.element.ramArray(content, items.length);
  const operands = items.map((item) => encode(frame, content, item));
  const keys = operands.map((operand) => (operand.kind === "constant" ? operand.value : undefined));
  const common = majorityOf(keys);
  const steps: Operation[] =
    common === undefined ? [] : [{ op: "fill", array: ram, value: constant(common) }];
  operands.forEach((value, at) => {
    if (common === undefined || keys[at] !== common)
      steps.push({ op: "store", array: ram, index: constant(at), value });
  });
  // The scheduler may look at the library's arrays before the line that makes them has run.
  if (frame.isLibrary && !array.obstacles && !array.hasRuntimeItems)
    for (const step of steps) frame.pass.initialiser.emit(step, frame.origin);
  else array.element.guard(frame, () => steps.forEach((step) => frame.emit(step)));
}

function majorityOf(keys: readonly (bigint | undefined)[]): bigint | undefined {
  const counts = new Map<bigint | undefined, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].find(([, count]) => count * 4 >= keys.length * 3)?.[0];
}
