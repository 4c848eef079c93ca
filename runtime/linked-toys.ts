import { CYCLES_PER_MS, pinName } from "../chip/parts.ts";
import { BURST_END_CYCLES } from "./board/ir-sender.ts";
import { pinsNamed } from "./board/targets.ts";
import { InputError, quote } from "./inputs/input.ts";
import type { RunLimits, Session, Stop } from "./session.ts";

/** A toy runs this far ahead of the next. What flows to a later toy arrives on the very cycle. */
const ONE_WAY_TURN = CYCLES_PER_MS;
/** What flows to an earlier toy can be this late: 10 microseconds. */
const TWO_WAY_TURN = 20;

/**
 * Toys that share a clock. What one sends becomes an input of another, so each one's scenario
 * replays alone.
 */
export class LinkedToys {
  private readonly links: { from: Session; to: Session }[] = [];
  private sessions: Session[];

  constructor(sessions: readonly Session[]) {
    this.sessions = [...sessions];
  }

  get cycle(): number {
    return Math.min(...this.sessions.map((session) => session.cycle));
  }

  /** The level on a pad of one toy drives a pin of another. */
  wire(from: Session, fromPin: string, to: Session, toPin: string): void {
    const [source, target] = [onePin(from, fromPin), pinName(onePin(to, toPin))];
    let last: number | undefined;
    const forward = (levels: number, cycle: number) => {
      const value = (levels >> source) & 1;
      if (value !== last) to.input({ action: "drive", target, value }, cycle);
      last = value;
    };
    forward(from.machine.ports.pads, to.cycle);
    from.listen((event) => event.kind === "pads" && forward(event.levels, event.cycle));
    this.link(from, to);
  }

  /** Points the infrared senders of one toy at the receivers of another. */
  beam(from: Session, to: Session): void {
    partsOf(from, "irSender", "sender");
    const receivers = partsOf(to, "irReceiver", "receiver");
    from.listen((event) => {
      if (event.kind !== "light") return;
      // The end of a burst is noticed late, so its start is passed on as late.
      const cycle = event.cycle + (event.isOn ? BURST_END_CYCLES : 0);
      for (const target of receivers)
        to.input({ action: "set", target, value: event.isOn ? "on" : "off" }, cycle);
    });
    this.link(from, to);
  }

  /** As `Session.run`. `session` is the toy that stopped them all, if one did. */
  run(cycles: number, { until, stopsAsleep }: RunLimits = {}): Stop & { session?: Session } {
    const { sessions } = this;
    const turn = this.links.some((link) => this.flowsBack(link)) ? TWO_WAY_TURN : ONE_WAY_TURN;
    const end = this.cycle + cycles;
    for (;;) {
      if (until?.()) return { reason: "condition" };
      if (stopsAsleep && sessions.every((session) => session.isDormant))
        return { reason: "asleep" };
      if (this.cycle >= end) return { reason: "time" };
      const turnEnd = Math.min(end, ...sessions.map(({ machine }) => machine.strideEnd(turn)));
      for (const session of sessions) {
        const stop = session.run(Math.max(0, turnEnd - session.cycle));
        if (stop.reason !== "time") return { ...stop, session };
      }
    }
  }

  private flowsBack({ from, to }: { from: Session; to: Session }): boolean {
    return this.sessions.indexOf(from) >= this.sessions.indexOf(to);
  }

  /** The first link decides which toy goes first. */
  private link(from: Session, to: Session): void {
    const first = this.links.length === 0 ? [from] : [];
    this.sessions = [...new Set([...first, ...this.sessions, from, to])];
    this.links.push({ from, to });
  }
}

function onePin({ firmware }: Session, name: string): number {
  const pins = pinsNamed(name, firmware.rom.part);
  if (pins.length === 1) return pins[0];
  throw new InputError(`${quote(name)} is not a pin.`, "Name one as in A0.");
}

function partsOf({ machine }: Session, kind: string, what: string): string[] {
  const parts = machine.sourceMap.info.parts.filter((part) => part.kind === kind);
  if (parts.length > 0) return parts.map((part) => part.name);
  throw new InputError(`The toy has no infrared ${what}.`, "Declare one in its program.");
}
