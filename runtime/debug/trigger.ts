import { InputError, quote } from "../inputs/input.ts";
import type { Machine } from "../machine.ts";
import { evaluate, isTrue, textOf } from "./expressions/evaluate.ts";
import { requireName } from "./expressions/names.ts";
import { type Expression, namesIn, parseExpression } from "./expressions/parse.ts";
import type { Viewpoint } from "./variables.ts";

/** When a breakpoint or a watch acts, and how. With none of these, it stops every time. */
export interface Rule {
  /** An expression. Only the times when it is true count as hits. */
  readonly condition?: string;
  /** Which hits act: "3" for the third, ">= 3" from then on, "% 3" for every third. */
  readonly hits?: string;
  /** Logged in place of stopping, with each `{expression}` worked out. */
  readonly log?: string;
}

/** What to do now. `problem` says why a condition had no value, which is a reason to stop too. */
export type Action = { readonly log: string } | { readonly problem?: string };

/** A step back takes hits back, as far as this many. */
const HITS_KEPT = 100_000;

const HIT_TESTS: Readonly<Record<string, (count: number, wanted: number) => boolean>> = {
  "=": (count, wanted) => count === wanted,
  ">": (count, wanted) => count > wanted,
  ">=": (count, wanted) => count >= wanted,
  "<": (count, wanted) => count < wanted,
  "<=": (count, wanted) => count <= wanted,
  "%": (count, wanted) => count % wanted === 0,
};

/** A rule that has been checked, and its count of hits. */
export class Trigger {
  private readonly condition: Expression | undefined;
  private readonly isWanted: (count: number) => boolean;
  private readonly message: (string | Expression)[] | undefined;
  private count = 0;
  private hitCycles: number[] = [];

  /** Throws an InputError if the rule cannot be read, or names what the program does not have. */
  constructor(
    private readonly machine: Machine,
    readonly rule: Rule,
  ) {
    const parse = (text: string): Expression => {
      const expression = parseExpression(text);
      for (const name of namesIn(expression)) requireName(machine, name);
      return expression;
    };
    const { condition, hits, log } = rule;
    this.condition = condition?.trim() ? parse(condition) : undefined;
    this.isWanted = hits?.trim() ? parseHits(hits) : () => true;
    const pieces = log ? log.split(/\{([^{}]+)\}/) : undefined;
    this.message = pieces?.map((piece, at) => (at % 2 === 0 ? piece : parse(piece)));
  }

  /** The program has come to the breakpoint, or changed the watched variable. */
  fire(from?: Viewpoint): Action | undefined {
    const { now } = this.machine.clock;
    const truth = this.test(from);
    if (typeof truth === "string") return { problem: truth };
    if (!truth || this.hitCycles.at(-1) === now) return undefined;
    if (this.hitCycles.push(now) >= 2 * HITS_KEPT) this.hitCycles.splice(0, HITS_KEPT);
    if (!this.isWanted(++this.count)) return undefined;
    const texts = this.message?.map((piece) =>
      typeof piece === "string" ? piece : this.show(piece, from),
    );
    return texts ? { log: texts.join("") } : {};
  }

  /** For running backwards, which logs and counts nothing. */
  wouldStop(from?: Viewpoint): boolean {
    const { now } = this.machine.clock;
    if (this.message || this.test(from) !== true) return false;
    const later = this.hitCycles.length - 1 - this.hitCycles.findLastIndex((cycle) => cycle <= now);
    return this.isWanted(this.count - later);
  }

  /** Forgets the hits that have not happened yet, after the machine went back. */
  rewind(): void {
    for (; this.hitCycles.at(-1)! > this.machine.clock.now; this.count--) this.hitCycles.pop();
  }

  private test(from: Viewpoint | undefined): boolean | string {
    const { machine, condition } = this;
    return !condition || orProblem(() => isTrue(evaluate(machine, condition, from)));
  }

  private show(expression: Expression, from: Viewpoint | undefined): string {
    return orProblem(() => textOf(evaluate(this.machine, expression, from)));
  }
}

function orProblem<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function parseHits(text: string): (count: number) => boolean {
  const [, operator = "=", wanted] = /^\s*(?:={1,3}|([<>]=?|%))?\s*(\d+)\s*$/.exec(text) ?? [];
  if (Number(wanted) > 0 || (wanted && operator.startsWith(">")))
    return (count) => HIT_TESTS[operator](count, Number(wanted));
  const help = "Write 3 for the third time, >= 3 from then on, or % 3 for every third.";
  throw new InputError(`${quote(text)} is not a count of hits.`, help);
}
