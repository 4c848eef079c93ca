// From a symptom that the search saw to a short scenario that repeats it from power-on.
import { CLOCK_HZ, CYCLES_PER_MS } from "../../chip/parts.ts";
import { formatScenario } from "../../runtime/inputs/scenario.ts";
import { endOf, type Play } from "./play.ts";
import { leaveAlone } from "./rest.ts";
import type { Rig } from "./rig.ts";
import { shrink } from "./shrink.ts";
import type { Symptom } from "./symptom.ts";

/** The effort for one finding is counted in the chip's time, so that it is the same on any computer. */
const MOST_AWAKE_CYCLES = 15 * 60 * CLOCK_HZ;
const MOST_TRIALS = 3000;
/** How much later than at first a fault may come, and still count. */
const SLACK = 2 * CLOCK_HZ;
const QUICK_PATIENCE = 10 * CLOCK_HZ;
const SCENARIO_ENDS_ON = 100 * CYCLES_PER_MS;

export interface Sighting {
  readonly symptom: Symptom;
  readonly play: Play;
}

/** The symptom as `play` shows it on this rig, if it does. */
export function replay(
  rig: Rig,
  play: Play,
  { symptom: wanted, play: original }: Sighting,
  patience: number,
): Symptom | undefined {
  rig.start(play);
  rig.runTo(endOf(play.inputs) + 1);
  if (!wanted.isAtRest)
    rig.runTo(rig.now + Math.max(0, wanted.cycle - endOf(original.inputs)) + SLACK, true);
  const symptoms = wanted.isAtRest ? leaveAlone(rig, patience).symptoms : rig.symptoms();
  return symptoms.find(({ key }) => key === wanted.key);
}

export function shortest(rig: Rig, first: Sighting, patience: number): Sighting {
  const shrunk = (trialPatience: number): Sighting | undefined => {
    const limit = rig.awakeCycles + MOST_AWAKE_CYCLES;
    let trials = 0;
    const play = shrink(first.play, {
      stillFails: (trial) => (trials++, replay(rig, trial, first, trialPatience) !== undefined),
      isTired: () => trials >= MOST_TRIALS || rig.awakeCycles >= limit,
    });
    const symptom = replay(rig, play, first, patience);
    return symptom && { symptom, play };
  };
  // A short wait makes trials cheap, but may take a long song for a toy that never sleeps.
  return shrunk(Math.min(patience, QUICK_PATIENCE)) ?? shrunk(patience) ?? first;
}

export function scenarioOf({ symptom, play }: Sighting): string {
  const end = (Math.floor(symptom.cycle / SCENARIO_ENDS_ON) + 1) * SCENARIO_ENDS_ON;
  const inputs = play.inputs.filter(({ cycle }) => cycle <= symptom.cycle);
  return formatScenario({ seed: play.seed, inputs, end });
}
