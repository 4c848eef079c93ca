// A battery's life, from one session of calm play and the rest that follows it.
import { CLOCK_HZ, CYCLES_PER_MS } from "../../chip/parts.ts";
import type { BatteryEstimate } from "../api/types.ts";
import { isNamedBy, loadsOf, shareOn } from "./controls.ts";
import { inputsOf, type Play, type Step } from "./play.ts";
import { leaveAlone } from "./rest.ts";
import type { Rig } from "./rig.ts";
import type { Symptom } from "./symptom.ts";
import type { Toddler } from "./toddler.ts";

const HOUR = 3600 * CLOCK_HZ;
export const DAY = 24 * HOUR;
const GESTURES = 30;
const GESTURE_EVERY = 3 * CLOCK_HZ;
const MOST_TRIES = 200;
const ANSWER_TIME = 150 * CYCLES_PER_MS;
/** A prime number of milliseconds, so that it does not keep step with a blinking lamp. */
const LOOK_EVERY = 47 * CYCLES_PER_MS;

export interface Usage {
  /** In cycles. */
  readonly playPerDay: number;
  readonly batteryMah: number;
  /** Milliamps by part. */
  readonly loads: Readonly<Record<string, number>>;
  readonly sleepsWithin: number;
}

/** A toy ignores most infrared frames, so those are tried out on the rig first. */
export function calmPlay(toddler: Toddler, rig: Rig, receivers: readonly string[]): Play {
  const isFrame = ({ action }: Step) => "target" in action && receivers.includes(action.target);
  const gestures: Step[][] = [];
  for (let tries = 0; tries < MOST_TRIES && gestures.length < GESTURES; tries++) {
    const steps = toddler.calmGesture();
    if (!steps.some(isFrame) || isAnswered(steps, rig)) gestures.push(steps);
  }
  const inputs = Array.from({ length: GESTURES }, (_, at) =>
    inputsOf(gestures[at % gestures.length] ?? [], CLOCK_HZ + at * GESTURE_EVERY),
  );
  return { seed: 0, inputs: inputs.flat() };
}

/** Whether an output or a sound follows, just after power-on. */
function isAnswered(steps: readonly Step[], rig: Rig): boolean {
  const { listeners } = rig.machine.bus;
  let answers = 0;
  rig.start({ seed: 0, inputs: inputsOf(steps, ANSWER_TIME) });
  rig.runTo(ANSWER_TIME);
  listeners.push(({ kind }) => (answers += Number(kind === "output" || kind === "sound")));
  rig.runTo(2 * ANSWER_TIME);
  listeners.pop();
  return answers > 0;
}

/** Also gives what went wrong meanwhile. There is no estimate if that ended the play. */
export function estimateBattery(
  rig: Rig,
  play: Play,
  { playPerDay, batteryMah, loads, sleepsWithin }: Usage,
): { estimate?: BatteryEstimate; symptoms: Symptom[] } {
  const { machine } = rig;
  const given = Object.entries(loads);
  const milliampsOf = (part: string) => given.findLast(([name]) => isNamedBy(part, name))?.[1];
  const loadMicroamps = (): number =>
    loadsOf(machine).reduce((sum, view) => sum + shareOn(view) * (milliampsOf(view.name) ?? 0), 0) *
    1000;

  rig.start(play);
  let loadCharge = 0;
  while (rig.now < CLOCK_HZ + GESTURES * GESTURE_EVERY && !rig.hasFailed) {
    rig.runTo(rig.now + LOOK_EVERY);
    if (given.length > 0) loadCharge += loadMicroamps() * LOOK_EVERY;
  }
  const [playEnd, playCharge] = [rig.now, machine.supply.charge];
  const rest = leaveAlone(rig, sleepsWithin);
  const symptoms = [...rig.symptoms(), ...rest.symptoms];
  if (rest.state === "failed") return { symptoms };

  const playMicroamps = (playCharge + loadCharge) / playEnd;
  const restMicroamps = rest.microamps + loadMicroamps();
  // What the chip draws, beyond its resting current, between the last touch and its sleep.
  const windingDown = machine.supply.charge - playCharge - rest.microamps * (rig.now - playEnd);
  const dailyCharge =
    playMicroamps * playPerDay +
    restMicroamps * (DAY - playPerDay) +
    (playPerDay > 0 ? Math.max(0, windingDown) : 0);
  const estimate = {
    days: rounded((batteryMah * 1000 * HOUR) / dailyCharge),
    playMsPerDay: playPerDay / CYCLES_PER_MS,
    batteryMah,
    playMicroamps: rounded(playMicroamps),
    restMicroamps: rounded(restMicroamps),
    uncounted: loadsOf(machine).flatMap(({ name }) =>
      milliampsOf(name) === undefined ? [name] : [],
    ),
  };
  return { estimate, symptoms };
}

const rounded = (value: number): number => Number(value.toPrecision(3));
