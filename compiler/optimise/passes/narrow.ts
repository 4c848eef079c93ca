// Gives each variable the fewest nibbles that its range, or the bits read from it, allow.

import { BOOLEAN, type IntType, MAX_BITS, type Variable } from "../../ir/ir.ts";
import { bitLength, typeFor } from "../../ir/ranges.ts";
import { replaceUses } from "../../ir/visit.ts";
import { isStoredWhole, rangeOfAll, rangeOfTable } from "../analysis/range-rules.ts";
import type { Value, ValueGraph } from "../analysis/values.ts";
import { findWebs } from "../analysis/webs.ts";
import { nibblesOf, sameType, setDest } from "../edit.ts";

/** The type for storage of type `old` that is written with these values. */
type Chooser = (writes: Value[], old: IntType) => IntType;

export function narrowByRanges(graph: ValueGraph): void {
  narrow(graph, typeByRange);
  graph.forEachSite(({ step }) => {
    if (step.op !== "load" || step.array.kind !== "table") return;
    const type = typeFor(rangeOfTable(step.array));
    if (type.bits < step.array.type.bits) step.array.type = type;
  });
}

export function narrowByDemand(graph: ValueGraph): void {
  narrow(graph, typeByDemand);
}

function typeByRange(writes: Value[], old: IntType): IntType {
  if (old.bits === 1) return old;
  const exact = typeFor(rangeOfAll(writes) ?? { min: 0n, max: 0n });
  if (exact.bits > MAX_BITS) return old;
  if (sameType(exact, BOOLEAN) && !writes.some(isCounted)) return BOOLEAN;
  // A part of a nibble would need masking, and saves nothing.
  const whole = { bits: 4 * nibblesOf(exact), signed: exact.signed };
  return whole.bits <= old.bits || writes.every(isStoredWhole) ? whole : old;
}

function isCounted({ site }: Value): boolean {
  return site?.step.op === "add" || site?.step.op === "sub";
}

function typeByDemand(writes: Value[], old: IntType): IntType {
  const needed = bitLength(writes.reduce((mask, { demanded }) => mask | demanded, 1n));
  const bits = 4 * Math.ceil(needed / 4);
  return needed < old.bits && bits <= old.bits ? { bits, signed: false } : old;
}

function narrow(graph: ValueGraph, choose: Chooser): void {
  const { usage } = graph;
  for (const [storage, cell] of graph.cells)
    if (storage.kind === "array" && !cell.isOpaque) storage.type = choose([cell], storage.type);
  for (const { fn, result } of graph.functions.values())
    if (result) fn.result = choose([result], result.type);

  const { byVariable, webOf } = findWebs(graph);
  const moved = new Map<Value[], Variable>();
  for (const [variable, webs] of byVariable) {
    if (usage.isOpaque(variable)) continue;
    const types = webs.map((web) => choose(web, variable.type));
    // The widest keeps the name. The others move out, one variable for each type.
    variable.type = types.reduce((widest, type) => (type.bits > widest.bits ? type : widest));
    const parts = [variable];
    webs.forEach((web, at) => {
      const type = types[at];
      let part = parts.find((each) => sameType(each.type, type));
      if (!part) parts.push((part = { kind: "variable", name: variable.name, type }));
      if (part !== variable) moved.set(web, part);
    });
  }
  if (moved.size > 0) moveWebs(graph, (value) => moved.get(webOf(value)!));
}

function moveWebs(graph: ValueGraph, homeOf: (value: Value) => Variable | undefined): void {
  for (const { fn, parameters } of graph.functions.values())
    fn.parameters = parameters.map((value) => homeOf(value) ?? value.variable!);
  graph.forEachSite(({ step, inputs, result }) => {
    let at = 0;
    replaceUses(step, (operand) => homeOf(inputs[at++]) ?? operand);
    if (result) setDest(step, homeOf(result) ?? result.variable);
  });
}
