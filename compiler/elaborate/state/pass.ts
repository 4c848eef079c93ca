// Three lifetimes of state: a whole build, the passes that share their objects, and one pass.

import type { BoardPart } from "../../../chip/debug-info.ts";
import { DEFAULT_PART, type Part } from "../../../chip/parts.ts";
import type { CheckedProgram } from "../../../lang/check/program.ts";
import { type Diagnostic, Diagnostics } from "../../../lang/diagnostics.ts";
import type { Span } from "../../../lang/source.ts";
import type { EnumDeclaration, FunctionNode } from "../../../lang/syntax/ast.ts";
import type { IrFunction } from "../../ir/ir.ts";
import type { AssetData, AssetImporter } from "../assets.ts";
import type { KnownTable } from "../values/tables.ts";
import type { Closure, Entity, Value } from "../values/value.ts";
import { Builder } from "./builder.ts";
import type { Cell } from "./cell.ts";
import type { Coroutine } from "./coroutine.ts";
import { EVER, Fact, type Lattice, orderedSet, type Verdict } from "./fact.ts";
import { Scope } from "./scope.ts";

export interface ElaborationSettings {
  readonly release: boolean;
  /** From the command line, which wins over `configure`. */
  readonly part?: Part;
  readonly assets: AssetImporter;
}

/** What has been learnt about the program's shape. It only grows. */
export class Build {
  /** Functions that get a copy of their own for each place that calls them. */
  readonly perCall = new Set<FunctionNode>();
  /** Keys of the loops that are unrolled. */
  readonly unrolled = new Set<string>();
  /** Functions that take their constant data as run-time choices. */
  readonly generalised = new Set<FunctionNode>();
  /** Functions that have been worked out at compile time. */
  readonly evaluated = new Set<FunctionNode>();
  /** Calls that took too long to work out at compile time. */
  readonly tooSlow = new Set<object>();
  readonly assets = new Map<string, { data: AssetData; diagnostics: readonly Diagnostic[] }>();
  part: Part;

  constructor(
    readonly program: CheckedProgram,
    readonly settings: ElaborationSettings,
  ) {
    this.part = settings.part ?? DEFAULT_PART;
  }
}

/** An enum's names by value. */
export type EnumMembers = ReadonlyMap<bigint, string>;

const LATEST_MEMBERS: Lattice<EnumMembers> = {
  bottom: new Map(),
  join: (a, b) => (b.size > a.size ? b : a),
  same: (a, b) => a.size === b.size,
};

/** Every variable and object. It is made anew when the program's shape changes under it. */
export class World {
  readonly scope = new Scope(undefined);
  readonly usesInterrupts = new Fact(EVER);
  readonly waitingCoroutines = new Fact(orderedSet<Coroutine>());
  /** Functions of which one copy serves several calls. */
  readonly sharedFunctions = new Set<FunctionNode>();
  isOutdated = false;

  constructor(readonly build: Build) {}

  enumMembers(declaration: EnumDeclaration): Fact<EnumMembers> {
    return this.scope.once(declaration.members, () => new Fact(LATEST_MEMBERS));
  }
}

export interface DeclaredPart extends Omit<BoardPart, "name"> {
  readonly owner: Entity;
}

/** One walk over all the code that can run. Only the last one's IR and diagnostics count. */
export class Pass {
  readonly diagnostics = new Diagnostics();
  readonly functions: IrFunction[] = [];
  readonly tasks = new Map<Coroutine, Builder>();
  /** Runs at reset, before anything else. */
  readonly initialiser: Builder;
  readonly facts: { settle(accumulate: boolean): Verdict }[] = [];
  readonly cells: Cell[] = [];
  /** By their entries, and by the text of those. */
  readonly tables = new Map<unknown, KnownTable>();
  readonly memos = new Map<Scope, Value>();
  readonly parts: DeclaredPart[] = [];
  readonly options = new Map<string, { value: string; span: Span }>();
  /** Run if nothing else calls for another pass, when all facts are known to be right. */
  readonly whenSettled: (() => void)[] = [];
  /** How often working a function out at compile time has failed since it last succeeded. */
  readonly failedEvaluations = new Map<FunctionNode, number>();
  /** The sets of constant data that each function has been given. */
  readonly dataSeen = new Map<Closure, Set<string>>();
  needsAnother = false;
  /** Copies of functions and rounds of unrolled loops. */
  copies = 0;
  suspensions = 0;
  stepsLeft = 0;

  constructor(
    readonly world: World,
    readonly build: Build,
    span: Span,
  ) {
    this.initialiser = new Builder("initialise", "plain", span);
  }
}
