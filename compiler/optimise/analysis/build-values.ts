// Builds the value graph: phis at iterated dominance frontiers, then a walk of the dominator tree.

import { NEGATED, SWAPPED } from "../../ir/evaluate.ts";
import type {
  Comparison,
  Instruction,
  IrFunction,
  Operand,
  Terminator,
  Variable,
} from "../../ir/ir.ts";
import { destOf, replaceUses } from "../../ir/visit.ts";
import { exposureIn } from "./exposure.ts";
import { dominanceFrontiers, type FlowNode } from "../../ir/flow-graph.ts";
import type { Usage } from "../../ir/usage.ts";
import {
  type Edge,
  type FunctionValues,
  type Site,
  type Value,
  type ValueBlock,
  ValueGraph,
} from "./values.ts";

/** What the variables hold at one point of the walk. */
export interface Position {
  readonly fn: IrFunction;
  readonly block: ValueBlock;
  /** The value that reading the operand would give here. */
  read(operand: Operand): Value;
  /** Whether the value's variable still holds it here. */
  holds(value: Value): boolean;
}

/** May change a step, in place, just before it joins the graph. */
export type Rewriter = (step: Instruction | Terminator, here: Position) => void;

export interface BuildOptions {
  /** Make refined values after branches. */
  readonly refine?: boolean;
  readonly rewrite?: Rewriter;
}

export function buildValues(usage: Usage, options: BuildOptions = {}): ValueGraph {
  const graph = new ValueGraph(usage);
  for (const fn of usage.functions.keys())
    graph.functions.set(fn, new FunctionBuilder(graph, fn, options).build());
  return graph;
}

class FunctionBuilder implements Position {
  block: ValueBlock;
  private readonly blocks: ValueBlock[];
  private readonly usage: Usage;
  private readonly exposureOf: ReturnType<typeof exposureIn>;
  private readonly result: Value | undefined;
  private readonly current = new Map<Variable, Value | undefined>();
  /** What each assignment replaced in `current`, to be put back when the walk leaves a block. */
  private readonly undo: { variable: Variable; previous: Value | undefined }[] = [];
  /** What each variable holds at the entry, made when first needed. */
  private readonly initial = new Map<Variable, Value>();
  private readonly shown = new Set<Value>();

  constructor(
    private readonly graph: ValueGraph,
    readonly fn: IrFunction,
    private readonly options: BuildOptions,
  ) {
    this.usage = graph.usage;
    this.exposureOf = exposureIn(fn, this.usage);
    this.result = fn.result && graph.add("cell", fn.result, undefined, []);
    this.blocks = linkedBlocks(this.usage.of(fn).nodes);
    this.block = this.blocks[0];
  }

  build(): FunctionValues {
    const parameters = this.fn.parameters.map((parameter) =>
      this.write(this.graph.add("cell", parameter.type, parameter, [])),
    );
    this.placePhis();
    const path = [{ node: this.block.node, next: 0, mark: 0 }];
    this.visit(this.block);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const node = top.node.dominated.at(top.next++);
      if (node) {
        path.push({ node, next: 0, mark: this.undo.length });
        this.visit(this.blocks[node.index]);
      } else this.rewind(path.pop()!.mark);
    }
    return { fn: this.fn, blocks: this.blocks, parameters, result: this.result };
  }

  read(operand: Operand): Value {
    if (operand.kind !== "variable") return this.graph.literalOf(operand);
    if (this.usage.isVolatile(operand, this.fn)) return this.fromOutside(operand);
    let value = this.current.get(operand) ?? this.initial.get(operand);
    if (!value) {
      value = this.usage.isLocal(operand)
        ? this.graph.add("cell", operand.type, operand, [])
        : this.fromOutside(operand);
      this.initial.set(operand, value);
    }
    return value;
  }

  holds({ variable, root }: Value): boolean {
    if (!variable) return root.kind === "literal";
    return (this.current.get(variable) ?? this.initial.get(variable))?.root === root;
  }

  private placePhis(): void {
    const { nodes, mentions } = this.usage.of(this.fn);
    const frontiers = dominanceFrontiers(nodes);
    const changedIn = this.blocksThatChange();
    for (const [variable, { writtenIn }] of mentions) {
      const changes = changedIn.get(variable);
      // A local with one writing block is read only where that block dominates.
      if (writtenIn.length < 2 && !changes && this.usage.isLocal(variable)) continue;
      if (this.usage.isVolatile(variable, this.fn)) continue;
      const joins = new Set<FlowNode>();
      for (const sources of [writtenIn, changes ?? [], joins])
        for (const node of sources) for (const join of frontiers[node.index]) joins.add(join);
      for (const join of joins) {
        const phi = this.graph.add("phi", variable.type, variable, []);
        phi.edges = [];
        this.blocks[join.index].phis.push(phi);
      }
    }
  }

  private blocksThatChange(): Map<Variable, FlowNode[]> {
    const changedIn = new Map<Variable, FlowNode[]>();
    for (const { node } of this.blocks)
      for (const step of [...node.block.instructions, node.block.terminator])
        for (const variable of this.exposureOf(step)?.changed ?? []) {
          const nodes = changedIn.get(variable);
          if (!nodes) changedIn.set(variable, [node]);
          else if (nodes.at(-1) !== node) nodes.push(node);
        }
    return changedIn;
  }

  private visit(block: ValueBlock): void {
    this.block = block;
    if (block.edgesIn.length === 1) this.refineAlong(block.edgesIn[0]);
    for (const phi of block.phis) this.assign(phi);
    for (const instruction of block.node.block.instructions) this.addSite(instruction);
    this.addSite(block.node.block.terminator);
    for (const edge of block.edgesOut) {
      if (edge.to.phis.length === 0) continue;
      const mark = this.undo.length;
      this.refineAlong(edge);
      for (const phi of edge.to.phis) {
        phi.inputs.push(this.read(phi.variable!));
        phi.edges!.push(edge);
      }
      this.rewind(mark);
    }
  }

  private addSite(step: Instruction | Terminator): void {
    this.options.rewrite?.(step, this);
    const site: Site = { step, block: this.block, inputs: [], result: undefined };
    this.block.sites.push(site);
    replaceUses(step, (operand) => {
      site.inputs.push(this.read(operand));
      return operand;
    });
    const exposure = this.exposureOf(step);
    if (exposure) {
      for (const variable of exposure.shown) this.show(this.read(variable));
      for (const variable of exposure.changed) this.assign(this.fromOutside(variable));
    }
    const inputs = this.connect(site);
    const dest = destOf(step);
    if (!dest) return;
    site.result = this.write(this.graph.add("result", dest.type, dest, inputs));
    site.result.site = site;
  }

  /** Feeds the cells that the step writes, and gives what its result is made from. */
  private connect({ step, inputs }: Site): Value[] {
    if (step.op === "call") {
      const { parameters, result } = this.graph.functions.get(step.callee)!;
      parameters.forEach((parameter, at) => parameter.inputs.push(inputs[at]));
      return result ? [result] : [];
    }
    if (step.op === "load" && step.array.kind === "array") return [this.graph.cellOf(step.array)];
    if (step.op === "store" || step.op === "fill")
      this.graph.cellOf(step.array).inputs.push(inputs.at(-1)!);
    else if (step.op === "return") this.result?.inputs.push(...inputs);
    return inputs;
  }

  private write(value: Value): Value {
    if (this.usage.isVolatile(value.variable!, this.fn)) this.show(value);
    else this.assign(value);
    return value;
  }

  /** Lets other functions see the value in its variable. */
  private show(value: Value): void {
    if (value.root.kind === "outside" || this.shown.has(value)) return;
    this.shown.add(value);
    this.graph.cellOf(value.variable!).inputs.push(value);
  }

  private fromOutside(variable: Variable): Value {
    return this.graph.add("outside", variable.type, variable, [this.graph.cellOf(variable)]);
  }

  private refineAlong(edge: Edge): void {
    if (!this.options.refine) return;
    const { step, inputs } = edge.from.sites.at(-1)!;
    const arm = edge.from.edgesOut.indexOf(edge);
    if (step.op === "branch") {
      const test = arm === 0 ? step.test : NEGATED[step.test];
      this.refine(inputs[0], test, inputs[1]);
      this.refine(inputs[1], SWAPPED[test], inputs[0]);
    } else if (step.op === "switch" && arm < step.cases.length)
      this.refine(inputs[0], "eq", this.read({ kind: "constant", value: step.cases[arm].value }));
  }

  private refine(value: Value, test: Comparison, other: Value): void {
    if (!value.variable || !this.holds(value)) return;
    const refined = this.graph.add("refined", value.type, value.variable, [value, other]);
    refined.test = test;
    refined.root = value.root;
    this.assign(refined);
  }

  private assign(value: Value): void {
    const variable = value.variable!;
    this.undo.push({ variable, previous: this.current.get(variable) });
    this.current.set(variable, value);
  }

  private rewind(mark: number): void {
    while (this.undo.length > mark) {
      const { variable, previous } = this.undo.pop()!;
      this.current.set(variable, previous);
    }
  }
}

function linkedBlocks(nodes: FlowNode[]): ValueBlock[] {
  const blocks = nodes.map((node): ValueBlock => ({
    node,
    phis: [],
    sites: [],
    edgesIn: [],
    edgesOut: [],
    isDead: false,
  }));
  for (const from of blocks)
    for (const { index } of from.node.successors) {
      const edge = { from, to: blocks[index], isDead: false };
      from.edgesOut.push(edge);
      edge.to.edgesIn.push(edge);
    }
  return blocks;
}
