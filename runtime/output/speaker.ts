// From the mixer's 250 kHz to what a speaker gets at 44.1 kHz: a windowed-sinc low-pass against
// aliasing, then a high-pass that stands for the coupling capacitor.
import { CLOCK_HZ } from "../../chip/parts.ts";
import { type LevelSink, MID_SCALE } from "../peripherals/sound/mixer.ts";

export const SAMPLE_RATE = 44_100;

/** 441 samples go out for every 2,500 that come in. */
const PHASES = 441;
const STEP = 2500;
const INPUT_RATE = (SAMPLE_RATE * STEP) / PHASES;
const TAPS = 112;
const CUTOFF_HZ = 17_500;
const KAISER_BETA = 6.8;
const HIGH_PASS_HZ = 15;
const LEAK = Math.exp((-2 * Math.PI * HIGH_PASS_HZ) / SAMPLE_RATE);
const SCALE = 32768 / MID_SCALE;
const INPUT_CAPACITY = 8192;
const CHUNK_SAMPLES = 16_384;
/** Far below the lowest bit of a sample. */
const INAUDIBLE = 1e-4;

export const samplesIn = (cycles: number): number => Math.round(cycles * (SAMPLE_RATE / CLOCK_HZ));

function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10; k++) sum += term *= (x * x) / (4 * k * k);
  return sum;
}

let sharedKernel: Float64Array | undefined;

function makeKernel(): Float64Array {
  const kernel = new Float64Array(PHASES * TAPS);
  for (let phase = 0; phase < PHASES; phase++) {
    const taps = kernel.subarray(phase * TAPS, (phase + 1) * TAPS);
    let sum = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const distance = tap - (TAPS / 2 - 1) - phase / PHASES;
      const angle = (2 * Math.PI * CUTOFF_HZ * distance) / INPUT_RATE;
      const window = bessel(KAISER_BETA * Math.sqrt(1 - (distance / (TAPS / 2)) ** 2));
      sum += taps[tap] = (angle === 0 ? 1 : Math.sin(angle) / angle) * window;
    }
    for (let tap = 0; tap < TAPS; tap++) taps[tap] /= sum;
  }
  return kernel;
}

export class Speaker implements LevelSink {
  private readonly input = new Float64Array(INPUT_CAPACITY);
  /** It starts with half a window of silence, so that the filter adds no delay. */
  private filled = TAPS / 2 - 1;
  /** Where in `input` the next sample's window starts, in 441ths. */
  private position = 0;
  /** How many of the latest inputs are the same. */
  private steadyFor = this.filled;
  private lastLevel = 0;
  private lastFiltered = 0;
  private output = 0;
  private readonly chunk = new Int16Array(CHUNK_SAMPLES);
  private chunkLength = 0;

  /** `deliver` must copy what it wants to keep. */
  constructor(private readonly deliver: (samples: Int16Array) => void) {}

  write(levels: Float64Array, count: number): void {
    for (let from = 0; from < count;) {
      const taken = Math.min(count - from, INPUT_CAPACITY - this.filled);
      const { input, filled } = this;
      for (let at = 0; at < taken; at++) input[filled + at] = levels[from + at];
      this.filled += taken;
      from += taken;
      if (this.filled === INPUT_CAPACITY) this.filter();
    }
    this.steadyFor = 0;
    this.lastLevel = levels[count - 1];
  }

  hold(level: number, count: number): void {
    if (level !== this.lastLevel) this.steadyFor = 0;
    this.lastLevel = level;
    while (count > 0) {
      if (this.steadyFor >= TAPS && count > TAPS) return this.decay(count);
      const taken = Math.min(count, TAPS, INPUT_CAPACITY - this.filled);
      this.input.fill(level, this.filled, this.filled + taken);
      this.filled += taken;
      this.steadyFor += taken;
      count -= taken;
      if (this.filled === INPUT_CAPACITY) this.filter();
    }
  }

  /** Delivers every sample that is ready: all but the last quarter of a millisecond. */
  flush(): void {
    this.filter();
    this.deliverChunk();
  }

  /** Delivers the rest, and a few samples more. */
  finish(): void {
    this.hold(this.lastLevel, TAPS);
    this.flush();
  }

  private filter(): void {
    const { input } = this;
    const limit = (this.filled - TAPS + 1) * PHASES;
    for (; this.position < limit; this.position += STEP) {
      const start = (this.position / PHASES) | 0;
      this.put(convolve(input, start, (this.position - start * PHASES) * TAPS));
    }
    const used = (this.position / PHASES) | 0;
    input.copyWithin(0, used, this.filled);
    this.filled -= used;
    this.position -= used * PHASES;
  }

  /** The input stays as it is, so only the high-pass has anything to do, and soon not even that. */
  private decay(count: number): void {
    this.filter();
    const span = (this.filled + count - TAPS + 1) * PHASES - this.position;
    let samples = Math.ceil(span / STEP);
    const end = this.position + samples * STEP;
    const used = Math.floor(end / PHASES);
    this.position = (end - used * PHASES) | 0;
    this.filled = (this.filled + count - used) | 0;
    this.input.fill(this.lastLevel, 0, this.filled);
    do this.put(this.lastLevel);
    while (--samples > 0 && Math.abs(this.output) > INAUDIBLE);
    while (samples > 0) {
      const length = Math.min(samples, CHUNK_SAMPLES - this.chunkLength);
      this.chunk.fill(0, this.chunkLength, (this.chunkLength += length));
      samples -= length;
      if (this.chunkLength === CHUNK_SAMPLES) this.deliverChunk();
    }
  }

  private put(filtered: number): void {
    this.output = this.output * LEAK + filtered - this.lastFiltered;
    this.lastFiltered = filtered;
    const sample = Math.round(this.output * SCALE);
    this.chunk[this.chunkLength++] = sample > 32767 ? 32767 : sample < -32768 ? -32768 : sample;
    if (this.chunkLength === CHUNK_SAMPLES) this.deliverChunk();
  }

  private deliverChunk(): void {
    if (this.chunkLength > 0) this.deliver(this.chunk.subarray(0, this.chunkLength));
    this.chunkLength = 0;
  }
}

function convolve(input: Float64Array, start: number, from: number): number {
  const kernel = (sharedKernel ??= makeKernel());
  // Four sums, so that the processor need not wait for one addition before the next.
  let a = 0, b = 0, c = 0, d = 0; // prettier-ignore
  for (let tap = 0; tap < TAPS; tap += 4) {
    const at = (start + tap) | 0;
    const weight = (from + tap) | 0;
    a += input[at] * kernel[weight];
    b += input[(at + 1) | 0] * kernel[(weight + 1) | 0];
    c += input[(at + 2) | 0] * kernel[(weight + 2) | 0];
    d += input[(at + 3) | 0] * kernel[(weight + 3) | 0];
  }
  return a + b + c + d;
}
