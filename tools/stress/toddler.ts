// The things that a small child, a worn contact and a tired battery do to a toy.
import { hex } from "../../chip/hex.ts";
import { CYCLES_PER_MS, SUPPLY_VOLTS } from "../../chip/parts.ts";
import { BETWEEN } from "../../runtime/board/slide-switch.ts";
import type { Action } from "../../runtime/inputs/input.ts";
import type { Controls } from "./controls.ts";
import type { Dice } from "./dice.ts";
import { lengthOf, type Step } from "./play.ts";

/** A contact bounces in steps of 0.1 ms. */
const BOUNCE_CYCLES = CYCLES_PER_MS / 10;

interface Gesture {
  readonly weight: number;
  readonly steps: () => Step[];
}

const press = (target: string, cycles: number): Action => ({ action: "press", target, cycles });
const set = (target: string, value: string): Action => ({ action: "set", target, value });
const supply = (volts: number): Action => ({ action: "vdd", volts });
const atOnce = (action: Action): Step => ({ after: 0, action });
const repeated = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);

/** Each action starts `gap` after the one before has ended. */
const inTurn = (actions: readonly Action[], gap: () => number): Step[] =>
  actions.map((action, at) => ({ after: at && lengthOf(actions[at - 1]) + gap(), action }));

export class Toddler {
  private readonly gestures: Gesture[];

  constructor(
    private readonly controls: Controls,
    private readonly dice: Dice,
  ) {
    const { keys, sliders, voltages, receivers } = controls;
    const gesture = (needs: readonly unknown[], weight: number, steps: () => Step[]): Gesture[] =>
      needs.length > 0 ? [{ weight, steps }] : [];
    this.gestures = [
      ...gesture(keys, 50, () => [atOnce(this.tap())]),
      ...gesture(keys, 8, () => [atOnce(press(dice.pick(keys), dice.time(400, 12_000)))]),
      ...gesture(keys, 6, () => this.mash()),
      ...gesture(keys, 6, () => this.drum()),
      ...gesture(keys.slice(1), 7, () => this.chord()),
      ...gesture(keys, 4, () => this.bounce()),
      ...gesture(sliders, 10, () => [atOnce(this.slide())]),
      ...gesture(sliders, 4, () => this.catchHalfway()),
      ...gesture(voltages, 20, () => [atOnce(this.voltage())]),
      ...gesture(receivers, 50, () => [atOnce(this.frame())]),
      ...gesture(receivers, 4, () => this.glare()),
      { weight: 5, steps: () => this.sag() },
      { weight: 1, steps: () => [atOnce({ action: "reset" })] },
    ];
  }

  anyGesture(): Step[] {
    return this.dice.weighted(this.gestures, ({ weight }) => weight).steps();
  }

  /** Mostly a moment, to catch the toy in the middle of something; at times a long pause. */
  pause(): number {
    const { dice } = this;
    if (dice.chance(0.02)) return dice.time(4000, 70_000);
    return dice.chance(0.2) ? dice.time(1, 60) : dice.time(40, 4000);
  }

  /** How the switches stand, and what is held down, as the batteries go in. */
  atPowerOn(): Step[] {
    const { dice, controls } = this;
    const slides = controls.sliders
      .filter(() => dice.chance(0.5))
      .map(({ target, positions, contacts }) =>
        set(target, dice.pick(contacts.length > 0 ? [...positions, BETWEEN] : positions)),
      );
    const heldCount = controls.keys.length > 0 && dice.chance(0.4) ? dice.between(1, 3) : 0;
    const held = repeated(heldCount, () => press(dice.pick(controls.keys), dice.time(200, 6000)));
    const tired = dice.chance(0.2) ? [supply(this.tiredVolts())] : [];
    return [...slides, ...held, ...tired].map(atOnce);
  }

  /** One plain use of a control, as in calm play. None if the toy has no controls. */
  calmGesture(): Step[] {
    const { keys, sliders, voltages, receivers } = this.controls;
    const uses = [
      ...keys.map(() => () => this.tap()),
      ...sliders.map(() => () => this.slide()),
      ...voltages.map(() => () => this.voltage()),
      ...receivers.map(() => () => this.frame()),
    ];
    return uses.length > 0 ? [atOnce(this.dice.pick(uses)())] : [];
  }

  /** As `calmGesture`, but at times a switch stops between two contacts. */
  shortGesture(): Step[] {
    const sliders = this.controls.sliders.filter(({ contacts }) => contacts.length > 0);
    if (sliders.length === 0 || !this.dice.chance(0.08)) return this.calmGesture();
    return [atOnce(set(this.dice.pick(sliders).target, BETWEEN))];
  }

  private tap(key: string = this.dice.pick(this.controls.keys)): Action {
    return press(key, this.dice.time(40, 250));
  }

  /** Any keys, fast and overlapping. */
  private mash(): Step[] {
    const { dice } = this;
    return repeated(dice.spread(3, 30), () => ({ after: dice.time(5, 200), action: this.tap() }));
  }

  /** One key again and again: a double press, or enough of them to overflow a count. */
  private drum(): Step[] {
    const { dice } = this;
    const action = press(dice.pick(this.controls.keys), dice.time(40, 100));
    const gap = dice.time(40, 150);
    const count = dice.chance(0.1) ? dice.between(20, 300) : dice.spread(2, 20);
    return inTurn(
      repeated(count, () => action),
      () => gap,
    );
  }

  private chord(): Step[] {
    const { dice } = this;
    const length = dice.time(60, 5000);
    return repeated(dice.spread(2, 5), () => ({
      after: dice.chance(0.5) ? 0 : dice.time(1, 40),
      action: press(dice.pick(this.controls.keys), length),
    }));
  }

  /** A contact that chatters as it closes and as it opens, or that never closes properly. */
  private bounce(): Step[] {
    const { dice } = this;
    const key = dice.pick(this.controls.keys);
    const instant = () => dice.spread(1, 150) * BOUNCE_CYCLES;
    const chatter = () => repeated(dice.between(1, 5), () => press(key, instant()));
    const firm = dice.chance(0.7) ? [this.tap(key)] : [];
    return inTurn([...chatter(), ...firm, ...chatter()], instant);
  }

  private slide(): Action {
    const { target, positions } = this.dice.pick(this.controls.sliders);
    return set(target, this.dice.pick(positions));
  }

  /** The slider touches no contact, or two at once, or wavers. It may be left between. */
  private catchHalfway(): Step[] {
    const { dice } = this;
    const { target, positions, contacts } = dice.pick(this.controls.sliders);
    const position = () => set(target, dice.pick(positions));
    if (contacts.length === 0 || dice.chance(0.2))
      return inTurn(repeated(dice.between(2, 8), position), () => dice.time(1, 60));
    const length = dice.time(5, 3000);
    const caught = dice.chance(0.6) ? set(target, BETWEEN) : press(dice.pick(contacts), length);
    return [atOnce(caught), ...(dice.chance(0.5) ? [{ after: length, action: position() }] : [])];
  }

  private voltage(): Action {
    const tenths = this.dice.between(0, SUPPLY_VOLTS.usual * 10);
    return set(this.dice.pick(this.controls.voltages), String(tenths / 10));
  }

  private frame(): Action {
    const { dice } = this;
    const { receivers, numbers } = this.controls;
    const address = dice.chance(0.9) ? dice.pick(numbers) : dice.between(0, 255);
    const command = dice.chance(0.4) ? dice.pick(numbers) & 255 : dice.spread(1, 256) - 1;
    const value = `${hex(address, 2)}:${hex(command, 2)}`;
    return { action: "set", target: dice.pick(receivers), value, cycles: dice.time(70, 1500) };
  }

  /** Stray light on a receiver, which may cut a frame short. */
  private glare(): Step[] {
    const { dice } = this;
    const target = dice.pick(this.controls.receivers);
    const flashes = repeated(dice.between(1, 6), () => [set(target, "on"), set(target, "off")]);
    const noise = inTurn(flashes.flat(), () => dice.spread(1, 200) * BOUNCE_CYCLES);
    if (dice.chance(0.5)) return noise;
    return [atOnce(this.frame()), ...noise.with(0, { ...noise[0], after: dice.time(1, 70) })];
  }

  /** The supply dips, at times so far that the chip resets. It may stay low, but not that low. */
  private sag(): Step[] {
    const { dice } = this;
    const low = dice.chance(0.3) ? dice.between(0, 18) / 10 : this.tiredVolts();
    const then = dice.chance(0.5) ? SUPPLY_VOLTS.usual : this.tiredVolts();
    return inTurn([supply(low), supply(then)], () => dice.time(1, 3000));
  }

  private tiredVolts(): number {
    return this.dice.between(SUPPLY_VOLTS.least * 10, SUPPLY_VOLTS.usual * 10 - 1) / 10;
  }
}
