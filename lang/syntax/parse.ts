import type { Diagnostics } from "../diagnostics.ts";
import type { SourceFile, Span } from "../source.ts";
import type { ModuleSyntax } from "./ast.ts";
import { Cst, type Reading } from "./cst.ts";
import { match, rootOf } from "./grammar.ts";
import { readTopLevel, type ModuleParts } from "./read-module.ts";
import { scan } from "./scan.ts";
import { explainSyntaxError } from "./syntax-error.ts";

/** Characters in one top-level statement, not counting spaces and comments. */
export const MAX_STATEMENT_LENGTH = 400_000;
const MAX_SYNTAX_ERRORS = 50;

export interface Parsed {
  readonly syntax: ModuleSyntax;
  /** False if parts had to be skipped. Names can still be checked, but the tree cannot be compiled. */
  readonly isComplete: boolean;
}

/** Reports every syntax error and unsupported feature. Returns undefined if no tree can be had. */
export function parse(file: SourceFile, diagnostics: Diagnostics): Parsed | undefined {
  const scanned = scan(file, diagnostics);
  if (!scanned) return undefined;
  const { text, chunkEnds, damage } = scanned;
  const parts: ModuleParts = { requests: [], exports: [], body: [] };
  let skipped = 0;
  const reading: Reading = {
    file,
    text,
    diagnostics,
    assumedNames: [],
    patternOnly: new Map(),
    reportBroken(node, expected) {
      const { start, end } = node.span;
      for (const [name] of node.text.matchAll(/[\p{ID_Continue}$]+/gu))
        reading.assumedNames.push(name);
      if (++skipped > MAX_SYNTAX_ERRORS || damage.some((at) => start <= at && at <= end)) return;
      const { at, length, message, help } = explainSyntaxError(node.text, expected);
      const span = { file, start: start + at, end: start + at + length };
      diagnostics.error("syntax", span, message, help);
    },
  };
  let start = 0;
  for (const end of chunkEnds) {
    if (!readChunk({ file, start, end }, reading, parts)) return undefined;
    if (skipped > MAX_SYNTAX_ERRORS) return undefined;
    start = end;
  }
  for (const report of reading.patternOnly.values()) report();
  const syntax = { ...parts, assumedNames: reading.assumedNames };
  return { syntax, isComplete: skipped === 0 && damage.length === 0 };
}

function readChunk(chunk: Span, reading: Reading, parts: ModuleParts): boolean {
  const text = reading.text.slice(chunk.start, chunk.end);
  const refuse = (code: string, at: number, message: string, help?: string): false => {
    const start = chunk.start + at;
    reading.diagnostics.error(code, { file: chunk.file, start, end: start + 1 }, message, help);
    return false;
  };
  const split = "Split it into smaller functions or tables.";
  if (text.replace(/\s+/g, "").length > MAX_STATEMENT_LENGTH) {
    const message = `This statement is longer than ${MAX_STATEMENT_LENGTH} characters.`;
    return refuse("too-complex", longestLineStart(text), message, split);
  }
  try {
    const result = match(text, "Module");
    if (result.failed()) {
      const at = Math.min(result.getRightmostFailurePosition(), text.length - 1);
      return refuse("syntax", at, "The brackets or quotes before this place do not match.");
    }
    for (const item of new Cst(rootOf(result), reading, chunk.start).parts)
      readTopLevel(item, parts);
    return true;
  } catch (error) {
    // Nesting without brackets, as in `a = b = c = ...`, gets past the scanner.
    if (!(error instanceof RangeError)) throw error;
    return refuse("too-complex", longestLineStart(text), "This is nested too deeply.", split);
  }
}

/** The best guess at where in a chunk its one oversized statement lies. */
function longestLineStart(text: string): number {
  let best = { at: 0, length: 0 };
  for (const { 0: line, index } of text.matchAll(/\S.*/g))
    if (line.length > best.length) best = { at: index, length: line.length };
  return best.at;
}
