import type { Span } from "../../../lang/source.ts";
import type { FunctionNode } from "../../../lang/syntax/ast.ts";
import type { Block, Exit, IntType, Operation, Origin, Variable } from "../../ir/ir.ts";
import { INVALID, type Value } from "../values/value.ts";
import { Builder } from "./builder.ts";
import type { Cell } from "./cell.ts";
import type { Coroutine } from "./coroutine.ts";
import type { Pass } from "./pass.ts";
import type { Scope } from "./scope.ts";

/** "masked" is the main program with interrupts blocked. Each gets its own copy of a function. */
export type Thread = "main" | "masked" | "interrupt";

/**
 * What becomes of a value, which decides how an async call is made. "unobserved" is for what a
 * function returns to a caller that drops it: other callers may share the code, and want a number.
 */
export type Use = "value" | "discard" | "unobserved" | "await" | "await-unobserved";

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
  /** Set if that loop could be unrolled instead. */
  readonly unrollKey?: string;
  /** A `break` or `return` leaves it. */
  isLeft?: boolean;
}

/** The call that a frame is elaborating. */
export interface Activation {
  readonly node: FunctionNode;
  readonly name: string;
  /** Equal for two calls on the stack only if that is recursion. */
  readonly signature: string;
  readonly scope: Scope;
  readonly result: Cell;
  readonly use: Use;
  /** Where `return` goes, if the body is part of its caller's IR function. */
  readonly returnTo?: Block;
  /** Called by the scheduler or from a list of hooks, and so no part of its caller's work. */
  readonly isDetached?: boolean;
  /** It returns the promise of an async call, so its code depends on its `use`. */
  returnsCall?: boolean;
}

/** Statements for one call that is worked out at compile time. Past that, the chip does the work. */
export const MOST_EVALUATION_STEPS = 300_000;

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
  readonly builder: Builder;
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
  scope: Scope;
  thread: Thread;
  origin: Origin;
  /** Calls of the user's functions are worked out at compile time, where they can be. */
  wantsConstant = false;
  /** In an async function: somebody may wait for it to end. */
  isObserved = true;

  constructor(
    readonly pass: Pass,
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
    return this.pass.build.settings.release;
  }

  /** This frame and those that called it, innermost first. */
  *chain(): Generator<Frame> {
    yield this;
    for (let frame = this.parent; frame; frame = frame.parent) yield frame;
  }

  /** A frame in which to work out part of this one's code at compile time. */
  evaluator(scope: Scope): Frame {
    const { thread, origin } = this;
    const builder = new Builder("constant", "plain", origin.span);
    this.pass.stepsLeft = MOST_EVALUATION_STEPS;
    return new Frame(this.pass, {
      builder,
      scope,
      thread,
      origin,
      parent: this,
      isEvaluating: true,
    });
  }

  /** The code that follows belongs to this statement. */
  at(span: Span): void {
    this.origin = { span, caller: this.origin.caller };
  }

  temporary(type: IntType): Variable {
    return { kind: "variable", name: "t", type };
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
    if (this.thread !== "main" || !this.pass.world.usesInterrupts.get(this.pass)) return body();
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
    for (const { calledAt } of this.chain())
      if (calledAt && !calledAt.file.isLibrary) return calledAt;
    return span;
  }

  error(code: string, span: Span, message: string, help?: string): Value {
    if (this.isEvaluating) throw new NotConstant();
    const blamed = this.blame(span);
    const { diagnostics } = this.pass;
    const called = [...this.chain()].find(({ calledAt }) => calledAt === blamed)?.activation;
    if (blamed === span) diagnostics.error(code, span, message, help);
    else if (!called || (code !== "unknown-member" && code !== "type-mismatch"))
      diagnostics.error(code, blamed, message, help, [
        { message: "the library found this here", span },
      ]);
    else
      diagnostics.error(
        "type-mismatch",
        blamed,
        `\`${called.name.split(".").at(-1)}\` is given the wrong kind of argument: ${message}`,
        `Call it as ${declarationOf(called)}.`,
      );
    return INVALID;
  }

  warn(code: string, span: Span, message: string, help?: string): void {
    this.pass.diagnostics.warn(code, this.blame(span), message, help);
  }
}

/** Such as "`delay(ms: number)`". */
export function declarationOf({ name, node }: { name?: string; node: FunctionNode }): string {
  const params = node.params.map(({ span }) => span.file.text.slice(span.start, span.end));
  return `\`${name?.split(".").at(-1) ?? "f"}(${params.join(", ")})\``;
}
