import type { BoardPart } from "../../chip/debug-info.ts";
import type { Pin } from "../../chip/parts.ts";
import type { Bus } from "../bus.ts";
import type { Ports, Wiring } from "../peripherals/ports.ts";

/** Enough to draw a part of any kind. */
export interface PartView {
  readonly kind: string;
  readonly name: string;
  readonly pins: readonly string[];
  /** Its state in a few words: "down", "forward 60%", "7". */
  readonly text: string;
  /** From 0 to 1: an LED's one lamp, a digit's segments a to g, a motor's two directions. */
  readonly levels: readonly number[];
  /** What can be pressed; `target` is its name for an input. A keypad's are `columns` to a row. */
  readonly keys: readonly { target: string; label: string; isDown: boolean }[];
  readonly columns: number;
  /** What can be set, with its usual values. */
  readonly settings: readonly { target: string; value: string; choices: readonly string[] }[];
}

export interface Key {
  readonly target: string;
  readonly label: string;
  /** One pin is grounded; two are joined. */
  readonly pins: readonly Pin[];
}

export interface Setting {
  readonly target: string;
  readonly choices: readonly string[];
  value(): string;
  /** Throws an InputError for a wrong value; otherwise gives what sets it. */
  prepare(value: string, cycles: number | undefined): () => void;
}

export interface PartModel {
  readonly keys?: readonly Key[];
  readonly settings?: readonly Setting[];
  /** Adds what the part does to the pads, apart from its keys. */
  wire?(wiring: Wiring): void;
  /** One of the part's pins has changed its level or its direction. */
  pinsChanged?(): void;
  show(): Pick<PartView, "text"> & Partial<Pick<PartView, "levels" | "columns">>;
}

/** What a part is connected to. */
export interface Socket {
  readonly part: BoardPart;
  /** `part.pins` as numbers: at least one. */
  readonly pins: readonly Pin[];
  readonly bus: Bus;
  readonly ports: Ports;
  isDown(key: Key): boolean;
  /** A setting for the voltage on a pin. */
  voltage(target: string, pin: Pin): Setting;
  /** To be called when `wire` would give something else. */
  rewire(): void;
}

/** True while the chip drives the pin to its active level. A pull-up lights nothing. */
export function isActive({ ports, part }: Socket, pin: Pin): boolean {
  const level = part.options.activeLow === true ? ~ports.pads : ports.pads;
  return ((ports.driven & level) >> pin) % 2 === 1;
}

export function labelsOf({ options }: BoardPart): string[] {
  return Array.isArray(options.labels) ? options.labels.map(String) : [];
}

export const percent = (level: number): string => `${Math.round(level * 100)}%`;
