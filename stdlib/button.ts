// A push button. It is sampled by the interrupt routine, so that no computation can hide a press.
import { Countdown, everyMillisecond } from "./clock";
import { EventSource, hasKeys, LatchedEvent, onActivity } from "./event";
import { declarePart, requireSetup } from "./intrinsics";
import { constantIn, LONGEST_MS } from "./options";
import type { ChipPin } from "./port";
import { eachRound, stayAwake } from "./scheduler";

export const DEBOUNCE_MS = 16;
const DOUBLE_PRESS_MS = 400;
const REPEAT_AFTER_MS = 500;
const REPEAT_EVERY_MS = 100;

class PushButton {
  private readonly press = new LatchedEvent();
  private readonly release = new LatchedEvent();
  /** For how long the pin has disagreed with `isDown`. */
  private disagreedMs = 0;

  constructor(
    private readonly pin: ChipPin,
    private readonly debounceMs: number,
  ) {
    declarePart(this, "button", [pin.name]);
    pin.claimInput(this, "a button");
    hasKeys.include(1);
    pin.port.debounced.include(pin.mask);
    everyMillisecond(() => this.sample());
    eachRound.add(() => this.deliver());
  }

  isDown(): boolean {
    return (this.pin.port.held & this.pin.mask) !== 0;
  }

  onPress(handler: Handler, options?: HandlerOptions): void {
    this.press.attach(handler, [this, ".onPress"], options?.whenBusy ?? "restart");
  }

  onRelease(handler: Handler, options?: HandlerOptions): void {
    this.release.attach(handler, [this, ".onRelease"], options?.whenBusy ?? "restart");
  }

  onHold(ms: number, handler: Handler, options?: HandlerOptions): void {
    requireSetup("Attaching a handler");
    const hold = this.whileDown(constantIn(ms, 1, LONGEST_MS, "The time to hold"), 0);
    hold.attach(handler, [this, ".onHold"], options?.whenBusy ?? "restart");
  }

  onRepeat(handler: Handler, options?: RepeatOptions): void {
    requireSetup("Attaching a handler");
    const repeat = this.whileDown(
      constantIn(options?.afterMs ?? REPEAT_AFTER_MS, 1, LONGEST_MS, "`afterMs`"),
      constantIn(options?.everyMs ?? REPEAT_EVERY_MS, 1, LONGEST_MS, "`everyMs`"),
    );
    repeat.attach(handler, [this, ".onRepeat"], options?.whenBusy ?? "restart");
    this.press.listen(() => {
      repeat.isRaised = true;
    });
  }

  onDoublePress(handler: Handler, options?: DoublePressOptions): void {
    requireSetup("Attaching a handler");
    const withinMs = constantIn(options?.withinMs ?? DOUBLE_PRESS_MS, 1, LONGEST_MS, "`withinMs`");
    const doublePress = new EventSource();
    const chance = new Countdown();
    doublePress.attach(handler, [this, ".onDoublePress"], options?.whenBusy ?? "restart");
    this.press.listen(() => {
      if (chance.isRunning()) {
        chance.stop();
        doublePress.fire();
      } else chance.start(withinMs);
    });
    eachRound.add(() => {
      if (chance.isRunning()) stayAwake();
    });
  }

  async pressed(): Promise<void> {
    await this.press.next();
  }

  async released(): Promise<void> {
    await this.release.next();
  }

  /** Comes once the button has been down for `afterMs`, then every `everyMs` unless that is 0. */
  private whileDown(afterMs: number, everyMs: number): LatchedEvent {
    const event = new LatchedEvent();
    // One more, since counting starts in the millisecond of the press.
    let left = afterMs + 1;
    everyMillisecond(() => {
      if (!this.isDown()) left = afterMs + 1;
      else if (left > 1) left--;
      else if (left === 1) {
        left = everyMs;
        event.isRaised = true;
      }
    });
    eachRound.add(() => {
      if (this.isDown() && left !== 0) stayAwake();
      event.deliver();
    });
    return event;
  }

  private pinAgrees(): boolean {
    return ((this.pin.port.read() ^ this.pin.port.held) & this.pin.mask) !== 0;
  }

  private get watchesRelease(): boolean {
    return this.release.hasHandlers || onActivity.count > 0;
  }

  private sample(): void {
    if (this.pinAgrees()) this.disagreedMs = 0;
    else if (this.disagreedMs < this.debounceMs - 1) this.disagreedMs++;
    else {
      this.disagreedMs = 0;
      this.pin.port.held ^= this.pin.mask;
      if (this.isDown()) this.press.isRaised = true;
      else if (this.watchesRelease) this.release.isRaised = true;
    }
  }

  private deliver(): void {
    if (this.disagreedMs !== 0 || !this.pinAgrees()) stayAwake();

    // If both are waiting, the button's present state tells which came first.
    if (this.release.isRaised && (!this.press.isRaised || this.isDown())) {
      this.release.isRaised = false;
      onActivity.run(false);
      this.release.fire();
    } else if (this.press.isRaised) {
      this.press.isRaised = false;
      onActivity.run(true);
      this.press.fire();
    }
  }
}

export function button(pin: ChipPin, options?: ButtonOptions): Button {
  requireSetup("Making a button");
  const debounceMs = constantIn(options?.debounceMs ?? DEBOUNCE_MS, 0, LONGEST_MS, "`debounceMs`");
  pin.setPull(options?.pull);
  return new PushButton(pin, debounceMs);
}
