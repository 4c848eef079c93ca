import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { formatDiagnostic } from "../../lang/format-diagnostic.ts";
import { didYouMean } from "../../lang/suggest.ts";
import type { PartView } from "../../runtime/board/part.ts";
import { pinsNamed } from "../../runtime/board/targets.ts";
import { type Action, InputError } from "../../runtime/inputs/input.ts";
import { USUAL_PRESS_CYCLES } from "../../runtime/inputs/parse-input.ts";
import {
  formatTime,
  LONGEST_TIME,
  parseTime,
  parseVolts,
} from "../../runtime/inputs/quantities.ts";
import { LinkedToys } from "../../runtime/linked-toys.ts";
import type { Firmware } from "../../runtime/machine.ts";
import { isHousekeeping, Lister, momentOf } from "../../runtime/output/report.ts";
import { type RunLimits, Session, type Stop } from "../../runtime/session.ts";
import { diagnosticJson } from "../host/diagnostic-json.ts";
import { faultDiagnostic } from "../host/fault-diagnostic.ts";
import { inputHelp } from "../host/input-help.ts";
import { warningDiagnostic } from "../host/warning-diagnostic.ts";
import { FirmwareFault } from "./errors.ts";
import type { PartState, Time, Toy, Value } from "./types.ts";

/** Its state is private in earnest, so that a failed expectation does not print the whole chip. */
export class SimulatedToy implements Toy {
  readonly #session: Session;
  readonly #lister = new Lister();
  readonly #channels: (string | undefined)[] = [];
  #linked: LinkedToys | undefined;
  /** How far the last run went past its end, to finish an instruction. */
  #overshoot = 0;

  constructor(firmware: Firmware, seed?: number) {
    this.#session = new Session(firmware, { seed });
    this.#session.listen((event) => {
      this.#lister.add(event);
      if (event.kind === "sound" && !isHousekeeping(event.name))
        this.#channels[event.channel] = event.event === "start" ? event.name : undefined;
    });
  }

  /** Puts two toys on one clock, and lets `connect` join them. Whichever is behind catches up. */
  static link(
    from: Toy,
    to: Toy,
    connect: (linked: LinkedToys, from: Session, to: Session) => void,
  ): void {
    if (!(#session in from && #session in to))
      throw new TypeError("Only toys that `simulate` made can be joined.");
    if (from.#linked && to.#linked && from.#linked !== to.#linked)
      throw new RangeError(
        "Both toys are joined to others already. Add toys to one group, one at a time.",
      );
    const ms = Math.max(from.ms, to.ms);
    for (const toy of [from, to]) if (toy.ms < ms) toy.run(ms - toy.ms);
    const linked = from.#linked ?? to.#linked ?? new LinkedToys([]);
    withHelp(() => connect(linked, from.#session, to.#session));
    from.#linked = to.#linked = linked;
  }

  press(target: string, time?: Time): void {
    this.#act({
      action: "press",
      target,
      cycles: time === undefined ? USUAL_PRESS_CYCLES : cyclesOf(time),
    });
  }

  hold(target: string): void {
    this.#act({ action: "press", target });
  }

  release(target: string): void {
    this.#act({ action: "release", target });
  }

  drive(target: string, value: number | "z"): void {
    this.#act({ action: "drive", target, value });
  }

  set(target: string, value: string | number): void {
    this.#act({ action: "set", target, value: String(value) });
  }

  setSupply(volts: number): void {
    this.#act({ action: "vdd", volts: withHelp(() => parseVolts(String(volts))) });
  }

  reset(): void {
    this.#act({ action: "reset" });
  }

  run(time: Time): void {
    this.#run(cyclesOf(time));
  }

  runUntil(condition: () => boolean, limit: Time = "10s"): void {
    const cycles = cyclesOf(limit);
    if (this.#run(cycles, { until: () => holds(condition) }) === "condition") return;
    const state = this.isAsleep ? " The chip is asleep." : "";
    throw new Error(
      `The condition did not hold within ${formatTime(cycles)}: ${condition}.${state}`,
    );
  }

  get ms(): number {
    return (this.#session.cycle - this.#overshoot) / CYCLES_PER_MS;
  }

  get isAsleep(): boolean {
    return this.#session.machine.clock.mode === "halted";
  }

  get microamps(): number {
    return this.#session.machine.supply.microamps;
  }

  get averageMicroamps(): number {
    return this.#session.machine.supply.averageMicroamps;
  }

  isLit(lamp: string): boolean {
    return this.#view(lamp, "led").levels[0] > 0;
  }

  part(name: string): PartState {
    const { text, levels } = this.#view(name);
    return { text, levels };
  }

  read(name: string): number {
    const { firmware, machine } = this.#session;
    const pins = withHelp(() => pinsNamed(name, firmware.rom.part));
    if (pins.length === 0)
      throw new RangeError(`\`${name}\` is neither a pin, such as B0, nor a port, such as B.`);
    return (machine.ports.pads >> pins[0]) & ((1 << pins.length) - 1);
  }

  variable(name: string): Value {
    return withHelp(() => this.#session.view.variable(name).value);
  }

  get playing(): string[] {
    return this.#channels.filter((name) => name !== undefined);
  }

  get log(): string[] {
    return this.#lister.lists.log.map(({ text }) => text);
  }

  get sounds(): Toy["sounds"] {
    return withoutCycles(this.#lister.lists.sounds);
  }

  get pins(): Toy["pins"] {
    return withoutCycles(this.#lister.lists.pins);
  }

  get messages(): Toy["messages"] {
    return withoutCycles(this.#lister.lists.messages);
  }

  get resets(): Toy["resets"] {
    return withoutCycles(this.#lister.lists.resets);
  }

  get warnings(): Toy["warnings"] {
    const { warnings, firmware } = this.#session;
    return warnings.map((warning) => {
      const { seen, ...diagnostic } = warningDiagnostic(warning, firmware.debugInfo);
      return { ...diagnosticJson(diagnostic), ms: seen.ms, count: seen.count };
    });
  }

  #view(name: string, kind?: string): PartView {
    const views = this.#session.view
      .parts()
      .filter((view) => kind === undefined || view.kind === kind);
    const found = views.find((view) => view.name === name);
    if (found) return found;
    const names = views.map((view) => view.name);
    const help = didYouMean(name, names) ?? `It has ${names.join(", ") || "none"}.`;
    throw new RangeError(`The toy has no ${kind ?? "part"} called \`${name}\`. ${help}`);
  }

  #act(action: Action): void {
    withHelp(() => this.#session.input(action));
  }

  #run(cycles: number, limits?: RunLimits): Stop["reason"] {
    const end = this.#session.cycle - this.#overshoot + cycles;
    const runner = this.#linked ?? this.#session;
    const stop: Stop & { session?: Session } = runner.run(end - runner.cycle, limits);
    this.#overshoot = Math.max(0, this.#session.cycle - end);
    if (stop.reason !== "fault") return stop.reason;
    const { fault, session = this.#session } = stop;
    const message = formatDiagnostic(faultDiagnostic(fault, session.firmware.debugInfo));
    throw new FirmwareFault(message, { ...fault, ...momentOf(fault.cycle) });
  }
}

/** A promise is truthy, so it would pass any test at once. */
function holds(condition: () => unknown): boolean {
  const result = typeof condition === "function" ? condition() : undefined;
  if (typeof condition !== "function" || result instanceof Promise)
    throw new TypeError("The condition must be a function, and not async: () => toy.isAsleep.");
  return Boolean(result);
}

export function cyclesOf(time: Time): number {
  if (typeof time === "string") return withHelp(() => parseTime(time));
  if (time >= 0 && time * CYCLES_PER_MS <= LONGEST_TIME) return Math.round(time * CYCLES_PER_MS);
  throw new RangeError(`${time} is not a time. Give milliseconds, or text such as "1.5s".`);
}

export function withHelp<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError
      ? new RangeError(`${error.message} ${inputHelp(error)}`)
      : error;
  }
}

function withoutCycles<T extends { cycle: number }>(events: readonly T[]): Omit<T, "cycle">[] {
  return events.map(({ cycle: _cycle, ...event }) => event);
}
