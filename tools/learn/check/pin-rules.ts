// Rules about what a program puts on its pins.
import { CYCLES_PER_MS } from "../../../chip/parts.ts";
import { parseTime } from "../../../runtime/inputs/quantities.ts";
import { t } from "../../texts/texts.ts";
import { type Breach, msText, placeText, type Rule, shortList, valueText } from "./rule.ts";
import { pinsOf, type Run } from "./run.ts";
import { firstDifference, firstPulse, risesOf, stretchesWhere, valueAt } from "./signals.ts";

function compare(name: string, wanted: number, seen: number, atMs?: number): Breach | undefined {
  if (wanted === seen) return undefined;
  const values = { place: placeText(name), value: valueText(name, wanted), ms: msText(atMs ?? 0) };
  return {
    expected: t(atMs === undefined ? "check.value" : "check.valueAt", values),
    happened: t("check.itWas", { value: valueText(name, seen) }),
    signals: [name],
    atMs,
  };
}

const noPulse = (pin: string): Breach => ({
  expected: t("check.onePulse", { pin }),
  happened: t("check.itDidNot"),
  signals: [pin],
});

/** What the pins settle on after each press: their value at the next press, or at the end. */
function afterEachPress(run: Run, name: string): { ms: number; value: number }[] {
  const presses = run.scenario.inputs.filter(({ action }) => action === "press");
  const times = [...presses.slice(1).map(({ cycle }) => cycle / CYCLES_PER_MS), run.endMs];
  const signal = run.signal(name);
  return times.map((ms) => ({ ms, value: valueAt(signal, ms) }));
}

const numbersIn = (text: string): number[] => text.split(" ").map(Number);

export const PIN_RULES: readonly Rule[] = [
  {
    form: "same PINS within TIME",
    async test({ run, model }, { PINS, TIME }) {
      const [wanted, seen] = [(await model()).signal(PINS), run.signal(PINS)];
      const ms = firstDifference(wanted, seen, run.endMs, parseTime(TIME) / CYCLES_PER_MS);
      return ms === undefined ? ms : compare(PINS, valueAt(wanted, ms), valueAt(seen, ms), ms);
    },
  },
  {
    form: "same PINS at the end",
    async test({ run, model }, { PINS }) {
      const last = (each: Run): number => valueAt(each.signal(PINS), Infinity);
      return compare(PINS, last(await model()), last(run));
    },
  },
  {
    form: "same PINS when PIN falls",
    async test({ run, model }, { PINS, PIN }) {
      const [solution, pulse] = [await model(), firstPulse(run.signal(PIN))];
      if (!pulse) return noPulse(PIN);
      const wanted = valueAt(solution.signal(PINS), firstPulse(solution.signal(PIN))?.[1] ?? 0);
      const breach = compare(PINS, wanted, valueAt(run.signal(PINS), pulse[1]), pulse[1]);
      return breach && { ...breach, signals: [PIN, PINS] };
    },
  },
  {
    form: "same pulses on PIN",
    async test({ run, model }, { PIN }) {
      const [count, seen] = [await model(), run].map((each) => risesOf(each.signal(PIN)).length);
      if (count === seen) return undefined;
      return {
        expected: t("check.pulses", { count, pin: PIN }),
        happened: t("check.thereWere", { count: seen }),
        signals: [PIN],
      };
    },
  },
  {
    form: "never both PIN and OTHER",
    test({ run }, { PIN, OTHER }) {
      const signals = [PIN, OTHER];
      const levels = signals.map((pin) => run.signal(pin));
      const [both] = stretchesWhere(levels, run.endMs, (one, other) => one + other === 2);
      if (!both) return undefined;
      return {
        expected: t("check.neverBoth", { pin: PIN, other: OTHER }),
        happened: t("check.bothWere", { from: msText(both[0]), to: msText(both[1]) }),
        signals,
        atMs: (both[0] + both[1]) / 2,
      };
    },
  },
  {
    form: "PINS after each press is one of NUMBERS",
    test({ run }, { PINS, NUMBERS }) {
      const allowed = numbersIn(NUMBERS);
      const odd = afterEachPress(run, PINS).find(({ value }) => !allowed.includes(value));
      if (!odd) return undefined;
      const values = { place: placeText(PINS), values: shortList(allowed), ms: msText(odd.ms) };
      return {
        expected: t("check.oneOf", values),
        happened: t("check.itWas", { value: valueText(PINS, odd.value) }),
        signals: [PINS],
        atMs: odd.ms,
        isByChance: true,
      };
    },
  },
  {
    form: "PINS after some press is each of NUMBERS",
    test({ run }, { PINS, NUMBERS }) {
      const seen = afterEachPress(run, PINS).map(({ value }) => value);
      const missing = numbersIn(NUMBERS).filter((value) => !seen.includes(value));
      if (missing.length === 0) return undefined;
      return {
        expected: t("check.eachOf", {
          place: placeText(PINS),
          values: shortList(numbersIn(NUMBERS)),
        }),
        happened: t("check.neverCame", { values: shortList(missing), count: seen.length }),
        signals: [PINS],
        isByChance: true,
      };
    },
  },
  {
    form: "PINS after each press has no fixed order",
    async test({ run, model, again }, { PINS }) {
      const orderOf = (each: Run): number[] => afterEachPress(each, PINS).map(({ value }) => value);
      const seen = orderOf(run);
      const fixed = (happened: string): Breach => ({
        expected: t("check.noOrder", { place: placeText(PINS) }),
        happened,
        signals: [PINS],
        isByChance: true,
      });
      // A longer period would be seen so few times that chance could give it.
      for (let period = 1; period <= seen.length / 3; period++)
        if (seen.slice(period).every((value, at) => value === seen[at]))
          return fixed(t("check.cameRound", { values: shortList(seen.slice(0, period)) }));
      // A long pattern shows in a second run, if the trial varies enough to move the solution.
      const isSame = (one: Run, other: Run): boolean => `${orderOf(one)}` === `${orderOf(other)}`;
      const second = again();
      if (!isSame(run, second.run) || isSame(await model(), await second.model())) return undefined;
      return fixed(t("check.sameOrder", { values: shortList(seen) }));
    },
  },
  {
    form: "PINS changes only in the interrupt",
    test({ run }, { PINS }) {
      if (!pinsOf(PINS).some((pin) => run.changedByMain.has(pin))) return undefined;
      return {
        expected: t("check.interruptWrites", { place: placeText(PINS) }),
        happened: t("check.mainDid"),
        signals: [PINS],
      };
    },
  },
  {
    form: "PIN is high for fewer cycles than in FILE",
    async test({ run, rival, remark }, { PIN, FILE }) {
      const [own, theirs] = [run, await rival(FILE)].map((each) => {
        const pulse = firstPulse(each.signal(PIN));
        return pulse && Math.round((pulse[1] - pulse[0]) * CYCLES_PER_MS);
      });
      if (own === undefined || theirs === undefined) return noPulse(PIN);
      if (own < theirs) return void remark(t("check.won", { own, theirs }));
      return {
        expected: t("check.fewerCycles", { count: theirs }),
        happened: t("check.itTook", { count: own }),
        signals: [PIN],
      };
    },
  },
];
