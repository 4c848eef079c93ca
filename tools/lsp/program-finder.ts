// Which programs a file is part of. A program is a file, named as firmware, that no other imports.
import { readdir } from "node:fs/promises";
import { basename, dirname, join, sep } from "node:path";
import { findUserModule } from "../../lang/check/module-paths.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile } from "../../lang/source.ts";
import { readText } from "../../lang/text.ts";
import { includedName, linesOf } from "../assist/assembly-index.ts";
import { programKind } from "../host/load.ts";
import { EditorFiles, fileKey, type OpenTexts } from "./editor-files.ts";

/** A plain `.ts` file is a test or a script, unless firmware imports it; an `.inc` file is never a whole program. */
const FIRMWARE = /\.(ny6\.ts|ny6|asm|s)$/i;
const SKIPPED_FOLDERS = /^(\.|node_modules$|build$|dist$)/;
/** Limits for a workspace as large as a home folder. The search starts from the open files. */
const MOST_FOLDERS = 2000;
const MOST_CANDIDATES = 500;

const IMPORT_OR_COMMENT = /\/\/.*|\/\*[^]*?\*\/|\b(?:from|import)\s*(["'])([^"'\n]+)\1/g;

export class ProgramFinder {
  private candidates = new Set<string>();
  private files: EditorFiles;
  /** What each file imports or includes. `text` is the open text that this was read from. */
  private readonly links = new Map<string, { text?: string; targets: string[] }>();

  constructor(
    private readonly open: OpenTexts,
    /** The workspace's folders. */
    public folders: readonly string[],
    /** Main files that the user has named. */
    private readonly named: readonly string[],
  ) {
    this.files = new EditorFiles(process.cwd(), open);
  }

  /** Looks at the disk afresh: in the workspace, and beside and just above each open file. */
  async search(): Promise<void> {
    const near = [...this.open.keys()].flatMap((path) => [dirname(path), dirname(dirname(path))]);
    const isInWorkspace = (folder: string) =>
      this.folders.some((root) => (folder + sep).startsWith(join(root, sep)));
    const queue = new Set([...near, ...this.folders]);
    const found = new Set<string>();
    for (const folder of queue) {
      for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
        const path = fileKey(join(folder, entry.name));
        if (!entry.isDirectory()) {
          if (FIRMWARE.test(path) && found.size < MOST_CANDIDATES) found.add(path);
        } else if (
          queue.size < MOST_FOLDERS &&
          !SKIPPED_FOLDERS.test(entry.name) &&
          isInWorkspace(path)
        )
          queue.add(path);
      }
    }
    this.candidates = found;
    this.files = new EditorFiles(process.cwd(), this.open);
    this.links.clear();
  }

  /** The main files of the programs that use this file. None if it is not firmware. */
  programsOf(path: string): string[] {
    const opened = [...this.open.keys()].filter((each) => FIRMWARE.test(each));
    const all = [...new Set([...this.named, ...opened, ...this.candidates])];
    const users = new Map(
      all
        .filter((each) => programKind(each) === programKind(path))
        .map((each) => [each, this.reachedFrom(each)] as const)
        .filter(([, reached]) => reached.has(path)),
    );
    // Of files that import one another in a circle, `main` is the program, or else the first.
    const order = (file: string) => `${basename(file).startsWith("main.") ? 0 : 1}${file}`;
    const isPartOf = (file: string, other: string) =>
      users.get(other)!.has(file) && (!users.get(file)!.has(other) || order(other) < order(file));
    const entries = [...users.keys()];
    return entries
      .filter(
        (file) => this.named.includes(file) || !entries.some((other) => isPartOf(file, other)),
      )
      .toSorted();
  }

  private reachedFrom(entry: string): Set<string> {
    const reached = new Set([entry]);
    for (const path of reached) for (const target of this.targetsOf(path)) reached.add(target);
    return reached;
  }

  private targetsOf(path: string): string[] {
    const { files } = this;
    const text = this.open.get(path);
    const known = this.links.get(path);
    if (known && known.text === text) return known.targets;
    const file = readText(path, files, new Diagnostics()) ?? new SourceFile(path, "");
    const found = programKind(path) === "source" ? importsOf(file, files) : includesOf(file, files);
    const targets = found.flatMap((each) => (each === undefined ? [] : files.keyOf(each)));
    this.links.set(path, { text, targets });
    return targets;
  }
}

/** Found without parsing, which would be slow, and would fail on a file that is half typed. */
function importsOf(file: SourceFile, files: EditorFiles): (string | undefined)[] {
  return [...file.text.matchAll(IMPORT_OR_COMMENT)].map(
    ([, , value]) =>
      value &&
      findUserModule(
        { kind: "String", value, span: { file, start: 0, end: 0 } },
        files,
        new Diagnostics(),
      ),
  );
}

function includesOf(file: SourceFile, files: EditorFiles): (string | undefined)[] {
  const includeLines = new SourceFile(
    file.path,
    file.text.match(/^.*\binclude\b.*$/gim)?.join("\n") ?? "",
  );
  return [...linesOf(includeLines)]
    .map(includedName)
    .map((written) => written && files.resolve(written, file.path));
}
