import type { ChipEvent, PowerMode } from "../events.ts";
import type { Machine } from "../machine.ts";
import { CHANNELS } from "../peripherals/sound/sound.ts";

/** Of each kind of event, at least this many of the latest are kept. */
export const EVENTS_KEPT = 10_000;

export type EventOf<Kind extends ChipEvent["kind"]> = Extract<ChipEvent, { kind: Kind }>;

/** One stretch of time, for one column of a waveform. Bit n of a mask is pin n, or channel n. */
export interface TimelineColumn {
  /** A pin in both masks changed here; one in neither lies before what is kept. */
  high: number;
  low: number;
  playing: number;
  /** The most wakeful mode. */
  mode: PowerMode | undefined;
}

const WAKEFULNESS: readonly (PowerMode | undefined)[] = [
  "running",
  "slow",
  "halted",
  "reset",
  undefined,
];

/** The latest events, kept apart by kind, so that a busy pin does not push the log out. */
export class Timeline {
  private readonly kept = new Map<string, { events: ChipEvent[]; numbers: number[] }>();
  private readonly allPins: number;

  constructor(private readonly machine: Machine) {
    this.allPins = (1 << machine.bus.rom.part.pinCount) - 1;
    this.add({ kind: "pads", levels: machine.ports.pads, cycle: 0 });
    this.add({ kind: "power", mode: machine.clock.mode, cycle: 0 });
  }

  add(event: ChipEvent): void {
    let list = this.kept.get(event.kind);
    if (!list) this.kept.set(event.kind, (list = { events: [], numbers: [] }));
    list.events.push(event);
    if (list.numbers.push(this.machine.bus.events.count) < 2 * EVENTS_KEPT) return;
    list.events.splice(0, EVENTS_KEPT);
    list.numbers.splice(0, EVENTS_KEPT);
  }

  /** Oldest first. */
  events<Kind extends ChipEvent["kind"]>(kind: Kind): readonly EventOf<Kind>[] {
    return (this.kept.get(kind)?.events ?? []) as EventOf<Kind>[];
  }

  all(): ChipEvent[] {
    return [...this.kept.values()].flatMap(({ events }) => events);
  }

  /** Drops what has not happened yet, after the machine went back. */
  rewind(): void {
    const { count } = this.machine.bus.events;
    const { now } = this.machine.clock;
    for (const { events, numbers } of this.kept.values()) {
      // A log point's message is not the chip's event, and has the number of the one before it.
      const last = numbers.findLastIndex(
        (number, at) => number <= count && events[at].cycle <= now,
      );
      events.length = numbers.length = last + 1;
    }
  }

  /** The last `cycles` up to now, cut into `count` columns. */
  columns(cycles: number, count: number): TimelineColumn[] {
    const columns = Array.from({ length: count }, (): TimelineColumn => {
      return { high: 0, low: 0, playing: 0, mode: undefined };
    });
    const { now } = this.machine.clock;
    const columnAt = (cycle: number) => ((cycle - now + cycles) * count) / cycles;
    // Each event holds until the next of its list.
    const paint = <Event extends ChipEvent>(
      events: readonly Event[],
      mark: (column: TimelineColumn, event: Event) => void,
    ) => {
      for (let index = events.length - 1, end = count; index >= 0 && end > 0; index--) {
        const start = columnAt(events[index].cycle);
        const first = Math.min(Math.max(0, Math.floor(start)), count - 1);
        for (let at = first; at < end; at++) mark(columns[at], events[index]);
        end = Math.ceil(start);
      }
    };
    paint(this.events("pads"), (column, { levels }) => {
      column.high |= levels;
      column.low |= ~levels & this.allPins;
    });
    paint(this.events("power"), (column, { mode }) => {
      if (WAKEFULNESS.indexOf(mode) < WAKEFULNESS.indexOf(column.mode)) column.mode = mode;
    });
    for (let channel = 0; channel < CHANNELS; channel++) {
      const events = this.events("sound").filter((event) => event.channel === channel);
      paint(
        events,
        (column, { event }) => (column.playing |= Number(event === "start") << channel),
      );
    }
    return columns;
  }
}
