/** Longer than the largest flash holds at 8 kHz, and short enough to decode in memory. */
export const MAX_SOURCE_SAMPLES = 200_000_000;
/** Samples of one sound at its final rate: what 16 MB of flash holds as ADPCM4. */
export const MAX_SOUND_SAMPLES = 32_000_000;
export const MAX_SOURCE_RATE = 1_000_000;
export const MIN_RATE = 1000;
export const MAX_RATE = 96_000;
export const MAX_GAIN = 1000;
export const MAX_CUES = 255;
export const MAX_INSTRUMENT_SECONDS = 20;
export const MAX_RELEASE_MS = 10_000;
export const MAX_MIDI_BYTES = 4 * 1024 * 1024;
export const MAX_MIDI_EVENTS = 500_000;
export const MAX_MELODY_MS = 4 * 3_600_000;
export const MAX_SILENCE_MS = 600_000;
