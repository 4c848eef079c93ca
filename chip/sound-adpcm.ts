// The ADPCM rules (grade A), in integers so that every machine agrees. Samples have 16 bits.
//
//   sample = clamp(predict(last, beforeLast) + change(code, stepIndex))
//
// The step follows the codes; the two-pole predictor is chosen afresh for every frame.

export interface Quantiser {
  /** For each code, the change in sixteenths of a step. A code's top bit is its sign. */
  readonly levels: Int16Array;
  /** For each code, what it adds to the step index. */
  readonly adaptation: Int8Array;
}

function quantiser(levels: number[], adaptation: number[]): Quantiser {
  return {
    levels: Int16Array.from([...levels, ...levels.map((level) => -level)]),
    adaptation: Int8Array.from([...adaptation, ...adaptation]),
  };
}

export const QUANTISERS = {
  adpcm4: quantiser([8, 25, 43, 63, 86, 114, 150, 204], [-3, -2, -1, 0, 3, 7, 12, 20]),
  adpcm5: quantiser(
    [4, 12, 21, 30, 39, 49, 59, 70, 82, 95, 110, 127, 147, 171, 202, 246],
    [-3, -3, -2, -2, -1, 0, 0, 1, 3, 5, 7, 9, 12, 15, 19, 24],
  ),
} as const;

export const MAX_STEP_INDEX = 207;

/** In sixteenths. It doubles every 16 indexes. */
export const STEPS = Int32Array.from(
  { length: MAX_STEP_INDEX + 1 },
  (_, index) => (16 + (index & 15)) << (index >> 4),
);

/** Predictor weights are in units of 1 / 2^WEIGHT_BITS. */
export const WEIGHT_BITS = 12;
export const PREDICTORS = 512;

// A predictor's number holds two reflection coefficients, in bits 4-0 and 8-5. Squaring spaces
// them most finely near 1, where voiced sound lies.
const ONE = 1 << WEIGHT_BITS;
const firstReflection = (predictor: number) => ONE - 8 * (predictor & 31) ** 2;
const secondReflection = (predictor: number) => 22 * ((predictor >> 5) + 1) ** 2 - ONE;

export const LAST_WEIGHTS = Int16Array.from(
  { length: PREDICTORS },
  (_, predictor) =>
    (firstReflection(predictor) * (ONE - secondReflection(predictor))) >> WEIGHT_BITS,
);
export const BEFORE_LAST_WEIGHTS = Int16Array.from({ length: PREDICTORS }, (_, predictor) =>
  secondReflection(predictor),
);

export function predict(predictor: number, last: number, beforeLast: number): number {
  const sum = LAST_WEIGHTS[predictor] * last + BEFORE_LAST_WEIGHTS[predictor] * beforeLast;
  return (sum + ONE / 2) >> WEIGHT_BITS;
}

export function reconstruct(prediction: number, level: number, stepIndex: number): number {
  const sample = prediction + ((level * STEPS[stepIndex] + 128) >> 8);
  return sample > 32767 ? 32767 : sample < -32768 ? -32768 : sample;
}

export function adaptStep(stepIndex: number, adaptation: number): number {
  const next = stepIndex + adaptation;
  return next < 0 ? 0 : next > MAX_STEP_INDEX ? MAX_STEP_INDEX : next;
}
