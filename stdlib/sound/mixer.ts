// How many channels run, and switching the output on and off without a click.
import { atReset } from "../boot";
import { configuredChannels, usesDac } from "../configure";
import { asset, chip, header, linkNumber } from "../intrinsics";
import { beforeSleep } from "../scheduler";

export const MOST_CHANNELS = 6;
export const FULL_LEVEL = 255;
export const DECMD0 = header("DECMD0");
export const DECMD1 = header("DECMD1");
export const INTERPOLATE = header("DECMD0_INTERPOLATE");
export const TAIL = header("DECMD0_TAIL");

const CHARC = header("CHARC");
const VOL = header("VOL");
const FULL_VOLUME = 15;

/** One more than the highest channel that the program can use. */
export const channelsNeeded = linkNumber("max");

/** The output is the mean of the active channels, so the fewer they are, the louder each is. */
export const ACTIVE_CHANNELS =
  configuredChannels.value !== 0
    ? configuredChannels.value
    : Math.max(2, channelsNeeded.value + (channelsNeeded.value & 1));

const MIXER_ON = header(`CHARC_${ACTIVE_CHANNELS}CH`);
const IDLE_MODE = usesDac.value !== 0 ? 0 : header("CHARC_PWM");

const RAMPS = asset<{ up: u24; down: u24; ph: u12 }>("ramps", ACTIVE_CHANNELS);

let isDacOn = false;

/** PH for a rate in samples a second, to the nearest step. */
export function phOfRate(rate: number): u12 {
  // 4096 / 250,000 for each channel, in 65,536ths.
  const scale = (ACTIVE_CHANNELS * 4096 * 65536 + 125000) / 250000;
  return Math.min(4095, (rate * scale + 32768) >> 16);
}

/**
 * After PLAY a channel holds its old value until its first samples come, and raising ENV before
 * then would tick. This follows the channel's phase, roughly, through two samples.
 */
export function waitForFirstSamples(ph: u12): void {
  const step: u8 = (ph >> 5) | 1;
  for (let phase: u12 = 0; phase < 256 * ACTIVE_CHANNELS; phase += step) chip.run("NOP");
}

/** Plays a ramp on every channel. It is 0 V only at full level, whatever the volumes are. */
function playRamp(address: u24): void {
  const volume = chip.read(VOL);
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) {
    chip.write(DECMD0, INTERPOLATE, channel);
    chip.write(DECMD1, header("DECMD1_HEAD_PCM"), channel);
    chip.run("LDPH", channel, RAMPS.ph);
  }
  if (!isDacOn) openLevels();
  chip.write(CHARC, MIXER_ON);
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++)
    chip.run("PLAY", channel, address);
  waitForFirstSamples(RAMPS.ph);
  openLevels();
  while (!chip.test("SANP")) {}
  isDacOn = !isDacOn;
  if (!isDacOn) chip.write(CHARC, IDLE_MODE);
  chip.write(VOL, volume);
}

function openLevels(): void {
  chip.write(VOL, FULL_VOLUME);
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++)
    chip.run("LDEN", channel, FULL_LEVEL);
}

export function switchOutputOn(): void {
  if (usesDac.value === 0) chip.write(CHARC, MIXER_ON | IDLE_MODE);
  else if (!isDacOn) playRamp(RAMPS.up);
}

function switchOutputOff(): void {
  if (usesDac.value === 0) chip.write(CHARC, IDLE_MODE);
  else if (isDacOn) playRamp(RAMPS.down);
}

function startAtFullVolume(): void {
  chip.write(VOL, FULL_VOLUME);
}

export function linkMixer(): void {
  atReset.add(startAtFullVolume);
  beforeSleep.add(switchOutputOff);
}

export function setVolume(level: u4): void {
  chip.write(VOL, level);
}
