// A channel whose PH is 0 takes no samples and forgets nothing, so it can wait through sleep.
import { chip, hooks } from "../intrinsics";
import {
  canSound,
  channelCleared,
  channelVolume,
  fadeHeldValues,
  holdsNote,
  isHeld,
  levelsVary,
  pitchLoaded,
  usesNotes,
  usesPause,
} from "./channels";
import { ACTIVE_CHANNELS, switchOutputOn } from "./mixer";

/** Run by `pauseSound()` and `resumeSound()`. */
export const everythingPaused = hooks();
export const everythingResumed = hooks();

const pitches = array<u12>(ACTIVE_CHANNELS);

function rememberPitch(channel: u4, ph: u12): void {
  pitches[channel] = ph;
}

function forgetPause(channel: u4): void {
  isHeld[channel] = false;
}

function hold(channel: u4): void {
  chip.run("LDPH", channel, 0);
  isHeld[channel] = chip.test("SP", channel);
}

function letGo(channel: u4): void {
  if (!isHeld[channel]) return;
  isHeld[channel] = false;
  switchOutputOn();
  // A note's envelope restores its own level.
  if (usesNotes.value === 0 || !holdsNote[channel]) {
    const volume = channelVolume(channel);
    for (let level: u8 = 0; level !== volume; level++) chip.run("LDEN", channel, level);
    chip.run("LDEN", channel, volume);
  }
  chip.run("LDPH", channel, pitches[channel]);
}

function holdAll(): void {
  everythingPaused.run();
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) hold(channel);
}

function letAllGo(): void {
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) letGo(channel);
  everythingResumed.run();
}

export function pauseSound(channel?: number): void {
  usesPause.include(1);
  levelsVary.include(1);
  pitchLoaded.add(rememberPitch);
  channelCleared.add(forgetPause);
  if (channel === undefined) holdAll();
  else if (canSound(channel)) hold(channel as u4);
  fadeHeldValues();
}

export function resumeSound(channel?: number): void {
  if (channel === undefined) letAllGo();
  else if (canSound(channel)) letGo(channel as u4);
}

export function isPaused(channel: number): boolean {
  return canSound(channel) && isHeld[channel];
}
