import type { DebugFile, DebugInfo } from "../../chip/debug-info.ts";
import type { Location } from "../../runtime/debug/source-map.ts";

/** Lines that stay in view above and below the cursor. */
const MARGIN = 2;

/** The file and line that the source pane shows. */
export class SourceCursor {
  line = 1;
  /** The user has moved it since the program last stopped. */
  wasMoved = false;
  private file: DebugFile | undefined;
  private fileLines: readonly string[] = [];
  private top = 1;
  private pageLines = 1;
  private readonly files: readonly DebugFile[];

  constructor(info: DebugInfo | undefined, entryPath: string) {
    this.files = info?.files ?? [];
    const own = this.files.filter(({ isLibrary }) => !isLibrary);
    this.open(own.find(({ path }) => path === entryPath) ?? own[0]);
  }

  /** Undefined for a ROM that has no debug information. */
  get location(): Location | undefined {
    return this.file && { file: this.file.path, line: this.line };
  }

  get lines(): readonly string[] {
    return this.fileLines;
  }

  point({ file, line }: Location): void {
    if (file !== this.file?.path) this.open(this.files.find(({ path }) => path === file));
    this.move(line - this.line);
  }

  move(lines: number): void {
    this.line = Math.max(1, Math.min(this.line + lines, this.fileLines.length));
    this.wasMoved = true;
  }

  turnPage(pages: number): void {
    this.move(pages * this.pageLines);
  }

  /** Goes round the user's own files. */
  nextFile(): void {
    const own = this.files.filter(({ isLibrary }) => !isLibrary);
    this.open(own[(own.findIndex((file) => file === this.file) + 1) % own.length]);
  }

  /** The first line of a pane of this height. It moves no more than it must. */
  scrollFor(height: number): number {
    const margin = Math.max(0, Math.min(MARGIN, (height - 1) >> 1));
    const lowest = this.line + margin - height + 1;
    const top = Math.min(Math.max(this.top, lowest), this.line - margin);
    this.pageLines = Math.max(1, height - 1);
    return (this.top = Math.max(1, Math.min(top, this.fileLines.length - height + 1)));
  }

  private open(file: DebugFile | undefined): void {
    if (!file) return;
    this.file = file;
    this.fileLines = file.text.replace(/\n$/, "").split("\n");
    this.line = this.top = 1;
  }
}
