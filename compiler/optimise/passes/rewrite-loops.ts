// Applies the rewrites that start from a loop's counter.

import { romReaders } from "../../ir/rom-readers.ts";
import { countersOf, exitTestOf, offsetCounters } from "../analysis/counters.ts";
import { Lifetimes } from "../analysis/lifetimes.ts";
import { loopsOf } from "../analysis/loops.ts";
import type { ValueGraph } from "../analysis/values.ts";
import { constantOf } from "../edit.ts";
import { countToCarry } from "./count-to-carry.ts";
import { dropOverwrittenFills } from "./drop-fills.ts";
import { preferEquality } from "./fold.ts";
import { dropUnreadSums, followCounter, walkTable } from "./induction.ts";

/** Needs preheaders, and the values' ranges. */
export function rewriteLoops(graph: ValueGraph): void {
  const { usage } = graph;
  graph.forEachSite((site) => {
    const maker = site.inputs.at(0)?.root.site?.step;
    if (maker?.op === "add" && constantOf(maker.b) === 1n) preferEquality(site);
  });
  const readers = romReaders(usage);
  for (const { fn, blocks } of graph.functions.values()) {
    const loops = loopsOf(fn, usage);
    if (loops.length === 0) continue;
    const lifetimes = new Lifetimes(fn, usage);
    for (const loop of loops)
      for (const counter of countersOf(loop, blocks)) {
        const { variable } = counter;
        for (const each of [...offsetCounters(counter, loop, blocks), counter])
          followCounter(loop, each, usage, fn);
        walkTable(loop, counter, blocks, readers);
        dropUnreadSums(loop, counter, usage, fn);
        const exit = exitTestOf(counter, loop, blocks);
        if (exit) dropOverwrittenFills(loop, counter, exit);
        if (!exit || !usage.isLocal(variable) || usage.isPinned(variable)) continue;
        if (!loop.exits.some((node) => lifetimes.isNeededAt(variable, node)))
          countToCarry(loop, counter, exit);
      }
  }
}
