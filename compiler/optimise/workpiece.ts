// The program with its analyses. Each is worked out when it is next wanted, and forgotten when a
// pass changes the program, so that no pass can be given a stale one.

import type { IrProgram } from "../ir/ir.ts";
import { Usage } from "../ir/usage.ts";
import { IrVerifier, type IrStage } from "../ir/verify.ts";
import type { Passes } from "../passes.ts";
import { buildValues, type Rewriter } from "./analysis/build-values.ts";
import { findDemand } from "./analysis/demand.ts";
import type { LoopBounds } from "./analysis/loop-bounds.ts";
import { findRanges } from "./analysis/value-ranges.ts";
import type { ValueGraph } from "./analysis/values.ts";
import { verifyValues } from "./analysis/verify-values.ts";

export interface Ranges {
  readonly graph: ValueGraph;
  readonly rounds: LoopBounds["rounds"];
}

/** It may return false to say that it changed nothing, and then every analysis is kept. */
type Pass = () => boolean | void;

export class Workpiece {
  private known: {
    usage?: Usage;
    /** The graph behind `ranges`, whose values are refined by branches. */
    refined?: ValueGraph;
    ranges?: Ranges;
    demand?: ValueGraph;
  } = {};
  private readonly verifier = new IrVerifier();

  constructor(
    readonly program: IrProgram,
    readonly release: boolean,
    private readonly passes: Passes,
  ) {
    passes.verify("elaborate", () => this.problems());
    this.enterStage("optimising");
  }

  get usage(): Usage {
    return (this.known.usage ??= new Usage(this.program, this.release));
  }

  /** The value graph, with ranges and dead edges. */
  get ranges(): Ranges {
    const graph = (this.known.refined ??= buildValues(this.usage, { refine: true }));
    return (this.known.ranges ??= { graph, rounds: findRanges(graph) });
  }

  /** The value graph, with demanded bits. */
  get demand(): ValueGraph {
    if (!this.known.demand) findDemand((this.known.demand = buildValues(this.usage)));
    return this.known.demand;
  }

  /** Lets `rewrite` change each step as a new value graph is built, which then serves `ranges`. */
  rewriteSteps(rewrite: Rewriter): void {
    this.known = { refined: buildValues(this.usage, { refine: true, rewrite }) };
  }

  /**
   * Runs an optional pass, and gives whether it may have changed the program. One that `keeps` the
   * values promises to add, move and remove no step, and to change no value that is read.
   */
  attempt(name: string, pass: Pass, keeps?: "values"): boolean {
    return this.passes.attempt(
      name,
      () => this.run(pass, keeps),
      () => this.problems(),
    );
  }

  /** Runs a pass that later ones cannot do without. */
  require(name: string, pass: Pass): void {
    if (this.run(pass)) this.passes.verify(name, () => this.problems());
  }

  /** The passes from here on must keep the invariants of this stage. */
  enterStage(stage: IrStage): void {
    this.verifier.stage = stage;
  }

  private run(pass: Pass, keeps?: "values"): boolean {
    if (pass() === false) return false;
    this.known = keeps ? { ...this.known, usage: undefined } : {};
    return true;
  }

  private problems(): string[] {
    const problems = this.verifier.verify(this.program, () => this.usage);
    const graph = this.known.refined ?? this.known.demand;
    return problems.length === 0 && graph ? verifyValues(graph) : problems;
  }
}
