// Sound. Paths are constant, and relative to the file that names them.

// ---- Recordings.

interface Voice {
  readonly durationMs: number;
}
/** All constant. */
interface VoiceOptions {
  /** Samples a second. By default the file's own, but at most 16000. */
  rate?: number;
  /** 4.1 (the default), 5.1 or 10.1 bits of ROM for each sample. */
  codec?: "adpcm4" | "adpcm5" | "pcm";
  /** A factor, 1 by default. "normalize" makes the loudest sample reach full scale. */
  gain?: number | "normalize";
  /** Cuts leading and trailing silence. */
  trim?: boolean;
  /** "flash" puts it in an SPI flash, which only channel 0 can play from. */
  storage?: "rom" | "flash";
}
/** A WAV or MP3 file, stored for `play`. */
declare function voice(path: string, options?: VoiceOptions): Voice;
/** A voice that is silent for `ms` (constant): a pause in a sentence. */
declare function silence(ms: number): Voice;

interface PlayOptions {
  /** Samples a second, in place of the voice's own. Higher is faster and squeakier. */
  rate?: number;
  /** Repeats until it is stopped or replaced. */
  loop?: boolean;
}
/**
 * Starts at once, replacing what the channel (0 to 5) was playing. Await it to wait until that
 * sound ends, is stopped or is replaced. Channel and voice may be computed at run time.
 */
declare function play(channel: number, voice: Voice, options?: PlayOptions): Promise<void>;
/** Stops one channel, or all of them and the melody. */
declare function stop(channel?: number): void;
/** Whether one channel sounds, or any channel or the melody. A paused sound does not. */
declare function isPlaying(channel?: number): boolean;
/** Master volume, 0 (silent) to 15 (the default). */
declare function setVolume(level: u4): void;
/** 0 (silent) to 255 (the default), for the channel's present and later sounds. */
declare function setChannelVolume(channel: number, level: u8): void;

/** Holds one channel where it is, or all of them and the melody. With PWM output the chip may sleep. */
declare function pauseSound(channel?: number): void;
/** Goes on from where `pauseSound` held. */
declare function resumeSound(channel?: number): void;
declare function isPaused(channel: number): boolean;

/** How loud the sound is now, from 0 to 15. It is coarser the more channels are active. */
declare function loudness(): u4;

interface MarkOptions extends HandlerOptions {
  /** Only the marks that have this name in the file. */
  label?: string;
}
/** Runs `handler` as playback passes each marker of the voice's WAV file, numbered from 0. */
declare function onCue(voice: Voice, handler: (cue: u8) => unknown, options?: MarkOptions): void;

// ---- Speech. Each resolves to true at its end, or to false if it is stopped or replaced.

/** Plays voices one after another, without gaps. `silence(ms)` makes a pause. */
declare function say(channel: number, words: readonly Voice[]): Promise<boolean>;

/** The voices that numbers are made from. A number that they cannot name is read digit by digit. */
interface NumberWords {
  /** Zero, one, two and so on. From zero to ten without `tens`, 23 is "two ten three", as in Chinese. */
  ones: readonly Voice[];
  /** Twenty, thirty and so on. `ones` must then reach nineteen. */
  tens?: readonly Voice[];
  hundred?: Voice;
  thousand?: Voice;
}
/** Speaks a number from 0 to 999999. */
declare function sayNumber(channel: number, value: number, words: NumberWords): Promise<boolean>;

interface TimeWords extends NumberWords {
  /** Before minutes 1 to 9: "seven oh five". By default the word for zero. */
  oh?: Voice;
  /** After a whole hour. */
  oClock?: Voice;
  /** After the hour, and after the minutes, in languages that name them. */
  hours?: Voice;
  minutes?: Voice;
}
declare function sayTime(
  channel: number,
  hours: u8,
  minutes: u8,
  words: TimeWords,
): Promise<boolean>;

// ---- Instruments.

interface Instrument {
  readonly rootNote: number;
}
/** All constant. All but `releaseMs` are for sound files, and default to what the file says. */
interface InstrumentOptions {
  /** The MIDI note that the recording holds. Without it or a `smpl` chunk, 60. */
  rootNote?: number;
  /** The part that repeats while the key is down. Without a loop the recording plays once. */
  loopStartMs?: number;
  loopEndMs?: number;
  /** How long a note takes to die away after `noteOff`. */
  releaseMs?: number;
}
/**
 * One made from a sound file, or a built-in one: "piano", "electricPiano", "musicBox", "marimba",
 * "bell", "organ", "guitar", "bass", "strings", "flute", "clarinet", "brass", "squareLead",
 * "sawLead" or "drums".
 */
declare function instrument(nameOrPath: string, options?: InstrumentOptions): Instrument;
/** `note` is a MIDI note number: 69 is 440 Hz. For "drums" it is a General MIDI drum. */
declare function noteOn(channel: number, instrument: Instrument, note: u8): void;
/** Lets the channel's note die away. */
declare function noteOff(channel: number): void;

// ---- Melodies. One plays at a time.

interface Melody {
  readonly durationMs: number;
}
/** All constant. */
interface MelodyOptions {
  /** By default it takes as many channels as it needs, up to six. */
  channels?: readonly number[];
  /** Plays every part but the drums, whatever the file asks for. */
  instrument?: Instrument;
  /** In semitones. */
  transpose?: number;
}
/** A Standard MIDI File, stored for `playMelody`. */
declare function melody(midiPath: string, options?: MelodyOptions): Melody;

interface TuneOptions extends MelodyOptions {
  /** Beats a minute, 120 by default. */
  bpm?: number;
}
/**
 * A melody written as text: `tune("C4 E4 G4:2")`. A note lasts one beat, or as many as follow its
 * colon (`:2`, `:0.5`, `:1/3`). `F#4` is sharp, `Bb3` flat, `R` a rest and `C4+E4+G4` a chord.
 */
declare function tune(notes: string, options?: TuneOptions): Melody;

/** Replaces the melody that is playing. Await it to wait until it ends, is stopped or is replaced. */
declare function playMelody(melody: Melody, options?: { loop?: boolean }): Promise<void>;
declare function stopMelody(): void;
/** Lets the notes die away and keeps the place. The chip may sleep. */
declare function pauseMelody(): void;
declare function resumeMelody(): void;
/** True during its rests too, and false while it is paused. */
declare function isMelodyPlaying(): boolean;
/** One key, one note: plays the melody's next note or chord, and after the last one the first. */
declare function playNextNote(melody: Melody): void;

/** The speed of this and later melodies: 10 to 1000, where 100 is as written. */
declare function setTempo(percent: number): void;
/** Moves later notes, but not drums, by this many semitones from where they are written. */
declare function setTranspose(semitones: i8): void;
/** Plays later notes, but not drums, on this instrument. Without one, on those of the melody again. */
declare function setMelodyInstrument(instrument?: Instrument): void;
/** Silences a track's later notes. Tracks that have notes are numbered from 0, in the file's order. */
declare function muteTrack(track: u4, muted?: boolean): void;

/** Runs `handler` as each note of a melody begins, muted or not. */
declare function onNote(handler: (note: u8, track: u4) => unknown, options?: HandlerOptions): void;
/** Runs `handler` at each marker or cue point of the melody's file, numbered from 0. */
declare function onMarker(
  melody: Melody,
  handler: (marker: u8) => unknown,
  options?: MarkOptions,
): void;
