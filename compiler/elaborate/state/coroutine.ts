import type { Span } from "../../../lang/source.ts";
import type { Variable } from "../../ir/ir.ts";
import { nameOf } from "../values/naming.ts";
import type { Native, Value } from "../values/value.ts";
import { Builder } from "./builder.ts";
import { EVER, Fact, orderedSet } from "./fact.ts";
import type { Use } from "./frame.ts";
import type { Pass } from "./pass.ts";
import { freshId } from "./scope.ts";

/** The calls under an awaited `Promise.all` or `Promise.race`, which end if their awaiter does. */
export interface AwaitedGroup {
  calls: readonly Coroutine[];
  isRace?: boolean;
  /** For a race, whose losers are left alone once it is over: 1 while it is awaited. */
  isAwaited?: Variable;
  /** The pass that made `isAwaited`. */
  preparedIn?: Pass;
}

/** Code that can wait: the top level, a handler, a task or a background call. One IR task each. */
export class Coroutine {
  readonly id: number = freshId();
  readonly canWait = new Fact(EVER);
  readonly groups = new Fact(orderedSet<AwaitedGroup>());
  /** The library's view of it. */
  handle?: Native;
  /** What the scheduler calls to run a handler or task. */
  body?: { readonly callee: Value; readonly use: Use };
  /** The last pass in which its body was elaborated. */
  elaboratedIn?: Pass;

  constructor(
    /** Strings, and objects that stand for their names. */
    public nameParts: readonly Value[],
    readonly span: Span,
  ) {}

  get name(): string {
    const text = (part: Value): string | undefined => {
      if (part.kind === "int") return `${part.range.min}`;
      return part.kind === "string" ? part.value : "id" in part ? nameOf(part) : undefined;
    };
    return this.nameParts.map((part) => text(part) ?? "task").join("");
  }

  builder(pass: Pass): Builder {
    let builder = pass.tasks.get(this);
    if (!builder) pass.tasks.set(this, (builder = new Builder("task", "task", this.span)));
    return builder;
  }
}
