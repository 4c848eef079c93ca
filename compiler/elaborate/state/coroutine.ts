import type { Span } from "../../../lang/source.ts";
import type { Variable } from "../../ir/ir.ts";
import type { Native } from "../values/entities.ts";
import { nameOf } from "../values/naming.ts";
import { constantText, isEntity, type Value } from "../values/value.ts";
import type { Builder } from "./builder.ts";
import type { Cell } from "./cell.ts";
import type { Holder } from "./events.ts";
import { EVER, Fact } from "./fact.ts";
import type { Use } from "./instance.ts";
import { freshId } from "./scope.ts";
import type { Walk } from "./walk.ts";

/** Code that can wait: the top level, a handler, a task or a background call. One IR task each. */
export class Coroutine {
  readonly kind = "coroutine";
  readonly id: number = freshId();
  readonly canWait = new Fact(EVER);
  /** A `finally` block of its own must run if it is stopped. */
  readonly hasCleanUp = new Fact(EVER);
  /** The library's view of it. */
  handle?: Native;
  /** What the scheduler calls to run a handler or task, and the arguments that wait for it. */
  body?: {
    readonly callee: Value;
    readonly use: Use;
    readonly args: readonly Cell[];
    readonly holder: Holder;
  };
  /** Set for a background call. */
  call?: BackgroundCall;

  constructor(
    /** Strings, and objects that stand for their names. */
    public nameParts: readonly Value[],
    readonly span: Span,
  ) {}

  get name(): string {
    const text = (part: Value): string | undefined => {
      if (part.kind === "int") return constantText(part) ?? "?";
      return part.kind === "string" ? part.value : isEntity(part) ? nameOf(part) : undefined;
    };
    return this.nameParts.map((part) => text(part) ?? "task").join("");
  }

  in(walk: Walk): CoroutineCode {
    let code = walk.coroutines.get(this);
    if (!code) walk.coroutines.set(this, (code = new CoroutineCode(this, walk)));
    return code;
  }
}

export interface BackgroundCall {
  readonly result: Cell;
  readonly isLibrary: boolean;
  /** The user's own call. */
  readonly calledAt: Span;
  /** It is made in a constant loop that has too many rounds for each to get a task. */
  readonly sharesRounds: Fact<boolean>;
  /** It is a method of an object that a run-time reference picks. */
  readonly isOnChosenObject: boolean;
  isCheckedAtRunTime?: boolean;
}

/** One walk's code for a coroutine. */
export class CoroutineCode {
  readonly body: Builder;
  /** Runs when it is stopped or restarted: ends the calls that it awaits, and runs `finally` blocks. */
  readonly onStop: Builder;
  /** Runs as it ends: tells the races that it is in. */
  readonly onEnd: Builder;
  isElaborated = false;
  /** Restarting it would lose work. The library's calls mostly mean to replace the last one. */
  mustFinish: boolean;
  /** The coroutine that awaits it in a `Promise.all`, outside which it is never running. */
  joinedBy?: Coroutine;
  /** 1 while its code runs. Only for one with a clean-up. */
  isExecuting?: Variable;

  constructor({ span, call }: Coroutine, walk: Walk) {
    const { span: inLibrary } = walk.initialiser.fn;
    this.body = walk.builder("task", "task", span);
    this.onStop = walk.hook("stop", inLibrary);
    this.onEnd = walk.hook("finish", inLibrary);
    this.mustFinish = call !== undefined && !call.isLibrary;
  }
}
