import type { Binding } from "../../../lang/check/program.ts";
import type { Type, TypeParameter } from "../../../lang/types.ts";
import type { ClassValue, Value } from "../values/value.ts";
import type { Cell } from "./cell.ts";

const ids = new WeakMap<object, number>();
let nextId = 0;

export function freshId(): number {
  return nextId++;
}

/** A number for use in keys. Nothing in the output may depend on it. */
export function idOf(thing: object): number {
  let id = ids.get(thing);
  if (id === undefined) ids.set(thing, (id = freshId()));
  return id;
}

/**
 * The variables and objects of one specialised function, or of one round of an unrolled loop.
 * It lasts from pass to pass, so that the same code finds the same cells and makes the same objects.
 */
export class Scope {
  readonly id: number = freshId();
  readonly cells = new Map<Binding, Cell>();
  /** Set in every function but an arrow. */
  self?: { value: Value; home?: ClassValue; isConstructing?: boolean };
  typeArguments?: ReadonlyMap<TypeParameter, Type>;
  private things: Map<unknown, unknown> | undefined;

  constructor(
    readonly parent: Scope | undefined,
    /** It is thrown away once a constant has been worked out. */
    readonly isTransient: boolean = false,
  ) {}

  find(binding: Binding): Cell | undefined {
    return this.cells.get(binding) ?? this.parent?.find(binding);
  }

  findSelf(): Scope["self"] {
    return this.self ?? this.parent?.findSelf();
  }

  /** The type with its type parameter replaced, where the call gave one. */
  resolve(type: Type | undefined): Type | undefined {
    if (type?.kind !== "unknown" || !type.parameter) return type;
    return this.typeArguments?.get(type.parameter) ?? this.parent?.resolve(type) ?? type;
  }

  /** What `make` gave when this key was first seen here. */
  once<T>(key: unknown, make: () => T): T {
    if (this.isTransient) return make();
    this.things ??= new Map();
    if (!this.things.has(key)) this.things.set(key, make());
    return this.things.get(key) as T;
  }

  transient(): Scope {
    return new Scope(this, true);
  }

  child(key: unknown): Scope {
    return this.once(key, () => new Scope(this, this.isTransient));
  }
}
