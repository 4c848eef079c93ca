import type { DebugInfo, DebugVariable, Region, SourceLine } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import { PAGE_SPAN } from "../../chip/parts.ts";

/** A line by its file's path, as a user would name it. */
export interface Location {
  readonly file: string;
  readonly line: number;
}

/** For a ROM that runs alone. */
export const NO_DEBUG_INFO: DebugInfo = {
  version: 0,
  romChecksum: 0,
  files: [],
  lines: [],
  regions: [],
  labels: [],
  variables: [],
  probes: [],
  tasks: [],
  parts: [],
};

/** The range that holds `address`, of ranges sorted by address. */
function rangeAt<Range extends { address: number; words: number }>(
  ranges: readonly Range[],
  address: number,
): Range | undefined {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  const range = ranges[low - 1];
  return range && address < range.address + range.words ? range : undefined;
}

/** From addresses to lines, regions and variables. */
export class SourceMap {
  private readonly romRegions: Region[];
  private readonly flashRegions: Region[];
  private labels: Map<number, string> | undefined;
  private owners: Map<number, DebugVariable[]> | undefined;

  constructor(readonly info: DebugInfo) {
    const sorted = info.regions.toSorted((left, right) => left.address - right.address);
    this.romRegions = sorted.filter((region) => !region.inFlash);
    this.flashRegions = sorted.filter((region) => region.inFlash);
  }

  regionAt(address: number, inFlash: boolean = false): Region | undefined {
    return rangeAt(inFlash ? this.flashRegions : this.romRegions, address);
  }

  /** The line of this address, then the calls that it was inlined through. */
  linesAt(address: number): SourceLine[] {
    const range = rangeAt(this.info.lines, address);
    return range ? [range, ...(range.inlinedAt ?? [])] : [];
  }

  startOfLine(address: number): number | undefined {
    return rangeAt(this.info.lines, address)?.address;
  }

  labelAt(address: number): string | undefined {
    this.labels ??= new Map(this.info.labels.toReversed().map((each) => [each.address, each.name]));
    return this.labels.get(address);
  }

  isUserLine({ file }: SourceLine): boolean {
    return this.info.files[file]?.isLibrary === false;
  }

  userLinesAt(address: number): SourceLine[] {
    return this.linesAt(address).filter((line) => this.isUserLine(line));
  }

  locationOf({ file, line }: SourceLine): Location {
    return { file: this.info.files[file]?.path ?? "", line };
  }

  /** Of lines from the innermost out, the first that is the user's, or else the first. */
  blame(lines: readonly SourceLine[]): Location | undefined {
    const line = lines.find((candidate) => this.isUserLine(candidate)) ?? lines[0];
    return line && this.locationOf(line);
  }

  /** The variable that a nibble belongs to while the program is at `pc`. */
  ownerOf(address: number, pc: number): DebugVariable | undefined {
    return this.ownersOf(address, pc)[0];
  }

  /** The names of all its owners, since booleans share nibbles. */
  namesAt(address: number, pc: number): string | undefined {
    return [...new Set(this.ownersOf(address, pc).map(({ name }) => name))].join(", ") || undefined;
  }

  private ownersOf(address: number, pc: number): DebugVariable[] {
    this.owners ??= this.indexOwners();
    return this.owners.get(address)?.filter((variable) => isValidAt(variable, pc)) ?? [];
  }

  /** The first address of a line's code, also where that was inlined or calls what was. */
  addressOf({ file, line }: Location): number | undefined {
    const index = this.info.files.findIndex(({ path }) => path === file);
    const isIt = (at: SourceLine) => at.file === index && at.line === line;
    return this.info.lines.find((range) => isIt(range) || range.inlinedAt?.some(isIt))?.address;
  }

  describeRam(address: number, pc: number): string {
    const place = `page ${Math.floor(address / PAGE_SPAN)}, ${hex(address % PAGE_SPAN, 2)}`;
    const owner = this.ownerOf(address, pc);
    return owner ? `\`${owner.name}\` (${place})` : place;
  }

  private indexOwners(): Map<number, DebugVariable[]> {
    const owners = new Map<number, DebugVariable[]>();
    const usersFirst = this.info.variables.toSorted((a, b) => +a.isLibrary - +b.isLibrary);
    for (const variable of usersFirst)
      for (const address of nibblesOf(variable))
        owners.set(address, [...(owners.get(address) ?? []), variable]);
    return owners;
  }
}

export function nibblesOf({ places }: DebugVariable): number[] {
  return places.flatMap((place) => ("nibbles" in place ? place.nibbles : []));
}

export function isValidAt({ validIn }: DebugVariable, pc: number): boolean {
  return validIn?.some(([start, end]) => pc >= start && pc < end) ?? true;
}
