import type { SourceLine } from "../../chip/debug-info.ts";
import { InputError, quote } from "../inputs/input.ts";
import type { Machine } from "../machine.ts";
import { includesLine, type LineTracker } from "./line-tracker.ts";
import { pastPrologue } from "./prologue.ts";
import type { Location } from "./source-map.ts";

interface Breakpoint {
  readonly location: Location;
  readonly line: SourceLine;
  /** The first instruction of every copy of the line. */
  readonly addresses: number[];
  /** Its first instruction may be one that only looks whether the wait is over, so it is not used. */
  readonly isAwait: boolean;
}

/** Breakpoints on lines. */
export class Breakpoints {
  private readonly entries = new Map<string, Breakpoint>();
  private addresses = new Set<number>();

  constructor(
    private readonly machine: Machine,
    private readonly changed: () => void,
  ) {}

  get all(): Location[] {
    return [...this.entries.values()].map(({ location }) => location);
  }

  /** Whether `reached` needs a LineTracker that sees every line. */
  get needsTracking(): boolean {
    return [...this.entries.values()].some(({ isAwait }) => isAwait);
  }

  /** The line of a breakpoint that the program has come to. `tracker` is given if it is on a line. */
  reached(pc: number, tracker: LineTracker | undefined): SourceLine | undefined {
    const enters = (line: SourceLine) =>
      tracker && includesLine(tracker.stack, line) && !includesLine(tracker.previous, line);
    return [...this.entries.values()].find(({ line, addresses, isAwait }) =>
      isAwait ? enters(line) : addresses.includes(pc),
    )?.line;
  }

  stopsAt(address: number): boolean {
    return this.addresses.has(address);
  }

  /** Gives where it went: a line with no code passes it on to the next that has some. */
  add(wanted: Location): Location {
    const breakpoint = this.resolve(wanted);
    this.entries.set(keyOf(breakpoint.location), breakpoint);
    this.update();
    return breakpoint.location;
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

  private resolve(wanted: Location): Breakpoint {
    const { sourceMap } = this.machine;
    const file = this.fileNamed(wanted.file);
    let line = Infinity;
    const copies = new Map<string, number>();
    for (const range of sourceMap.info.lines) {
      const start = pastPrologue(this.machine, range.address);
      if (start >= range.address + range.words) continue;
      const chain: SourceLine[] = [range, ...(range.inlinedAt ?? [])];
      chain.forEach((frame, depth) => {
        if (frame.file !== file || frame.line < wanted.line || frame.line > line) return;
        if (frame.line < line) copies.clear();
        line = frame.line;
        const callers = chain.slice(depth + 1).map((caller) => `${caller.file}:${caller.line}`);
        const copy = [sourceMap.regionAt(range.address)?.address, ...callers].join();
        if (!copies.has(copy)) copies.set(copy, start);
      });
    }
    if (line === Infinity)
      throw new InputError(
        `${wanted.file} has no code at line ${wanted.line} or after it.`,
        "Choose a line that does something.",
      );
    const found = { file, line };
    const isAwait = sourceMap.info.tasks.some(({ waits }) => includesLine(waits, found));
    const addresses = [...copies.values()];
    return { location: sourceMap.locationOf(found), line: found, addresses, isAwait };
  }

  /** By its whole path or the end of it, with either slash and in any letter case. */
  private fileNamed(written: string): number {
    const { files } = this.machine.sourceMap.info;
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
