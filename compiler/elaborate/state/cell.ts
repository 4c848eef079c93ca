// A variable, parameter, field, result or array element, and the fact of all that it may hold.
// `emit/cells.ts` reads and writes cells, and gives RAM to those that hold more than one value.

import type { Span } from "../../../lang/source.ts";
import type { For } from "../../../lang/syntax/ast.ts";
import type { EnumType, IntType, Type } from "../../../lang/types.ts";
import type { RamArray, Variable } from "../../ir/ir.ts";
import type { Range } from "../../ir/ranges.ts";
import { type Content, isSameContent, joinContents, NO_CONTENT } from "../values/content.ts";
import type { Identity } from "../values/entities.ts";
import { NOTHING, PENDING, type Value } from "../values/value.ts";
import { Fact, type Lattice, type Verdict } from "./fact.ts";
import type { Walk } from "./walk.ts";

export interface CellOptions {
  readonly role: "const" | "let" | "parameter" | "result" | "field" | "element";
  readonly name: string;
  readonly span: Span;
  /** The object or array that it is part of. */
  readonly within?: Identity;
  /** The function that declares it. */
  readonly owner?: string;
  /** The text of its block or function, for a local that no other function sees. */
  readonly scope?: Span;
  readonly type?: Type;
  /** Without an integer type it keeps any number exactly, instead of being an `i32`. */
  readonly isExact?: boolean;
  /** It may change while a value that was read from it is still in use. */
  readonly isMutable?: boolean;
  /** Not worth treating as a constant, even if it starts as one. */
  readonly changesOften?: boolean;
  /** The scheduler may look at it before the line that makes it has run. */
  readonly startsAtReset?: boolean;
  /** It holds its current value at compile time, and never reaches RAM. */
  readonly isCompileTime?: boolean;
  /** The compiler's own: neither the debugger nor the memory map names it. */
  readonly isHidden?: boolean;
}

/** A guess of another kind came from a walk that knew less, so the later content replaces it. */
const CONTENTS: Lattice<Content> = {
  bottom: NO_CONTENT,
  same: isSameContent,
  join(a, b) {
    const both = joinContents(a, b);
    return both.kind === "clash" ? b : both;
  },
};

/** What one walk has found out about a cell, besides its content. */
export class CellUse {
  /** How many places in the code store to it. */
  stores = 0;
  /** The program assigns to it, besides giving it its first value. */
  isAssigned = false;
  /** An error has kept a value from being stored. */
  isSpoilt = false;
  hasPendingStore = false;
  /** The first read that found nothing stored. */
  readTooEarly: Span | undefined;
  firstValue: Value | undefined;
  /** What is known of it in the code being elaborated, if that is more than its content says. */
  rangeHere: Range | undefined;
  storage: Variable | RamArray | undefined;
}

export class Cell extends Fact<Content> {
  readonly kind = "cell";
  /** The type as written, or as the cast of its first value says. */
  type: Type | undefined;
  /** The type in which its numbers are stored, unless it keeps them exactly. */
  intType: IntType | undefined;
  /** The enum by whose names the debugger shows it. */
  memberOf: EnumType | undefined;
  /** For a compile-time cell. */
  current: Value = PENDING;
  isReadonly = false;
  /** Its declaration shows that it is never undefined, so testing it is a slip. */
  isNeverUndefined = false;
  /** For the counter of an unrolled loop: that loop. */
  counts: For | undefined;
  /** A closure captures it, and the code that declares it may run more than once. */
  mayBeRedeclared = false;
  /** Set if it keeps what RAM holds at reset. */
  keptAtReset?: { readonly address?: number };
  /** Which of the main program and the interrupt routine use it. */
  threads: Fact<bigint> | undefined;
  /** For a field: code may read it before the constructor has set it. */
  mayBeUnset: Fact<boolean> | undefined;
  /** What it then holds. */
  whenUnset: Value = NOTHING;
  use = new CellUse();
  private storesBefore = 0;

  constructor(readonly options: CellOptions) {
    super(CONTENTS);
    this.type = options.type;
  }

  wasStoredIn(walk: Walk): boolean {
    if (this.options.isCompileTime) return this.current !== PENDING;
    this.enter(walk);
    return this.use.stores > 0;
  }

  override enter(walk: Walk): boolean {
    if (!super.enter(walk)) return false;
    this.use = new CellUse();
    walk.cells.push(this);
    return true;
  }

  override settle(accumulate: boolean): Verdict {
    this.storesBefore = accumulate ? Infinity : this.use.stores;
    return super.settle(accumulate);
  }

  /** A place with a single store follows that store, not what it held in an earlier walk. */
  protected override guess(): Content {
    const { seen, assumed } = this;
    if (seen.kind === "none" || isSameContent(assumed, seen)) return assumed;
    const isSingle = this.storesBefore <= 1 && this.use.stores === 1;
    const bothConstant =
      assumed.kind === "one" && seen.kind === "one" && this.storesBefore < Infinity;
    return isSingle || bothConstant ? seen : super.guess();
  }
}
