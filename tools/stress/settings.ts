import { CLOCK_HZ } from "../../chip/parts.ts";
import { InputError, quote } from "../../runtime/inputs/input.ts";
import type { StressProgress } from "../api/types.ts";
import { DAY, type Usage } from "./battery.ts";
import { isNamedBy } from "./controls.ts";
import { NEVER_SLEEPS, SPEAKER } from "./symptom.ts";

const MINUTE = 60 * CLOCK_HZ;

/** The Node API's StressOptions, with times in cycles. */
export interface Settings extends Usage {
  readonly for: number;
  readonly seed: number;
  readonly allow: readonly string[];
  readonly pins: readonly string[];
  readonly onProgress?: (progress: StressProgress) => void;
}

/** Fills in the defaults. Throws an InputError for a value that cannot be used. */
export function settingsOf(given: Partial<Settings>, loadNames: readonly string[]): Settings {
  const settings = {
    for: given.for ?? 60 * MINUTE,
    seed: given.seed ?? 0,
    allow: given.allow ?? [],
    pins: given.pins ?? [],
    sleepsWithin: given.sleepsWithin ?? 5 * MINUTE,
    playPerDay: given.playPerDay ?? 30 * MINUTE,
    batteryMah: given.batteryMah ?? 1000,
    loads: given.loads ?? {},
    onProgress: given.onProgress,
  };
  if (settings.for < CLOCK_HZ)
    throw new InputError("Under a second is no time to play in.", "Try 10min.");
  if (settings.sleepsWithin < CLOCK_HZ)
    throw new InputError("A toy needs at least a second to fall asleep in.", "Try 1min.");
  if (settings.playPerDay > DAY)
    throw new InputError("A day has no more than 24 hours of play.", "Try 30min.");
  if (!(settings.batteryMah > 0 && Number.isFinite(settings.batteryMah)))
    throw new InputError(
      "A battery's capacity must be above 0.",
      "Two AAA cells hold about 1000 mAh.",
    );
  for (const name of settings.allow)
    checkName(name, [...loadNames, SPEAKER, NEVER_SLEEPS], "allow");
  for (const [name, milliamps] of Object.entries(settings.loads)) {
    checkName(name, loadNames, "give a current for");
    if (!(milliamps >= 0 && Number.isFinite(milliamps)))
      throw new InputError(
        `${milliamps} is not a current.`,
        `Give the milliamps that ${name} draws.`,
      );
  }
  return settings;
}

function checkName(written: string, known: readonly string[], verb: string): void {
  if (known.some((part) => isNamedBy(part, written))) return;
  throw new InputError(
    `There is no lamp or motor called ${quote(written)} to ${verb}.`,
    known.length > 0 ? `You can ${verb} ${known.join(", ")}.` : "This toy declares none.",
    { written, known },
  );
}
