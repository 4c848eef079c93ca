import type { PartView } from "../../runtime/board/part.ts";
import { USUAL_PRESS_CYCLES } from "../../runtime/inputs/parse-input.ts";
import type { Session } from "../../runtime/session.ts";

export const DIGITS = [..."1234567890"];

/** Something on the toy that a hand can work. */
export interface Control {
  readonly target: string;
  /** The key that works it. */
  readonly digit: string | undefined;
}

/** The program's parts. If none takes input, the free input pins stand in as buttons. */
export function toyParts({ view }: Session): PartView[] {
  const parts = view.parts();
  if (parts.some(({ keys, settings }) => keys.length + settings.length > 0)) return parts;
  const inputs = view.pins().filter(({ isOutput, part }) => !isOutput && part === undefined);
  const buttons = inputs.slice(0, DIGITS.length).map(({ name }): PartView => {
    const keys = [{ target: name, label: name, isDown: view.isDown(name) }];
    return { kind: "button", name, pins: [], text: "", levels: [], keys, columns: 1, settings: [] };
  });
  return [...parts, ...buttons];
}

/** Digits go to buttons and keys in the order declared, and then to switches and other settings. */
export function controlsOf(parts: readonly PartView[]): Control[] {
  const keys = parts.flatMap((part) => part.keys);
  const settings = parts.flatMap((part) => part.settings);
  const digits = new Map<string, string | undefined>();
  // On a telephone's keypad, 5 must press 5.
  const numbered = parts.find(({ kind, keys: own }) => kind === "keypad" && own[0]?.label === "1");
  for (const { target, label } of numbered?.keys ?? [])
    if (DIGITS.includes(label)) digits.set(target, label);
  const free = DIGITS.filter((digit) => ![...digits.values()].includes(digit));
  for (const { target } of [...keys, ...settings])
    if (!digits.has(target)) digits.set(target, free.shift());
  return parts
    .flatMap((part) => [...part.keys, ...part.settings])
    .map(({ target }) => ({ target, digit: digits.get(target) }));
}

/** What is holding the toy's buttons down. */
export class Fingers {
  private readonly latched = new Set<string>();
  private underMouse: { target: string; since: number } | undefined;

  constructor(private readonly session: Session) {}

  get latchedTargets(): string[] {
    return [...this.latched].filter((target) => this.isLatched(target));
  }

  isLatched(target: string): boolean {
    return this.latched.has(target) && this.session.view.isDown(target);
  }

  /** A short press, since a terminal reports no release. It frees a latched button. */
  tap(target: string): void {
    if (this.isLatched(target)) return this.toggleLatch(target);
    this.session.input({ action: "press", target, cycles: USUAL_PRESS_CYCLES });
  }

  toggleLatch(target: string): void {
    const wasLatched = this.isLatched(target);
    this.session.input({ action: wasLatched ? "release" : "press", target });
    if (wasLatched) this.latched.delete(target);
    else this.latched.add(target);
  }

  /** Holds a button until `letGo`. */
  hold(target: string): void {
    this.letGo();
    if (this.isLatched(target)) return this.toggleLatch(target);
    this.underMouse = { target, since: this.session.cycle };
    this.session.input({ action: "press", target });
  }

  /** However brief the click, the press outlasts debouncing. */
  letGo(): void {
    if (!this.underMouse) return;
    const { target, since } = this.underMouse;
    this.underMouse = undefined;
    this.session.input({ action: "release", target }, since + USUAL_PRESS_CYCLES);
  }
}
