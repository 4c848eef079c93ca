// The low-voltage detector, and the two nibbles that outlive a low-voltage reset.
import { atReset } from "./boot";
import { EventSource } from "./event";
import { chip, constant, fail, header, requireSetup, setOption, uninitialised } from "./intrinsics";
import { isSet, ONOFF, switchOff, switchOn } from "./registers";
import { eachRound } from "./scheduler";

const LVD = header("LVD");
const DETECTOR = header("ONOFF_LVD");

function isBelow(threshold: u4): boolean {
  chip.write(LVD, threshold);
  switchOn(ONOFF, DETECTOR);
  const low = isSet(LVD, header("LVD_LOW"));
  switchOff(ONOFF, DETECTOR);
  return low;
}

export function batteryLevel(): u4 {
  if (isBelow(header("LVD_2V4"))) return 0;
  if (isBelow(header("LVD_2V8"))) return 1;
  if (isBelow(header("LVD_3V6"))) return 2;
  return isBelow(header("LVD_4V1")) ? 3 : 4;
}

function thresholdFor(millivolts: number): u4 {
  if (millivolts === 2800) return header("LVD_2V8");
  if (millivolts === 3600) return header("LVD_3V6");
  if (millivolts === 4100) return header("LVD_4V1");
  if (millivolts !== 2400) {
    const message = `The chip cannot detect ${millivolts} millivolts.`;
    fail("bad-option", message, "Choose 2400, 2800, 3600 or 4100.");
  }
  return header("LVD_2V4");
}

export function onLowBattery(handler: Handler, options?: LowBatteryOptions): void {
  requireSetup("Attaching a handler");
  const threshold = thresholdFor(constant(options?.belowMillivolts ?? 2400, "`belowMillivolts`"));
  const event = new EventSource();
  let wasLow = false;
  event.attach(handler, ["onLowBattery"], options?.whenBusy ?? "ignore");
  eachRound.add(() => {
    if (isBelow(threshold) === wasLow) return;
    wasLow = !wasLow;
    if (wasLow) event.fire();
  });
}

const KEPT_PAGE = 5 * 64;
/** Not 0 or 15, so that RAM which powers up all clear or all set fails the check. */
const CHECK_PATTERN = 0b1010;

let kept: u4 = uninitialised(KEPT_PAGE + 0x3e);
let keptCheck: u4 = uninitialised(KEPT_PAGE + 0x3f);
let didSurvive = false;

function keep(value: u4): void {
  kept = value;
  keptCheck = value ^ CHECK_PATTERN;
}

function checkKept(): void {
  didSurvive = (kept ^ keptCheck) === CHECK_PATTERN;
  if (!didSurvive) keep(0);
}

function useKeptRam(): void {
  setOption("keepRam", true);
  atReset.add(checkKept);
}

export const keptValue: KeptValue = {
  read(): u4 {
    useKeptRam();
    return kept;
  },
  write(value: u4): void {
    useKeptRam();
    keep(value);
  },
  survived(): boolean {
    useKeptRam();
    return didSurvive;
  },
};
