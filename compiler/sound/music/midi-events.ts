// A Standard MIDI File as one list of events in real time. The midi-file package reads the events
// of each track; the chunks are walked here, since it takes only flawless files.
import { type MidiEvent, parseMidi } from "midi-file";
import { isSoundFile } from "../formats/read-recording.ts";
import { tagAt } from "../formats/recording.ts";
import { MAX_MIDI_BYTES, MAX_MIDI_EVENTS } from "../limits.ts";
import { damagedFile, type Problem, SoundError } from "../problem.ts";

export interface TimedEvent {
  readonly ms: number;
  readonly track: number;
  readonly event: MidiEvent;
}

const HEADER_BYTES = 14;
const CHUNK_HEADER_BYTES = 8;
/** RMID and MacBinary put a header of their own first. */
const MAX_WRAPPER_BYTES = 256;
const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
// prettier-ignore
const ONE_TRACK_FILE = [
  0x4d, 0x54, 0x68, 0x64, 0, 0, 0, 6, 0, 0, 0, 1, 0, 96,
  0x4d, 0x54, 0x72, 0x6b, 0, 0xff, 0xff, 0xff,
];

export function badMidiFile(
  message: string,
  help: string = "Export it from a sequencer as a Standard MIDI File of type 0 or 1.",
): SoundError {
  return new SoundError("bad-sound-file", message, help);
}

export function readMidiEvents(file: Uint8Array): { events: TimedEvent[]; warnings: Problem[] } {
  const bytes = unwrap(file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [format, trackCount, division] = [8, 10, 12].map((at) => view.getUint16(at));
  if (format > 1 && trackCount > 1)
    throw badMidiFile(`is a MIDI file of type ${format}, whose tracks are separate pieces`);

  const ticked: { tick: number; track: number; event: MidiEvent }[] = [];
  let [track, isDamaged] = [0, false];
  let at = Math.max(HEADER_BYTES, CHUNK_HEADER_BYTES + view.getUint32(4));
  while (at + CHUNK_HEADER_BYTES <= bytes.length) {
    const [start, length] = [at + CHUNK_HEADER_BYTES, view.getUint32(at + 4)];
    if (tagAt(bytes, at) === "MTrk") {
      const { events, isWhole } = readTrack(bytes.subarray(start, start + length));
      const hasEnd = events.at(-1)?.type === "endOfTrack";
      isDamaged ||= !hasEnd && (!isWhole || start + length > bytes.length);
      let tick = 0;
      for (const event of events) ticked.push({ tick: (tick += event.deltaTime), track, event });
      if (ticked.length > MAX_MIDI_EVENTS)
        throw badMidiFile(`has over ${MAX_MIDI_EVENTS} events`, "Cut it into shorter pieces.");
      track++;
    }
    at = start + length;
  }
  if (track === 0) throw badMidiFile("has no tracks");
  const isCutShort = isDamaged || track < trackCount;
  return {
    events: inRealTime(
      ticked.toSorted((a, b) => a.tick - b.tick),
      division,
    ),
    warnings: isCutShort
      ? [damagedFile("is truncated or damaged, and plays as far as it goes")]
      : [],
  };
}

function unwrap(file: Uint8Array): Uint8Array {
  if (file.length === 0) throw badMidiFile("is empty");
  const start = tagAt(file, 0, MAX_WRAPPER_BYTES).indexOf("MThd");
  if (start < 0 && isSoundFile(file))
    throw badMidiFile(
      "is a recording, not a MIDI file",
      "Use `voice()` and `play()` for recordings.",
    );
  if (start < 0) throw badMidiFile("is not a MIDI file");
  if (file.length > MAX_MIDI_BYTES)
    throw badMidiFile(`is larger than ${MAX_MIDI_BYTES} bytes`, "Cut it into shorter pieces.");
  if (file.length < start + HEADER_BYTES) throw badMidiFile("is truncated inside its header");
  return file.subarray(start);
}

/** A damaged length can come out negative, and would send the package's parser round for ever. */
class ForwardOnlyBytes extends Uint8Array {
  override slice(start: number, end: number): Uint8Array<ArrayBuffer> {
    if (end < start) throw new RangeError("negative length");
    return this.subarray(start, end);
  }
}

function tryTrack(body: Uint8Array): MidiEvent[] | undefined {
  const file = new ForwardOnlyBytes(ONE_TRACK_FILE.length + body.length);
  file.set(ONE_TRACK_FILE);
  file.set(body, ONE_TRACK_FILE.length);
  try {
    return parseMidi(file).tracks[0];
  } catch {
    return undefined;
  }
}

/** The events of a track, up to its end mark or the first that makes no sense. */
function readTrack(body: Uint8Array): { events: MidiEvent[]; isWhole: boolean } {
  let events = tryTrack(body);
  const isWhole = events !== undefined;
  // The package gives all or nothing, so the longest start that it takes is found by halving.
  for (let [good, bad] = [0, isWhole ? 0 : body.length]; bad - good > 1;) {
    const middle = (good + bad) >> 1;
    const start = longestNear(body, middle, good);
    if (start) [events, good] = [start, middle];
    else bad = middle;
  }
  const all = events ?? [];
  const last = all.findIndex((event) => event.type === "endOfTrack" || event.deltaTime < 0);
  return last < 0
    ? { events: all, isWhole }
    : { events: all.slice(0, all[last].deltaTime < 0 ? last : last + 1), isWhole: false };
}

/** A cut inside an event can itself be refused, so a few lengths are tried. */
function longestNear(body: Uint8Array, length: number, least: number): MidiEvent[] | undefined {
  for (let cut = length; cut >= Math.max(least, length - 4); cut--) {
    const events = tryTrack(body.subarray(0, cut));
    if (events) return events;
  }
  return undefined;
}

function inRealTime(
  events: readonly { tick: number; track: number; event: MidiEvent }[],
  division: number,
): TimedEvent[] {
  const isSmpte = division >= 0x8000;
  const frames = 256 - (division >> 8);
  const ticks = isSmpte ? (division & 0xff) * (frames === 29 ? 30_000 / 1001 : frames) : division;
  if (ticks === 0) throw badMidiFile("says that a beat has 0 ticks");
  let msPerTick = (isSmpte ? 1000 : DEFAULT_MICROSECONDS_PER_BEAT / 1000) / ticks;
  let [baseTick, baseMs] = [0, 0];
  return events.map(({ tick, track, event }) => {
    const ms = baseMs + (tick - baseTick) * msPerTick;
    if (event.type === "setTempo" && !isSmpte && event.microsecondsPerBeat > 0) {
      [baseTick, baseMs] = [tick, ms];
      msPerTick = event.microsecondsPerBeat / 1000 / ticks;
    }
    return { ms: Math.round(ms), track, event };
  });
}
