// Leaves a toy alone, and judges how it comes to rest.
import { CLOCK_HZ, CYCLES_PER_MS, SUPPLY_MICROAMPS } from "../../chip/parts.ts";
import type { Location } from "../../runtime/debug/source-map.ts";
import { waitOf } from "../../runtime/debug/tasks.ts";
import type { Listener } from "../../runtime/events.ts";
import { formatTime } from "../../runtime/inputs/quantities.ts";
import type { Machine } from "../../runtime/machine.ts";
import { isHousekeeping } from "../../runtime/output/report.ts";
import { loadsOf, shareOn } from "./controls.ts";
import type { Rig } from "./rig.ts";
import { declarationOf, NEVER_SLEEPS, SPEAKER, type Symptom } from "./symptom.ts";

/** A toy that has not halted is judged on the last fifth of the wait, at this many moments. */
const JUDGED_SHARE = 1 / 5;
const LOOKS = 16;
/** A toy that dozes runs for less of the time than this. */
const MOST_AWAKE_SHARE = 0.1;
/** After this, a lamp's meter has forgotten its dimming, and shows the level that the pin kept. */
const METER_CYCLES = 40 * CYCLES_PER_MS;
/** Of the chip's own loads, only the speaker's driver draws as much. */
const SPEAKER_MICROAMPS = SUPPLY_MICROAMPS.pwmDriver[0] / 10;

export interface Rest {
  /** "dozing" is slow mode, with short wakings. "failed" is a fault or a watchdog reset. */
  readonly state: "halted" | "dozing" | "awake" | "failed";
  readonly symptoms: readonly Symptom[];
  /** What the chip draws from then on. */
  readonly microamps: number;
}

/** Waits until the toy halts for good, or for `patience` cycles. No key may be down. */
export function leaveAlone(rig: Rig, patience: number): Rest {
  const { machine } = rig;
  const { clock, supply } = machine;
  const start = rig.now;
  const judged = Math.ceil(patience * JUDGED_SHARE);
  let isHalted = waitOutSounds(rig, patience - judged);

  const before = { cycle: rig.now, awake: clock.cyclesIn("running"), charge: supply.charge };
  const looks: string[][] = [];
  for (let look = 1; look <= LOOKS && !isHalted && !rig.hasFailed; look++) {
    // Uneven steps, so that a blinking lamp is not always caught in the same phase.
    isHalted = rig.runTo(before.cycle + Math.ceil(judged * Math.sqrt(look / LOOKS)), true);
    looks.push(switchedOn(machine));
  }
  if (rig.hasFailed) return { state: "failed", symptoms: [], microamps: 0 };
  if (isHalted) {
    rig.runTo(rig.now + METER_CYCLES);
    const symptoms = switchedOn(machine).map((part) => leftOn(part, machine));
    return { state: "halted", symptoms, microamps: supply.microamps };
  }

  const cycles = rig.now - before.cycle;
  const microamps = (supply.charge - before.charge) / cycles;
  if (clock.cyclesIn("running") - before.awake > cycles * MOST_AWAKE_SHARE)
    return { state: "awake", symptoms: [neverSleeps(machine, rig.now - start)], microamps };
  const alwaysOn = looks[0].filter((part) => looks.every((look) => look.includes(part)));
  return { state: "dozing", symptoms: alwaysOn.map((part) => leftOn(part, machine)), microamps };
}

/**
 * Runs for `cycles`, and gives true if the chip halts. A long story is no fault, so the time
 * does not count in which a recording plays for the first time.
 */
function waitOutSounds(rig: Rig, cycles: number): boolean {
  const { bus, sound } = rig.machine;
  const starts = new Map<string, number>();
  const count: Listener = (event) => {
    if (event.kind === "sound" && event.event === "start")
      starts.set(event.name, (starts.get(event.name) ?? 0) + 1);
  };
  const isTelling = (): boolean =>
    bus.clock.mode === "running" &&
    sound.state.channels.some(({ stage, name }) => stage === "head" && !(starts.get(name)! > 1));
  bus.listeners.push(count);
  let isHalted = false;
  // A paused recording stays in its head for ever, so the extra time has a limit too.
  for (let [left, extra] = [cycles, cycles * 12]; left > 0 && !isHalted && !rig.hasFailed;) {
    const stride = Math.min(left, CLOCK_HZ);
    isHalted = rig.runTo(rig.now + stride, true);
    if (extra > 0 && isTelling()) extra -= stride;
    else left -= stride;
  }
  bus.listeners.splice(bus.listeners.indexOf(count), 1);
  return isHalted;
}

function switchedOn(machine: Machine): string[] {
  const parts = loadsOf(machine).filter((view) => shareOn(view) > 0);
  const isSpeakerOn = machine.supply.microamps > SPEAKER_MICROAMPS;
  return [...parts.map(({ name }) => name), ...(isSpeakerOn ? [SPEAKER] : [])];
}

function leftOn(part: string, machine: Machine): Symptom {
  const isPart = loadsOf(machine).some(({ name }) => name === part);
  return {
    key: `left-on ${part}`,
    code: "left-on",
    message: `${isPart ? `\`${part}\`` : "The speaker's driver"} stays on while the toy sleeps.`,
    cycle: machine.clock.now,
    isAtRest: true,
    part,
    ...declarationOf(part, machine.sourceMap.info),
  };
}

function neverSleeps(machine: Machine, waited: number): Symptom {
  const playing = machine.sound.state.channels
    .filter(({ stage, name }) => stage !== "stopped" && !isHousekeeping(name))
    .map(({ name }) => name);
  const sounds = playing.length > 0 ? `, and playing ${[...new Set(playing)].join(", ")}` : "";
  const time = formatTime(Math.round(waited / CLOCK_HZ) * CLOCK_HZ || waited);
  return {
    key: NEVER_SLEEPS,
    code: NEVER_SLEEPS,
    message: `Left alone for ${time}, the toy is still awake${sounds}.`,
    cycle: machine.clock.now,
    isAtRest: true,
    ...busyLine(machine),
  };
}

/** The user's line that is running, or else one at which a task waits: on time, if any does. */
function busyLine(machine: Machine): Location | undefined {
  const { sourceMap } = machine;
  const waits = sourceMap.info.tasks.flatMap((task) => waitOf(machine, task) ?? []);
  const isOnTime = ({ what }: { what: string }): number => Number(/\bdelay\(/.test(what));
  const lines = [
    ...machine.callAddresses().flatMap((address) => sourceMap.linesAt(address)),
    ...waits
      .toSorted((left, right) => isOnTime(right) - isOnTime(left))
      .flatMap((wait) => [wait, ...(wait.calledAt ?? [])]),
  ];
  const line = lines.find((candidate) => sourceMap.isUserLine(candidate));
  return line && sourceMap.locationOf(line);
}
