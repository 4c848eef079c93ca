import type { Node as OhmNode } from "ohm-js";
import type { Diagnostics } from "../diagnostics.ts";
import type { SourceFile, Span } from "../source.ts";
import type { Expression, Invalid } from "./ast.ts";
import { REFUSALS, type Feature } from "./refusals.ts";

/** What is kept while one file's matches are turned into a syntax tree. */
export interface Reading {
  readonly file: SourceFile;
  /** The file's text as the scanner left it. */
  readonly text: string;
  readonly diagnostics: Diagnostics;
  readonly assumedNames: string[];
  /** Holes and `{ a = 1 }`, each with the error to give unless a pattern claims it. */
  readonly patternOnly: Map<Expression, () => void>;
  /** Reports a statement or class member that the grammar had to skip. */
  reportBroken(node: Cst, expected: "Statement" | "ClassMember"): void;
  /** A long node was matched empty. This matches its inside, each piece as a node of the same rule. */
  piecesOf(node: Cst): Iterable<Cst> | undefined;
}

/** A node of Ohm's concrete syntax tree, whose parts are found by the names of their rules. */
export class Cst {
  readonly rule: string;
  private found: Cst[] | undefined;

  constructor(
    private readonly node: OhmNode,
    readonly reading: Reading,
    /** Where in the file the matched text begins. */
    private readonly offset: number,
  ) {
    this.rule = node.ctorName;
  }

  /** Its children, with repetitions and options spliced in. */
  get parts(): readonly Cst[] {
    return (this.found ??= this.collect(this.node, []));
  }

  get first(): Cst {
    return this.parts[0];
  }

  get last(): Cst {
    return this.parts[this.parts.length - 1];
  }

  /** Exactly what it matched, with any spaces at its ends. */
  get wholeSpan(): Span {
    const { startIdx, endIdx } = this.node.source;
    return { file: this.reading.file, start: startIdx + this.offset, end: endIdx + this.offset };
  }

  get span(): Span {
    const { file, text } = this.reading;
    let { start, end } = this.wholeSpan;
    while (start < end && text[start] <= " ") start++;
    while (start < end && text[end - 1] <= " ") end--;
    return { file, start, end };
  }

  get text(): string {
    return this.node.sourceString.trim();
  }

  find(rule: string): Cst | undefined {
    return this.parts.find((part) => part.rule === rule);
  }

  /** A part that the grammar does not leave optional. */
  get(rule: string): Cst {
    return this.find(rule)!;
  }

  all(...rules: string[]): Cst[] {
    return this.parts.filter((part) => rules.includes(part.rule));
  }

  /** Like `all`, for the list between a node's brackets, which may be too long to hold at once. */
  *items(...rules: string[]): Iterable<Cst> {
    for (const piece of this.reading.piecesOf(this) ?? [this]) yield* piece.all(...rules);
  }

  /** Whether one of its parts is this rule or this punctuation. */
  has(token: string): boolean {
    return this.parts.some((part) => (part.rule === "_terminal" ? part.text : part.rule) === token);
  }

  error(message: string, help?: string, code = "syntax"): Invalid {
    const { span } = this;
    this.reading.diagnostics.error(code, span, message, help);
    return { kind: "Invalid", span };
  }

  refuse(feature: Feature): Invalid {
    const [message, help] = REFUSALS[feature];
    return this.error(message, help, "unsupported");
  }

  private collect(parent: OhmNode, parts: Cst[]): Cst[] {
    for (const child of parent.children) {
      if (child.isIteration()) this.collect(child, parts);
      else parts.push(new Cst(child, this.reading, this.offset));
    }
    return parts;
  }
}

export function joinSpans(first: Span, last: Span): Span {
  return { file: first.file, start: first.start, end: last.end };
}

/** Each link of a chain is a level of the tree, and later passes recurse over it. */
const MAX_CHAIN = 1000;

/** Reports a chain of operators, calls or `else if` branches that is over the limit. */
export function checkChain(links: readonly Cst[], what: string): Invalid | undefined {
  if (links.length <= MAX_CHAIN) return undefined;
  const message = `More than ${MAX_CHAIN} ${what} follow each other here.`;
  return links[MAX_CHAIN].error(message, "Split this into several statements.", "too-complex");
}
