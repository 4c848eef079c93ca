// Plays a MIDI file's events through, as a synthesiser would, to find its notes.
import { decodeLabel } from "../formats/recording.ts";
import { patchOfProgram } from "../instruments/general-midi.ts";
import { MAX_CUES, MAX_MELODY_MS } from "../limits.ts";
import { remember } from "../workshop.ts";
import { badMidiFile, readMidiEvents, type TimedEvent } from "./midi-events.ts";
import { type Marker, MOST_TRACKS, type Note, type Score, type Volume } from "./score.ts";

const MIDI_CHANNELS = 16;
const DRUM_CHANNEL = 9;
const DEFAULT_VOLUME = 100;
const FULL = 127;
const CONTROLLER = {
  volume: 7,
  expression: 11,
  sustain: 64,
  soundOff: 120,
  reset: 121,
  notesOff: 123,
} as const;
/** A note that is never let go, and begins with the file's last event, still gets this long. */
const SHORTEST_LAST_NOTE_MS = 250;

class MidiChannel {
  program = 0;
  readonly volumes: Volume[] = [{ ms: 0, level: 1 }];
  private volume = DEFAULT_VOLUME;
  private expression = FULL;
  private isPedalDown = false;
  /** By pitch: the latest note, and how many note-offs are still to come. */
  private readonly held = new Map<number, { note: Note; offsOwed: number }>();
  private readonly sustained = new Map<number, Note>();

  press(note: Note): void {
    const earlier = this.held.get(note.pitch);
    // Striking a key again ends the note that it was sounding.
    for (const ended of [earlier?.note, this.sustained.get(note.pitch)])
      if (ended) ended.endMs = Math.min(ended.endMs, note.startMs);
    this.sustained.delete(note.pitch);
    this.held.set(note.pitch, { note, offsOwed: (earlier?.offsOwed ?? 0) + 1 });
  }

  lift(pitch: number, ms: number): void {
    const key = this.held.get(pitch);
    if (!key) return;
    // If more note-offs come, the first was for an earlier note and the last one counts.
    key.note.endMs = this.isPedalDown ? Infinity : ms;
    if (this.isPedalDown) this.sustained.set(pitch, key.note);
    if (--key.offsOwed === 0) this.held.delete(pitch);
  }

  control(controller: number, value: number, ms: number): void {
    if (controller === CONTROLLER.volume) this.volume = value;
    if (controller === CONTROLLER.expression) this.expression = value;
    if (controller === CONTROLLER.sustain) this.isPedalDown = value >= 64;
    if (controller === CONTROLLER.reset) [this.expression, this.isPedalDown] = [FULL, false];
    if (controller === CONTROLLER.soundOff || controller >= CONTROLLER.notesOff) {
      for (const { note } of this.held.values()) note.endMs = Math.min(note.endMs, ms);
      this.held.clear();
    }
    if (!this.isPedalDown || controller === CONTROLLER.soundOff) {
      for (const note of this.sustained.values()) note.endMs = ms;
      this.sustained.clear();
    }
    const level = (this.volume / DEFAULT_VOLUME) * (this.expression / FULL);
    if (level !== this.volumes.at(-1)?.level) this.volumes.push({ ms, level });
  }
}

const isDataByte = (value: number) => value >= 0 && value <= FULL;

/** Numbers the tracks that have notes. A track that uses several channels counts once for each. */
function numberTracks(events: readonly TimedEvent[]): Map<number, number> {
  const keys = new Set<number>();
  for (const { track, event } of events)
    if (event.type === "noteOn") keys.add(track * MIDI_CHANNELS + event.channel);
  const sorted = [...keys].toSorted((a, b) => a - b);
  return new Map(sorted.map((key, number) => [key, Math.min(number, MOST_TRACKS - 1)]));
}

export function readMidi(bytes: Uint8Array): Score {
  const { events, warnings } = readMidiEvents(bytes);
  const trackNumbers = numberTracks(events);
  const channels = new Map<number, MidiChannel>();
  const notes: Note[] = [];
  const markers: Marker[] = [];
  for (const { ms, track, event } of events) {
    if ((event.type === "marker" || event.type === "cuePoint") && markers.length < MAX_CUES) {
      const label = decodeLabel(Uint8Array.from(event.text, (letter) => letter.charCodeAt(0)));
      markers.push({ ms, label });
    }
    if (event.type === "channelPrefix" || !("channel" in event)) continue;
    const channel = remember(channels, event.channel, () => new MidiChannel());
    if (event.type === "programChange") channel.program = event.programNumber;
    if (event.type === "controller" && isDataByte(event.value))
      channel.control(event.controllerType, event.value, ms);
    if (event.type === "noteOff") channel.lift(event.noteNumber, ms);
    if (event.type !== "noteOn" || !isDataByte(event.noteNumber) || !isDataByte(event.velocity))
      continue;
    const note: Note = {
      startMs: ms,
      endMs: Infinity,
      pitch: event.noteNumber,
      sound: event.channel === DRUM_CHANNEL ? "drums" : patchOfProgram(channel.program),
      track: trackNumbers.get(track * MIDI_CHANNELS + event.channel) ?? 0,
      velocity: event.velocity,
      volumes: channel.volumes,
      firstVolume: channel.volumes.length - 1,
    };
    channel.press(note);
    notes.push(note);
  }

  let durationMs = events.at(-1)?.ms ?? 0;
  const lastOpen = notes.findLast((note) => note.endMs === Infinity && note.sound !== "drums");
  if (lastOpen?.startMs === durationMs) durationMs += SHORTEST_LAST_NOTE_MS;
  if (durationMs > MAX_MELODY_MS)
    throw badMidiFile(
      `lasts over ${MAX_MELODY_MS / 3_600_000} hours`,
      "Cut it into shorter pieces.",
    );
  for (const note of notes) note.endMs = Math.min(note.endMs, durationMs);
  return { notes, markers, durationMs, warnings };
}
