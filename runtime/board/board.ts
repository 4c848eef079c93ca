import type { BoardPart } from "../../chip/debug-info.ts";
import { parsePin, type Pin, pinName } from "../../chip/parts.ts";
import type { Bus } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import { type Action, InputError } from "../inputs/input.ts";
import { parseVolts } from "../inputs/quantities.ts";
import type { Ports, Wiring } from "../peripherals/ports.ts";
import type { Supply } from "../peripherals/supply.ts";
import { analogueInputs } from "./analogue-inputs.ts";
import { button } from "./button.ts";
import type { Flash } from "./flash.ts";
import { irReceiver } from "./ir-receiver.ts";
import { irSender } from "./ir-sender.ts";
import { keypad } from "./keypad.ts";
import { led } from "./led.ts";
import { motor } from "./motor.ts";
import type { Key, PartModel, PartView, Setting, Socket } from "./part.ts";
import { serial } from "./serial.ts";
import { sevenSegment } from "./seven-segment.ts";
import { slideSwitch } from "./slide-switch.ts";
import { findTarget, pinsNamed, unknownTarget } from "./targets.ts";

const MODELS = new Map<string, (socket: Socket) => PartModel>([
  ["button", button],
  ["led", led],
  ["keypad", keypad],
  ["switch", slideSwitch],
  ["motor", motor],
  ["sevenSegment", sevenSegment],
  ["irSender", irSender],
  ["irReceiver", irReceiver],
  ["serial", serial],
  ["comparator", analogueInputs],
]);

const VOLTAGE_CHOICES = ["0", "0.5", "1", "1.5", "2", "2.5", "3"];

/** What is wired to the chip, and what the user does to it. */
export class Board {
  /** Called when the voltage on a pin may have changed. */
  voltagesChanged = (): void => {};
  private readonly parts: { part: BoardPart; model: PartModel; mask: number }[];
  private readonly partKeys: Key[];
  /** Any pin can be pressed, as if it had a button. */
  private readonly pinKeys: Key[];
  private readonly state;
  private readonly releaseAlarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly ports: Ports,
    private readonly supply: Supply,
    private readonly flash: Flash,
    parts: readonly BoardPart[],
  ) {
    this.state = bus.store.keep({
      held: [] as { target: string; pins: readonly Pin[]; until: number }[],
      /** By pin: a voltage, "high" for that of the supply, or nothing. */
      drives: [] as (number | "high" | undefined)[],
      pads: 0,
      driven: 0,
    });
    this.releaseAlarm = bus.clock.alarm(() => this.rewire());
    this.parts = parts.map((part) => this.plugIn(part));
    this.partKeys = this.parts.flatMap(({ model }) => model.keys ?? []);
    this.pinKeys = Array.from({ length: bus.rom.part.pinCount }, (_, pin) => ({
      target: pinName(pin),
      label: pinName(pin),
      pins: [pin],
    }));
    ports.listeners.push(() => this.pinsChanged());
  }

  /** Throws an InputError for a wrong name or value; otherwise gives what carries the action out. */
  prepare(action: Extract<Action, { target: string }>): () => void {
    if (action.action === "drive") return this.prepareDrive(action.target, action.value);
    if (action.action === "set")
      return this.settingNamed(action.target).prepare(action.value, action.cycles);
    const key = this.keyNamed(action.target);
    return () => this.hold(key, action.action === "press" ? (action.cycles ?? Infinity) : 0);
  }

  /** Whether a button, a key or a pin is being pressed. */
  isDown(target: string): boolean {
    const key = this.keyNamed(target);
    return this.state.held.some((held) => held.target === key.target);
  }

  voltsOn(pin: Pin): number {
    const drive = this.state.drives[pin];
    const isFree = ((this.ports.driven >> pin) & 1) === 0;
    if (isFree && typeof drive === "number") return drive;
    return ((this.ports.pads >> pin) & 1) * this.supply.volts;
  }

  views(): PartView[] {
    return this.parts.map(({ part: { kind, name, pins }, model }) => ({
      kind,
      name,
      pins,
      levels: [],
      columns: 1,
      keys: (model.keys ?? []).map(({ target, label }) => ({
        target,
        label,
        isDown: this.isDown(target),
      })),
      settings: (model.settings ?? []).map(({ target, value, choices }) => ({
        target,
        value: value(),
        choices,
      })),
      ...model.show(),
    }));
  }

  /** Works out afresh what the board does to the pads. */
  rewire(): void {
    const { state } = this;
    const wiring: Wiring = { low: 0, high: 0, nets: [] };
    state.held = state.held.filter(({ until }) => until > this.bus.clock.now);
    this.releaseAlarm.set(Math.min(...state.held.map(({ until }) => until)));
    for (const { pins } of state.held) {
      if (pins.length === 1) wiring.low |= maskOf(pins);
      else wiring.nets = join(wiring.nets, maskOf(pins));
    }
    state.drives.forEach((drive, pin) => {
      if (drive === undefined) return;
      wiring[drive === "high" || drive > this.supply.volts / 2 ? "high" : "low"] |= 1 << pin;
    });
    for (const { model } of this.parts) model.wire?.(wiring);
    this.ports.setWiring(wiring);
    this.voltagesChanged();
  }

  private plugIn(part: BoardPart): { part: BoardPart; model: PartModel; mask: number } {
    const pins = part.pins.flatMap((name) => parsePin(name) ?? []);
    const make = pins.length > 0 ? MODELS.get(part.kind) : undefined;
    const model = make?.({
      part,
      pins,
      bus: this.bus,
      ports: this.ports,
      isDown: (key) => this.isDown(key.target),
      voltage: (target, pin) => this.voltage(target, pin),
      rewire: () => this.rewire(),
    });
    // The flash is always there, so its part only shows it.
    const show = () => ({ text: part.kind === "flash" ? this.flash.activity : "" });
    return { part, model: model ?? { show }, mask: maskOf(pins) };
  }

  private pinsChanged(): void {
    const { state, ports } = this;
    const changed = (state.pads ^ ports.pads) | (state.driven ^ ports.driven);
    state.pads = ports.pads;
    state.driven = ports.driven;
    for (const { model, mask } of this.parts) if (changed & mask) model.pinsChanged?.();
    this.voltagesChanged();
  }

  /** A press lengthens one that is under way; 0 cycles releases. */
  private hold({ target, pins }: Key, cycles: number): void {
    const { held } = this.state;
    const until = this.bus.clock.now + cycles;
    const current = held.find((each) => each.target === target);
    if (!current) held.push({ target, pins, until });
    else current.until = cycles === 0 ? until : Math.max(current.until, until);
    this.rewire();
  }

  private prepareDrive(target: string, value: number | "z"): () => void {
    const chip = this.bus.rom.part;
    const part = this.partKeys.find((key) => key.target === target && key.pins.length === 1);
    const pins = part?.pins ?? pinsNamed(target, chip);
    if (pins.length === 0) throw unknownTarget("drive", target, [], chip);
    const most = (1 << pins.length) - 1;
    if (value !== "z" && !(Number.isInteger(value) && value >= 0 && value <= most))
      throw new InputError(
        `${value} does not fit ${target}.`,
        `Give 0 to ${most}, or z to let go.`,
      );
    return () => {
      pins.forEach((pin, bit) => {
        this.state.drives[pin] = value === "z" ? undefined : (value >> bit) & 1 ? "high" : 0;
      });
      this.rewire();
    };
  }

  private voltage(target: string, pin: Pin): Setting {
    return {
      target,
      choices: VOLTAGE_CHOICES,
      value: () => String(this.voltsOn(pin)),
      prepare: (value) => {
        const volts = parseVolts(value);
        return () => {
          this.state.drives[pin] = volts;
          this.rewire();
        };
      },
    };
  }

  private keyNamed(written: string): Key {
    return this.named("press", this.partKeys, written, (pin) => this.pinKeys[pin]);
  }

  private settingNamed(written: string): Setting {
    const settings = this.parts.flatMap(({ model }) => model.settings ?? []);
    return this.named("set", settings, written, (pin) => this.voltage(written, pin));
  }

  private named<T extends { target: string }>(
    verb: string,
    known: readonly T[],
    written: string,
    forPin: (pin: Pin) => T,
  ): T {
    const found = findTarget(known, written);
    if (found) return found;
    const pins = pinsNamed(written, this.bus.rom.part);
    if (pins.length === 1) return forPin(pins[0]);
    const names = known.map(({ target }) => target);
    throw unknownTarget(verb, written, names, this.bus.rom.part);
  }
}

const maskOf = (pins: readonly Pin[]): number => pins.reduce((mask, pin) => mask | (1 << pin), 0);

function join(nets: number[], joined: number): number[] {
  const touching = nets.filter((net) => net & joined);
  return [...nets.filter((net) => !(net & joined)), touching.reduce((a, b) => a | b, joined)];
}
