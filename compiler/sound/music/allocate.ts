// Shares out a few channels among a score's notes. Every onset sounds, whatever else is lost.
import type { Note } from "./score.ts";

export interface PlacedNote {
  readonly note: Note;
  readonly channel: number;
  /** When the next note takes its channel, if one does. */
  replacedAtMs?: number;
}

export interface Allocation {
  /** In order of their starts. */
  readonly placed: readonly PlacedNote[];
  /** Notes that end early for want of a channel. */
  readonly shortened: number;
  /** Notes that are left out of a chord too large. */
  readonly dropped: number;
}

/** A drum has no note-off. After this long it has said what it had to say. */
const DRUM_MS = 90;
/** But it may ring on for about this long, so its channel is the last choice among the free. */
const DRUM_RING_MS = 300;

const isDrum = (note: Note) => note.sound === "drums";
const busyUntil = (note: Note) =>
  isDrum(note) ? note.startMs + DRUM_MS : Math.max(note.endMs, note.startMs + 1);
const ringsUntil = (note: Note) => (isDrum(note) ? note.startMs + DRUM_RING_MS : note.endMs);

function least<T>(items: readonly T[], measure: (item: T) => number): T | undefined {
  let best: T | undefined;
  for (const item of items) if (best === undefined || measure(item) < measure(best)) best = item;
  return best;
}

/** The top note, then the bottom one. */
function outerNotes(notes: readonly Note[]): Note[] {
  const pitched = notes.filter((note) => !isDrum(note));
  const outer = [least(pitched, (note) => -note.pitch), least(pitched, (note) => note.pitch)];
  return outer.filter((note) => note !== undefined);
}

/** Most needed first: the outer notes, the loudest drum, then the rest from loud to soft. */
function byImportance(chord: readonly Note[]): Note[] {
  const loudFirst = chord.toSorted((a, b) => b.velocity - a.velocity || b.pitch - a.pitch);
  const drum = loudFirst.filter(isDrum).slice(0, 1);
  const inner = loudFirst.filter((note) => !isDrum(note));
  return [...new Set([...outerNotes(loudFirst), ...drum, ...inner, ...loudFirst])];
}

function* chordsOf(notes: readonly Note[]): Generator<Note[]> {
  for (let start = 0, end = 0; start < notes.length; start = end) {
    // A note that is doubled in the same sound and track needs only one channel.
    const distinct = new Map<string, Note>();
    for (; notes[end]?.startMs === notes[start].startMs; end++)
      distinct.set(`${notes[end].track} ${notes[end].sound} ${notes[end].pitch}`, notes[end]);
    yield [...distinct.values()];
  }
}

export function allocate(notes: readonly Note[], channels: readonly number[]): Allocation {
  const placed: PlacedNote[] = [];
  const latest = new Map<number, PlacedNote>();
  let [shortened, dropped] = [0, 0];
  for (const chord of chordsOf(notes)) {
    const now = chord[0].startMs;
    const kept = byImportance(chord).slice(0, channels.length);
    dropped += chord.length - kept.length;
    for (const note of kept) {
      const sounding = [...latest.values()].filter((other) => busyUntil(other.note) > now);
      const free = channels.filter(
        (channel) => !sounding.some((other) => other.channel === channel),
      );
      let channel = least(free, (candidate) => {
        const last = latest.get(candidate);
        return last ? ringsUntil(last.note) : -1;
      });
      if (channel === undefined) {
        channel = victim(sounding, kept).channel;
        shortened++;
      }
      const replaced = latest.get(channel);
      if (replaced) replaced.replacedAtMs = now;
      const placement = { note, channel };
      latest.set(channel, placement);
      placed.push(placement);
    }
  }
  return { placed, shortened, dropped };
}

/** The oldest inner note or, if all are outer ones, the oldest. Never one of the new chord. */
function victim(sounding: readonly PlacedNote[], chord: readonly Note[]): PlacedNote {
  const outer = outerNotes([...chord, ...sounding.map(({ note }) => note)]);
  const older = sounding.filter(({ note }) => !chord.includes(note));
  const inner = older.filter(({ note }) => !outer.includes(note));
  return least(inner.length > 0 ? inner : older, ({ note }) => note.startMs) ?? older[0];
}

/** On the fewest of `channels`, taken in order, that cut no note; or else on all of them. */
export function allocateSparingly(notes: readonly Note[], channels: readonly number[]): Allocation {
  for (let count = 1; ; count++) {
    const allocation = allocate(notes, channels.slice(0, count));
    if (count >= channels.length || allocation.shortened + allocation.dropped === 0)
      return allocation;
  }
}
