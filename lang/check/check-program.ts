import { Diagnostics, type Diagnostic, replacement } from "../diagnostics.ts";
import type { FileSystem } from "../files.ts";
import type { Library } from "../library.ts";
import { didYouMean } from "../suggest.ts";
import { checkModule, declareModule } from "./check-module.ts";
import type { Context } from "./context.ts";
import { Declarer } from "./declare.ts";
import { ModuleGraph, type Unit } from "./module-graph.ts";
import { executionOrder } from "./module-order.ts";
import { Names } from "./names.ts";
import type { CheckedProgram } from "./program.ts";
import { TypeResolver } from "./resolve-type.ts";

const SUPPORT = /\/(boot|array-methods|random)\.ts$/;

/**
 * Reads the entry file and all that it needs, and resolves every name and annotation.
 * After an unknown name or a refusal the program is still returned, so that later stages can
 * report more. It is undefined if a file could not be read or parsed whole.
 */
export function checkProgram(
  entryPath: string,
  files: FileSystem,
  library: Library,
  diagnostics: Diagnostics,
): CheckedProgram | undefined {
  const path = files.resolve(entryPath);
  if (path === undefined) {
    const help = didYouMean(entryPath.replace(/^.*[/\\]/, ""), files.siblings(entryPath));
    diagnostics.error("unreadable-file", undefined, `Cannot find the file ${entryPath}.`, help);
    return undefined;
  }
  const checker = new Checker(files, library);
  const program = checker.program(path);
  for (const diagnostic of checker.inReadingOrder()) diagnostics.add(diagnostic);
  return program;
}

/** The errors in all of a library's modules, whether or not any program uses them. */
export function checkLibrary(library: Library): Diagnostic[] {
  const checker = new Checker(
    { resolve: () => undefined, read: noFile, siblings: () => [] },
    library,
  );
  checker.check(Object.keys(library.modules).map((path) => checker.graph.libraryUnit(path)));
  checker.finish();
  return checker.inReadingOrder();
}

const noFile = (): Uint8Array => new Uint8Array();

class Checker {
  readonly graph: ModuleGraph;
  private readonly diagnostics = new Diagnostics();
  private readonly context: Context;
  private readonly checked = new Set<Unit>();

  constructor(files: FileSystem, library: Library) {
    const { diagnostics } = this;
    this.graph = new ModuleGraph(files, library, diagnostics, (unit) =>
      declareModule(unit, this.graph, this.context),
    );
    const names = new Names(this.graph, diagnostics);
    const types = new TypeResolver(names, diagnostics);
    const declarer = new Declarer(types, diagnostics);
    this.context = { diagnostics, names, types, declarer, deferred: [], shouldBeRead: [] };
  }

  program(path: string): CheckedProgram | undefined {
    const { graph, diagnostics } = this;
    const entry = graph.userUnit(path);
    if (!entry) return undefined;
    try {
      this.check([entry]);
      this.finish();
      const [boot, arrayMethods] = ["boot.ts", "array-methods.ts"].map((name) =>
        graph.libraryUnit(name),
      );
      const mentioned = graph.index().filter((request) => graph.needed.has(request));
      const roots = [boot, arrayMethods, ...mentioned.map((request) => graph.target(request))];
      this.check(roots);
      this.finish();
      const running = [...roots.filter((unit) => unit !== undefined), entry];
      const modules = executionOrder(running, graph, diagnostics).map(({ module }) => module);
      if (!diagnostics.hasErrors) this.warnOfUnused();
      if (!graph.isComplete) return undefined;
      return {
        modules,
        entry: entry.module,
        boot: boot?.module,
        arrayMethods: arrayMethods?.module,
        support: modules.filter(({ file }) => file.isLibrary && SUPPORT.test(file.path)),
        publicMembers: new Set(graph.library.publicMembers),
      };
    } catch (error) {
      // Chains that are each within their limit can still be nested in one another.
      if (!(error instanceof RangeError)) throw error;
      const span = { file: entry.module.file, start: 0, end: 0 };
      const help = "Split its longest expressions, and its longest chains of types or imports.";
      diagnostics.error("too-complex", span, "This program is nested too deeply.", help);
      return undefined;
    }
  }

  /** Checks these modules and all that they import. */
  check(roots: readonly (Unit | undefined)[]): void {
    const units = new Set(roots);
    for (const unit of units)
      if (unit && !this.checked.has(unit))
        for (const request of unit.syntax.requests) units.add(this.graph.target(request));
    // Imports first, as far as that is easy, so that `typeof` sees their annotations.
    for (const unit of [...units].toReversed()) {
      if (!unit || this.checked.has(unit)) continue;
      this.checked.add(unit);
      checkModule(unit, this.graph, this.context);
    }
  }

  finish(): void {
    for (const check of this.context.deferred.splice(0)) check();
    this.context.types.finish();
  }

  inReadingOrder(): Diagnostic[] {
    const files = [...new Set(this.diagnostics.all.map(({ span }) => span?.file))];
    return this.diagnostics.all.toSorted(
      ({ span: a }, { span: b }) =>
        files.indexOf(a?.file) - files.indexOf(b?.file) || (a?.start ?? 0) - (b?.start ?? 0),
    );
  }

  /** Only for a program without errors: a refused statement may hold the one use. */
  private warnOfUnused(): void {
    for (const { binding, isRead } of this.context.shouldBeRead) {
      const { name, span, isReassigned } = binding;
      if (isRead || name.startsWith("_") || span?.file.isLibrary) continue;
      const message = `The variable \`${name}\` is ${isReassigned ? "set but " : ""}never used.`;
      const help = `Remove it, or name it \`_${name}\`.`;
      // A variable that is set has other mentions, and in `{ name }` the name is a field's too.
      const isAlone =
        span &&
        !isReassigned &&
        /\b(const|let)\s+$/.test(span.file.text.slice(Math.max(0, span.start - 20), span.start));
      const fixes = isAlone ? [replacement(span, `_${name}`)] : [];
      this.diagnostics.add({ severity: "warning", code: "unused", span, message, help, fixes });
    }
  }
}
