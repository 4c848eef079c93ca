import type { DebugInfo } from "../../chip/debug-info.ts";
import { SourceFile, type Span } from "../../lang/source.ts";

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

/** A line of one of a build's files, in the text that was built. */
export function spanInBuild(
  { file, line }: { readonly file?: string; readonly line?: number },
  debugInfo: DebugInfo | undefined,
): Span | undefined {
  const source = debugInfo?.files.find(({ path }) => path === file);
  return source && line ? lineSpan(new SourceFile(source.path, source.text), line) : undefined;
}
