// A function is elaborated once for each set of statics that it is given: an instance.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import type { IrFunction } from "../../ir/ir.ts";
import type { Closure } from "../values/entities.ts";
import { nameOf } from "../values/naming.ts";
import type { Value } from "../values/value.ts";
import { Cell } from "./cell.ts";
import type { Coroutine } from "./coroutine.ts";
import type { Frame } from "./frame.ts";
import { idOf, Scope } from "./scope.ts";
import type { Walk } from "./walk.ts";

/**
 * What becomes of a value, which decides how an async call is made. "unobserved" is for what a
 * function returns to a caller that drops it: other callers may share the code, and want a number.
 */
export type Use = "value" | "discard" | "unobserved" | "await" | "await-unobserved";

export interface Invocation {
  readonly args: readonly Value[];
  /** Of the arguments, where they are written out. */
  readonly spans: readonly Span[];
  readonly span: Span;
  /** Tells this call from every other, in every copy of the code around it. */
  readonly site: string;
  readonly use: Use;
  readonly self?: Value;
  readonly typeArguments?: readonly Type[];
  readonly expected?: Type;
  /** The callee is named in the source, so too many arguments are a mistake. */
  readonly isDirect?: boolean;
  /** `self` is one of the things that a run-time reference may mean. */
  readonly isChosen?: boolean;
  /** Made by the scheduler or a list of hooks. */
  readonly isDetached?: boolean;
}

/** For a call that the source does not spell out, such as a getter's. */
export function invocationAt(
  frame: Frame,
  span: Span,
  args: readonly Value[],
  use: Use = "value",
  self?: Value,
): Invocation {
  return { args, spans: [], span, site: `${frame.scope.id}:${idOf(span)}`, use, self };
}

export class Instance {
  readonly scope: Scope;
  readonly result: Cell;
  readonly name: string;
  /** The last walk that elaborated its body, and what that made. */
  walk?: Walk;
  fn?: IrFunction;
  /** Its body has an `await` that can wait. */
  waits = false;
  /** The calls that its body leaves running. */
  backgroundCalls: readonly Coroutine[] = [];
  /** The cells behind `fn.parameters`. */
  parameterCells: Cell[] = [];
  /** It returns the promise of an async call, so `use` matters. */
  returnsCall = false;

  constructor(
    readonly closure: Closure,
    /** The first call's. */
    readonly site: string,
    readonly use: Use,
    isTransient: boolean = false,
  ) {
    const { node } = closure;
    this.scope = new Scope(closure.scope, isTransient);
    const { file, start } = node.span;
    this.name =
      closure.name ??
      nameOf(closure) ??
      `callback${file.isLibrary ? "" : `@${file.position(start).line}`}`;
    const declared = node.result?.type ?? closure.type?.result;
    this.result = new Cell({
      role: "result",
      name: this.name,
      span: node.span,
      type: declared?.kind === "promise" && node.isAsync ? declared.result : declared,
      isExact: file.isLibrary || (declared?.kind === "unknown" && node.result !== undefined),
      isMutable: true,
      isCompileTime: isTransient,
      isHidden: true,
    });
    if (takesThis(closure))
      this.scope.self = {
        cell: selfCell(node.span, isTransient),
        class: closure.class,
        isStatic: closure.isStatic,
      };
  }

  /** Gives it the type arguments of a call. */
  adopt({ self, typeArguments = [] }: Invocation): void {
    const given = this.closure.node.typeParameters
      .slice(0, typeArguments.length)
      .map((parameter, at) => [parameter, typeArguments[at]] as const);
    const inherited = self?.kind === "object" ? (self.typeArguments ?? []) : [];
    this.scope.typeArguments = new Map([...inherited, ...given]);
    if (this.result.type?.kind === "unknown")
      this.result.type = this.scope.resolve(this.result.type);
  }
}

export function isConstructor(closure: Closure): boolean {
  return closure.class?.constructorFunction === closure;
}

export function takesThis(closure: Closure): boolean {
  return !closure.node.isArrow && (closure.node.usesThis || isConstructor(closure));
}

export function selfCell(span: Span, isCompileTime: boolean): Cell {
  return new Cell({ role: "parameter", name: "this", span, isCompileTime, isHidden: true });
}
