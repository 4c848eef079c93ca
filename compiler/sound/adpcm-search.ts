// Chooses ADPCM codes by beam search: the nearest code now often leaves a poor step for later.
import {
  adaptStep,
  BEFORE_LAST_WEIGHTS,
  LAST_WEIGHTS,
  MAX_STEP_INDEX,
  predict,
  PREDICTORS,
  type Quantiser,
  reconstruct,
  STEPS,
  WEIGHT_BITS,
} from "../../chip/sound-adpcm.ts";
import { FRAME_SAMPLES } from "../../chip/sound-stream.ts";

/** Paths kept alive. More gain little, and time grows in step. */
const BEAM = 8;
/** The best path is settled after this many samples, which bounds the memory. */
const BLOCK_SAMPLES = 40 * FRAME_SAMPLES;
/** Roughly the coding noise over the prediction error. The predictor is fed that noise too. */
const NOISE_SHARE = 0.01;
/** The share of a coming jump that still counts one sample earlier. */
const FORESIGHT = 0.8;
/** How much a step too small for what is coming counts against a path. */
const UNREADY_WEIGHT = 0.7;

/** The two samples before the first. */
export interface Lead {
  readonly last: number;
  readonly beforeLast: number;
}

export interface AdpcmChoices {
  readonly stepIndex: number;
  /** One for each frame. */
  readonly predictors: Uint16Array;
  readonly codes: Uint8Array;
}

/** Decoder states, best first. */
class Paths {
  count = 0;
  readonly error = new Float64Array(BEAM);
  /** The error so far, and that which its step lets one foresee. */
  readonly cost = new Float64Array(BEAM);
  readonly last = new Int32Array(BEAM);
  readonly beforeLast = new Int32Array(BEAM);
  readonly stepIndex = new Int32Array(BEAM);
}

export function searchAdpcm(
  samples: Int16Array,
  quantiser: Quantiser,
  lead: Lead,
  onProgress?: (done: number) => void,
): AdpcmChoices {
  const predictors = Uint16Array.from(
    { length: Math.ceil(samples.length / FRAME_SAMPLES) },
    (_, frame) => bestPredictor(samples, frame * FRAME_SAMPLES, lead),
  );
  const stepIndex = firstStepIndex(samples, predictors[0], quantiser, lead);
  const search = new BeamSearch(quantiser, lead, stepIndex);
  const codes = new Uint8Array(samples.length);
  for (let start = 0; start < samples.length; start += BLOCK_SAMPLES) {
    const end = Math.min(samples.length, start + BLOCK_SAMPLES);
    const jumps = comingJumps(samples, predictors, start, end);
    for (let at = start; at < end; at++) {
      const row = at - start;
      search.extend(samples[at], predictors[Math.floor(at / FRAME_SAMPLES)], row, jumps[row]);
    }
    search.settle(codes.subarray(start, end));
    onProgress?.(end / samples.length);
  }
  return { stepIndex, predictors, codes };
}

/** The predictor with the least squared error over one frame. */
function bestPredictor(samples: Int16Array, start: number, lead: Lead): number {
  let last = start > 0 ? samples[start - 1] : lead.last;
  let beforeLast = start > 0 ? samples[start - 2] : lead.beforeLast;
  let [r00, r01, r02, r11, r12, r22] = [0, 0, 0, 0, 0, 0];
  for (const sample of samples.subarray(start, start + FRAME_SAMPLES)) {
    r00 += sample * sample;
    r01 += sample * last;
    r02 += sample * beforeLast;
    r11 += last * last;
    r12 += last * beforeLast;
    r22 += beforeLast * beforeLast;
    beforeLast = last;
    last = sample;
  }
  let [best, least] = [0, Infinity];
  for (let predictor = 0; predictor < PREDICTORS; predictor++) {
    const a = LAST_WEIGHTS[predictor] / (1 << WEIGHT_BITS);
    const b = BEFORE_LAST_WEIGHTS[predictor] / (1 << WEIGHT_BITS);
    const error = r00 + a * (a * r11 + 2 * (b * r12 - r01)) + b * (b * r22 - 2 * r02);
    const cost = error * (1 + NOISE_SHARE * (a * a + b * b));
    if (cost < least) {
      best = predictor;
      least = cost;
    }
  }
  return best;
}

/**
 * For each sample, the change that the step should be able to make just after it. Without this the
 * beam lets the step shrink before every edge of a square wave, as it cannot see the edge coming.
 */
function comingJumps(
  samples: Int16Array,
  predictors: Uint16Array,
  start: number,
  end: number,
): Float32Array {
  const jumps = new Float32Array(end - start);
  let jump = 0;
  for (let at = Math.min(end + FRAME_SAMPLES, samples.length) - 1; at > start; at--) {
    const predictor = predictors[Math.floor(at / FRAME_SAMPLES)];
    const prediction = predict(predictor, samples[at - 1], samples[Math.max(0, at - 2)]);
    jump = Math.max(jump * FORESIGHT, Math.abs(samples[at] - prediction));
    if (at <= end) jumps[at - 1 - start] = jump;
  }
  return jumps;
}

/** A step whose largest level just covers the first few prediction errors. */
function firstStepIndex(
  samples: Int16Array,
  predictor: number,
  { levels }: Quantiser,
  lead: Lead,
): number {
  let { last, beforeLast } = lead;
  let largest = 0;
  for (const sample of samples.subarray(0, 6)) {
    largest = Math.max(largest, Math.abs(sample - predict(predictor, last, beforeLast)));
    [last, beforeLast] = [sample, last];
  }
  const index = STEPS.findIndex((step) => step * levels[levels.length / 2 - 1] >= largest * 256);
  return index < 0 ? MAX_STEP_INDEX : index;
}

class BeamSearch {
  private paths = new Paths();
  private next = new Paths();
  /** For each sample of the block and each path: its parent in the high byte, its code in the low. */
  private readonly history = new Uint16Array(BLOCK_SAMPLES * BEAM);

  private comingJump = 0;

  constructor(
    private readonly quantiser: Quantiser,
    lead: Lead,
    stepIndex: number,
  ) {
    this.paths.count = 1;
    this.paths.last[0] = lead.last;
    this.paths.beforeLast[0] = lead.beforeLast;
    this.paths.stepIndex[0] = stepIndex;
  }

  /** Tries the two levels on either side of the target on every path, and keeps the best. */
  extend(target: number, predictor: number, row: number, comingJump: number): void {
    this.comingJump = comingJump;
    const { paths, next } = this;
    const { levels } = this.quantiser;
    const signBit = levels.length / 2;
    next.count = 0;
    for (let path = 0; path < paths.count; path++) {
      if (next.count === BEAM && paths.error[path] >= next.cost[BEAM - 1]) continue;
      const prediction = predict(predictor, paths.last[path], paths.beforeLast[path]);
      const wanted = (Math.abs(target - prediction) * 256) / STEPS[paths.stepIndex[path]];
      const sign = target < prediction ? signBit : 0;
      let above = 0;
      while (above < signBit - 1 && levels[above] < wanted) above++;
      this.offer(path, sign + above, prediction, target, row);
      this.offer(path, above > 0 ? sign + above - 1 : sign ^ signBit, prediction, target, row);
      // Overshooting is the only way to raise the step.
      if (this.shortfall(paths.stepIndex[path]) > 0)
        for (let larger = signBit - 1; larger > above; larger -= signBit >> 2)
          this.offer(path, sign + larger, prediction, target, row);
    }
    this.paths = next;
    this.next = paths;
  }

  private shortfall(stepIndex: number): number {
    const { levels } = this.quantiser;
    return Math.max(
      0,
      this.comingJump - (levels[(levels.length >> 1) - 1] * STEPS[stepIndex]) / 256,
    );
  }

  private offer(path: number, code: number, prediction: number, target: number, row: number): void {
    const { paths, next, history } = this;
    const sample = reconstruct(prediction, this.quantiser.levels[code], paths.stepIndex[path]);
    const error = paths.error[path] + (sample - target) * (sample - target);
    const stepIndex = adaptStep(paths.stepIndex[path], this.quantiser.adaptation[code]);
    const shortfall = this.shortfall(stepIndex);
    const cost = error + UNREADY_WEIGHT * shortfall * shortfall;
    if (next.count === BEAM && cost >= next.cost[BEAM - 1]) return;
    const first = row * BEAM;
    let place = next.count < BEAM ? next.count++ : BEAM - 1;
    for (; place > 0 && next.cost[place - 1] > cost; place--) {
      next.cost[place] = next.cost[place - 1];
      next.error[place] = next.error[place - 1];
      next.last[place] = next.last[place - 1];
      next.beforeLast[place] = next.beforeLast[place - 1];
      next.stepIndex[place] = next.stepIndex[place - 1];
      history[first + place] = history[first + place - 1];
    }
    next.cost[place] = cost;
    next.error[place] = error;
    next.last[place] = sample;
    next.beforeLast[place] = paths.last[path];
    next.stepIndex[place] = stepIndex;
    history[first + place] = (path << 8) | code;
  }

  /** Writes out the best path's codes and drops the other paths. */
  settle(codes: Uint8Array): void {
    for (let row = codes.length - 1, path = 0; row >= 0; row--) {
      const entry = this.history[row * BEAM + path];
      codes[row] = entry & 0xff;
      path = entry >> 8;
    }
    this.paths.count = 1;
    this.paths.error[0] = 0;
  }
}
