// The melody player. compiler/sound/music/event-stream.ts describes what it reads.
import { everyMillisecond } from "../clock";
import { configuredChannels } from "../configure";
import { EventSource } from "../event";
import { asset, chip, constant, isConstant, linkNumber, resultIsUsed } from "../intrinsics";
import { eachRound, progress, stayAwake, waitUntil } from "../scheduler";
import {
  channelCleared,
  everythingStopped,
  fadeHeldValues,
  haltChannel,
  linkChannels,
  music,
  namedChannels,
} from "./channels";
import { type Imported, isKind } from "./kinds";
import { ACTIVE_CHANNELS, channelsNeeded, MOST_CHANNELS, switchOutputOn } from "./mixer";
import {
  attenuate,
  type Bank,
  drumKey,
  HIGHEST_NOTE,
  isInstrument,
  linkNotes,
  release,
  type StoredInstrument,
  strike,
} from "./notes";
import { everythingPaused, everythingResumed } from "./pause";

export interface StoredMelody extends Melody, Bank, Imported {
  /** Names it to the importer. */
  readonly id: u12;
  readonly events: u24;
  /** One more than its highest channel. */
  readonly channels: u4;
}

enum Event {
  Wait,
  Note,
  Change,
  Marker,
}

const END_OF_MELODY = 0;
const NORMAL_TEMPO = 100;
const MOST_TRACKS = 16;
/** After a long computation, notes that are later than this are passed over. */
const TOO_LATE_MS = 100;

/** How far the program can transpose, which decides the samples that go into the ROM. */
const reachUp = linkNumber("max");
const reachDown = linkNumber("max");
const changesTempo = linkNumber("or");
const mutesTracks = linkNumber("or");
const stepsByKey = linkNumber("or");

let current: StoredMelody | undefined;
let next: u24 = 0;
/** Milliseconds until the next event. The interrupt counts it down. */
let dueIn: i20 = 0;
let isLoaded = false;
let loops = false;
/** Changes whenever the melody that somebody may wait for is over. */
let serial: u8 = 0;

let isStepping = false;
/** While stepping: notes may start until time next passes. */
let mayStrike = false;
let hasStruck = false;

let tempo: u12 = NORMAL_TEMPO;
let tempoOwed: i12 = 0;
let transposition: i8 = 0;
let substitute: StoredInstrument | undefined;
const isMuted = array<boolean>(MOST_TRACKS);
const isOurs = array<boolean>(ACTIVE_CHANNELS);

const noteEvents = new EventSource();
const markerEvents = new EventSource();
let lastNote: u8 = 0;
let lastTrack: u4 = 0;
let lastMarker: u8 = 0;

function importMelody(kind: string, source: string, options?: TuneOptions): StoredMelody {
  const sound = options?.instrument as StoredInstrument | undefined;
  const imported = asset<StoredMelody>(kind, constant(source, `The ${kind}`), {
    channels: options?.channels,
    instrument: sound !== undefined && isInstrument(sound) ? sound.id : undefined,
    transpose: options?.transpose,
    bpm: options?.bpm,
    channelLimit: configuredChannels.value !== 0 ? configuredChannels.value : MOST_CHANNELS,
    namedChannels: namedChannels.value,
    reachUp: reachUp.value,
    reachDown: reachDown.value,
  });
  channelsNeeded.include(imported.channels);
  return imported;
}

export function melody(midiPath: string, options?: MelodyOptions): StoredMelody {
  return importMelody("melody", midiPath, options);
}

export function tune(notes: string, options?: TuneOptions): StoredMelody {
  return importMelody("tune", notes, options);
}

function countMillisecond(): void {
  if (!music.isPlaying) return;
  if (changesTempo.value === 0) dueIn--;
  else for (tempoOwed -= tempo; tempoOwed < 0; tempoOwed += NORMAL_TEMPO) dueIn--;
}

function readWord(): u12 {
  return chip.readRom(next++);
}

function transposed(note: u8): u8 {
  if (reachUp.value === 0 && reachDown.value === 0) return note;
  let moved: i12 = note + transposition;
  while (moved < 0) moved += 12;
  while (moved > HIGHEST_NOTE) moved -= 12;
  return moved as u8;
}

function playNote(channel: u4, track: u4): void {
  const pitchWord = readWord();
  const soundWord = readWord();
  const isDrum = pitchWord >> 8 !== 0;
  const note: u8 = isDrum ? pitchWord : transposed(pitchWord as u8);
  hasStruck = true;
  if (current === undefined || dueIn < -TOO_LATE_MS) return;

  if (mutesTracks.value === 0 || !isMuted[track]) {
    const isSubstituted = substitute !== undefined && !isDrum;
    const key: u8 = isDrum || substitute?.isDrumKit === true ? drumKey(note) : note;
    const octave: u4 = key / 12;
    const semitone: u4 = key - octave * 12;
    const attenuation: u12 = (soundWord & 0x3f0) << 2;
    if (substitute !== undefined && isSubstituted)
      strike(channel, substitute, octave, semitone, attenuation);
    else strike(channel, current, ((soundWord & 15) << 4) | octave, semitone, attenuation);
    isOurs[channel] = true;
  }
  if (noteEvents.hasHandlers) {
    lastNote = note;
    lastTrack = track;
    noteEvents.fire();
  }
}

function changeNote(channel: u4, isLevel: boolean): void {
  if (isLevel) {
    const change: i8 = readWord();
    if (isOurs[channel]) attenuate(channel, change << 6);
  } else if (isOurs[channel]) release(channel);
}

function releaseNotes(): void {
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++)
    if (isOurs[channel]) release(channel);
}

function unload(): void {
  music.isPlaying = false;
  isLoaded = false;
  serial++;
  progress();
}

function runEvent(): void {
  const word = readWord();
  const low: u4 = word;
  const high: u4 = word >> 4;
  switch (word >> 8) {
    case Event.Wait:
      if (stepsByKey.value !== 0 && isStepping) {
        if (!hasStruck) return;
        mayStrike = false;
      }
      dueIn += word as u8;
      return;
    case Event.Note:
      if (stepsByKey.value !== 0 && isStepping && !mayStrike) {
        next--;
        pauseMelody();
      } else playNote(low, high);
      return;
    case Event.Change:
      changeNote(low, high !== 0);
      return;
    default:
      if ((word as u8) !== END_OF_MELODY) {
        lastMarker = word - 1;
        if (markerEvents.hasHandlers) markerEvents.fire();
      } else if (loops && current !== undefined) next = current.events;
      else unload();
  }
}

function runDueEvents(): void {
  while (music.isPlaying && dueIn <= 0) runEvent();
  if (music.isPlaying) stayAwake();
}

function disown(channel: u4): void {
  isOurs[channel] = false;
}

function isMelody(sound: Imported): boolean {
  return isKind(
    sound,
    "a melody",
    'Write `playMelody(melody("song.mid"))`, or `play` for a voice.',
  );
}

function linkPlayer(): void {
  linkChannels();
  everyMillisecond(countMillisecond);
  eachRound.add(runDueEvents);
  linkNotes();
  channelCleared.add(disown);
  everythingStopped.add(stopMelody);
  everythingPaused.add(pauseMelody);
  everythingResumed.add(resumeMelody);
}

function load(chosen: StoredMelody, repeats: boolean): void {
  unload();
  releaseNotes();
  current = chosen;
  next = chosen.events;
  loops = repeats;
  isLoaded = true;
  isStepping = false;
  dueIn = 0;
}

function setGoing(): void {
  // The DAC's ramp takes its time, which must not count against the first note.
  switchOutputOn();
  music.isPlaying = true;
  progress();
}

/** Handlers start only from the scheduler, so with any of them the first notes wait for it. */
function startNotesNow(): void {
  if (!noteEvents.hasHandlers && !markerEvents.hasHandlers) runDueEvents();
}

export async function playMelody(
  chosen: StoredMelody,
  options?: { loop?: boolean },
): Promise<void> {
  if (!isMelody(chosen)) return;
  linkPlayer();
  load(chosen, options?.loop ?? false);
  const ours = serial;
  setGoing();
  startNotesNow();
  if (!resultIsUsed()) return;
  await waitUntil(() => serial !== ours);
}

export function stopMelody(): void {
  unload();
  let wasSounding = false;
  for (let channel: u4 = 0; channel < ACTIVE_CHANNELS; channel++)
    if (isOurs[channel] && haltChannel(channel)) wasSounding = true;
  if (wasSounding) fadeHeldValues();
}

export function pauseMelody(): void {
  music.isPlaying = false;
  releaseNotes();
}

export function resumeMelody(): void {
  if (!isLoaded) return;
  isStepping = false;
  setGoing();
}

export function isMelodyPlaying(): boolean {
  return music.isPlaying;
}

function step(chosen: StoredMelody): void {
  if (!isLoaded || current !== chosen) load(chosen, false);
  // The last note of a melody is followed by its first, but an empty one must end.
  loops = chosen.channels !== 0;
  isStepping = true;
  mayStrike = true;
  hasStruck = false;
  dueIn = 0;
  setGoing();
  startNotesNow();
}

export function playNextNote(chosen: StoredMelody): void {
  if (!isMelody(chosen)) return;
  linkPlayer();
  stepsByKey.include(1);
  step(chosen);
}

export function setTempo(percent: number): void {
  changesTempo.include(1);
  tempo = Math.max(10, Math.min(percent, 1000));
}

export function setTranspose(semitones: i8): void {
  reachUp.include(isConstant(semitones) ? Math.max(semitones, 0) : HIGHEST_NOTE);
  reachDown.include(isConstant(semitones) ? Math.max(-semitones, 0) : HIGHEST_NOTE);
  transposition = semitones;
}

export function setMelodyInstrument(sound?: StoredInstrument): void {
  if (sound === undefined || isInstrument(sound)) substitute = sound;
}

export function muteTrack(track: u4, muted: boolean = true): void {
  mutesTracks.include(1);
  isMuted[track] = muted;
}

export function onNote(handler: (note: u8, track: u4) => unknown, options?: HandlerOptions): void {
  noteEvents.attach(() => handler(lastNote, lastTrack), ["onNote"], options?.whenBusy ?? "restart");
}

export function onMarker(
  marked: StoredMelody,
  handler: (marker: u8) => unknown,
  options?: MarkOptions,
): void {
  const id = constant(marked.id, "The melody");
  const isWanted = asset<readonly boolean[]>("markers", id, options?.label);
  const wanted = new EventSource();
  wanted.attach(() => handler(lastMarker), [marked, ".onMarker"], options?.whenBusy ?? "restart");
  const filter = (): void => {
    if (current === marked && isWanted[lastMarker]) wanted.fire();
  };
  markerEvents.attach(filter, [marked, ".markers"], "restart");
}
