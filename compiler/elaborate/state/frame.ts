import type { Note } from "../../../lang/diagnostics.ts";
import { type Span, textOf } from "../../../lang/source.ts";
import type { Expression, FunctionNode, Statement } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import type { Block, Exit, Operation, Origin, Variable } from "../../ir/ir.ts";
import { INVALID, type Value } from "../values/value.ts";
import { Builder } from "./builder.ts";
import type { Cell } from "./cell.ts";
import type { Coroutine } from "./coroutine.ts";
import type { Holder, Making } from "./events.ts";
import type { Invocation, Use } from "./instance.ts";
import type { Scope } from "./scope.ts";
import type { Walk } from "./walk.ts";

/** "masked" is the main program with interrupts blocked. Each gets its own copy of a function. */
export type Thread = "main" | "masked" | "interrupt";

/** A statement or operator that the code being elaborated is inside. */
export interface Control {
  /** What `break` and `continue` name. */
  readonly node?: object;
  readonly breakTo?: Block;
  readonly continueTo?: Block;
  /** Whether the code in it runs is only known at run time. */
  isConditional?: boolean;
  /** It runs as a loop in the chip. */
  readonly repeats?: boolean;
  /** Set if that loop might be unrolled instead. */
  readonly unrollKey?: string;
  /** A `break` or `return` leaves it. */
  isLeft?: boolean;
  /** For a `try`: runs its `finally` block. */
  readonly finalise?: () => void;
}

/** The call that a frame is elaborating. */
export interface Activation {
  readonly node: FunctionNode;
  readonly name: string;
  /** Equal for two calls on the stack only if that is recursion. */
  readonly signature: string;
  readonly result: Cell;
  readonly use: Use;
  /** Where `return` goes, if the body is part of its caller's IR function. */
  readonly returnTo?: Block;
  /** Called by the scheduler or from a list of hooks, and so no part of its caller's work. */
  readonly isDetached?: boolean;
  readonly isBackground?: boolean;
  readonly takesChosenString: boolean;
  /** For each cell that the function captures, what stands for its hold on that cell. */
  readonly captures: Map<Cell, Holder>;
  /** It returns the promise of an async call, so its code depends on its `use`. */
  returnsCall?: boolean;
}

/** Statements for one call that is worked out at compile time. Past that, the chip does the work. */
export const MOST_EVALUATION_STEPS = 300_000;
/** How many of the calls that led to an error are shown with it. */
const MOST_CALLS_SHOWN = 3;
export const FOUND_BY_LIBRARY = "The library found this here.";

/** Ends an attempt to work out a call at compile time. */
export class NotConstant {}

/** Ends the build. */
export class TooComplex extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

export interface FrameOptions {
  readonly builder: Builder;
  readonly scope: Scope;
  readonly thread: Thread;
  readonly origin: Origin;
  readonly parent?: Frame;
  /** Where the parent called it. */
  readonly calledAt?: Span;
  readonly activation?: Activation;
  /** Set where `await` is allowed. */
  readonly coroutine?: Coroutine;
  /** For a frame without a parent: its code runs once, at start-up. */
  readonly isSetup?: boolean;
  readonly isEvaluating?: boolean;
}

/** Where the elaborator is: in which function, called from where, and writing to which IR. */
export class Frame {
  builder: Builder;
  readonly parent?: Frame;
  readonly calledAt?: Span;
  readonly activation?: Activation;
  readonly coroutine?: Coroutine;
  readonly isSetup: boolean;
  /** A call is being worked out at compile time, so no code may be made. */
  readonly isEvaluating: boolean;
  readonly isLibrary: boolean;
  readonly depth: number;
  /** The first stands for the whole function. */
  readonly controls: Control[] = [{}];
  /** The captured variables of open blocks that no closure has captured yet. */
  readonly uncaptured = new Map<Cell, Making>();
  scope: Scope;
  thread: Thread;
  origin: Origin;
  /** Calls of the user's functions are worked out at compile time, where they can be. */
  wantsConstant = false;
  /** In an async function: somebody may wait for it to end. */
  isObserved = true;
  /** The statement that was last begun. */
  statement: Span | undefined;
  /** In a `finally` block: how many of `controls` lie outside it. */
  finallyDepth = 0;

  constructor(
    readonly walk: Walk,
    options: FrameOptions,
  ) {
    this.builder = options.builder;
    this.scope = options.scope;
    this.thread = options.thread;
    this.origin = options.origin;
    this.parent = options.parent;
    this.calledAt = options.calledAt;
    this.activation = options.activation;
    this.coroutine = options.coroutine;
    this.isSetup = options.isSetup ?? false;
    this.isEvaluating = options.isEvaluating ?? false;
    this.isLibrary = options.origin.span.file.isLibrary;
    this.depth = options.parent ? options.parent.depth + 1 : 0;
  }

  get isRelease(): boolean {
    return this.walk.build.settings.release;
  }

  /** `expected` gives literals their field and element types; it converts nothing. */
  evaluate(node: Expression, expected?: Type, use?: Use): Value {
    return this.walk.build.interpreter.evaluate(this, node, expected, use);
  }

  execute(node: Statement): void {
    this.walk.build.interpreter.execute(this, node);
  }

  call(callee: Value, invocation: Invocation): Value {
    return this.walk.build.interpreter.call(this, callee, invocation);
  }

  /** Runs `body`, working out calls of the user's functions at compile time where they can be. */
  early<T>(body: () => T): T {
    const before = this.wantsConstant;
    this.wantsConstant = true;
    const result = body();
    this.wantsConstant = before;
    return result;
  }

  /** This frame and those that called it, innermost first. */
  *chain(): Generator<Frame> {
    yield this;
    for (let frame = this.parent; frame; frame = frame.parent) yield frame;
  }

  /** Works part of this frame's code out at compile time. Undefined if it would have to make code. */
  tryAtCompileTime<T>(body: (evaluator: Frame) => T): T | undefined {
    const { walk, thread, origin } = this;
    if (!this.isEvaluating) walk.stepsLeft = MOST_EVALUATION_STEPS;
    const builder = new Builder("constant", "plain", origin.span);
    const scope = this.scope.transient();
    const options = { builder, scope, thread, origin, parent: this, isEvaluating: true };
    try {
      return body(new Frame(walk, options));
    } catch (thrown) {
      if (thrown instanceof NotConstant) return undefined;
      throw thrown;
    }
  }

  /** Runs `body`, writing to another IR function meanwhile. */
  writingTo(builder: Builder, body: () => void): void {
    const [outer, origin] = [this.builder, this.origin];
    this.builder = builder;
    body();
    [this.builder, this.origin] = [outer, origin];
  }

  /** The code that follows belongs to this statement. */
  at(span: Span): void {
    this.origin = { span, caller: this.origin.caller };
  }

  temporary({ bits, signed }: Variable["type"]): Variable {
    return { kind: "variable", name: "t", type: { bits, signed } };
  }

  emit(operation: Operation): void {
    if (this.isEvaluating) throw new NotConstant();
    this.builder.emit(operation, this.origin);
  }

  exit(exit: Exit): void {
    if (this.isEvaluating && exit.op !== "jump") throw new NotConstant();
    this.builder.exit(exit, this.origin);
  }

  jump(target: Block): void {
    this.exit({ op: "jump", target });
  }

  place(block: Block): void {
    this.builder.place(block, this.origin);
  }

  within<T>(control: Control, body: () => T): T {
    this.controls.push(control);
    const result = body();
    this.controls.pop();
    return result;
  }

  inScope<T>(scope: Scope, body: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    const result = body();
    this.scope = outer;
    return result;
  }

  /** Runs `body` with interrupts blocked, if they could come. */
  atomically<T>(body: () => T): T {
    if (this.thread !== "main" || !this.walk.world.usesInterrupts.get(this.walk)) return body();
    this.emit({ op: "chip", mnemonic: "CLI" });
    this.thread = "masked";
    const result = body();
    this.thread = "main";
    this.emit({ op: "chip", mnemonic: "SEI" });
    return result;
  }

  /** The user's own code behind a place that may be in the library. */
  blame(span: Span): Span {
    if (!span.file.isLibrary) return span;
    let at = this.calledAt;
    for (let frame = this.parent; frame && (!at || at.file.isLibrary); frame = frame.parent)
      at = frame.calledAt;
    return at && !at.file.isLibrary ? at : span;
  }

  /** An error at the user's own code, with the calls that led there. */
  report(code: string, span: Span, message: string, help?: string, notes: Note[] = []): void {
    if (this.isEvaluating) throw new NotConstant();
    const blamed = this.blame(span);
    const calls = [...this.chain()]
      .flatMap(({ calledAt, activation }) =>
        calledAt && calledAt !== blamed && !calledAt.file.isLibrary && !activation?.isDetached
          ? [{ message: "It is reached from this call.", span: calledAt }]
          : [],
      )
      .slice(0, MOST_CALLS_SHOWN);
    const all = [...calls, ...notes];
    this.walk.diagnostics.error(code, blamed, message, help, all.length > 0 ? all : undefined);
  }

  /** As `report`, for an error in the code itself, which may be the library's. */
  error(code: string, span: Span, message: string, help?: string): Value {
    const blamed = this.blame(span);
    const called = [...this.chain()].find(({ calledAt }) => calledAt === blamed)?.activation;
    if (blamed === span) this.report(code, span, message, help);
    else if (!called || (code !== "unknown-member" && code !== "type-mismatch"))
      this.report(code, span, message, help, [{ message: FOUND_BY_LIBRARY, span }]);
    else
      this.report(
        "type-mismatch",
        span,
        `\`${called.name.split(".").at(-1)}\` is given the wrong kind of argument: ${message}`,
        `Call it as ${signatureText(called)}.`,
      );
    return INVALID;
  }

  warn(code: string, span: Span, message: string, help?: string): void {
    this.walk.diagnostics.warn(code, this.blame(span), message, help);
  }
}

/** Such as "`delay(ms: number)`". */
export function signatureText({ name, node }: { name?: string; node: FunctionNode }): string {
  const params = node.params.map(({ span }) =>
    textOf(span).replace(/\b(Chip|Stored)(?=[A-Z])/, ""),
  );
  return `\`${name?.split(".").at(-1) ?? "f"}(${params.join(", ")})\``;
}
