// A function is elaborated once for each set of objects that it is given: an instance.

import type { Span } from "../../../lang/source.ts";
import type { Type } from "../../../lang/types.ts";
import type { IrFunction } from "../../ir/ir.ts";
import { Cell } from "../state/cell.ts";
import { type Frame, TooComplex, type Use } from "../state/frame.ts";
import type { Pass } from "../state/pass.ts";
import { idOf, Scope } from "../state/scope.ts";
import { nameOf } from "../values/naming.ts";
import { type Closure, NOTHING, type Value } from "../values/value.ts";
import type { Invocation } from "./calls.ts";

/** Copies of functions and rounds of unrolled loops in one program. */
export const MOST_COPIES = 100_000;

export class Instance {
  readonly scope: Scope;
  readonly result: Cell;
  readonly name: string;
  /** The last pass that elaborated its body, and what that made. */
  pass?: Pass;
  fn?: IrFunction;
  /** Its body has an `await` that can wait. */
  waits = false;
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
      isExact:
        node.span.file.isLibrary || (declared?.kind === "unknown" && node.result !== undefined),
      isMutable: true,
      isCompileTime: isTransient,
    });
  }

  /** Gives it the `this` and the type arguments of a call. */
  adopt({ self, typeArguments = [] }: Invocation): void {
    const { node, home } = this.closure;
    const isConstructing = home?.constructorFunction === this.closure;
    if (!node.isArrow) this.scope.self = { value: self ?? NOTHING, home, isConstructing };
    const given = node.typeParameters
      .slice(0, typeArguments.length)
      .map((parameter, at) => [parameter, typeArguments[at]] as const);
    const inherited = self?.kind === "object" ? (self.typeArguments ?? []) : [];
    this.scope.typeArguments = new Map([...inherited, ...given]);
    if (this.result.type?.kind === "unknown")
      this.result.type = this.scope.resolve(this.result.type);
  }
}

/** Numbers and run-time choices are passed at run time; everything else picks the instance. */
export function signatureOf(
  closure: Closure,
  { args, self, typeArguments = [] }: Invocation,
): string {
  const { node, home } = closure;
  const needsSelf = !node.isArrow && (node.usesThis || home?.constructorFunction === closure);
  const taken = node.params.at(-1)?.rest ? args : node.params.map((_, at) => args[at] ?? NOTHING);
  const keys = taken.map(keyOf).concat(typeArguments.map(typeKeyOf));
  return `${closure.id} ${needsSelf && self ? keyOf(self) : ""}(${keys.join()})`;
}

function keyOf(value: Value): string {
  if (value.kind === "string" || value.kind === "fraction") return JSON.stringify(value.value);
  if (value.kind === "native") return `${idOf(value)}`;
  return "id" in value ? `${value.id}` : value.kind;
}

function typeKeyOf(type: Type): string {
  return type.kind === "int" ? type.name : type.kind;
}

/** The instance for this call, made if need be. */
export function instanceFor(
  frame: Frame,
  closure: Closure,
  base: string,
  invocation: Invocation,
): Instance {
  const { pass } = frame;
  const { site, use } = invocation;
  let key = base;
  let instance = closure.instances.get(key);
  if (instance?.returnsCall && instance.use !== use)
    instance = closure.instances.get((key += ` ${use}`));
  if (instance && instance.site !== site) {
    if (pass.build.perCall.has(closure.node))
      instance = closure.instances.get((key += ` @${site}`));
    else pass.world.sharedFunctions.add(closure.node);
  }
  if (!instance) closure.instances.set(key, (instance = new Instance(closure, site, use)));
  if (instance.pass !== pass) countCopies(frame, closure.node.span);
  instance.adopt(invocation);
  return instance;
}

export function countCopies({ pass }: Frame, span: Span, count: number = 1): void {
  if ((pass.copies += count) > MOST_COPIES)
    throw new TooComplex(
      span,
      `the program needs over ${MOST_COPIES} copies of functions and rounds of loops at compile time`,
      "Make parts and attach handlers in shorter loops, and pass numbers rather than objects.",
    );
}
