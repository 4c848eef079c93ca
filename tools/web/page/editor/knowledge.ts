import { SourceFile } from "../../../../lang/source.ts";
import {
  assemblyHover,
  assemblySuggestions,
  type Suggestion,
} from "../../../assist/assembly-help.ts";
import { AssemblyIndex } from "../../../assist/assembly-index.ts";
import { EARLIER_BUILD, FileHelp, type HoverHelp, joinHelp } from "../../../assist/file-help.ts";
import type { Insights } from "../../../assist/insights.ts";
import { programKind } from "../../../host/load.ts";
import { memoryFiles } from "../../../host/memory-files.ts";
import type { Files } from "../../project.ts";

/** What the builds of the open program have found, for help in the editor. The language server gives the same. */
export class Knowledge {
  private insights: Insights | undefined;
  private isCurrent = false;
  private files: Files = {};

  /** After a build that failed, `insights` is undefined, and the last are kept. */
  learn(insights: Insights | undefined, files: Files): void {
    this.insights = insights ?? this.insights;
    this.isCurrent = insights !== undefined;
    this.files = files;
  }

  forget(): void {
    this.insights = undefined;
  }

  hover(path: string, text: string, offset: number): HoverHelp | undefined {
    const file = new SourceFile(path, text);
    const { line, column } = file.position(offset);
    const edition = {
      file: this.insights?.files.get(path),
      caveat: this.isCurrent ? undefined : EARLIER_BUILD,
    };
    const onName =
      programKind(path) === "source"
        ? undefined
        : assemblyHover(this.indexOf(file), file, offset, this.symbols);
    return joinHelp(onName, new FileHelp(text, [edition]).hover(line, column - 1));
  }

  suggestions(path: string, text: string, offset: number): Suggestion[] {
    const file = new SourceFile(path, text);
    return assemblySuggestions(this.indexOf(file), file, offset, this.symbols);
  }

  private get symbols(): ReadonlyMap<string, number> {
    return this.insights?.symbols ?? new Map();
  }

  private indexOf(file: SourceFile): AssemblyIndex {
    const disk = memoryFiles(this.files);
    const read = new Map([[file.path, file]]);
    return new AssemblyIndex(file, (written, from) => {
      const path = disk.resolve(written, from.path) ?? "";
      const text = this.files[path];
      if (typeof text === "string" && !read.has(path)) read.set(path, new SourceFile(path, text));
      return read.get(path);
    });
  }
}
