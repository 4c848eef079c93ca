// Value Change Dump (IEEE 1364). Every signal is one bit wide, since PulseView shows no others.
import { pinName } from "../../chip/parts.ts";
import type { ChipEvent, PowerMode } from "../events.ts";
import type { Machine } from "../machine.ts";
import { CHANNELS } from "../peripherals/sound/sound.ts";

const MODES: readonly PowerMode[] = ["running", "slow", "halted", "reset"];
/** A cycle is five of the file's units of 100 ns. */
const UNITS_PER_CYCLE = 5;
const CHUNK_CHARACTERS = 1 << 16;

/** Writes pads, power mode and channels as they change. Make it before the machine runs. */
export class VcdWriter {
  private readonly pinCount: number;
  private readonly values: number[];
  private written: number[] = [];
  private cycle = 0;
  private text: string;

  constructor(
    machine: Machine,
    private readonly deliver: (text: string) => void,
  ) {
    this.pinCount = machine.bus.rom.part.pinCount;
    const scopes = {
      pins: Array.from({ length: this.pinCount }, (_, pin) => signalName(machine, pin)),
      power: MODES,
      sound: Array.from({ length: CHANNELS }, (_, channel) => `channel${channel}`),
    };
    let count = 0;
    const declarations = Object.entries(scopes).flatMap(([scope, names]) => [
      `$scope module ${scope} $end`,
      ...names.map((name) => `$var wire 1 ${codeOf(count++)} ${name} $end`),
      "$upscope $end",
    ]);
    const header = ["$version ny6 $end", "$timescale 100 ns $end", ...declarations];
    this.text = [...header, "$enddefinitions $end", ""].join("\n");
    this.values = Array.from({ length: count }, () => 0);
    this.add({ kind: "pads", levels: machine.ports.pads, cycle: 0 });
    this.add({ kind: "power", mode: machine.clock.mode, cycle: 0 });
    machine.bus.listeners.push((event) => this.add(event));
  }

  finish(cycle: number): void {
    this.writeChanges();
    if (cycle > this.cycle) this.text += `#${cycle * UNITS_PER_CYCLE}\n`;
    this.deliver(this.text);
  }

  private add(event: ChipEvent): void {
    const { values, pinCount } = this;
    if (event.cycle > this.cycle) this.writeChanges();
    this.cycle = Math.max(this.cycle, event.cycle);
    if (event.kind === "pads")
      for (let pin = 0; pin < pinCount; pin++) values[pin] = (event.levels >> pin) & 1;
    else if (event.kind === "power")
      MODES.forEach((mode, index) => (values[pinCount + index] = Number(mode === event.mode)));
    else if (event.kind === "sound")
      values[pinCount + MODES.length + event.channel] = Number(event.event === "start");
  }

  private writeChanges(): void {
    const { values, written } = this;
    let changes = "";
    values.forEach((value, signal) => {
      if (value !== written[signal]) changes += `${value}${codeOf(signal)}\n`;
    });
    if (changes === "") return;
    if (written.length === 0) changes = `$dumpvars\n${changes}$end\n`;
    this.written = [...values];
    this.text += `#${this.cycle * UNITS_PER_CYCLE}\n${changes}`;
    if (this.text.length < CHUNK_CHARACTERS) return;
    this.deliver(this.text);
    this.text = "";
  }
}

/** Letters only: some readers take `#` or `$` for the start of something else. */
const codeOf = (signal: number): string =>
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[signal];

/** Such as "A0_bell". Only what is safe in an identifier is kept of a part's name. */
function signalName({ sourceMap }: Machine, pin: number): string {
  const part = sourceMap.info.parts.find(({ pins }) => pins.includes(pinName(pin)));
  return [pinName(pin), ...(part?.name.match(/\w+/g) ?? [])].join("_");
}
