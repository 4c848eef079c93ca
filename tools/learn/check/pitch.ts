// The ear that judges a tune.

const SPEAKER_RATE = 44_100;
const HEARD_MS = 200;
/** From C2 to C7, as MIDI notes. */
const NOTES = Array.from({ length: 61 }, (_, at) => 36 + at);

/** The MIDI note whose pitch is strongest in a short stretch of sound. */
export function strongestNote(audio: Int16Array, fromMs: number): number {
  const start = Math.round((fromMs * SPEAKER_RATE) / 1000);
  const stretch = audio.subarray(start, start + (HEARD_MS * SPEAKER_RATE) / 1000);
  // Goertzel's filter gives the power at one frequency.
  const powers = NOTES.map((note) => {
    const factor = 2 * Math.cos((2 * Math.PI * 440 * 2 ** ((note - 69) / 12)) / SPEAKER_RATE);
    let [last, before] = [0, 0];
    for (const sample of stretch) {
      const next = sample + factor * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - factor * last * before;
  });
  return NOTES[powers.indexOf(Math.max(...powers))];
}

export function noteName(note: number): string {
  return `${"C C# D D# E F F# G G# A A# B".split(" ")[note % 12]}${Math.floor(note / 12) - 1}`;
}
