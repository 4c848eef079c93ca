// What the plays on one machine have reached: instructions, sounds and values of variables.
import type { ValuePlace } from "../../chip/debug-info.ts";
import { romSegments, WORD_KIND } from "../../chip/rom.ts";
import type { Site } from "../../runtime/cpu/program.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { readValue } from "../../runtime/debug/values.ts";
import type { Machine } from "../../runtime/machine.ts";
import { isHousekeeping } from "../../runtime/output/report.ts";

/** Each value up to this is news. Beyond it, four in each doubling are. */
const EXACT_VALUES = 32;
const VOLTS_STEP = 0.25;

/** "library" is news only in the library's code. */
export type News = "program" | "library";

export class Coverage {
  private readonly sites: Site[] = [];
  private unreached: Site[];
  private readonly heard = new Set<string>();
  private heardBefore = 0;
  private readonly variables: ValuePlace[];
  private readonly hasSwitches: boolean;
  /** The values that variables have had, the positions of switches, and levels of the supply. */
  private readonly states = new Set<string>();

  constructor(private readonly machine: Machine) {
    const { bus, program, sourceMap } = machine;
    for (const { address, words, kind } of romSegments(bus.rom)) {
      if (kind !== WORD_KIND.code) continue;
      for (let at = address; at < address + words; at = program.at(at).end)
        this.sites.push(program.at(at));
    }
    this.unreached = this.sites;
    // A local that shares its RAM holds something else between events.
    this.variables = sourceMap.info.variables
      .filter(({ isLibrary, isArray, validIn }) => !isLibrary && !isArray && !validIn)
      .flatMap(({ places }) => places);
    this.hasSwitches = sourceMap.info.parts.some(({ kind }) => kind === "switch");
    bus.listeners.push((event) => event.kind === "sound" && this.heard.add(event.name));
  }

  /**
   * What was reached for the first time since the last call. A new value counts, since the fifth
   * digit of a code or the ninth round of a game runs no new instruction.
   */
  takeNews(): News | undefined {
    const { board, cpu, sourceMap, supply } = this.machine;
    // Only code that the interpreter has run is ever translated, so its count misses nothing.
    const reached = this.unreached.filter(({ runs }) => runs !== 0);
    if (reached.length > 0) this.unreached = this.unreached.filter(({ runs }) => runs === 0);
    const isNewSound = this.heard.size > this.heardBefore;
    this.heardBefore = this.heard.size;

    const statesBefore = this.states.size;
    this.variables.forEach((place, index) => {
      const { value, doubt } = readValue(cpu.memory.cells, place);
      if (!doubt) this.states.add(`${index} ${bucketOf(Number(value))}`);
    });
    for (const { kind, name, text } of this.hasSwitches ? board.views() : [])
      if (kind === "switch") this.states.add(`${name}=${text}`);
    this.states.add(`${Math.floor(supply.volts / VOLTS_STEP)} V`);

    const isUsers = ({ address }: Site): boolean =>
      sourceMap
        .linesAt(address)
        .slice(0, 1)
        .every((line) => sourceMap.isUserLine(line));
    if (this.states.size > statesBefore || isNewSound || reached.some(isUsers)) return "program";
    return reached.length > 0 ? "library" : undefined;
  }

  /** The user's lines that have code, none of which has run. */
  unreachedLines(): Location[] {
    const { sourceMap } = this.machine;
    const lines = new Map<string, { file: number; line: number; isReached: boolean }>();
    for (const { address, runs } of this.sites)
      for (const { file, line } of sourceMap.userLinesAt(address)) {
        const key = `${file}:${line}`;
        lines.set(key, { file, line, isReached: runs !== 0 || !!lines.get(key)?.isReached });
      }
    return [...lines.values()]
      .filter(({ isReached }) => !isReached)
      .toSorted((left, right) => left.file - right.file || left.line - right.line)
      .map((line) => sourceMap.locationOf(line));
  }

  unheardSounds(): string[] {
    const { regions } = this.machine.sourceMap.info;
    const names = regions.filter(({ kind }) => kind === "sound").map(({ name }) => name);
    return [...new Set(names)].filter((name) => !this.heard.has(name) && !isHousekeeping(name));
  }
}

function bucketOf(value: number): number {
  if (value < 0) return -bucketOf(-value);
  if (value <= EXACT_VALUES) return value;
  return EXACT_VALUES + Math.ceil(4 * Math.log2(value / EXACT_VALUES));
}
