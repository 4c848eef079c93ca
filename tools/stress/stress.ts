// `ny6 stress`: explore each build, measure its current, then make each finding's scenario short.
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { Firmware } from "../../runtime/machine.ts";
import type { BuildKind, StressFinding, StressReport } from "../api/types.ts";
import type { LoadedProgram } from "../host/load.ts";
import { calmPlay, estimateBattery } from "./battery.ts";
import { controlsOf, isNamedBy, loadsOf } from "./controls.ts";
import { Dice } from "./dice.ts";
import { Explorer, type Witness } from "./explorer.ts";
import { endOf } from "./play.ts";
import { replay, scenarioOf, shortest, type Sighting } from "./reproduce.ts";
import { Rig } from "./rig.ts";
import { type Settings, settingsOf } from "./settings.ts";
import type { Symptom } from "./symptom.ts";
import { Toddler } from "./toddler.ts";

/** Of two builds the first gets more of the time, since it has the checks. */
const FIRST_BUILD_SHARE = 2 / 3;
/** The second spends up to this share of its own on the plays that got furthest in the first. */
const FOLLOWING_SHARE = 1 / 3;
const LEAST_VISIT = 50 * CYCLES_PER_MS;
/** How much of the progress that is shown is the search; the rest is making scenarios short. */
const SEARCH_PROGRESS = 0.9;

export interface StressedBuild {
  readonly kind: BuildKind;
  readonly firmware: Firmware;
}

/** What a program that has been loaded is, and then the build that is played as well, if any. */
export function buildKindsOf({ build }: LoadedProgram, isRelease: boolean = false): BuildKind[] {
  if (!build) return ["given"];
  return isRelease ? ["release"] : ["debug", "release"];
}

/** The last build is the one that would be made. Throws an InputError for a wrong setting. */
export function stressBuilds(
  builds: readonly StressedBuild[],
  given: Partial<Settings> = {},
): StressReport {
  const rigs = builds.map(({ firmware }) => new Rig(firmware));
  const loadNames = loadsOf(rigs[0].machine).map(({ name }) => name);
  const settings = settingsOf(given, loadNames);
  const controls = controlsOf(builds[0].firmware, settings.pins);
  const dice = new Dice(settings.seed);
  const toddler = new Toddler(controls, dice);

  const sightings = new Map<string, Sighting & { rig: Rig }>();
  const isAllowed = ({ code, part = code }: Symptom): boolean =>
    settings.allow.some((name) => isNamedBy(part, name)) ||
    // Pressing a pin that the program drives is the player's mistake.
    (code === "output-shorted" && controls.hasBarePins);
  const witnessOn = (rig: Rig): Witness => ({
    isNews: (symptom) => !sightings.has(symptom.key) && !isAllowed(symptom),
    note: (symptom, play) => sightings.set(symptom.key, { symptom, play, rig }),
  });
  const showProgress = (done: number): void => {
    const findings = [...sightings.values()].filter(({ symptom }) => !symptom.isWarning).length;
    settings.onProgress?.({ done, findings });
  };

  const explorers = rigs.map(
    (rig) => new Explorer(rig, toddler, dice, witnessOn(rig), settings.sleepsWithin),
  );
  const total = (count: (explorer: Explorer) => number): number =>
    explorers.reduce((sum, explorer) => sum + count(explorer), 0);
  search(explorers, settings.for, () =>
    showProgress(SEARCH_PROGRESS * Math.min(1, total(({ rig }) => rig.cycles) / settings.for)),
  );
  const played = {
    seed: settings.seed,
    builds: builds.map(({ kind }) => kind),
    ms: Math.round(total(({ rig }) => rig.cycles) / CYCLES_PER_MS),
    awakeMs: Math.round(total(({ rig }) => rig.awakeCycles) / CYCLES_PER_MS),
    inputs: total(({ inputCount }) => inputCount),
  };
  // A release build merges lines, so only the first build can say which were reached.
  const unheard = explorers.map(({ coverage }) => coverage.unheardSounds());
  const unreached = {
    lines: explorers[0].coverage.unreachedLines(),
    sounds: unheard[0].filter((name) => unheard.every((names) => names.includes(name))),
  };

  // Its own dice keep the estimate the same for every seed and length of play.
  const made = rigs[rigs.length - 1];
  const calm = calmPlay(new Toddler(controls, new Dice(0)), made, controls.receivers);
  const { estimate: battery, symptoms } = estimateBattery(made, calm, settings);
  const witness = witnessOn(made);
  for (const symptom of symptoms) if (witness.isNews(symptom)) witness.note(symptom, calm);

  const [findings, warnings]: StressFinding[][] = [[], []];
  [...sightings.values()].forEach(({ rig, ...first }, at) => {
    const sighting = shortest(rig, first, settings.sleepsWithin);
    const { code, message, file, line, isWarning } = sighting.symptom;
    const repeatsOn = (other: Rig): boolean =>
      other === rig || replay(other, sighting.play, sighting, settings.sleepsWithin) !== undefined;
    (isWarning ? warnings : findings).push({
      code,
      message,
      ...(line !== undefined && { file, line }),
      scenario: scenarioOf(sighting),
      builds: played.builds.filter((_, index) => repeatsOn(rigs[index])),
    });
    showProgress(SEARCH_PROGRESS + ((1 - SEARCH_PROGRESS) * at) / sightings.size);
  });
  showProgress(1);
  return { ok: findings.length === 0, findings, warnings, unreached, battery, played };
}

function search([first, second]: readonly Explorer[], cycles: number, onVisit: () => void): void {
  const explore = (explorer: Explorer, limit: number): void => {
    // A toy that faults as it starts uses up no time, so each visit counts for some at least.
    for (let visits = 0; explorer.rig.cycles < limit && visits < limit / LEAST_VISIT; visits++) {
      explorer.visit(limit);
      onVisit();
    }
  };
  // The wait for an untouched toy to sleep may be longer than all the play, so it comes on top.
  const limitFor = (explorer: Explorer, share: number): number => {
    explorer.leaveUntouched();
    return Math.max(cycles * share, explorer.rig.cycles + (cycles * share) / 2);
  };
  explore(first, limitFor(first, second ? FIRST_BUILD_SHARE : 1));
  if (!second) return;
  const limit = limitFor(second, 1 - FIRST_BUILD_SHARE);
  const followsUntil = second.rig.cycles + (limit - second.rig.cycles) * FOLLOWING_SHARE;
  for (const play of first.discoveries)
    if (second.rig.cycles + endOf(play.inputs) <= followsUntil) second.follow(play);
  explore(second, limit);
}
