import { resolve } from "node:path";
import { NodeFiles } from "../host/node-files.ts";

/** The texts of the files that are open in the editor, by `fileKey`. */
export type OpenTexts = ReadonlyMap<string, string>;

/** The same for every spelling of one file. Editors and Windows disagree on a drive letter's case. */
export const fileKey = (path: string): string =>
  process.platform === "win32"
    ? resolve(path).replace(/^[A-Z]:/, (drive) => drive.toLowerCase())
    : resolve(path);

/** The disk as it would be if everything in the editor were saved. It remembers where each path led. */
export class EditorFiles extends NodeFiles {
  private readonly resolved = new Map<string, string | undefined>();

  constructor(
    base: string,
    private readonly open: OpenTexts,
  ) {
    super(base);
  }

  /** For a path that `resolve` gave. */
  keyOf(path: string): string {
    return fileKey(resolve(this.base, path));
  }

  override resolve(written: string, from?: string): string | undefined {
    const wanted = fileKey(this.absolute(written, from));
    if (this.open.has(wanted)) return this.shown(wanted);
    if (!this.resolved.has(wanted)) this.resolved.set(wanted, super.resolve(written, from));
    return this.resolved.get(wanted);
  }

  override read(path: string): Uint8Array {
    const text = this.open.get(this.keyOf(path));
    if (text === undefined) return super.read(path);
    this.inputs.add(this.keyOf(path));
    // The compiler would drop a byte order mark, and then count columns otherwise than the editor.
    return new TextEncoder().encode(text.replaceAll("\ufeff", " "));
  }
}
