// Rules about what a program plays.
import { CYCLES_PER_MS } from "../../../chip/parts.ts";
import { parseTime } from "../../../runtime/inputs/quantities.ts";
import { t } from "../../texts/texts.ts";
import { msText, type Rule, shortList } from "./rule.ts";
import { firstDifference, valueAt } from "./signals.ts";

/** Of 32,767. */
const AUDIBLE_LEVEL = 500;
const signals = ["names"];

export const SOUND_RULES: readonly Rule[] = [
  {
    form: "same sounds within TIME",
    async test({ run, model }, { TIME }) {
      const [solution, tolerance] = [await model(), parseTime(TIME) / CYCLES_PER_MS];
      const [wanted, heard] = [solution.soundsStarted, run.soundsStarted];
      const isSame = (at: number): boolean =>
        wanted[at]?.name === heard[at]?.name && Math.abs(wanted[at].ms - heard[at].ms) <= tolerance;
      const odd = (wanted.length > heard.length ? wanted : heard).findIndex((_, at) => !isSame(at));
      if (odd >= 0) {
        const told = (sound: (typeof heard)[number] | undefined): string =>
          sound
            ? t("check.soundAt", { name: sound.name, ms: msText(sound.ms) })
            : t(odd === 0 ? "check.nothing" : "check.nothingMore");
        return {
          expected: t("check.toHear", { sounds: told(wanted[odd]) }),
          happened: t("check.itPlayed", { sounds: told(heard[odd]) }),
          signals,
          atMs: Math.min(wanted[odd]?.ms ?? Infinity, heard[odd]?.ms ?? Infinity),
        };
      }
      const sounding = solution.signal("sound");
      // A sound that starts a little late may leave a gap of that length.
      const atMs = firstDifference(sounding, run.signal("sound"), run.endMs, tolerance, tolerance);
      if (atMs === undefined) return undefined;
      const isDue = valueAt(sounding, atMs) > 0;
      return {
        expected: t(isDue ? "check.soundGoesOn" : "check.silence", { ms: msText(atMs) }),
        happened: t(isDue ? "check.itEnded" : "check.itWentOn"),
        signals,
        atMs,
      };
    },
  },
  {
    form: "same notes",
    async test({ run, model }) {
      const [wanted, heard] = [(await model()).notes(), run.notes()];
      if (wanted.join() === heard.join()) return undefined;
      return {
        expected: t("check.toHear", { sounds: shortList(wanted) }),
        happened: t("check.itPlayed", { sounds: shortList(heard) }),
        signals: ["notes"],
      };
    },
  },
  {
    form: "sounds on channel NUMBER",
    test({ run }, { NUMBER }) {
      const odd = run.soundsStarted.find(({ channel }) => channel !== Number(NUMBER));
      if (!odd) return undefined;
      return {
        expected: t("check.onChannel", { channel: NUMBER }),
        happened: t("check.wasOnChannel", { channel: odd.channel }),
        signals,
      };
    },
  },
  {
    form: "audible",
    test({ run }) {
      if (run.listen().some((sample) => sample > AUDIBLE_LEVEL)) return undefined;
      return { expected: t("check.audible"), happened: t("check.inaudible"), signals };
    },
  },
];
