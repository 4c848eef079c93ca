import type { Binding } from "../../../lang/check/program.ts";
import type { Type, TypeParameter } from "../../../lang/types.ts";
import type { ClassValue, Closure } from "../values/entities.ts";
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

/** What `this` and `super` mean. */
export interface Self {
  readonly cell: Cell;
  readonly class?: ClassValue;
  readonly isStatic?: boolean;
}

/**
 * The variables and entities of one instance of a function, or of one round of an unrolled loop.
 * It lasts from walk to walk, so that the same code finds the same cells and the same entities.
 */
export class Scope {
  readonly id: number = freshId();
  readonly cells = new Map<Binding, Cell>();
  /** Set in every function that mentions `this` and is not an arrow. */
  self?: Self;
  /** Set in a class: its `#names`, and the slot that each stands for. */
  privateNames?: ReadonlyMap<string, string>;
  typeArguments?: ReadonlyMap<TypeParameter, Type>;
  /** Which round of which unrolled loops its code runs in, those round its callers included. */
  rounds = "";
  private things: Map<unknown, unknown> | undefined;

  constructor(
    readonly parent: Scope | undefined,
    /** It is thrown away once a constant has been worked out. */
    readonly isTransient: boolean = false,
  ) {}

  find(binding: Binding): Cell | undefined {
    return this.cells.get(binding) ?? this.parent?.find(binding);
  }

  findSelf(): Self | undefined {
    return this.self ?? this.parent?.findSelf();
  }

  /** The slot that `.name` means here. */
  slotName(name: string): string {
    if (name[0] !== "#") return name;
    return this.privateNames?.get(name) ?? this.parent?.slotName(name) ?? name;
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

/** The cells from outside that a function or class can use. */
export function capturedCells({ node, scope }: Closure | ClassValue): Cell[] {
  const cells: Cell[] = [];
  for (const binding of node.captures ?? []) {
    const cell = scope.find(binding);
    if (cell) cells.push(cell);
  }
  const self = node.kind === "Function" && node.isArrow && node.usesThis && scope.findSelf();
  return self ? [...cells, self.cell] : cells;
}
