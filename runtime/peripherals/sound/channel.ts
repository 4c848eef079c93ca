import { BITS } from "../../../chip/registers.ts";
import { PHASE_RANGE } from "../../../chip/sound-pitch.ts";
import { type Clip, NO_CLIP } from "./clips.ts";

export interface Channel {
  head: number;
  tail: number;
  ph: number;
  env: number;
  decmd0: number;
  decmd1: number;
  phase: number;
  stage: "stopped" | "head" | "tail";
  /** Of the head, which also names the tail. */
  name: string;
  clip: Clip;
  /** The next sample to take. */
  index: number;
  /** The next lap is this same clip again, so its end needs no alarm. */
  repeats: boolean;
  /** The last two samples taken, about mid-scale. */
  level: number;
  previous: number;
}

export function resetChannel(): Channel {
  // prettier-ignore
  return {
    head: 0, tail: 0, ph: 0, env: 0, decmd0: 0, decmd1: 0, phase: 0,
    stage: "stopped", name: "", clip: NO_CLIP, index: 0, repeats: false, level: 0, previous: 0,
  };
}

/** Services from now until the phase has overflowed this many times. */
export function servicesFor({ ph, phase }: Channel, overflows: number): number {
  return ph === 0 ? Infinity : Math.ceil((overflows * PHASE_RANGE - phase) / ph);
}

/** Services until the one that finds the clip over. */
export function servicesToEnd(channel: Channel): number {
  if (channel.stage === "stopped" || channel.repeats) return Infinity;
  return servicesFor(channel, channel.clip.samples.length - channel.index + 1);
}

/** Serves the channel so many times at once. True if the last of them found the clip over. */
export function advance(channel: Channel, services: number): boolean {
  const total = channel.phase + channel.ph * services;
  const overflows = Math.floor(total / PHASE_RANGE);
  channel.phase = total - overflows * PHASE_RANGE;
  if (overflows === 0 || channel.stage === "stopped") return false;
  const { samples } = channel.clip;
  const isOver = !channel.repeats && channel.index + overflows > samples.length;
  const taken = isOver ? overflows - 1 : overflows;
  if (taken > 0) {
    const last = channel.index + taken - 1;
    channel.previous = taken > 1 ? samples[(last - 1) % samples.length] : channel.level;
    channel.level = samples[last % samples.length];
    channel.index = (last % samples.length) + 1;
  }
  return isOver;
}

/** The channel's sample as the mixer gets it, before ENV. */
export function outputOf({ decmd0, previous, level, phase }: Channel): number {
  if (!(decmd0 & BITS.DECMD0_INTERPOLATE)) return level;
  return previous + ((level - previous) * phase) / PHASE_RANGE;
}

/**
 * Writes, at every `stride`th place of `steps` from `first`, how much that service changes the
 * channel's output, times `gain`. It leaves the channel as it is.
 */
export function renderSteps(
  channel: Channel,
  steps: Float64Array,
  first: number,
  end: number,
  stride: number,
  gain: number,
): void {
  const { ph, repeats } = channel;
  const { samples } = channel.clip;
  const interpolates = (channel.decmd0 & BITS.DECMD0_INTERPOLATE) !== 0;
  let { phase, index, level, previous } = channel;
  let output = outputOf(channel);
  for (let at = first; at < end; at += stride) {
    phase += ph;
    if (phase >= PHASE_RANGE) {
      phase -= PHASE_RANGE;
      if (index === samples.length && repeats) index = 0;
      previous = level;
      if (index < samples.length) level = samples[index++];
    }
    const next = interpolates ? previous + (level - previous) * phase * (1 / PHASE_RANGE) : level;
    steps[at] = (next - output) * gain;
    output = next;
  }
}
