import type { SourceLine } from "../../chip/debug-info.ts";
import { InputError, quote } from "../inputs/input.ts";
import type { Machine } from "../machine.ts";
import { includesLine, type LineTracker } from "./line-tracker.ts";
import { pastPrologue } from "./prologue.ts";
import type { Location } from "./source-map.ts";
import { type Rule, Trigger } from "./trigger.ts";

export interface Breakpoint extends Location {
  readonly rule?: Rule;
}

/** For a breakpoint on one instruction, whatever its line. */
export interface AddressBreakpoint {
  readonly address: number;
  readonly rule?: Rule;
}

interface Site {
  /** Both are absent for a breakpoint on an instruction. */
  readonly location?: Location;
  readonly line?: SourceLine;
  /** The first instruction of every copy of the line. */
  readonly addresses: number[];
  /** Its first instruction may be one that only looks whether the wait is over, so it is not used. */
  readonly isAwait: boolean;
}

interface Entry extends Site {
  readonly trigger: Trigger;
}

/** A breakpoint that the program has come to. Its trigger decides what happens. */
export interface Arrival {
  readonly line?: SourceLine;
  readonly trigger: Trigger;
}

/** Breakpoints on lines and on instructions. One line may have several, with different rules. */
export class Breakpoints {
  private entries = new Map<string, Entry>();
  private addresses = new Set<number>();

  constructor(
    private readonly machine: Machine,
    private readonly changed: () => void,
  ) {}

  /** Those on lines. */
  get all(): Breakpoint[] {
    return [...this.entries.values()].flatMap(({ location, trigger: { rule } }) =>
      location ? [{ ...location, rule }] : [],
    );
  }

  /** Whether `reached` needs a LineTracker that sees every line. */
  get needsTracking(): boolean {
    return [...this.entries.values()].some(({ isAwait }) => isAwait);
  }

  /** `tracker` is given if the program is on a line. */
  reached(pc: number, tracker: LineTracker | undefined): Arrival[] {
    const enters = (line: SourceLine) =>
      tracker && includesLine(tracker.stack, line) && !includesLine(tracker.previous, line);
    return [...this.entries.values()].filter(({ line, addresses, isAwait }) =>
      line && isAwait ? enters(line) : addresses.includes(pc),
    );
  }

  stopsAt(address: number): boolean {
    return this.addresses.has(address);
  }

  /** Gives where it went: a line with no code passes it on to the next that has some. */
  add(wanted: Breakpoint): Location {
    const { location } = this.enter(wanted, this.entries);
    this.update();
    return location!;
  }

  /**
   * Makes these the only breakpoints. Those that were there already keep their counts of hits.
   * Gives for each where it went, or why it was left out.
   */
  replaceAll(
    wanted: readonly (Breakpoint | AddressBreakpoint)[],
  ): (Location | InputError | undefined)[] {
    const earlier = this.entries;
    this.entries = new Map();
    const outcomes = wanted.map((each) => {
      try {
        return this.enter(each, earlier).location;
      } catch (error) {
        if (error instanceof InputError) return error;
        throw error;
      }
    });
    this.update();
    return outcomes;
  }

  /** Gives whether the line had any. */
  remove(wanted: Location): boolean {
    const { file, line } = this.resolve(wanted).location;
    const { size } = this.entries;
    for (const [key, { location }] of this.entries)
      if (location?.file === file && location.line === line) this.entries.delete(key);
    this.update();
    return this.entries.size < size;
  }

  /** Gives where it was added, or undefined if it was removed. */
  toggle(wanted: Location): Location | undefined {
    return this.remove(wanted) ? undefined : this.add(wanted);
  }

  /** After the machine went back. */
  rewind(): void {
    for (const { trigger } of this.entries.values()) trigger.rewind();
  }

  private enter(
    wanted: Breakpoint | AddressBreakpoint,
    earlier: ReadonlyMap<string, Entry>,
  ): Entry {
    const { rule = {} } = wanted;
    const site: Site = "address" in wanted ? this.siteAt(wanted.address) : this.resolve(wanted);
    const key = JSON.stringify([
      site.location ?? site.addresses,
      rule.condition,
      rule.hits,
      rule.log,
    ]);
    const entry = earlier.get(key) ?? { ...site, trigger: new Trigger(this.machine, rule) };
    this.entries.set(key, entry);
    return entry;
  }

  private update(): void {
    this.addresses = new Set([...this.entries.values()].flatMap(({ addresses }) => addresses));
    this.changed();
  }

  private siteAt(address: number): Site {
    if (this.machine.program.isCodeAt(address)) return { addresses: [address], isAwait: false };
    throw new InputError(
      "There is no instruction at that address.",
      "Choose one from the listing.",
    );
  }

  private resolve(wanted: Location): Required<Site> {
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
