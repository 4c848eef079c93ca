import { crc32 } from "../../../chip/checksum.ts";
import { bytesOf, type Contents, type Files, type Project } from "../project.ts";
import { keyOf, STORED_VERSION } from "../stored-file.ts";
import type { SavedWork } from "./saved-work.ts";

/** A project with the user's changes laid over it. Only the changes are stored. */
export class Workspace {
  constructor(
    readonly project: Project,
    private readonly saved: SavedWork,
  ) {}

  get files(): Files {
    const files = new Map(Object.entries(this.project.files));
    for (const [path, { contents }] of this.changes) {
      if (contents !== null) files.set(path, contents);
      else if (path !== this.project.entry) files.delete(path);
    }
    return Object.fromEntries(files);
  }

  get isChanged(): boolean {
    return this.changes.length > 0;
  }

  hasChanged(path: string): boolean {
    return this.saved.get(keyOf(this.project.id, path)) !== undefined;
  }

  /** Files that were changed here, and whose original has changed since too. */
  get outdated(): string[] {
    return this.changes
      .filter(([path, { base, contents }]) => {
        const now = this.checksumOf(path);
        const isSame = contents !== null && now === crc32(bytesOf(contents));
        return now !== undefined && now !== base && !isSame;
      })
      .map(([path]) => path);
  }

  /** Null removes the file. */
  write(path: string, contents: Contents | null): void {
    if (contents === (this.project.files[path] ?? null)) return this.revert(path);
    const file = { version: STORED_VERSION, contents, base: this.checksumOf(path) } as const;
    this.saved.set(keyOf(this.project.id, path), file);
  }

  revert(path: string): void {
    this.saved.set(keyOf(this.project.id, path), undefined);
  }

  revertAll(): void {
    for (const [path] of this.changes) this.revert(path);
  }

  private get changes() {
    return this.saved.under(keyOf(this.project.id, ""));
  }

  /** The same in every language, so that a switch of language is no change of the original. */
  private checksumOf(path: string): number | undefined {
    const original = this.project.untranslated?.[path] ?? this.project.files[path];
    return original === undefined ? undefined : crc32(bytesOf(original));
  }
}
