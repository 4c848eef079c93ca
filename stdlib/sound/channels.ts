// What voices, notes and melodies have in common: taking a channel, stopping it, waiting for it.
import { usesDac } from "../configure";
import {
  check,
  chip,
  type Coroutine,
  fail,
  hooks,
  isConstant,
  linkNumber,
  memo,
  upperBound,
} from "../intrinsics";
import { eachRound, stayAwake } from "../scheduler";
import { countdownOf } from "../wait";
import { leaveFlash, usesFlashSound } from "./flash-sound";
import {
  ACTIVE_CHANNELS,
  channelsNeeded,
  FULL_LEVEL,
  linkMixer,
  MOST_CHANNELS,
  switchOutputOn,
} from "./mixer";

/** Run when a channel's sound is replaced or stopped. */
export const channelCleared = hooks<[channel: u4]>();
/** Run when a channel is given a new sound, with its PH. */
export const pitchLoaded = hooks<[channel: u4, ph: u12]>();
/** Run by `stop()`. */
export const everythingStopped = hooks();

/** A bit for each channel that the program names as a constant. Melodies keep off them if they can. */
export const namedChannels = linkNumber("or");
/** Not 0 if a silent channel's ENV can be anything but full. */
export const levelsVary = linkNumber("or");
export const usesNotes = linkNumber("or");
export const usesPause = linkNumber("or");
export const usesSentences = linkNumber("or");
export const usesChannelVolume = linkNumber("or");

/** The channel's ENV belongs to a note's envelope. */
export const holdsNote = array<boolean>(ACTIVE_CHANNELS);
export const isHeld = array<boolean>(ACTIVE_CHANNELS);
/** Rounds for which a silent channel still counts as playing, between the words of a sentence. */
export const roundsOfGrace = array<u4>(ACTIVE_CHANNELS);
/** How far each channel is turned down, so that they all start at full volume. */
const volumeCuts = array<u8>(ACTIVE_CHANNELS);

/** A melody counts as playing during its rests too. */
export const music = { isPlaying: false };

/** Checks a channel that the program gives, without making it active. */
export function checkChannel(channel: number): void {
  if (!isConstant(channel)) {
    check(
      channel >= 0 && channel < ACTIVE_CHANNELS,
      "bad-argument",
      `The channel must be from 0 to ${ACTIVE_CHANNELS - 1}.`,
    );
  } else if (channel < 0 || channel >= MOST_CHANNELS) {
    fail("bad-option", `There is no channel ${channel}.`, "The channels are 0 to 5.");
  }
}

/** For a call that starts a sound: makes the channel active, and links the mixer. */
export function useChannel(channel: number): void {
  channelsNeeded.include(Math.min(upperBound(channel) + 1, MOST_CHANNELS));
  linkChannels();
  checkChannel(channel);
  if (!isConstant(channel) || channel < 0 || channel >= MOST_CHANNELS) return;
  namedChannels.include(1 << channel);
  if (channel >= ACTIVE_CHANNELS) {
    fail(
      "bad-option",
      `Channel ${channel} is not active: configure asks for ${ACTIVE_CHANNELS} channels.`,
      "Use a lower channel, or raise or remove the option 'channels'.",
    );
  }
}

export function linkChannels(): void {
  linkMixer();
  eachRound.add(stayAwakeForSound);
}

/** For a call that only looks at or changes a sound: whether the channel can have one. */
export function canSound(channel: number): boolean {
  if (isConstant(channel)) checkChannel(channel);
  return channel >= 0 && channel < ACTIVE_CHANNELS;
}

function stayAwakeForSound(): void {
  // The DAC's ramp to 0 V needs every channel, so there a paused sound cannot sleep.
  if (usesPause.value !== 0 && usesDac.value === 0 ? isAnyBusy() : !chip.test("SANP")) stayAwake();
}

/** Makes a channel ready for a new sound, all but its formats, pointers and level. */
export function takeChannel(channel: u4, ph: u12): void {
  switchOutputOn();
  channelCleared.run(channel);
  if (usesFlashSound.value !== 0 && channel === 0) leaveFlash();
  chip.run("LDPH", channel, ph);
  pitchLoaded.run(channel, ph);
}

function isBusy(channel: u4): boolean {
  if (usesPause.value !== 0 && isHeld[channel]) return false;
  if (usesSentences.value !== 0 && roundsOfGrace[channel] !== 0) return true;
  return chip.test("SP", channel);
}

function isAnyBusy(): boolean {
  if (usesPause.value === 0 && usesSentences.value === 0) return !chip.test("SANP");
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) if (isBusy(channel)) return true;
  return false;
}

export function isPlaying(channel?: number): boolean {
  if (channel === undefined) return music.isPlaying || isAnyBusy();
  return canSound(channel) && isBusy(channel as u4);
}

/** A halted wave holds its last value. This takes all such to mid-scale, in a millisecond or two. */
export function fadeHeldValues(): void {
  const step = 2 * ACTIVE_CHANNELS;
  for (let pass: u8 = 0; pass <= FULL_LEVEL / step; pass++) {
    for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) {
      const level: u8 = chip.readBack("RBEN", channel);
      if (!isBusy(channel)) chip.run("LDEN", channel, level > step ? level - step : 0);
    }
  }
}

/** Returns whether it was playing, and so needs `fadeHeldValues`. */
export function haltChannel(channel: u4): boolean {
  channelCleared.run(channel);
  const wasPlaying = chip.test("SP", channel);
  chip.run("STOP", channel);
  return wasPlaying;
}

function stopEverything(): void {
  const wasSilent = chip.test("SANP");
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) haltChannel(channel);
  everythingStopped.run();
  if (!wasSilent) fadeHeldValues();
}

export function stop(channel?: number): void {
  levelsVary.include(1);
  if (channel === undefined) stopEverything();
  else if (canSound(channel) && haltChannel(channel as u4)) fadeHeldValues();
}

export function channelVolume(channel: u4): u8 {
  return usesChannelVolume.value === 0 ? FULL_LEVEL : FULL_LEVEL - volumeCuts[channel];
}

function changeVolume(channel: u4, level: u8): void {
  volumeCuts[channel] = FULL_LEVEL - level;
  if (usesNotes.value !== 0 && holdsNote[channel]) return;
  if (isBusy(channel)) chip.run("LDEN", channel, level);
}

export function setChannelVolume(channel: number, level: u8): void {
  usesChannelVolume.include(1);
  if (canSound(channel)) changeVolume(channel as u4, level);
}

const NO_CHANNEL = 15;

/** Remembers which channel's sound a coroutine waits for, until that is stopped or replaced. */
export class Listener {
  private channel: u4 = 0;

  private readonly forget = (cleared: u4): void => {
    if (this.channel === cleared) this.channel = NO_CHANNEL;
  };

  listenTo(channel: u4): void {
    channelCleared.add(this.forget);
    this.channel = channel;
  }

  wasCutOff(): boolean {
    return this.channel === NO_CHANNEL;
  }
}

export function listenerOf(waiter: Coroutine): Listener {
  // The coroutine itself is the key of its countdown, which stands for it here.
  return memo(countdownOf(waiter), () => new Listener());
}
