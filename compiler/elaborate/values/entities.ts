// Entities are the values that have an identity: objects, arrays, closures, classes and promises.
//
// There is no heap. Code that makes an entity has one entity for each scope that it runs in, and
// so one place in RAM. If that code runs again, the new one takes the old one's place.
// `lifetime/` proves that no program can tell.

import type { Span } from "../../../lang/source.ts";
import type { ClassNode, FunctionNode } from "../../../lang/syntax/ast.ts";
import type { FunctionType, Type, TypeParameter } from "../../../lang/types.ts";
import type { Cell } from "../state/cell.ts";
import type { Coroutine } from "../state/coroutine.ts";
import type { Fact } from "../state/fact.ts";
import type { Frame } from "../state/frame.ts";
import type { Instance, Invocation } from "../state/instance.ts";
import type { Obstacles, Position } from "../state/obstacles.ts";
import type { Scope } from "../state/scope.ts";
import type { Walk } from "../state/walk.ts";
import type { Value } from "./value.ts";

export type Entity = ObjectValue | ArrayValue | Closure | ClassValue | PromiseValue;

/** It lasts from one walk to the next. */
export interface Identity {
  readonly id: number;
  /** What the user calls it. See `naming.ts`. */
  label?: { readonly rank: number; readonly name: string; readonly within?: Identity };
  /** What keeps the code that makes it from running exactly once, if anything. */
  obstacles?: Obstacles;
  /** Made while a constant is worked out, and changed in place. */
  readonly isTransient?: boolean;
}

export type Slot =
  /** With `presence`, the object has this field only while that cell holds true. */
  | { readonly kind: "field"; readonly cell: Cell; presence?: Cell }
  | { readonly kind: "method"; readonly closure: Closure }
  | { readonly kind: "accessor"; readonly get?: Closure; readonly set?: Closure }
  /** A field of a row of records: its element of this array. */
  | { readonly kind: "column"; readonly column: ArrayValue };

/** As in JavaScript, a class's methods and its static members are objects in prototype chains. */
export interface ObjectValue extends Identity {
  readonly kind: "object";
  readonly span: Span;
  readonly slots: Map<string, Slot>;
  prototype?: ObjectValue;
  class?: ClassValue;
  /** Its methods as values, as in `onTimer(500, lamp.toggle)`. */
  boundMethods?: Map<Closure, Native>;
  /** The types that it has been seen as, whose optional fields it may lack. */
  readonly seenAs: Set<Type>;
  typeArguments?: ReadonlyMap<TypeParameter, Type>;
  /** Set while its constructor is elaborated. */
  construction?: Construction;
  /** The last walk that relied on its having no more slots than it had. */
  searchedIn?: Walk;
  readonly row?: { readonly records: Records; readonly at: number };
}

export interface Construction {
  readonly startedAt: Position;
  /** The fields that have been given a value so far, whichever way the constructor went. */
  readonly initialised: Set<Cell>;
}

export interface ArrayValue extends Identity {
  readonly kind: "array";
  readonly span: Span;
  /** The elements, for as long as the array is not in RAM. */
  items: (Value | Cell)[];
  hasRuntimeItems: boolean;
  /** The last walk that looked at `items`. */
  readIn?: Walk;
  /** Stands for every element, once it is. */
  readonly element: Cell;
  readonly isInRam: Fact<boolean>;
  isReadonly: boolean;
  /** Its elements are of different kinds, so each has a cell of its own and they never share RAM. */
  isMixed?: boolean;
  /** The last walk that gave it its elements. */
  madeIn?: Walk;
  /** A method such as `map` made it of an array that was chosen at run time. */
  isDerived?: boolean;
  /** A `Uint8Array` or its like. */
  isTyped?: boolean;
  /** It stands for what `keys()` or `entries()` gives, which JavaScript can go through only once. */
  isIterator?: boolean;

  growth?: Growth;
  records?: Records;
}

/** For an array that is pushed to. It has room for every push that can happen. */
export interface Growth {
  readonly capacity: Fact<bigint>;
  /** Some code needs a length that only the run can tell, so `count` keeps it. */
  readonly isCounted: Fact<boolean>;
  /** A handler or another task may look at it. */
  readonly isReadByOthers: Fact<boolean>;
  readonly count: Cell;
  /** Since it was made: what lies between that and each reader that is out of step with the pushes. */
  earlyReaders: Obstacles[];
  made?: { readonly walk: Walk; readonly at: Position; readonly suspensions: number };
}

/** For an array whose elements are copied in: an array for each field, and an object for each row. */
export interface Records {
  readonly kind: "records";
  readonly array: ArrayValue;
  readonly columns: Map<string, ArrayValue>;
  /** The fields that some of its records lack. There, undefined stands for a missing field. */
  readonly optional: Set<string>;
  readonly rows: ObjectValue[];
  /** The program tells the elements that hold a record from those that do not. */
  readonly mayBeEmpty: Fact<boolean>;
  isFilled?: ArrayValue;
}

export interface Closure extends Identity {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
  readonly name?: string;
  /** The class that it is a member of. */
  readonly class?: ClassValue;
  readonly isStatic?: boolean;
  /** The type that it was written to fill, for parameters without annotations. */
  readonly type?: FunctionType;
  readonly instances: Map<string, Instance>;
}

export interface ClassValue extends Identity {
  readonly kind: "class";
  readonly node: ClassNode;
  readonly scope: Scope;
  readonly statics: ObjectValue;
  readonly methods: ObjectValue;
  parent?: ClassValue;
  constructorFunction?: Closure;
}

export interface PromiseValue extends Identity {
  readonly kind: "promise";
  readonly span: Span;
  /** `ending` is a call that is on its last instruction, and counts as over. */
  isSettled: (frame: Frame, ending?: Coroutine) => Value;
  result: (frame: Frame) => Value;
  /** Stops those of these calls that it still waits for. */
  cancel: (frame: Frame, among: ReadonlySet<Coroutine>) => void;
  /** The calls on whose ends it depends. */
  calls: readonly Coroutine[];
  /** Those that are sure to be over once it has settled, unlike the losers of a race. */
  awaitedCalls: readonly Coroutine[];
  /** What `Promise.all` or `Promise.race` was given. */
  members: readonly Cell[];
}

/** A function or object that the compiler provides. */
export interface Native {
  readonly kind: "native";
  readonly name: string;
  readonly call?: (frame: Frame, invocation: Invocation) => Value;
  /** For `new`. */
  readonly construct?: (frame: Frame, invocation: Invocation) => Value;
  readonly members?: ReadonlyMap<string, Value | ((frame: Frame) => Value)>;
  /** For one whose members can be assigned to. */
  readonly place?: (frame: Frame, key: Value, span: Span) => Place;
  /** For a method: its `this`. */
  readonly boundTo?: Value;
  readonly method?: Closure;
  /** It has no effect, so it may be called while a constant is worked out. */
  readonly isPure?: boolean;
  /** It only shows its arguments. */
  readonly isProbe?: boolean;
  /** Quotients in its arguments are not truncated: ever, or where its own result is not. */
  readonly exactness?: "always" | "inherited";
  /** For an enum. */
  readonly namesByValue?: ReadonlyMap<bigint, string>;
}

/** Something that can be assigned to, with its object and index already worked out. */
export interface Place {
  readonly type?: Type;
  read(): Value;
  /** Returns the value as it was stored. */
  write(value: Value, span: Span): Value;
  /** Whether the interrupt routine uses it too. */
  isShared(): boolean;
}

export function isInstanceOf(
  of: ClassValue | undefined,
  test: (of: ClassValue) => boolean,
): boolean {
  return of !== undefined && (test(of) || isInstanceOf(of.parent, test));
}
