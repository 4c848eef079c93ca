import { SAMPLE_RATE } from "../../../runtime/output/speaker.ts";

/** Sound is queued this far ahead, so that a late batch leaves no gap. */
const LEAD_SECONDS = 0.08;
/** Beyond this it would be heard too long after its cause, and is dropped. */
const LONGEST_QUEUE_SECONDS = 0.4;
const FULL_SCALE = 32768;

/** Plays the emulator's samples through Web Audio. */
export class Loudspeaker {
  isMuted = false;
  private context: AudioContext | undefined;
  /** Where the queue ends, in samples of the context's time. */
  private end = 0;

  /** A browser allows sound only after the user has done something. */
  constructor() {
    for (const gesture of ["pointerdown", "pointerup", "keydown"])
      addEventListener(gesture, () => this.wake(), { capture: true });
  }

  play(samples: Int16Array): void {
    const { context } = this;
    if (context?.state !== "running" || this.isMuted) return;
    const now = context.currentTime * SAMPLE_RATE;
    if (this.end > now + LONGEST_QUEUE_SECONDS * SAMPLE_RATE) return;
    if (this.end < now) this.end = Math.ceil(now + LEAD_SECONDS * SAMPLE_RATE);
    const start = this.end;
    this.end += samples.length;
    if (samples.every((sample) => sample === 0)) return;
    const buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / FULL_SCALE));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(start / SAMPLE_RATE);
  }

  private wake(): void {
    this.context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
    if (this.context.state !== "running") void this.context.resume();
  }
}
