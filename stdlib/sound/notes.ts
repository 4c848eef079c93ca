// Instruments and envelopes. A note's level is kept as an attenuation in decibels, so that
// velocity, decay and release are all additions and one table gives ENV.
import { everyMillisecond } from "../clock";
import { asset, chip, constant } from "../intrinsics";
import { eachRound } from "../scheduler";
import {
  canSound,
  channelCleared,
  channelVolume,
  holdsNote,
  isHeld,
  levelsVary,
  takeChannel,
  useChannel,
  usesChannelVolume,
  usesNotes,
  usesPause,
} from "./channels";
import { type Imported, isKind } from "./kinds";
import { ACTIVE_CHANNELS, DECMD0, DECMD1, INTERPOLATE, TAIL, waitForFirstSamples } from "./mixer";

/** Samples, by zone: an octave of an instrument, or one drum. */
export interface Bank {
  readonly heads: readonly u24[];
  readonly tails: readonly u24[];
  readonly hasTail: readonly boolean[];
  /** For DECMD1. */
  readonly formats: readonly u4[];
  /** Where the zone's C is in the table of pitches. */
  readonly firstPitches: readonly u8[];
  /** Attenuation added in each envelope step, while the key is down and after. */
  readonly decays: readonly u8[];
  readonly releases: readonly u12[];
}

export interface StoredInstrument extends Instrument, Bank, Imported {
  /** Names it to the importer. */
  readonly id: u8;
  readonly isDrumKit: boolean;
}

const TABLES = asset<{
  readonly pitches: readonly u12[];
  /** ENV for the top byte of an attenuation. */
  readonly levels: readonly u8[];
  /** For each General MIDI drum, its zone * 12 + its tuning. */
  readonly drumKeys: readonly u8[];
  readonly stepMs: u4;
}>("noteTables", ACTIVE_CHANNELS);

export const HIGHEST_NOTE = 127;
const SILENT = 0xfff;

const attenuations = array<u12>(ACTIVE_CHANNELS);
const speeds = array<u12>(ACTIVE_CHANNELS);
const releases = array<u12>(ACTIVE_CHANNELS);
let msSinceStep: u8 = 0;

function countMillisecond(): void {
  if (msSinceStep !== 255) msSinceStep++;
}

function loadLevel(channel: u4, attenuation: u12): void {
  attenuations[channel] = attenuation;
  const level = TABLES.levels[attenuation >> 4];
  if (usesChannelVolume.value === 0) chip.run("LDEN", channel, level);
  else chip.run("LDEN", channel, (level * (channelVolume(channel) + 1)) >> 8);
}

function stepEnvelopes(): void {
  while (msSinceStep >= TABLES.stepMs) {
    msSinceStep -= TABLES.stepMs;
    for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++) {
      if (!holdsNote[channel] || (usesPause.value !== 0 && isHeld[channel])) continue;
      const attenuation: u16 = attenuations[channel] + speeds[channel];
      if (attenuation <= SILENT && chip.test("SP", channel)) {
        loadLevel(channel, attenuation as u12);
      } else {
        chip.run("LDEN", channel, 0);
        chip.run("STOP", channel);
        holdsNote[channel] = false;
      }
    }
  }
}

function forgetNote(channel: u4): void {
  holdsNote[channel] = false;
}

export function linkNotes(): void {
  usesNotes.include(1);
  levelsVary.include(1);
  everyMillisecond(countMillisecond);
  eachRound.add(stepEnvelopes);
  channelCleared.add(forgetNote);
}

/** A key is a zone * 12 + a semitone. For all but drums that is the note itself. */
export function drumKey(note: u8): u8 {
  return TABLES.drumKeys[note];
}

/** Starts a sample at the level of the channel's last note. `beginEnvelope` must follow. */
function startSample(channel: u4, head: u24, tail: u24, mode: u4, formats: u4, pitch: u8): void {
  const ph = TABLES.pitches[pitch];
  takeChannel(channel, ph);
  chip.write(DECMD0, mode, channel);
  chip.write(DECMD1, formats, channel);
  chip.run("LDSEC", channel, tail);
  chip.run("PLAY", channel, head);
  waitForFirstSamples(ph);
}

function beginEnvelope(channel: u4, attenuation: u12, decay: u8, release: u12): void {
  holdsNote[channel] = true;
  speeds[channel] = decay;
  releases[channel] = release;
  loadLevel(channel, attenuation);
}

export function strike(channel: u4, bank: Bank, zone: u8, semitone: u4, attenuation: u12): void {
  const mode = bank.hasTail[zone] ? INTERPOLATE | TAIL : INTERPOLATE;
  const pitch = bank.firstPitches[zone] + semitone;
  startSample(channel, bank.heads[zone], bank.tails[zone], mode, bank.formats[zone], pitch);
  beginEnvelope(channel, attenuation, bank.decays[zone], bank.releases[zone]);
}

export function release(channel: u4): void {
  speeds[channel] = releases[channel];
}

/** Makes a sounding note softer by `change`, or louder if that is negative. */
export function attenuate(channel: u4, change: i16): void {
  attenuations[channel] = Math.max(0, Math.min(SILENT, attenuations[channel] + change));
}

export function instrument(nameOrPath: string, options?: InstrumentOptions): StoredInstrument {
  return asset<StoredInstrument>(
    "instrument",
    constant(nameOrPath, "The instrument's name"),
    options,
  );
}

export function isInstrument(sound: Imported): boolean {
  return isKind(sound, "an instrument", 'Make one first: `instrument("piano")`.');
}

export function noteOn(channel: number, sound: StoredInstrument, note: u8): void {
  if (!isInstrument(sound)) return;
  useChannel(channel);
  linkNotes();
  const playable: u8 = Math.min(note, HIGHEST_NOTE);
  const key: u8 = sound.isDrumKit ? drumKey(playable) : playable;
  const zone: u8 = key / 12;
  // Written out, so that a constant note names only its own samples and only they are linked.
  const mode = sound.hasTail[zone] ? INTERPOLATE | TAIL : INTERPOLATE;
  const pitch = sound.firstPitches[zone] + (key % 12);
  startSample(
    channel as u4,
    sound.heads[zone],
    sound.tails[zone],
    mode,
    sound.formats[zone],
    pitch,
  );
  beginEnvelope(channel as u4, 0, sound.decays[zone], sound.releases[zone]);
}

export function noteOff(channel: number): void {
  if (canSound(channel)) release(channel as u4);
}
