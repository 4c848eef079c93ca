import type { Diagnostics } from "../diagnostics.ts";
import type { FileSystem } from "../files.ts";
import { unpack, type Library } from "../library.ts";
import type { SourceFile, Span } from "../source.ts";
import { didYouMean } from "../suggest.ts";
import type { Identifier, ModuleRequest, ModuleSyntax } from "../syntax/ast.ts";
import { parse, type Parsed } from "../syntax/parse.ts";
import { readText } from "../text.ts";
import { UNKNOWN } from "../types.ts";
import { findLibraryModule, findUserModule, isIntrinsics } from "./module-paths.ts";
import type { Binding, CheckedModule } from "./program.ts";
import { LexicalScope, type Meaning } from "./scope.ts";

const MAX_MODULES = 1000;

/** One file, from when it is read until it has been checked. */
export interface Unit {
  readonly module: CheckedModule & { readonly exports: Map<string, Binding> };
  readonly syntax: ModuleSyntax;
  readonly scope: LexicalScope;
  readonly assumedNames: ReadonlySet<string>;
  /** Its own name for each of its exports. */
  readonly localNames: ReadonlyMap<string, string>;
  namespace?: Meaning;
}

/** The meaning of a name whose error has been reported. */
const REPORTED: Meaning = {};

/** Reads modules when they are first asked for, and follows names through imports and exports. */
export class ModuleGraph {
  /** False once some file could not be read or parsed whole. */
  isComplete = true;
  /** Imports whose values are used, and lines of the library's index that the program needs. */
  readonly needed = new Set<ModuleRequest>();
  private readonly userUnits = new Map<string, Unit | undefined>();
  private readonly libraryUnits = new Map<string, Unit | undefined>();
  private readonly unitOf = new Map<CheckedModule, Unit>();
  private readonly targets = new Map<ModuleRequest, Unit | undefined>();
  private readonly globals = new Map<string, Meaning | undefined>();
  private readonly intrinsics = new Map<string, Meaning>();
  private readonly exported = new Map<Unit, Map<string, Meaning | undefined>>();

  constructor(
    private readonly files: FileSystem,
    readonly library: Library,
    private readonly diagnostics: Diagnostics,
    /** Enters a new module's top-level names. */
    private readonly declare: (unit: Unit) => void,
  ) {}

  userUnit(path: string, namedAt?: Span): Unit | undefined {
    if (this.userUnits.has(path)) return this.userUnits.get(path);
    let file: SourceFile | undefined;
    if (this.userUnits.size < MAX_MODULES)
      file = readText(path, this.files, this.diagnostics, namedAt);
    else
      this.diagnostics.error("too-complex", namedAt, `A program has at most ${MAX_MODULES} files.`);
    const unit = this.add(file, file && parse(file, this.diagnostics));
    this.userUnits.set(path, unit);
    return unit;
  }

  libraryUnit(path: string): Unit | undefined {
    if (!this.libraryUnits.has(path) && Object.hasOwn(this.library.modules, path)) {
      const { file, parsed } = unpack(path, this.library.modules[path], this.diagnostics);
      this.libraryUnits.set(path, this.add(file, parsed));
    }
    return this.libraryUnits.get(path);
  }

  /** The module that an import names. Undefined for the intrinsics, and after an error. */
  target(request: ModuleRequest): Unit | undefined {
    if (!this.targets.has(request)) this.targets.set(request, this.load(request));
    return this.targets.get(request);
  }

  /** The lines of the library's index. */
  index(): readonly ModuleRequest[] {
    return this.libraryUnit("index.ts")?.syntax.requests ?? [];
  }

  global(name: string): Meaning | undefined {
    if (!this.globals.has(name)) {
      const found = this.reexported(this.index(), name);
      if (found) this.needed.add(found.request);
      this.globals.set(name, found?.meaning);
    }
    return this.globals.get(name);
  }

  globalNames(): string[] {
    const index = this.libraryUnit("index.ts");
    return index ? this.exportedNames(index) : [];
  }

  intrinsic(name: string): Meaning {
    let meaning = this.intrinsics.get(name);
    if (!meaning) {
      const binding: Binding = { kind: "intrinsic", name, isReassigned: false, isCaptured: false };
      meaning = { value: { binding, isReady: true, isRead: true }, type: () => UNKNOWN };
      this.intrinsics.set(name, meaning);
    }
    return meaning;
  }

  /** What `request` gives for `imported`. Reports it if the module has no such export. */
  imported(request: ModuleRequest, { name, span }: Identifier): Meaning {
    if (isIntrinsics(request.specifier)) return this.intrinsic(name);
    const unit = this.target(request);
    if (!unit) return REPORTED;
    const meaning = name === "*" ? this.namespace(unit) : this.exportOf(unit, name);
    if (meaning) return request.isTypeOnly ? { ...meaning, isTypeOnly: true } : meaning;
    if (unit.assumedNames.has(name)) return REPORTED;
    const names = this.exportedNames(unit);
    const help = unit.scope.meaningOf(name)
      ? "Put `export` before its declaration."
      : name === "default" && names.length > 0
        ? `Put the names in braces: \`import { ${names[0]} } from ...\`.`
        : didYouMean(name, names);
    const what = name === "default" ? "no default export" : `no export \`${name}\``;
    this.diagnostics.error("bad-import", span, `${unit.module.file.path} has ${what}.`, help);
    return REPORTED;
  }

  exportOf(unit: Unit, name: string): Meaning | undefined {
    const known = this.exported.get(unit)!;
    if (!known.has(name)) {
      // Entered first, so that a ring of re-exports ends.
      known.set(name, undefined);
      const local = unit.localNames.get(name);
      const meaning = local
        ? (unit.scope.meaningOf(local) ?? REPORTED)
        : this.reexported(unit.syntax.requests, name)?.meaning;
      known.set(name, meaning);
    }
    return known.get(name);
  }

  exportedNames(unit: Unit, seen = new Set<Unit>()): string[] {
    if (seen.has(unit)) return [];
    seen.add(unit);
    const { exports, requests } = unit.syntax;
    const listed = [...exports, ...requests.flatMap(({ reexports }) => reexports)];
    const starred = requests.flatMap((request) => {
      const target = request.reexportsAll && this.target(request);
      return target ? this.exportedNames(target, seen).filter((name) => name !== "default") : [];
    });
    return [...listed.map(({ exported }) => exported), ...starred];
  }

  /** Enters the values that `unit` exports. */
  listExports(unit: Unit, into: Map<string, Binding>): void {
    for (const name of this.exportedNames(unit)) {
      const value = this.exportOf(unit, name)?.value;
      if (!value) continue;
      value.isRead = true;
      into.set(name, value.binding);
    }
  }

  isAssumed(name: string, module: CheckedModule): boolean {
    return this.unitOf.get(module)!.assumedNames.has(name);
  }

  /** Points to another of the user's files that exports the name. */
  importHelp(name: string, importer: CheckedModule): string | undefined {
    for (const [path, unit] of this.userUnits) {
      if (unit?.localNames.has(name) && unit.module !== importer) return `Import it from ${path}.`;
    }
    return undefined;
  }

  private reexported(
    requests: readonly ModuleRequest[],
    name: string,
  ): { request: ModuleRequest; meaning: Meaning } | undefined {
    for (const request of requests) {
      const entry = request.reexports.find(({ exported }) => exported === name);
      if (entry) return { request, meaning: this.imported(request, entry.local) };
    }
    for (const request of name === "default" ? [] : requests) {
      const unit = request.reexportsAll && this.target(request);
      const meaning = unit && this.exportOf(unit, name);
      if (meaning) return { request, meaning };
    }
    return undefined;
  }

  private namespace(unit: Unit): Meaning {
    if (!unit.namespace) {
      const { module } = unit;
      const binding: Binding = {
        kind: "namespace",
        name: module.file.path,
        span: { file: module.file, start: 0, end: 0 },
        module,
        members: module.exports,
        isReassigned: false,
        isCaptured: false,
      };
      const lookUpMember = (name: string): Meaning | undefined => this.exportOf(unit, name);
      unit.namespace = { value: { binding, isReady: true, isRead: true, lookUpMember } };
    }
    return unit.namespace;
  }

  private load({ specifier }: ModuleRequest): Unit | undefined {
    if (isIntrinsics(specifier)) return undefined;
    const { isLibrary } = specifier.span.file;
    const path = isLibrary
      ? findLibraryModule(specifier, this.library, this.diagnostics)
      : findUserModule(specifier, this.files, this.diagnostics);
    if (path === undefined) return undefined;
    return isLibrary ? this.libraryUnit(path) : this.userUnit(path, specifier.span);
  }

  private add(file: SourceFile | undefined, parsed: Parsed | undefined): Unit | undefined {
    if (!parsed?.isComplete) this.isComplete = false;
    if (!file || !parsed) return undefined;
    const { syntax } = parsed;
    const module = { file, body: syntax.body, exports: new Map(), functions: [], bindings: [] };
    const scope = new LexicalScope(module, { kind: "top", targets: [] });
    const assumedNames = new Set(syntax.assumedNames);
    const localNames = new Map(syntax.exports.map(({ exported, local }) => [exported, local.name]));
    const unit: Unit = { module, syntax, scope, assumedNames, localNames };
    this.unitOf.set(module, unit);
    this.exported.set(unit, new Map());
    this.declare(unit);
    return unit;
  }
}
