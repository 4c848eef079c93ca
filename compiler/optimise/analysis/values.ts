// The whole program in static single assignment form, laid over the IR without changing it.
//
// Each write of a variable makes a value, and each read names one. The IR keeps its variables, so
// there is no translation back, and a debug build's variables stay where the debugger expects them.

import type {
  Address,
  Comparison,
  Constant,
  Instruction,
  IntType,
  IrFunction,
  RamArray,
  Terminator,
  Variable,
} from "../../ir/ir.ts";
import { WIDE } from "../../ir/ir.ts";
import type { Range } from "../../ir/ranges.ts";
import type { FlowNode } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";

export type ValueKind =
  /** A constant or an address. */
  | "literal"
  /** What an instruction computes. */
  | "result"
  /** One of its inputs, by the edge on which a block was entered. */
  | "phi"
  /** Its first input, where a branch has shown how that compares with the second. */
  | "refined"
  /** What a variable holds after other code has run: its one input is the variable's cell. */
  | "outside"
  /** Any of its inputs: arguments, results, an array's elements, or what others see of a variable. */
  | "cell";

export class Value {
  /** Of a result. */
  site: Site | undefined = undefined;
  literal: Constant | Address | undefined = undefined;
  /** Of a refined value. */
  test: Comparison | undefined = undefined;
  /** Of a phi: the edge that brings each input. */
  edges: Edge[] | undefined = undefined;
  /** Of a cell: code that the optimiser cannot see adds to it. */
  isOpaque = false;
  /** The same value, without refinements. */
  root: Value = this;

  /** From the range analysis. Undefined if the value never comes to exist. */
  range: Range | undefined = undefined;
  /** From the demand analysis: the bits that can affect what the program does. */
  demanded = 0n;

  constructor(
    /** Its index in `ValueGraph.values`. */
    readonly id: number,
    readonly kind: ValueKind,
    /** What it wraps to. */
    readonly type: IntType,
    /** The variable that holds it. */
    readonly variable: Variable | undefined,
    readonly inputs: Value[],
  ) {}
}

/** An instruction or terminator, with its values. */
export interface Site {
  readonly step: Instruction | Terminator;
  readonly block: ValueBlock;
  /** One for each operand, in the order of `replaceUses`. */
  readonly inputs: Value[];
  result: Value | undefined;
}

export interface Edge {
  readonly from: ValueBlock;
  readonly to: ValueBlock;
  /** From the range analysis: it is never taken. */
  isDead: boolean;
}

export interface ValueBlock {
  readonly node: FlowNode;
  readonly phis: Value[];
  /** The instructions, then the terminator. */
  readonly sites: Site[];
  readonly edgesIn: Edge[];
  /** In the order of `successorsOf`. */
  readonly edgesOut: Edge[];
  /** From the range analysis: it never runs. */
  isDead: boolean;
}

export interface FunctionValues {
  readonly fn: IrFunction;
  /** In reverse postorder. */
  readonly blocks: ValueBlock[];
  readonly parameters: Value[];
  readonly result: Value | undefined;
}

export class ValueGraph {
  readonly values: Value[] = [];
  /** Callees first. */
  readonly functions = new Map<IrFunction, FunctionValues>();
  readonly cells = new Map<Variable | RamArray, Value>();

  private readonly literals = new Map<bigint | Address, Value>();

  constructor(readonly usage: Usage) {}

  add(kind: ValueKind, type: IntType, variable: Variable | undefined, inputs: Value[]): Value {
    const value = new Value(this.values.length, kind, type, variable, inputs);
    this.values.push(value);
    return value;
  }

  literalOf(literal: Constant | Address): Value {
    const key = literal.kind === "constant" ? literal.value : literal;
    let value = this.literals.get(key);
    if (!value) {
      value = this.add("literal", WIDE, undefined, []);
      value.literal = literal;
      this.literals.set(key, value);
    }
    return value;
  }

  cellOf(storage: Variable | RamArray): Value {
    let cell = this.cells.get(storage);
    if (!cell) {
      cell = this.add("cell", storage.type, undefined, []);
      cell.isOpaque = this.usage.isOpaque(storage);
      this.cells.set(storage, cell);
    }
    return cell;
  }

  forEachSite(visit: (site: Site, fn: IrFunction) => void): void {
    for (const { fn, blocks } of this.functions.values())
      for (const block of blocks) for (const site of block.sites) visit(site, fn);
  }
}
