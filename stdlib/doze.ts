// Long waits in slow mode, where the base timer runs 14.3 times slower and no instruction runs.
//
// The chip wakes on the 16.384 ms interrupt as long as it can. It uses the 1.024 ms one until it
// knows where that period starts, and again near the end of a wait.
import { Countdown } from "./clock";
import { EventSource, onActivity } from "./event";
import { chip, currentCoroutine, header, hooks, memo, requireSetup } from "./intrinsics";
import { periodOf } from "./options";
import { INT0, INTF0, isSet } from "./registers";
import { eachRound, slowSleep, staySlow, waitUntil } from "./scheduler";
import { countdownOf } from "./wait";

const SHORT = header("INT0_1024US");
const LONG = header("INT0_16384US");
// Each is a little under 14.3 periods, since the base timer is at full speed between two sleeps.
const SHORT_MS = 14;
const LONG_MS = 234;

const afterSlowStep = hooks<[ms: u8]>();
let someWaitIsOver = false;
let someWaitIsShort = false;

/** With interrupts blocked: the routine must not take these ticks for ordinary ones. */
function stepSlowly(): void {
  const enabled = chip.read(INT0);
  let sources: u4 = SHORT | LONG;
  do {
    chip.write(INT0, sources);
    chip.write(INTF0, 0);
    chip.run("SLOW");
    const flags = chip.read(INTF0);
    someWaitIsShort = false;
    someWaitIsOver = flags === 0;
    afterSlowStep.run(msSlept(sources, flags));
    sources = (flags & LONG) !== 0 && !someWaitIsShort ? LONG : SHORT | LONG;
  } while (!someWaitIsOver);
  chip.write(INT0, enabled);
  chip.write(INTF0, 0);
}

function msSlept(sources: u4, flags: u4): u8 {
  if (sources !== LONG) return flags === 0 ? 0 : SHORT_MS;
  if (flags !== 0) return LONG_MS;
  // A pin ended the sleep. The square wave tells in which half of the period: take its middle.
  return isSet(header("BTF"), LONG) ? (LONG_MS * 3) >> 2 : LONG_MS >> 2;
}

function sleepSlowly(): void {
  atomic(stepSlowly);
}

/** Lets a countdown go on in slow mode. */
class SlowCountdown {
  /** The interrupt routine may end the countdown between the last round and the sleep. */
  private isAwaited = false;

  constructor(private readonly countdown: Countdown) {
    slowSleep.add(sleepSlowly);
    afterSlowStep.add((ms) => {
      if (!this.isAwaited) return;
      countdown.left = Math.max(countdown.left - ms, 0);
      if (countdown.left < SHORT_MS / 2) {
        countdown.stop();
        this.isAwaited = false;
        someWaitIsOver = true;
      } else if (countdown.left < LONG_MS) someWaitIsShort = true;
    });
  }

  /** Call it in every round: while it is false, it keeps the chip from halting. */
  hasRunOut(): boolean {
    this.isAwaited = this.countdown.isRunning();
    if (this.isAwaited) staySlow();
    return !this.isAwaited;
  }
}

export async function doze(ms: number): Promise<void> {
  const countdown = countdownOf(currentCoroutine());
  const slow = memo(countdown, () => new SlowCountdown(countdown));
  countdown.start(ms);
  await waitUntil(() => slow.hasRunOut());
}

class InactivityTimer {
  readonly timeout = new EventSource();
  private readonly countdown = new Countdown();
  private isEnabled = false;
  private isCounting = false;

  constructor(private ms: number) {
    const slow = new SlowCountdown(this.countdown);
    onActivity.add(() => {
      if (this.isEnabled) this.start();
    });
    eachRound.add(() => {
      if (!this.isCounting || !slow.hasRunOut()) return;
      this.isCounting = false;
      this.timeout.fire();
    });
  }

  start(ms?: number): void {
    if (ms !== undefined) this.ms = periodOf(ms, "The time of inactivity");
    this.isEnabled = true;
    this.isCounting = true;
    this.countdown.start(this.ms);
  }

  stop(): void {
    this.isEnabled = false;
    this.isCounting = false;
  }
}

export function onInactive(ms: number, handler: Handler, options?: HandlerOptions): Timer {
  requireSetup("Attaching a handler");
  const timer = new InactivityTimer(periodOf(ms, "The time of inactivity"));
  timer.timeout.attach(handler, [`onInactive(${ms})`], options?.whenBusy ?? "ignore");
  timer.start();
  return timer;
}
