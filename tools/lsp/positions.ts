// Both the compiler and the protocol count columns in UTF-16 code units; the protocol starts from 0.
import type { Position, Range } from "vscode-languageserver";
import type { SourceFile, Span } from "../../lang/source.ts";

export function rangeOf({ file, start, end }: Span): Range {
  const positionOf = (offset: number): Position => {
    const { line, column } = file.position(offset);
    return { line: line - 1, character: column - 1 };
  };
  return { start: positionOf(start), end: positionOf(end) };
}

export function offsetOf(file: SourceFile, { line, character }: Position): number {
  let start = 0;
  for (let passed = 0; passed < line; passed++)
    start = file.text.indexOf("\n", start) + 1 || file.text.length;
  return start + Math.min(character, file.lineText(line + 1).length);
}

const isBefore = (a: Position, b: Position): boolean =>
  (a.line - b.line || a.character - b.character) < 0;

/** Ranges that only touch count too. */
export const overlap = (a: Range, b: Range): boolean =>
  !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
