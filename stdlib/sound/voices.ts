// Recordings, from the ROM or the SPI flash.
import {
  asset,
  check,
  chip,
  constant,
  currentCoroutine,
  fail,
  hooks,
  isConstant,
  resultIsUsed,
} from "../intrinsics";
import { waitUntil } from "../scheduler";
import { channelVolume, levelsVary, listenerOf, takeChannel, useChannel } from "./channels";
import { aimAtFlash, linkFlashSound, usesFlashSound } from "./flash-sound";
import { type Imported, isKind } from "./kinds";
import {
  ACTIVE_CHANNELS,
  DECMD0,
  DECMD1,
  INTERPOLATE,
  phOfRate,
  TAIL,
  waitForFirstSamples,
} from "./mixer";

export interface StoredVoice extends Voice, Imported {
  /** Names it to the importer. */
  readonly id: u12;
  readonly address: u24;
  readonly ph: u12;
  /** For DECMD1. */
  readonly formats: u4;
  readonly isInFlash: boolean;
}

/** Below this, `rate` was surely meant as a multiple of the voice's own. */
const LOWEST_RATE = 100;

export const voiceStarted = hooks<[channel: u4, id: u12, ph: u12]>();

export function voice(path: string, options?: VoiceOptions): StoredVoice {
  if (options?.storage === "flash") linkFlashSound();
  return asset<StoredVoice>("voice", constant(path, "The path"), options, ACTIVE_CHANNELS);
}

export function silence(ms: number): StoredVoice {
  return asset<StoredVoice>("silence", constant(ms, "The length"), ACTIVE_CHANNELS);
}

function start(channel: u4, address: u24, ph: u12, formats: u4, loops: boolean): void {
  chip.write(DECMD0, loops ? INTERPOLATE | TAIL : INTERPOLATE, channel);
  chip.write(DECMD1, formats, channel);
  if (loops) chip.run("LDSEC", channel, address);
  chip.run("PLAY", channel, address);
  const level = channelVolume(channel);
  if (levelsVary.value !== 0 && chip.readBack("RBEN", channel) < level) waitForFirstSamples(ph);
  chip.run("LDEN", channel, level);
}

export function startVoice(channel: u4, sound: StoredVoice, ph: u12, loops: boolean): void {
  takeChannel(channel, ph);
  if (usesFlashSound.value !== 0 && sound.isInFlash) {
    check(channel === 0, "bad-argument", "Only channel 0 can play from flash.");
    aimAtFlash(sound.address);
  }
  start(channel, sound.address, ph, sound.formats, loops);
  voiceStarted.run(channel, sound.id, ph);
}

function checkRate(rate: number): void {
  const highest = 249999 / ACTIVE_CHANNELS;
  if (isConstant(rate) && (rate < LOWEST_RATE || rate > highest)) {
    fail(
      "bad-option",
      `A voice cannot be played at a rate of ${rate} with ${ACTIVE_CHANNELS} active channels.`,
      `The rate is in samples a second, from ${LOWEST_RATE} to ${highest}.`,
    );
  }
}

export async function play(
  channel: number,
  sound: StoredVoice,
  options?: PlayOptions,
): Promise<void> {
  if (
    !isKind(sound, "a voice", 'Write `play(0, voice("hello.wav"))`, or `playMelody` for a melody.')
  )
    return;
  useChannel(channel);
  if (isConstant(channel) && isConstant(sound.isInFlash) && channel !== 0 && sound.isInFlash) {
    fail(
      "bad-option",
      `This voice is in flash, which only channel 0 can play from, not channel ${channel}.`,
      'Play it on channel 0, or remove `storage: "flash"`.',
    );
  }
  if (options?.rate !== undefined) checkRate(options.rate);
  const ph = options?.rate === undefined ? sound.ph : phOfRate(Math.max(options.rate, LOWEST_RATE));
  const chosen = channel as u4;
  startVoice(chosen, sound, ph, options?.loop ?? false);
  if (!resultIsUsed()) return;

  const listener = listenerOf(currentCoroutine());
  listener.listenTo(chosen);
  await waitUntil(() => listener.wasCutOff() || !chip.test("SP", chosen));
}
