import { BITS, CHARC_CHANNELS } from "../../../chip/registers.ts";
import { type Channel, outputOf, renderSteps } from "./channel.ts";

export const MID_SCALE = 2048;
const FULL_GAIN = 255 * 15;
const BATCH = 4096;

/** Takes the output at the mixer's own 250 kHz, in steps of the 12-bit scale from its rest. */
export interface LevelSink {
  write(levels: Float64Array, count: number): void;
  hold(level: number, count: number): void;
}

export interface MixerState {
  charc: number;
  volume: number;
  channels: Channel[];
}

export const activeChannels = ({ charc }: MixerState): number => CHARC_CHANNELS[charc & 3];

/** The first slot from `slot` on in which the mixer serves `channel`. */
export function firstService(slot: number, channel: number, active: number): number {
  return slot + ((channel + active - (slot % active)) % active);
}

function gainOf(mixer: MixerState, channel: Channel): number {
  return (channel.env * mixer.volume) / (FULL_GAIN * activeChannels(mixer));
}

/** The mean of the active channels, about mid-scale. */
export function mixOf(mixer: MixerState): number {
  let sum = 0;
  for (let index = 0; index < activeChannels(mixer); index++)
    sum += outputOf(mixer.channels[index]) * gainOf(mixer, mixer.channels[index]);
  return sum;
}

/** PWM rests at mid-scale, and the DAC at 0 V. */
export function speakerLevel(mixer: MixerState): number {
  const isDacOn = activeChannels(mixer) > 0 && !(mixer.charc & BITS.CHARC_PWM);
  return mixOf(mixer) + (isDacOn ? MID_SCALE : 0);
}

const levels = new Float64Array(BATCH);

/** Renders up to `count` slots from `slot`, in which no clip may end early. Returns how many it did. */
export function render(mixer: MixerState, slot: number, count: number, sink: LevelSink): number {
  const active = activeChannels(mixer);
  const batch = Math.min(count, BATCH);
  let isSilent = true;
  for (let index = 0; index < active; index++) {
    const channel = mixer.channels[index];
    if (channel.stage === "stopped") continue;
    if (isSilent) levels.fill(0, 0, batch);
    isSilent = false;
    const first = firstService(slot, index, active) - slot;
    renderSteps(channel, levels, first | 0, batch | 0, active, gainOf(mixer, channel));
  }
  let level = speakerLevel(mixer);
  if (isSilent) {
    sink.hold(level, count);
    return count;
  }
  for (let at = 0; at < batch; at++) levels[at] = level += levels[at];
  sink.write(levels, batch);
  return batch;
}
