import type { SourceLine } from "../../chip/debug-info.ts";
import { InputError, quote } from "../inputs/input.ts";
import type { Location, SourceMap } from "./source-map.ts";

/** Breakpoints on lines. Each stops at the first instruction of every copy of its line. */
export class Breakpoints {
  private readonly entries = new Map<string, { location: Location; addresses: number[] }>();
  private addresses = new Set<number>();

  constructor(
    private readonly sourceMap: SourceMap,
    private readonly changed: () => void,
  ) {}

  get all(): Location[] {
    return [...this.entries.values()].map(({ location }) => location);
  }

  stopsAt(address: number): boolean {
    return this.addresses.has(address);
  }

  /** Gives where it went: a line with no code passes it on to the next that has some. */
  add(wanted: Location): Location {
    const { location, addresses } = this.resolve(wanted);
    this.entries.set(keyOf(location), { location, addresses });
    this.update();
    return location;
  }

  remove(location: Location): void {
    this.entries.delete(keyOf(location));
    this.update();
  }

  /** Gives where it was added, or undefined if it was removed. */
  toggle(wanted: Location): Location | undefined {
    const { location } = this.resolve(wanted);
    if (!this.entries.has(keyOf(location))) return this.add(location);
    this.remove(location);
    return undefined;
  }

  private update(): void {
    this.addresses = new Set([...this.entries.values()].flatMap(({ addresses }) => addresses));
    this.changed();
  }

  private resolve(wanted: Location): { location: Location; addresses: number[] } {
    const { sourceMap } = this;
    const file = this.fileNamed(wanted.file);
    let line = Infinity;
    const copies = new Map<string, number>();
    for (const range of sourceMap.info.lines) {
      const chain: SourceLine[] = [range, ...(range.inlinedAt ?? [])];
      chain.forEach((frame, depth) => {
        if (frame.file !== file || frame.line < wanted.line || frame.line > line) return;
        if (frame.line < line) copies.clear();
        line = frame.line;
        const callers = chain.slice(depth + 1).map((caller) => `${caller.file}:${caller.line}`);
        const copy = [sourceMap.regionAt(range.address)?.address, ...callers].join();
        if (!copies.has(copy)) copies.set(copy, range.address);
      });
    }
    if (line === Infinity)
      throw new InputError(
        `${wanted.file} has no code at line ${wanted.line} or after it.`,
        "Choose a line that does something.",
      );
    return { location: sourceMap.locationOf({ file, line }), addresses: [...copies.values()] };
  }

  /** By its whole path or the end of it, with either slash and in any letter case. */
  private fileNamed(written: string): number {
    const { files } = this.sourceMap.info;
    const fold = (path: string) =>
      `/${path.replaceAll("\\", "/").replace(/^\.?\//, "")}`.toLowerCase();
    const matches = (path: string) =>
      fold(path).endsWith(fold(written)) || fold(written).endsWith(fold(path));
    const index = [
      files.findIndex(({ path }) => path === written),
      files.findIndex(({ path, isLibrary }) => !isLibrary && matches(path)),
      files.findIndex(({ path }) => matches(path)),
    ].find((found) => found >= 0);
    if (index !== undefined) return index;
    const known = files.filter(({ isLibrary }) => !isLibrary).map(({ path }) => path);
    throw new InputError(
      `The program has no file ${quote(written)}.`,
      known.length > 0 ? `Its files are ${known.join(", ")}.` : "It has no debug information.",
      { written, known },
    );
  }
}

const keyOf = ({ file, line }: Location): string => `${line}:${file}`;
