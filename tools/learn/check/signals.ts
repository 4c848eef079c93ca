// A number that changes with time, such as the level of a pin, and how two of them differ.

export interface Step {
  readonly ms: number;
  readonly value: number;
  /** What a timeline shows in place of the value. */
  readonly text?: string;
}

/** In order of time, from 0 ms. */
export type Signal = readonly Step[];

/** Pins are written one after another, so a value this brief is only on the way to the next. */
const FLICKER_MS = 0.2;

/** A later value for the same moment replaces the earlier. */
export function addStep(steps: Step[], ms: number, value: number): void {
  if (steps.at(-1)?.ms === ms) steps.pop();
  if (steps.at(-1)?.value !== value) steps.push({ ms, value });
}

export function valueAt(signal: Signal, ms: number): number {
  let [low, high] = [0, signal.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (signal[middle].ms <= ms) low = middle;
    else high = middle - 1;
  }
  return signal[low].value;
}

/** The stretches of time in which `test` holds for the values of two signals. */
export function stretchesWhere(
  [first, second]: readonly Signal[],
  endMs: number,
  test: (first: number, second: number) => boolean,
): [from: number, to: number][] {
  const holds: Step[] = [];
  for (const { ms } of [...first, ...second].toSorted((a, b) => a.ms - b.ms))
    addStep(holds, ms, Number(test(valueAt(first, ms), valueAt(second, ms))));
  return holds.flatMap(({ ms, value }, at) => (value ? [[ms, holds[at + 1]?.ms ?? endMs]] : []));
}

/** A moment at which `actual` is wrong by more than being a little early or late with a change. */
export function firstDifference(
  expected: Signal,
  actual: Signal,
  endMs: number,
  toleranceMs: number,
  flickerMs: number = Math.min(FLICKER_MS, toleranceMs),
): number | undefined {
  const isExcused = ([from, to]: [number, number]): boolean =>
    to - from < flickerMs ||
    expected.some(({ ms }) => ms > 0 && from >= ms - toleranceMs && to <= ms + toleranceMs);
  const wrong = stretchesWhere([expected, actual], endMs, (a, b) => a !== b).find(
    (stretch) => !isExcused(stretch),
  );
  if (!wrong) return undefined;
  // The first mistake says more than those that follow from it.
  const [from, to] = wrong;
  const next = expected.find(({ ms }) => ms > from + toleranceMs)?.ms ?? to;
  return (from + Math.min(to, next)) / 2;
}

export const risesOf = (signal: Signal): number[] =>
  signal.filter(({ value }) => value > 0).map(({ ms }) => ms);

/** When a pin first goes high, and when it is low again. */
export function firstPulse(signal: Signal): [rise: number, fall: number] | undefined {
  const at = signal.findIndex(({ value }) => value > 0);
  return at < 0 || at + 1 === signal.length ? undefined : [signal[at].ms, signal[at + 1].ms];
}
