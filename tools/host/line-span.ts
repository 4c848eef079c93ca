import type { SourceFile, Span } from "../../lang/source.ts";

/** A 1-based line, without its indentation. */
export function lineSpan(file: SourceFile, line: number): Span {
  let start = 0;
  for (let passed = 1; passed < line; passed++) start = file.text.indexOf("\n", start) + 1;
  const text = file.lineText(line);
  return {
    file,
    start: start + text.length - text.trimStart().length,
    end: start + text.trimEnd().length,
  };
}
