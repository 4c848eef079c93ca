import { type Diagnostics, insertion } from "../diagnostics.ts";
import type { SourceFile } from "../source.ts";
import type { Expression, ModuleSyntax } from "./ast.ts";
import { Cst, type Reading } from "./cst.ts";
import { stretchesOf, type CutKind, type LongGroup } from "./cuts.ts";
import { match, rootOf } from "./grammar.ts";
import { readTopLevel, type ModuleParts } from "./read-module.ts";
import { scan, type Scanned } from "./scan.ts";
import { explainSyntaxError } from "./syntax-error.ts";

export const MAX_SOURCE_LENGTH = 4_000_000;
/** Characters in one statement, not counting spaces, comments and the long blocks or lists in it. */
const MAX_STATEMENT_LENGTH = 200_000;
const MAX_SYNTAX_ERRORS = 50;

export interface Parsed {
  readonly syntax: ModuleSyntax;
  /** False if parts had to be skipped. Names can still be checked, but the tree cannot be compiled. */
  readonly isComplete: boolean;
}

/** Reports every syntax error and unsupported feature. Returns undefined if no tree can be had. */
export function parse(file: SourceFile, diagnostics: Diagnostics): Parsed | undefined {
  if (file.text.length > MAX_SOURCE_LENGTH) {
    const message = `This file is longer than ${MAX_SOURCE_LENGTH} characters.`;
    diagnostics.error("too-complex", { file, start: 0, end: 0 }, message, "Split it into modules.");
    return undefined;
  }
  const scanned = scan(file, diagnostics);
  return scanned && new Parser(file, scanned, diagnostics).module();
}

/** For each rule that can be long: where to cut it, and what to put before a piece to match it alone. */
const LONG_RULES: Readonly<Record<string, readonly [CutKind, string]>> = {
  Block: ["statements", "{"],
  Class: ["statements", "class{"],
  ObjectType: ["statements", "{"],
  Switch: ["cases", "switch(0){"],
  ArrayLiteral: ["commas", "["],
  TupleType: ["commas", "["],
  ObjectLiteral: ["commas", "{"],
  Specifiers: ["commas", "{"],
  Enum: ["commas", "enum e{"],
};

const SPLIT = "Split it into smaller functions or tables.";

/** Ends the parse of a file. The cause has been reported. */
class GiveUp extends Error {}

class Parser implements Reading {
  readonly text: string;
  readonly assumedNames: string[] = [];
  readonly patternOnly = new Map<Expression, () => void>();
  private skipped = 0;

  constructor(
    readonly file: SourceFile,
    private readonly scanned: Scanned,
    readonly diagnostics: Diagnostics,
  ) {
    this.text = scanned.text;
  }

  module(): Parsed | undefined {
    const parts: ModuleParts = { requests: [], exports: [], body: [] };
    const whole = { cuts: this.scanned.cuts, end: this.text.length };
    for (const [start, end] of stretchesOf(whole, "statements")) {
      try {
        for (const item of this.piece("Module", start, end)?.parts ?? []) readTopLevel(item, parts);
      } catch (error) {
        // Nesting without brackets, as in `a = b = c = ...`, gets past the scanner.
        if (error instanceof RangeError)
          this.tooComplex(this.text.slice(start, end), start, "This is nested too deeply.");
        else if (!(error instanceof GiveUp)) throw error;
        return undefined;
      }
    }
    for (const report of this.patternOnly.values()) report();
    const syntax = { ...parts, assumedNames: this.assumedNames };
    return { syntax, isComplete: this.skipped === 0 && this.scanned.damage.length === 0 };
  }

  piecesOf(node: Cst): Iterable<Cst> | undefined {
    const group = this.scanned.longGroups.get(node.last.wholeSpan.start);
    return group && this.matchPieces(node, group);
  }

  reportBroken(node: Cst, expected: string): void {
    this.reportSyntaxError(node.text, node.span.start, expected);
  }

  private *matchPieces(node: Cst, group: LongGroup): Iterable<Cst> {
    const [kind, before] = LONG_RULES[node.rule];
    for (const [start, end] of stretchesOf(group, kind)) {
      const piece = this.piece(node.rule, start, end, before, node.last.text);
      if (piece) yield piece;
    }
  }

  /** Matches a stretch of the text, with the long groups in it left empty. */
  private piece(
    rule: string,
    start: number,
    end: number,
    before = "",
    after = "",
  ): Cst | undefined {
    const groups = [...this.scanned.longGroups.values()].filter(
      (group) => start < group.cuts.start && group.end < end,
    );
    let text = before;
    let at = start;
    // Groups are listed as they close, so an outer one comes after those in it.
    for (const group of groups.toSorted((a, b) => a.cuts.start - b.cuts.start)) {
      if (group.cuts.start < at) continue;
      text += this.text.slice(at, group.cuts.start) + " ".repeat(group.end - group.cuts.start);
      at = group.end;
    }
    text += this.text.slice(at, end) + after;
    const offset = start - before.length;
    this.checkLength(text, offset);
    const result = match(text, rule);
    if (result.succeeded()) return new Cst(rootOf(result), this, offset);
    this.reportSyntaxError(text, offset, rule);
    return undefined;
  }

  private reportSyntaxError(text: string, offset: number, rule: string): void {
    if (++this.skipped > MAX_SYNTAX_ERRORS) throw new GiveUp();
    for (const [name] of text.matchAll(/[\p{ID_Continue}$]+/gu)) this.assumedNames.push(name);
    if (this.scanned.damage.some((at) => offset <= at && at <= offset + text.length)) return;
    const { at, length, message, help, missing } = explainSyntaxError(text, rule);
    const start = Math.min(offset + at, this.text.length - 1);
    const span = { file: this.file, start, end: start + length };
    const fixes = missing && [insertion(span, offset + missing.at, missing.text)];
    this.diagnostics.add({ severity: "error", code: "syntax", span, message, help, fixes });
  }

  private checkLength(text: string, offset: number): void {
    const limit = MAX_STATEMENT_LENGTH;
    if (text.length <= limit || text.replace(/\s+/g, "").length <= limit) return;
    this.tooComplex(text, offset, `This statement is longer than ${limit} characters.`);
    throw new GiveUp();
  }

  /** A piece can hold several statements. The one with the longest line is the likely cause. */
  private tooComplex(text: string, offset: number, message: string): void {
    let longest = { start: offset, length: 0 };
    for (const { 0: line, index } of text.matchAll(/\S.*/g))
      if (line.length > longest.length) longest = { start: offset + index, length: line.length };
    const span = { file: this.file, start: longest.start, end: longest.start + 1 };
    this.diagnostics.error("too-complex", span, message, SPLIT);
  }
}
