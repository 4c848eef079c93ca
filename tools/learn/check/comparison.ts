// A failure as one timeline: the inputs, then each signal as it was expected and as it was.
import { CYCLES_PER_MS } from "../../../chip/parts.ts";
import type { Scenario } from "../../../runtime/inputs/scenario.ts";
import { t } from "../../texts/texts.ts";
import { type Breach, msText, placeText, shortList, valueText } from "./rule.ts";
import { isPin, type Run, WORD_SIGNALS } from "./run.ts";
import { addStep, type Signal, type Step } from "./signals.ts";

const MOST_STEPS = 400;
/** So much of the timeline lies after the last thing that happens. */
const MARGIN = 1.2;

export interface Row {
  readonly label: string;
  readonly kind: "input" | "expected" | "actual";
  /** Its steps are to be read, not the two levels of a wave. */
  readonly isWritten: boolean;
  readonly steps: Signal;
}

export interface Comparison {
  readonly endMs: number;
  /** Where it went wrong. */
  readonly atMs?: number;
  readonly rows: readonly Row[];
}

/** A button's row is high while it is pressed. */
function inputRows({ inputs }: Scenario): Row[] {
  const changes = inputs.flatMap((input): (Step & { label: string; isWritten?: boolean })[] => {
    const ms = input.cycle / CYCLES_PER_MS;
    if (input.action === "drive" && input.value !== "z")
      return [{ label: input.target, isWritten: !isPin(input.target), ms, value: input.value }];
    if (input.action !== "press" && input.action !== "release") return [];
    const label = t("timeline.pressed", { name: input.target });
    if (input.action === "release") return [{ label, ms, value: 0 }];
    const release = input.cycles
      ? [{ label, ms: ms + input.cycles / CYCLES_PER_MS, value: 0 }]
      : [];
    return [{ label, ms, value: 1 }, ...release];
  });
  const rows = new Map<string, Row & { steps: Step[] }>();
  for (const { label, isWritten = false, ms, value } of changes.toSorted((a, b) => a.ms - b.ms)) {
    if (!rows.has(label))
      rows.set(label, { label, kind: "input", isWritten, steps: [{ ms: 0, value: 0 }] });
    addStep(rows.get(label)!.steps, ms, value);
  }
  return [...rows.values()];
}

/** Without signals of the breach's own, it shows whatever either program did. */
export function comparisonOf(breach: Breach, run: Run, model: Run): Comparison {
  const moved = [...model.report.pins, ...run.report.pins].map(({ pin }) => pin);
  const names = breach.signals ?? [...new Set(moved)].toSorted();
  const pairs = names.flatMap((signal): Row[] => {
    const word = t(signal === "awake" ? "timeline.awake" : "timeline.sound");
    const name = WORD_SIGNALS.includes(signal) ? word : signal.replace(/\B(?=\D)/g, ":");
    const isWritten = signal !== "awake" && signal !== "sound" && !isPin(signal);
    const wanted = t(breach.isByChance ? "timeline.example" : "timeline.expected", { name });
    return [
      { label: wanted, kind: "expected", isWritten, steps: model.signal(signal) },
      {
        label: t("timeline.actual", { name }),
        kind: "actual",
        isWritten,
        steps: run.signal(signal),
      },
    ];
  });
  const { atMs } = breach;
  const rows = [...inputRows(run.scenario), ...pairs];
  // An assembly lesson is over in microseconds, so the timeline ends soon after the action does.
  const horizon = atMs ? 2 * atMs : Infinity;
  const last = rows
    .flatMap(({ steps }) => steps.slice(0, MOST_STEPS))
    .reduce((latest, { ms }) => (ms <= horizon ? Math.max(latest, ms) : latest), atMs ?? 0);
  const cut = rows.map(({ steps }) => steps[MOST_STEPS]?.ms ?? Infinity);
  const endMs = Math.min(run.endMs, last * MARGIN || Infinity, ...cut);
  return {
    endMs,
    atMs: atMs !== undefined && atMs <= endMs ? atMs : undefined,
    rows: rows.map((row) => ({ ...row, steps: row.steps.filter(({ ms }) => ms < endMs) })),
  };
}

/** What was done to the toy, in words. */
export function describeInputs({ inputs }: Scenario): string {
  const phrases = inputs.map((input) => {
    const ms = msText(input.cycle / CYCLES_PER_MS);
    if (input.action === "press") return t("given.press", { name: input.target, ms });
    if (input.action !== "drive" || input.value === "z")
      return t("given.other", { what: Object.values(actionOf(input)).join(" "), ms });
    const values = { place: placeText(input.target), value: valueText(input.target, input.value) };
    const what = t(isPin(input.target) ? "given.pin" : "given.port", values);
    return input.cycle === 0 ? what : t("given.from", { what, ms });
  });
  return phrases.length > 0 ? shortList(phrases) : "";
}

const actionOf = ({ cycle: _cycle, line: _line, ...action }: Scenario["inputs"][number]) => action;
