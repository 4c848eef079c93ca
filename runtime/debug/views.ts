// What a debugger draws. Nothing here changes the machine.
import { PAGE_SPAN, pinName, RAM_PAGES, RAM_START, STACK_SLOTS } from "../../chip/parts.ts";
import { BITS, MEMORY_REGISTER } from "../../chip/registers.ts";
import { rateOfPh } from "../../chip/sound-pitch.ts";
import { unknownBitsOf, valueOf } from "../cpu/cell.ts";
import { SLOT_USE } from "../cpu/slots.ts";
import type { PowerMode } from "../events.ts";
import type { Machine } from "../machine.ts";
import { activeChannels, MID_SCALE } from "../peripherals/sound/mixer.ts";
import type { Location } from "./source-map.ts";
import { isUnderWay, regionOf, waitOf } from "./tasks.ts";

/** Two alkaline AA cells in series. */
export const USUAL_BATTERY_MAH = 2000;
/** How far back from the playing sample a level meter looks. */
const METER_SAMPLES = 256;

/** Undefined while any of its bits is unknown. */
type Known = number | undefined;
const known = (cell: number): Known => (cell > 15 ? undefined : cell);

export interface RegistersView {
  pc: number;
  a: Known;
  c: Known;
  z: Known;
  page: number;
  bank: number;
  chnm: number;
  rpt: Known;
  rod: Known;
  allowsInterrupts: boolean;
  isInInterrupt: boolean;
}

export function viewRegisters({ cpu }: Machine): RegistersView {
  const { pc, a, c, z, pageStart, bank, chnm, allowsInterrupts, interruptDepth } = cpu.registers;
  const [rod1, rod2] = [cpu.load(MEMORY_REGISTER.ROD1), cpu.load(MEMORY_REGISTER.ROD2)];
  return {
    pc,
    a: known(a),
    c: known(c),
    z: known(z) === undefined ? undefined : Number(valueOf(z) === 0),
    page: pageStart / PAGE_SPAN,
    bank,
    chnm,
    rpt: cpu.doubtInRpt() ? undefined : cpu.peekRpt(),
    rod: known(rod1 | rod2) === undefined ? undefined : rod1 | (rod2 << 4),
    allowsInterrupts,
    isInInterrupt: interruptDepth > 0,
  };
}

export interface SlotView {
  /** "free" also when it still holds the address of a call that has returned. */
  use: "return" | "pointer" | "free";
  address: number;
  /** The function, table or sound that the address lies in. */
  name: string | undefined;
}

/** By number: the stack grows down from 7, and DPRn is slot n. */
export function viewSlots({ cpu: { slots }, sourceMap }: Machine): SlotView[] {
  return Array.from({ length: STACK_SLOTS }, (_, slot) => {
    const isReturn = slot >= STACK_SLOTS - slots.depth;
    const use = isReturn ? "return" : slots.useOf(slot) === SLOT_USE.pointer ? "pointer" : "free";
    const address = slots.addressIn(slot);
    return { use, address, name: use === "free" ? undefined : sourceMap.regionAt(address)?.name };
  });
}

export interface NibbleView {
  /** The operand, 0x08 to 0x3F. */
  m: number;
  /** Undefined if none of its bits was ever written. */
  value: Known;
  owner: string | undefined;
  /** It changed in the latest run or step. */
  isRecent: boolean;
}

/** Page by page. `before` is the memory as it was, to mark what has changed. */
export function viewRam({ cpu, sourceMap }: Machine, before: Int32Array): NibbleView[][] {
  return Array.from({ length: RAM_PAGES }, (_, page) =>
    Array.from({ length: PAGE_SPAN - RAM_START }, (__, index) => {
      const address = page * PAGE_SPAN + RAM_START + index;
      const cell = cpu.memory.cells[address];
      return {
        m: RAM_START + index,
        value: unknownBitsOf(cell) === 15 ? undefined : valueOf(cell),
        owner: sourceMap.namesAt(address, cpu.registers.pc),
        isRecent: cell !== before[address],
      };
    }),
  );
}

export interface TaskView {
  name: string;
  state: "running" | "waiting" | "idle";
  waitsOn: (Location & { what: string }) | undefined;
}

export function viewTasks(machine: Machine): TaskView[] {
  const { sourceMap } = machine;
  return sourceMap.info.tasks.map((task) => {
    const isRunning = isUnderWay(machine, regionOf(machine, task));
    const wait = isRunning ? undefined : waitOf(machine, task);
    return {
      name: task.name,
      state: isRunning ? "running" : wait ? "waiting" : "idle",
      waitsOn: wait && { ...sourceMap.locationOf(wait), what: wait.what },
    };
  });
}

export interface PinView {
  name: string;
  level: number;
  isOutput: boolean;
  /** The board part on it. */
  part: string | undefined;
}

export function viewPins({ bus, ports, sourceMap }: Machine): PinView[] {
  return Array.from({ length: bus.rom.part.pinCount }, (_, pin) => ({
    name: pinName(pin),
    level: (ports.pads >> pin) & 1,
    isOutput: ((ports.driven >> pin) & 1) === 1,
    part: sourceMap.info.parts.find(({ pins }) => pins.includes(pinName(pin)))?.name,
  }));
}

export interface ChannelView {
  /** Undefined while it is stopped. */
  sound: string | undefined;
  /** The recent peak with ENV and VOL, from 0 to 1. */
  level: number;
  /** Through the head, from 0 to 1; 1 in the tail. */
  progress: number;
  /** Samples a second. */
  rate: number;
}

export interface SoundView {
  output: "off" | "pwm" | "dac";
  volume: number;
  /** For a level meter, from 0 to 1: the loudest channel. */
  level: number;
  /** The active channels. */
  channels: ChannelView[];
}

export function viewSound({ sound }: Machine): SoundView {
  // Serving the slots that have passed is bookkeeping: no later result depends on when it is done.
  sound.catchUp();
  const { state } = sound;
  const active = activeChannels(state);
  const channels = state.channels.slice(0, active).map(({ stage, name, clip, index, env, ph }) => {
    const recent = clip.samples.subarray(Math.max(0, index - METER_SAMPLES), index);
    const peak = recent.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) / MID_SCALE;
    const isHeard = stage !== "stopped" && ph > 0;
    return {
      sound: stage === "stopped" ? undefined : name,
      level: isHeard ? (peak * env * state.volume) / (255 * 15) : 0,
      progress: stage === "head" ? index / Math.max(1, clip.samples.length) : 1,
      rate: rateOfPh(ph, active),
    };
  });
  const output = active === 0 ? "off" : state.charc & BITS.CHARC_PWM ? "pwm" : "dac";
  const level = Math.max(0, ...channels.map((channel) => channel.level));
  return { output, volume: state.volume, level, channels };
}

export interface PowerView {
  mode: PowerMode;
  volts: number;
  microamps: number;
  averageMicroamps: number;
  /** At the average current so far, and with no self-discharge. */
  batteryHours: number;
}

export function viewPower({ clock, supply }: Machine, batteryMah: number): PowerView {
  const { volts, microamps, averageMicroamps } = supply;
  const batteryHours = (batteryMah * 1000) / averageMicroamps;
  return { mode: clock.mode, volts, microamps, averageMicroamps, batteryHours };
}
