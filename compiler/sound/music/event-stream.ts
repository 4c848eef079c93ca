// A melody as the ROM words that stdlib/sound/melodies.ts reads. Bits 9-8 give an event's kind:
//
//   wait     ms (8 bits)
//   note     track (4), channel (4); then is-drum (bit 8), note (8); then softness (6), part (4)
//   change   0, channel (4): the key goes up
//            1, channel (4); then a signed byte to add to the softness
//   marker   its number + 1, or 0 for the end of the melody
//
// A part is a run of 16 zones in the melody's bank. Softness is attenuation in steps of 0.75 dB.
import { DB_PER_DOUBLING, SILENT_DB } from "../instruments/zones.ts";
import { clamp, log2 } from "../portable-math.ts";
import type { PlacedNote } from "./allocate.ts";
import { FULL_VELOCITY, type Note, type Score } from "./score.ts";

export const ZONES_PER_PART = 16;

const [WAIT, NOTE, CHANGE, MARKER] = [0x000, 0x100, 0x200, 0x300];
const CHANGE_OF_LEVEL = 0x10;
const IS_DRUM = 0x100;
const LONGEST_WAIT = 0xff;
const SILENT = 63;
/** However soft a note is written, it is not played softer than this: 36 dB down. */
const SOFTEST = 48;
/** Between MIDI's usual square law and a straight line: a toy's speaker loses soft notes. */
const LOUDNESS_POWER = 1.5;
/** A note is let go up to this long before the next takes its channel, to soften the join. */
const BREATH_MS = 24;
/** Changes of volume within one note are no closer than this. */
const SWELL_MS = 20;

/** Events at the same time go in this order, so that no onset waits for anything less urgent. */
const RANK = { note: 0, change: 1, marker: 2 };

interface Event {
  readonly ms: number;
  readonly rank: number;
  readonly words: readonly number[];
}

function softness(note: Note, volume: number): number {
  const level = (note.velocity / FULL_VELOCITY) * volume;
  if (level === 0) return SILENT;
  const decibels = -LOUDNESS_POWER * DB_PER_DOUBLING * log2(level);
  return clamp(Math.round((decibels * (SILENT + 1)) / SILENT_DB), 0, SOFTEST);
}

function eventsOf({ note, channel, replacedAtMs = Infinity }: PlacedNote, part: number): Event[] {
  const { startMs, volumes } = note;
  const isDrum = note.sound === "drums";
  let index = note.firstVolume;
  while (volumes[index + 1]?.ms === startMs) index++;
  let level = softness(note, volumes[index].level);
  const onset = [
    NOTE | (note.track << 4) | channel,
    (isDrum ? IS_DRUM : 0) | note.pitch,
    (level << 4) | part,
  ];
  const events: Event[] = [{ ms: startMs, rank: RANK.note, words: onset }];
  if (isDrum) return events;

  const breath = Math.min(BREATH_MS, Math.floor((replacedAtMs - startMs) / 8));
  const endMs = Math.min(note.endMs, replacedAtMs - breath);
  for (index++; volumes[index]?.ms < endMs; index++) {
    const { ms } = volumes[index];
    const next = softness(note, volumes[index].level);
    const isOvertaken = Math.floor(volumes[index + 1]?.ms / SWELL_MS) === Math.floor(ms / SWELL_MS);
    if (next === level || isOvertaken) continue;
    const words = [CHANGE | CHANGE_OF_LEVEL | channel, (next - level) & 0xff];
    events.push({ ms, rank: RANK.change, words });
    level = next;
  }
  if (endMs < replacedAtMs)
    events.push({ ms: endMs, rank: RANK.change, words: [CHANGE | channel] });
  return events;
}

export function writeEvents(
  score: Score,
  placed: readonly PlacedNote[],
  partOf: (note: Note) => number,
): Uint16Array {
  const events = [
    ...placed.flatMap((placement) => eventsOf(placement, partOf(placement.note))),
    ...score.markers.map(({ ms }, at) => ({ ms, rank: RANK.marker, words: [MARKER | (at + 1)] })),
  ].toSorted((a, b) => a.ms - b.ms || a.rank - b.rank);
  // Time must pass after the last onset, or a loop would never let the chip go.
  const endMs = Math.max(score.durationMs, (placed.at(-1)?.note.startMs ?? 0) + 1);
  events.push({ ms: endMs, rank: RANK.marker, words: [MARKER] });

  const words: number[] = [];
  let now = 0;
  for (const event of events) {
    while (now < event.ms) {
      const wait = Math.min(LONGEST_WAIT, event.ms - now);
      words.push(WAIT | wait);
      now += wait;
    }
    words.push(...event.words);
  }
  return Uint16Array.from(words);
}
