// Sample-rate conversion with a Kaiser-windowed sinc.
import { sinTurns } from "./portable-math.ts";

/** Zero crossings of the sinc on each side. */
const CROSSINGS = 24;
/** Kernel entries between two crossings. */
const RESOLUTION = 512;
/** About 80 dB of rejection, more than 12-bit output can show. */
const KAISER_BETA = 8;
/** The cut-off, as a share of the lower Nyquist rate, at which the stop band starts right on it. */
const BANDWIDTH = 0.905;
/** Ratios with up to this many distinct phases, as all common rates have, get a filter for each. */
const MAX_PHASES = 1024;

function besselI0(x: number): number {
  let [sum, term] = [1, 1];
  for (let k = 1; k < 30; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

let sharedKernel: Float64Array | undefined;

function kernel(): Float64Array {
  sharedKernel ??= Float64Array.from({ length: CROSSINGS * RESOLUTION + 1 }, (_, index) => {
    const x = index / RESOLUTION;
    const edge = x / CROSSINGS;
    const sinc = index === 0 ? 1 : sinTurns(x / 2) / (Math.PI * x);
    return sinc * besselI0(KAISER_BETA * Math.sqrt(1 - edge * edge));
  });
  return sharedKernel;
}

/** Fills in the weights for a point `fraction` past the last input of the first half. */
function designFilter(weights: Float64Array, fraction: number, scale: number): Float64Array {
  const table = kernel();
  const centre = weights.length / 2 - 1 + fraction;
  let sum = 0;
  for (let tap = 0; tap < weights.length; tap++) {
    const place = Math.abs(tap - centre) * scale * RESOLUTION;
    const index = Math.floor(place);
    weights[tap] =
      index + 1 < table.length
        ? table[index] + (table[index + 1] - table[index]) * (place - index)
        : 0;
    sum += weights[tap];
  }
  for (let tap = 0; tap < weights.length; tap++) weights[tap] /= sum;
  return weights;
}

function filterAt(input: Float32Array, whole: number, weights: Float64Array): number {
  const first = whole - weights.length / 2 + 1;
  const end = Math.min(weights.length, input.length - first);
  let sum = 0;
  for (let tap = Math.max(0, -first); tap < end; tap++) sum += input[first + tap] * weights[tap];
  return sum;
}

/** How many inputs on either side of a point bear on it. */
export function filterReach(step: number): number {
  return Math.ceil((CROSSINGS * Math.max(1, step)) / BANDWIDTH);
}

/** `count` samples taken `step` inputs apart, from input position `start`, without aliasing. */
export function sampleEvery(
  input: Float32Array,
  start: number,
  step: number,
  count: number,
): Float32Array {
  const weights = new Float64Array(2 * filterReach(step));
  const output = new Float32Array(count);
  for (let index = 0; index < count; index++) {
    const position = start + index * step;
    const whole = Math.floor(position);
    designFilter(weights, position - whole, BANDWIDTH / Math.max(1, step));
    output[index] = filterAt(input, whole, weights);
  }
  return output;
}

export function resampledLength(length: number, fromRate: number, toRate: number): number {
  return Math.ceil((length * toRate) / fromRate);
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/** Converts between two whole-number rates. The length rounds up. */
export function resample(input: Float32Array, fromRate: number, toRate: number): Float32Array {
  if (fromRate === toRate) return input;
  const count = resampledLength(input.length, fromRate, toRate);
  const step = fromRate / toRate;
  const divisor = greatestDivisor(fromRate, toRate);
  const [phases, stride] = [toRate / divisor, fromRate / divisor];
  if (phases > MAX_PHASES) return sampleEvery(input, 0, step, count);

  const filters: Float64Array[] = [];
  const output = new Float32Array(count);
  for (let index = 0; index < count; index++) {
    const whole = Math.floor((index * stride) / phases);
    const phase = index * stride - whole * phases;
    filters[phase] ??= designFilter(
      new Float64Array(2 * filterReach(step)),
      phase / phases,
      BANDWIDTH / Math.max(1, step),
    );
    output[index] = filterAt(input, whole, filters[phase]);
  }
  return output;
}
