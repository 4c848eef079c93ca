// Three lifetimes of state: a whole build, the walks that share their cells, and one walk.

import type { BoardPart } from "../../../chip/debug-info.ts";
import { DEFAULT_PART, type Part } from "../../../chip/parts.ts";
import type { CheckedProgram } from "../../../lang/check/program.ts";
import { type Diagnostic, Diagnostics } from "../../../lang/diagnostics.ts";
import type { Span } from "../../../lang/source.ts";
import type {
  EnumDeclaration,
  Expression,
  FunctionNode,
  Statement,
  TaggedTemplate,
} from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { BOOLEAN, type IrFunction, type Variable } from "../../ir/ir.ts";
import { constant } from "../../ir/visit.ts";
import type { AssetData, AssetImporter } from "../assets.ts";
import type { KnownTable } from "../emit/tables.ts";
import type { Closure, Identity } from "../values/entities.ts";
import type { Value } from "../values/value.ts";
import { Builder } from "./builder.ts";
import type { Cell } from "./cell.ts";
import type { Coroutine, CoroutineCode } from "./coroutine.ts";
import { EVER, Fact, type Lattice, orderedSet } from "./fact.ts";
import type { Frame } from "./frame.ts";
import type { Invocation, Use } from "./instance.ts";
import { Scope } from "./scope.ts";
import { Shape } from "./shape.ts";

export interface ElaborationSettings {
  readonly release: boolean;
  /** From the command line, which wins over `configure`. */
  readonly part?: Part;
  readonly assets: AssetImporter;
  /** RAM is short: a loop's rounds share their background calls, and overflow is not checked. */
  readonly savesRam?: boolean;
}

/** Expressions, statements and calls contain each other. The files for them meet only here. */
export interface Interpreter {
  evaluate(frame: Frame, node: Expression, expected?: Type, use?: Use): Value;
  execute(frame: Frame, node: Statement): void;
  call(frame: Frame, callee: Value, invocation: Invocation): Value;
  assembly(frame: Frame, node: TaggedTemplate): Value;
  intrinsic(frame: Frame, name: string, span: Span): Value;
  /** A method of an array, a string, a number or a promise. */
  builtInMethod(frame: Frame, value: Value, name: string, span: Span): Value;
}

export class Build {
  readonly shape = new Shape();
  /** Functions that have been worked out at compile time. */
  readonly wereEvaluated = new Set<FunctionNode>();
  /** Code that took too long to work out at compile time. */
  readonly tooSlow = new Set<Span>();
  readonly assets = new Map<string, { data: AssetData; diagnostics: readonly Diagnostic[] }>();
  /** The setting `savesRam` would make a difference. */
  couldSaveRam = false;
  part: Part;

  constructor(
    readonly program: CheckedProgram,
    readonly settings: ElaborationSettings,
    readonly interpreter: Interpreter,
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

/** Every cell and entity. It is made anew when the program's shape changes under it. */
export class World {
  readonly scope = new Scope(undefined);
  readonly usesInterrupts = new Fact(EVER);
  readonly waitingCoroutines = new Fact(orderedSet<Coroutine>());
  /** Functions of which one instance serves several calls. */
  readonly calledTwice = new Set<FunctionNode>();
  isOutdated = false;

  enumMembers(declaration: EnumDeclaration): Fact<EnumMembers> {
    return this.scope.once(declaration.members, () => new Fact(LATEST_MEMBERS));
  }
}

export interface DeclaredPart extends Omit<BoardPart, "name"> {
  readonly owner: Identity;
}

/** One walk over all the code that can run. Only the last one's IR and diagnostics count. */
export class Walk {
  readonly diagnostics = new Diagnostics();
  readonly builders = new Map<IrFunction, Builder>();
  /** Functions that other code adds to as the walk goes on. Most stay empty, and are left out. */
  readonly hooks = new Set<Builder>();
  readonly coroutines = new Map<Coroutine, CoroutineCode>();
  /** Runs at reset, before anything else. */
  readonly initialiser: Builder;
  readonly facts: Fact<unknown>[] = [];
  readonly cells: Cell[] = [];
  /** By their entries, and by the text of those. */
  readonly tables = new Map<unknown, KnownTable>();
  readonly memos = new Map<Scope, Value>();
  /** For each race, the variable that says who won. */
  readonly winners = new Map<unknown, Variable>();
  readonly parts: DeclaredPart[] = [];
  readonly options = new Map<string, { value: string; span: Span }>();
  /** Run if nothing else calls for another walk, when all facts are known to be right. */
  readonly whenSettled: (() => void)[] = [];
  /** How often working a function out at compile time has failed since it last succeeded. */
  readonly failedEvaluations = new Map<FunctionNode | Span, number>();
  /** The sets of constant data that each function has been given. */
  readonly dataSeen = new Map<Closure, Set<string>>();
  /** Every background call so far, once for each place that leads to it. */
  readonly backgroundCalls: Coroutine[] = [];
  /** The references that the program compares, and by which it might tell two entities apart. */
  readonly comparisons: [Value, Value][] = [];
  /** Where there is an error that constant arguments could make go away. */
  readonly needConstants = new Set<Span>();
  /** Where a truncated quotient is scaled. */
  readonly scalings = new Set<Span>();
  /** Where a constant quotient was scaled, and its value in JavaScript was used after all. */
  readonly scaledExactly = new Set<Span>();
  needsAnother = false;
  /** Copies of functions and rounds of unrolled loops. */
  copies = 0;
  suspensions = 0;
  stepsLeft = 0;

  constructor(
    readonly world: World,
    readonly build: Build,
  ) {
    const { boot, entry } = build.program;
    const span = { file: (boot ?? entry).file, start: 0, end: 0 };
    this.initialiser = this.builder("initialise", "plain", span);
  }

  builder(name: string, kind: IrFunction["kind"], span: Span): Builder {
    const builder = new Builder(name, kind, span);
    this.builders.set(builder.fn, builder);
    return builder;
  }

  hook(name: string, span: Span): Builder {
    const builder = this.builder(name, "plain", span);
    this.hooks.add(builder);
    return builder;
  }

  /** A variable that starts as 0 at reset. */
  clearedVariable(name: string, type: Variable["type"] = BOOLEAN): Variable {
    const dest: Variable = { kind: "variable", name, type };
    this.initialiser.emit({ op: "copy", dest, a: constant(0) }, { span: this.initialiser.fn.span });
    return dest;
  }
}
