import { BITS, SFR } from "../../../chip/registers.ts";
import { CYCLES_PER_CHANNEL } from "../../../chip/sound-pitch.ts";
import { codecOfFormat } from "../../../chip/sound-stream.ts";
import type { Bus, Peripheral } from "../../bus.ts";
import type { Alarm } from "../../clock.ts";
import type { Interrupts } from "../interrupts.ts";
import type { Spi } from "../spi.ts";
import type { Supply } from "../supply.ts";
import { advance, type Channel, resetChannel, servicesFor, servicesToEnd } from "./channel.ts";
import type { Clip, Clips } from "./clips.ts";
import {
  activeChannels,
  firstService,
  type LevelSink,
  MID_SCALE,
  render,
  speakerLevel,
} from "./mixer.ts";

export const CHANNELS = 6;
/** The channel whose phase counter can interrupt. */
const PHASE_CHANNEL = 1;

/**
 * The six channels. The mixer serves one in each slot of eight cycles, but nothing here runs that
 * often: the channels are brought up to date by arithmetic when firmware touches them, the end of
 * a sound is an alarm, and samples are rendered only if there is a sink.
 */
export class Sound implements Peripheral {
  sink: LevelSink | undefined = undefined;
  readonly state;
  private readonly endAlarm: Alarm;
  private readonly phaseAlarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly interrupts: Interrupts,
    private readonly supply: Supply,
    private readonly spi: Spi,
    private readonly clips: Clips,
  ) {
    const state = (this.state = bus.store.keep({
      charc: 0,
      volume: 0,
      channels: Array.from({ length: CHANNELS }, resetChannel),
      /** The first slot that is not served yet. */
      slot: 0,
      isClocked: true,
    }));
    // In this order, or an end in the same cycle would move the phase alarm before it rang.
    this.phaseAlarm = bus.clock.alarm(() => interrupts.raise(BITS.INT1_PHASE));
    this.endAlarm = bus.clock.alarm(() => this.change(() => {}));
    interrupts.flagCleared.push(() => this.schedulePhaseFlag());
    bus.connectSetting(
      SFR.CHARC,
      () => state.charc,
      (value) => this.change(() => this.setOutput(value)),
    );
    bus.connectSetting(
      SFR.VOL,
      () => state.volume,
      (value) => {
        this.catchUp();
        state.volume = value;
      },
    );
  }

  reset(): void {
    const { state } = this;
    this.change(() => {
      for (let index = 0; index < CHANNELS; index++) this.stop(index);
      state.channels = state.channels.map(resetChannel);
      state.charc = this.bus.rom.options.output === "pwm" ? BITS.CHARC_PWM : 0;
      state.volume = 0;
    });
  }

  modeChanged(): void {
    this.change(() => (this.state.isClocked = this.bus.clock.mode === "running"));
  }

  /** Makes a change that can move the end of a sound. */
  change(action: () => void): void {
    this.catchUp();
    action();
    this.scheduleEnd();
    this.schedulePhaseFlag();
    this.supply.setLoad("pwmDriver", Number(this.isDrivingSpeaker));
  }

  play(index: number, head: number): void {
    const channel = this.state.channels[index];
    const clip = this.clipFor(index, head, channel.decmd1);
    this.stop(index);
    channel.head = head;
    channel.stage = "head";
    channel.name = clip.name;
    channel.clip = clip;
    channel.phase = channel.index = 0;
    this.bus.emit({ kind: "sound", channel: index, event: "start", name: clip.name });
  }

  stop(index: number): void {
    const channel = this.state.channels[index];
    if (channel.stage === "stopped") return;
    channel.stage = "stopped";
    channel.previous = channel.level;
    channel.repeats = false;
    this.bus.emit({ kind: "sound", channel: index, event: "end", name: channel.name });
  }

  /** Serves every slot that has begun. */
  catchUp(): void {
    const { state, sink } = this;
    const end = Math.floor(this.bus.clock.now / CYCLES_PER_CHANNEL) + 1;
    const active = state.isClocked ? activeChannels(state) : 0;
    while (state.slot < end) {
      const from = state.slot;
      if (sink && active > 0) state.slot += render(state, from, end - from, sink);
      else {
        sink?.hold(speakerLevel(state), end - from);
        state.slot = end;
      }
      for (let index = 0; index < active; index++) {
        const services = Math.ceil((state.slot - firstService(from, index, active)) / active);
        if (services > 0 && advance(state.channels[index], services)) this.startLap(index);
      }
    }
  }

  /** What was just read follows the samples, so it may differ in the next slot. */
  noteMovingValue(): void {
    const { state } = this;
    if (state.channels.some(isPlaying))
      this.bus.clock.noteChangeAt(state.slot * CYCLES_PER_CHANNEL);
  }

  /** A stopped channel holds its last value, so a mixer left on in sleep is counted as driving. */
  private get isDrivingSpeaker(): boolean {
    const { state } = this;
    const isOn = activeChannels(state) > 0 && (state.charc & BITS.CHARC_PWM) !== 0;
    return isOn && (!state.isClocked || state.channels.some(isPlaying));
  }

  private setOutput(charc: number): void {
    const { state } = this;
    const wasOff = activeChannels(state) === 0;
    state.charc = charc;
    if (!wasOff) return;
    const rest = charc & BITS.CHARC_PWM ? 0 : -MID_SCALE;
    for (const channel of state.channels)
      if (channel.stage === "stopped" || channel.index === 0)
        channel.level = channel.previous = rest;
  }

  private clipFor(index: number, address: number, format: number): Clip {
    const inFlash = index === 0 ? this.spi.playsFrom : undefined;
    const codec = codecOfFormat(format);
    return inFlash === undefined
      ? this.clips.fromRom(address, codec)
      : this.clips.fromFlash(inFlash, codec);
  }

  /** The head or a lap of the tail is over: the same service takes the tail's first sample. */
  private startLap(index: number): void {
    const channel = this.state.channels[index];
    if (!(channel.decmd0 & BITS.DECMD0_TAIL)) return this.stop(index);
    const clip = this.clipFor(index, channel.tail, channel.decmd1 >> 2);
    if (clip.samples.length === 0) return this.stop(index);
    channel.stage = "tail";
    channel.clip = clip;
    channel.repeats = true;
    channel.previous = channel.level;
    channel.level = clip.samples[0];
    channel.index = 1;
  }

  private cycleOfService(index: number, services: number): number {
    const { state } = this;
    const active = activeChannels(state);
    if (!state.isClocked || index >= active || services === Infinity) return Infinity;
    return (firstService(state.slot, index, active) + (services - 1) * active) * CYCLES_PER_CHANNEL;
  }

  private scheduleEnd(): void {
    const { channels } = this.state;
    let first = Infinity;
    for (let index = 0; index < CHANNELS; index++)
      first = Math.min(first, this.cycleOfService(index, servicesToEnd(channels[index])));
    this.endAlarm.set(first);
  }

  private schedulePhaseFlag(): void {
    if (this.interrupts.isRaised(BITS.INT1_PHASE)) return this.phaseAlarm.set(Infinity);
    this.catchUp();
    const services = servicesFor(this.state.channels[PHASE_CHANNEL], 1);
    this.phaseAlarm.set(this.cycleOfService(PHASE_CHANNEL, services));
  }
}

export const isPlaying = (channel: Channel): boolean => channel.stage !== "stopped";
