/** A decoded text file. Every line of `text` ends in "\n", whatever was on disk. */
export class SourceFile {
  private starts: number[] | undefined;

  constructor(
    /** As the user would type it, with forward slashes. */
    readonly path: string,
    readonly text: string,
    /** Part of the standard library rather than the user's own. */
    readonly isLibrary: boolean = false,
  ) {}

  /** The 1-based line and column of an offset into `text`. */
  position(offset: number): { line: number; column: number } {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  /** A 1-based line, without its newline. */
  lineText(line: number): string {
    const starts = this.lineStarts();
    if (line < 1 || line > starts.length) return "";
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  private lineStarts(): number[] {
    if (!this.starts) {
      this.starts = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1))
        this.starts.push(at + 1);
    }
    return this.starts;
  }
}

/** A stretch of a file, as offsets into its text. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}
