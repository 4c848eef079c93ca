// A peak meter on the mixer's top four bits, which is all of it that the chip can read.
import { chip } from "../intrinsics";
import { eachRound, stayAwake } from "../scheduler";
import { everyMillisecond } from "../clock";
import { ACTIVE_CHANNELS } from "./mixer";

const MID_SCALE = 8;
/** One channel alone moves the reading by 8 / ACTIVE_CHANNELS at most; that much is full scale. */
const PEAK_PER_STEP = 42 * ACTIVE_CHANNELS;
/** Lost each millisecond: from full to dark in 85 ms, between one syllable and the next. */
const FALL = 3;

let peak: u8 = 0;
let hasTimePassed = false;

function noteMillisecond(): void {
  hasTimePassed = true;
}

function measure(): void {
  if (hasTimePassed) {
    hasTimePassed = false;
    peak = peak > FALL ? peak - FALL : 0;
  }
  if (!chip.test("SANP")) {
    // Several looks, so that a steady tone cannot hide between the rounds.
    for (let look: u4 = 0; look < 8; look++) {
      const reading: u4 = chip.readBack("RBDA");
      const steps: u4 = reading >= MID_SCALE ? reading - MID_SCALE : MID_SCALE - 1 - reading;
      if (steps !== 0) peak = Math.max(peak, Math.min(255, steps * PEAK_PER_STEP));
    }
  }
  if (peak !== 0) stayAwake();
}

export function loudness(): u4 {
  everyMillisecond(noteMillisecond);
  eachRound.add(measure);
  return peak >> 4;
}
