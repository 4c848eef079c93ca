// The result of a run, as `ny6 run --json` prints it.
import { CYCLES_PER_MS, PAGE_SPAN, pinName, RAM_PAGES, RAM_START } from "../../chip/parts.ts";
import { unknownBitsOf, valueOf } from "../cpu/cell.ts";
import type { ChipEvent, Fault, ResetCause } from "../events.ts";
import type { Machine } from "../machine.ts";
import type { RunWarning } from "../warnings.ts";

/** Each list of a report keeps this many entries, and counts the rest. */
export const MOST_LISTED = 1_000_000;

export interface Moment {
  cycle: number;
  ms: number;
}

export interface EventLists {
  log: (Moment & { text: string })[];
  pins: (Moment & { pin: string; level: number })[];
  sounds: (Moment & { channel: number; event: "start" | "end"; name: string })[];
  resets: (Moment & { cause: ResetCause })[];
  /** What board parts decoded: serial text and infrared frames. */
  messages: (Moment & { part: string; text: string; bytes: number[] })[];
}

export interface RunReport extends Moment, EventLists {
  ok: boolean;
  end: "time" | "asleep" | "fault";
  faults: (Moment & Fault)[];
  /** The command line lists these under `diagnostics`. */
  warnings: RunWarning[];
  power: { runMs: number; slowMs: number; haltMs: number; averageMicroamps: number };
  cpu: { pc: number; a: number; c: number; z: number; page: number; bank: number };
  /** For each page, a hex digit for each nibble of RAM; x where it was never written. */
  ram: string[];
  /** How many entries each list left out, where one did. */
  omitted?: Partial<Record<keyof EventLists, number>>;
}

export const momentOf = (cycle: number): Moment => ({ cycle, ms: cycle / CYCLES_PER_MS });

/** Sorts events into the lists of a report. */
export class Lister {
  readonly lists: EventLists = { log: [], pins: [], sounds: [], resets: [], messages: [] };
  readonly omitted: NonNullable<RunReport["omitted"]> = {};

  constructor(private readonly limit: number = MOST_LISTED) {}

  add(event: ChipEvent): void {
    const { cycle } = event;
    const ms = cycle / CYCLES_PER_MS;
    switch (event.kind) {
      case "log":
        return this.list("log", { cycle, ms, text: event.text });
      case "output":
        return this.list("pins", { cycle, ms, pin: pinName(event.pin), level: event.level });
      case "reset":
        return this.list("resets", { cycle, ms, cause: event.cause });
      case "message":
        return this.list("messages", {
          cycle,
          ms,
          part: event.part,
          text: event.text,
          bytes: event.bytes,
        });
      case "sound":
        if (isHousekeeping(event.name)) return;
        return this.list("sounds", {
          cycle,
          ms,
          channel: event.channel,
          event: event.event,
          name: event.name,
        });
    }
  }

  private list<Name extends keyof EventLists>(name: Name, entry: EventLists[Name][number]): void {
    const list: EventLists[Name][number][] = this.lists[name];
    if (list.length < this.limit) list.push(entry);
    else this.omitted[name] = (this.omitted[name] ?? 0) + 1;
  }
}

/** A sound that the library plays for its own ends, such as a ramp for the DAC. */
export const isHousekeeping = (name: string): boolean => /^\(.*\)$/.test(name);

/** `cycle` may be a little before the clock, whose last instruction can run past the end. */
export function makeReport(
  machine: Machine,
  { lists, omitted }: Lister,
  end: RunReport["end"],
  cycle: number,
): RunReport {
  const { clock, fault, supply } = machine;
  const { pc, a, c, z, pageStart, bank } = machine.cpu.registers;
  const slow = clock.cyclesIn("slow");
  const halted = clock.cyclesIn("halted") + clock.cyclesIn("reset");
  return {
    ok: !fault,
    end,
    ...momentOf(cycle),
    ...lists,
    faults: fault ? [{ ...momentOf(fault.cycle), ...fault }] : [],
    warnings: machine.warnings,
    power: {
      runMs: (cycle - slow - halted) / CYCLES_PER_MS,
      slowMs: slow / CYCLES_PER_MS,
      haltMs: halted / CYCLES_PER_MS,
      averageMicroamps: Number(supply.averageMicroamps.toPrecision(6)),
    },
    cpu: {
      pc,
      a: valueOf(a),
      c: valueOf(c),
      z: Number(valueOf(z) === 0),
      page: pageStart / PAGE_SPAN,
      bank,
    },
    ram: Array.from({ length: RAM_PAGES }, (_, page) => {
      const cells = machine.cpu.memory.cells.subarray(
        page * PAGE_SPAN + RAM_START,
        (page + 1) * PAGE_SPAN,
      );
      return Array.from(cells, nibbleText).join("");
    }),
    ...(Object.keys(omitted).length > 0 && { omitted }),
  };
}

function nibbleText(cell: number): string {
  return unknownBitsOf(cell) === 15 ? "x" : valueOf(cell).toString(16);
}
