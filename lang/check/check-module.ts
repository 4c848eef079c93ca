import type { Span } from "../source.ts";
import { checkStatements } from "./check-statement.ts";
import type { Context } from "./context.ts";
import type { ModuleGraph, Unit } from "./module-graph.ts";

/** Enters a module's own and imported names. Other modules are not read until a name is used. */
export function declareModule(unit: Unit, graph: ModuleGraph, { declarer }: Context): void {
  const { syntax, scope, module } = unit;
  declarer.hoist(syntax.body, scope, module);
  for (const request of syntax.requests) {
    for (const { imported, local } of request.imports) {
      const { name, span } = local;
      const own = scope.values.get(name)?.binding.span;
      if (own || scope.types.has(name) || scope.imports.has(name))
        declarer.duplicate(name, span, own);
      else
        scope.imports.set(name, {
          resolve: () => graph.imported(request, imported),
          useAsValue: () => graph.needed.add(request),
        });
    }
  }
}

export function checkModule(unit: Unit, graph: ModuleGraph, context: Context): void {
  const { syntax, scope, module } = unit;
  for (const request of syntax.requests) {
    for (const { imported } of request.imports) graph.imported(request, imported);
    for (const { local } of request.reexports) graph.imported(request, local);
  }
  checkExports(unit, context);
  checkStatements(syntax.body, scope, context);
  graph.listExports(unit, module.exports);
}

function checkExports({ syntax, scope }: Unit, { names, declarer }: Context): void {
  for (const { local } of syntax.exports) {
    scope.imports.get(local.name)?.useAsValue();
    if (!scope.meaningOf(local.name)) names.value(local.name, local.span, scope);
  }
  const seen = new Map<string, { name: string; span: Span }>();
  const reexports = syntax.requests.flatMap((request) => request.reexports);
  for (const { local, exported } of [...syntax.exports, ...reexports]) {
    // A type and a value may share a name, and then both export it.
    const earlier = seen.get(exported);
    if (earlier && earlier.name !== local.name)
      declarer.duplicate(exported, local.span, earlier.span);
    seen.set(exported, local);
  }
}
