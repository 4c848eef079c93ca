import type { Diagnostics } from "../diagnostics.ts";
import type { ModuleRequest } from "../syntax/ast.ts";
import type { ModuleGraph, Unit } from "./module-graph.ts";

/** The modules that run, each after its imports. A cycle among the user's files is an error. */
export function executionOrder(
  roots: readonly Unit[],
  graph: ModuleGraph,
  diagnostics: Diagnostics,
): Unit[] {
  const done = new Set<Unit>();
  const path: Unit[] = [];

  /** An import whose names serve only as types, or not at all, can give way to avoid a cycle. */
  const isFirm = (request: ModuleRequest): boolean =>
    !request.isTypeOnly && (request.imports.length === 0 || graph.needed.has(request));

  const leadsBack = (unit: Unit | undefined, seen: Set<Unit>): boolean => {
    if (!unit || done.has(unit) || seen.has(unit)) return false;
    seen.add(unit);
    const firm = unit.syntax.requests.filter(isFirm);
    return path.includes(unit) || firm.some((request) => leadsBack(graph.target(request), seen));
  };

  const visit = (unit: Unit): void => {
    if (done.has(unit)) return;
    path.push(unit);
    for (const request of unit.syntax.requests) {
      const target = request.isTypeOnly ? undefined : graph.target(request);
      if (!target || (!isFirm(request) && leadsBack(target, new Set()))) continue;
      if (!path.includes(target)) visit(target);
      else if (!unit.module.file.isLibrary)
        reportCycle(request, [...path.slice(path.indexOf(target)), target], diagnostics);
    }
    path.pop();
    done.add(unit);
  };

  roots.forEach(visit);
  return [...done];
}

function reportCycle(
  request: ModuleRequest,
  ring: readonly Unit[],
  diagnostics: Diagnostics,
): void {
  const chain = ring.map(({ module }) => module.file.path).join(" -> ");
  const help = "Move what the files share into another file that each of them imports.";
  diagnostics.error("bad-import", request.specifier.span, `Import cycle: ${chain}.`, help);
}
