// The loop finder, on every kind of graph, against what a loop is by definition.

import { expect, test } from "vitest";
import { isLoop, regionsOf } from "../../compiler/link/regions.ts";
import { successorsOf } from "../../compiler/machine/effects.ts";
import { Dice } from "../support/dice.ts";

/** What can be reached in one step or more, by way of blocks that are `allowed`. */
function reached(start, allowed) {
  const found = new Set(successorsOf(start).filter(allowed));
  for (const block of found)
    for (const next of successorsOf(block).filter(allowed)) found.add(next);
  return found;
}

function randomFunction(seed) {
  const dice = new Dice(seed);
  const [entry, ...others] = Array.from({ length: 9 }, (_, hint) => ({ hint, instructions: [] }));
  for (const block of [entry, ...others]) {
    const targets = Array.from({ length: dice.pick([1, 2, 2]) }, () => dice.pick(others));
    block.exit = { kind: "jumpTable", targets };
  }
  return { blocks: [entry, ...reached(entry, () => true)] };
}

const hints = (blocks) => [...blocks].map(({ hint }) => hint).sort();

/** Gives how many of the region's loops have several ways in. */
function check(region, fn) {
  const isInside = (block) => region.blocks.has(block) && block !== region.header;
  const passed = new Set();
  let irreducible = 0;
  for (const step of region.steps) {
    const [first, members] = isLoop(step) ? [step.header, step.blocks] : [step, new Set([step])];
    const cycle = [...reached(first, isInside)].filter((each) =>
      reached(each, isInside).has(first),
    );
    expect(hints(cycle)).toEqual(isLoop(step) ? hints(members) : []);
    const onward = [...members].flatMap(successorsOf).filter(isInside);
    expect(onward.some((next) => passed.has(next))).toBe(false);
    for (const block of members) passed.add(block);
    if (!isLoop(step)) continue;
    const arrivals = fn.blocks.filter((block) => !members.has(block)).flatMap(successorsOf);
    expect(hints(step.entries)).toEqual(hints(new Set(arrivals.filter((to) => members.has(to)))));
    irreducible += Number(step.entries.length > 1) + check(step, fn);
  }
  expect(hints(passed)).toEqual(hints(region.blocks));
  return irreducible;
}

test("loops are the strongly connected sets of blocks, in order, with all their ways in", () => {
  const functions = Array.from({ length: 300 }, (_, seed) => randomFunction(seed));
  expect(functions.reduce((sum, fn) => sum + check(regionsOf(fn), fn), 0)).toBeGreaterThan(50);
});
